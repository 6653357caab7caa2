"""CSV that many decks add their rows to."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from trusssolve.cli.console import warn
from trusssolve.errors import ArgumentError, Problem

if TYPE_CHECKING:
    from trusssolve.typeset.csv import Sheet


class CsvStream:
    """One header for many decks. Rows wait only while a later deck might have more axes."""

    def __init__(self, write: Callable[[str], object]) -> None:
        self._write = write
        self._width = 0  # of the tables' own columns, once the header is written
        self._last = ""
        self._waiting: list[Sheet] = []

    def add(self, deck: str, sheet: Sheet) -> None:
        if self._width and len(sheet.header) > self._width:  # a parameter has added an axis
            message = "a variant has more axes than the CSV began with; put its values first"
            raise ArgumentError(Problem(message, deck))
        self._waiting.append(sheet)
        if not self._width:
            self._last = self._last or sheet.last
        elif sheet.last and not self._last:
            text = f"its column `{sheet.last}` is left out, as the CSV began without one"
            warn(deck, [f"{text}; name this deck first to keep it"])
        if self._width or not sheet.may_widen:
            self.flush()

    def flush(self) -> None:
        if self._waiting and not self._width:
            widest = max(self._waiting, key=lambda sheet: len(sheet.header))
            self._width = len(widest.header)
            self._write(widest._replace(last=self._last).heading)
        for sheet in self._waiting:
            for text in sheet.lines(self._width, with_last=bool(self._last)):
                self._write(text)
        self._waiting = []
