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
        self._widest: Sheet | None = None
        self._last = ""  # the name of the last column, if any sheet has one
        self._has_begun = False
        self._waiting = _Waiting()

    def add(self, deck: str, sheet: Sheet) -> None:
        is_wider = self._widest is None or len(sheet.header) > len(self._widest.header)
        if not self._has_begun:
            self._widest = sheet._replace(rows=()) if is_wider else self._widest
            self._last = self._last or sheet.last
        elif is_wider:  # the variants of one deck do not wait, but a parameter may add a column
            message = "a variant has more axes than the CSV began with; put its values first"
            raise ArgumentError(Problem(message, deck))
        elif sheet.last and not self._last:
            text = f"a variant's column `{sheet.last}` is left out, as the CSV began without one"
            warn(deck, [f"{text}; put its values first"])
        if self._is_batch and sheet.may_widen and not self._has_begun:
            self._waiting.add(sheet)
        else:
            self.flush(sheet)

    def flush(self, *latest: Sheet) -> None:
        if self._widest is None:
            return
        if not self._has_begun:
            self._has_begun = True
            self._write(self._widest._replace(last=self._last).heading)
        for sheet in chain(self._waiting.taken(), latest):
            for text in sheet.lines(len(self._widest.header), with_last=bool(self._last)):
                self._write(text)


class _Waiting:
    """Sheets in order: the latest in memory, and any before them in a temporary file."""

    def __init__(self) -> None:
        self._held: list[Sheet] = []
        self._rows: list[str] = []  # of the last sheet, to which like ones add theirs
        self._size = 0
        self._file: IO[bytes] | None = None

    def add(self, sheet: Sheet) -> None:
        if not self._held or not sheet.has_columns_of(self._held[-1]):
            self._rows = []
            self._held.append(sheet._replace(rows=self._rows))
        rows = list(sheet.rows)
        self._rows += rows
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
