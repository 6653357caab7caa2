"""CSV that many decks add their rows to."""

from __future__ import annotations

import pickle
from collections.abc import Callable, Iterator
from itertools import chain
from typing import IO, TYPE_CHECKING

from trusssolve.cli.console import warn
from trusssolve.errors import ArgumentError, Problem

if TYPE_CHECKING:
    from trusssolve.typeset.csv import Sheet

MOST_HELD = 50_000_000  # characters that wait in memory


class CsvStream:
    """One header for all the rows. A batch's wait while a later deck might have more columns."""

    def __init__(self, write: Callable[[str], object], *, is_batch: bool = False) -> None:
        self._write, self._is_batch = write, is_batch
        self._widest: Sheet | None = None  # without rows, and with the last column of any
        self._has_begun = False
        self._waiting = _Waiting()

    def add(self, deck: str, sheet: Sheet) -> None:
        widest = self._widest or sheet
        if self._has_begun:
            _check_fit(deck, sheet, widest)
        else:
            wider = sheet if len(sheet.header) > len(widest.header) else widest
            self._widest = wider._replace(rows=(), last=widest.last or sheet.last)
        if self._is_batch and sheet.may_widen and not self._has_begun:
            self._waiting.add(sheet)
        else:
            self.flush(sheet)

    def flush(self, *latest: Sheet) -> None:
        if (widest := self._widest) is None:
            return
        if not self._has_begun:
            self._has_begun = True
            self._write(widest.heading)
        for sheet in chain(self._waiting.taken(), latest):
            for text in sheet.lines(len(widest.header), with_last=bool(widest.last)):
                self._write(text)


def _check_fit(deck: str, sheet: Sheet, first: Sheet) -> None:
    """The variants of one deck do not wait for each other, but a parameter may add a column."""
    if len(sheet.header) > len(first.header):
        message = "a variant has more axes than the CSV began with; put its values first"
        raise ArgumentError(Problem(message, deck))
    if sheet.last and not first.last:
        text = f"a variant's column `{sheet.last}` is left out, as the CSV began without one"
        warn(deck, [f"{text}; put its values first"])


class _Waiting:
    """Sheets in order: the latest in memory, and any before them in a temporary file."""

    def __init__(self) -> None:
        self._held: list[Sheet] = []
        self._size = 0
        self._file: IO[bytes] | None = None

    def add(self, sheet: Sheet) -> None:
        rows = list(sheet.rows)
        self._held.append(sheet._replace(rows=rows))
        self._size += sum(map(len, rows))
        if self._size > MOST_HELD:
            from tempfile import TemporaryFile

            self._file = self._file or TemporaryFile()  # noqa: SIM115 (`taken` closes it)
            pickle.dump(self._held, self._file)
            self._held, self._size = [], 0

    def taken(self) -> Iterator[Sheet]:
        file, held = self._file, self._held
        self._file, self._held, self._size = None, [], 0
        if file:
            with file:
                end = file.tell()
                file.seek(0)
                while file.tell() < end:
                    yield from pickle.load(file)
        yield from held
