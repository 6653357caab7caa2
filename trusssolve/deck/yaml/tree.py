"""A YAML document as text with line numbers.

PyYAML's own typing is left out: it reads `1.90e6` as text, `010` as 8 and `no` as false, and drops
a repeated key. Here every scalar stays text, to be typed by the field that it fills.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from typing import NamedTuple

from trusssolve.deck import bounds


class Scalar(NamedTuple):
    text: str
    line: int


class Packed(Collection[str]):
    """Cells as one text until they are read, which takes a tenth of the memory."""

    def __init__(self, cells: list[str]) -> None:
        self.text, self._count = " ".join(cells), len(cells)

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[str]:
        return iter(self.text.split())

    def __contains__(self, cell: object) -> bool:
        return cell in self.text.split()


class Rows(NamedTuple):
    """A run of like rows in a list or mapping, split without the YAML parser."""

    source: str | Callable[[], str]  # its YAML, or how to write that if it is ever needed
    line: int
    size: int
    labels: list[str]  # empty in a list
    cells: Collection[str]  # what stands in each row's square brackets, row after row
    tails: list[str]  # the `key: value` pairs in each row's braces, if it has braces
    starts: Sequence[int] = ()  # each row's line, unless they are consecutive

    @property
    def lines(self) -> Sequence[int]:
        return self.starts or range(self.line, self.line + self.size)

    @property
    def text(self) -> str:
        return self.source if isinstance(self.source, str) else self.source()


class List(NamedTuple):
    items: list[Value | Rows]
    line: int
    commas: list[tuple[str, str]]  # digits either side of a bare comma, as in [1,5]


class Map(NamedTuple):
    entries: list[Entry | Rows]
    line: int


class Entry(NamedTuple):
    key: Scalar
    value: Value


Value = Scalar | List | Map


def is_blank(value: Value) -> bool:
    return isinstance(value, Scalar) and value.text in ("", "~", "null")


TOO_DEEP = f"the nesting is beyond the limit of {bounds.NESTING} levels"


class ParseError(Exception):
    def __init__(self, message: str, line: int) -> None:
        super().__init__(message)
        self.line = line
