"""How the result of a verb shows itself, in print and in a notebook."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import TYPE_CHECKING

from trusssolve.support.extras import has_extra
from trusssolve.typeset.numbers import DIGITS

if TYPE_CHECKING:
    from trusssolve.figures.figure import TrussFigure
    from trusssolve.typeset.document import Block


class Result(ABC):
    warnings: tuple[str, ...]

    @abstractmethod
    def render(self) -> str: ...

    @abstractmethod
    def _overview(self) -> Iterable[Block]:
        """What a notebook shows above the warnings."""

    def _figures(self) -> Iterable[tuple[TrussFigure, str]]:
        """What it shows below them, each with its description, if matplotlib is there."""
        return ()

    def __str__(self) -> str:
        return self.render()

    def _repr_html_(self) -> str:
        from trusssolve.typeset.document import Figure, warning_lines
        from trusssolve.typeset.html import html_fragment

        blocks: list[Block | Figure] = [*self._overview(), *warning_lines(self.warnings)]
        if has_extra("plot"):
            blocks += [Figure(own.picture("svg").data, words) for own, words in self._figures()]
        return html_fragment(blocks, DIGITS)
