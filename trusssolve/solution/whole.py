"""The results of a whole model."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from trusssolve.model import Array, Model
from trusssolve.solution.cases import CaseResult
from trusssolve.solution.motions import ModeSet
from trusssolve.units import Units


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """The results of a model's load cases, then of its combinations."""

    model: Model  # without the nodes that were left out
    cases: tuple[CaseResult, ...]
    warnings: tuple[str, ...]
    eigen_steps: tuple[ModeSet, ...] = field(default=(), kw_only=True)  # perhaps with no cases

    @property
    def nodes(self) -> Sequence[str]:
        return self.model.nodes

    @property
    def elements(self) -> Sequence[str]:
        return self.model.elements

    @property
    def units(self) -> Units:
        return self.cases[0].units if self.cases else self.model.units

    @property
    def indeterminacy(self) -> int:
        """The degree of static indeterminacy, on the supports of the first case."""
        if not self.cases:
            raise AttributeError("the deck has no static step, so no degree of indeterminacy")
        return self.cases[0].indeterminacy

    def case(self, name: str | None = None) -> CaseResult:
        """The case or combination of that name, which a deck with just one need not give."""
        for result in self.cases:
            if result.name == name or (name is None and len(self.cases) == 1):
                return result
        raise KeyError(f"name one of the cases {[result.name for result in self.cases]}")

    def table(self, name: str, case: str | None = None) -> dict[str, Array | list[str]]:
        """A table as a mapping of columns. One that covers several cases starts with `case`."""
        from trusssolve.reports.results.formats import columns_of

        return columns_of(self, name, case)

    def render(
        self, format: str = "text", *, table: str | None = None, digits: int | None = None
    ) -> str:
        """What `trusssolve run` prints, as "text", "csv", "json" or "markdown"."""
        from trusssolve.reports.results.formats import rendered

        return rendered(self, format, table, digits)

    def __str__(self) -> str:
        return self.render()

    def __repr__(self) -> str:
        return f"<Solution of {self.model!r}: cases {[result.name for result in self.cases]}>"

    def _repr_html_(self) -> str:
        from trusssolve.reports.notebook import solution_html

        return solution_html(self)
