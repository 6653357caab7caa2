"""Tables as CSV, in which users' text stays text when a spreadsheet opens it."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, groupby, islice
from typing import NamedTuple

import numpy as np

from trusssolve.model import Array
from trusssolve.support.wording import printable
from trusssolve.typeset.numbers import in_full, rounded
from trusssolve.typeset.table import Column, Table

LONG_HEADER = ("deck", "case", "table", "id", "quantity", "value", "unit")
_ROWS_AT_ONCE = 20_000
_LINES_AT_ONCE = 1000  # few enough for their text to stay in the cache until it is written


class Sheet(NamedTuple):
    """One deck's rows of a CSV table."""

    header: Sequence[str]
    rows: Iterable[str]  # stretches of whole lines, perhaps made only as they are written
    may_widen: bool = False  # whether another deck might have more columns
    constants: Mapping[str, str | float] = {}  # the next columns, the same in every row
    last: str = ""  # names a column of plain words that ends `rows`, but follows the constants

    @property
    def heading(self) -> str:
        return line([*self.header, *self.constants, *filter(None, [self.last])])

    def has_columns_of(self, other: "Sheet") -> bool:
        """And the same constants in them."""
        is_alike = self.header == other.header and self.last == other.last
        return is_alike and list(self.constants.items()) == list(other.constants.items())

    def lines(self, width: int, *, with_last: bool) -> Iterator[str]:
        """The rows, padded to `width` columns, then with the constants and any last column."""
        padding = [""] * (width - len(self.header))
        middle = line(["", *padding, *self.constants.values()])[:-1]
        for text in self.rows:
            if self.last:
                parts = (row.rpartition(",") for row in text.split("\n")[:-1])
                yield "".join(f"{own}{middle}{f',{word}' * with_last}\n" for own, _, word in parts)
            else:
                yield text.replace("\n", middle + "," * with_last + "\n")

    def __str__(self) -> str:
        return self.heading + "".join(self.lines(len(self.header), with_last=bool(self.last)))


def cell(text: str) -> str:
    """One field: quoted if need be, and with an apostrophe if it would start a formula."""
    text = inert(text)
    return (
        '"' + text.replace('"', '""') + '"' if "," in text or '"' in text or ";" in text else text
    )


def inert(text: str) -> str:
    text = printable(text)
    is_formula = text.lstrip()[:1] in ("=", "+", "-", "@") and not re.fullmatch(
        r"-[\d.]+(e[-+]?\d+)?", text
    )
    return "'" + text if is_formula else text


def line(fields: Iterable[str | float]) -> str:
    texts = (
        cell(field) if isinstance(field, str) else repr(float(field)) if field == field else ""
        for field in fields
    )
    return ",".join(texts) + "\n"


def wide_rows(table: Table, lead: Sequence[str], digits: int | None = None) -> Iterator[str]:
    """The table's rows, each after the leading fields, in stretches of text."""
    start = "".join(f"{cell(field)}," for field in lead)
    for columns in _stretches(table):
        fields: list[list[str]] = []
        for are_floats, run in groupby((column.values for column in columns), _are_floats):
            alike = list(run)
            fields += [in_full(np.array(alike).T, "", digits)] if are_floats else map(_cells, alike)
        rows = map(",".join, zip(*fields, strict=True))
        while some := list(islice(rows, _LINES_AT_ONCE)):
            yield start + f"\n{start}".join(some) + "\n"


def long_rows(table: Table, lead: Sequence[str], digits: int | None = None) -> Iterator[str]:
    """A row for each number in the table."""
    start = line([*lead, table.name])[:-1]
    for labels, *columns in _stretches(table):
        ids, quantities = _cells(labels.values), []
        for name, values, unit in columns:
            if isinstance(values, np.ndarray):
                texts = (
                    in_full(values[:, None], "", digits) if _are_floats(values) else _cells(values)
                )
                quantities.append(
                    [
                        f"{start},{own},{name},{text},{unit}\n"
                        for own, text in zip(ids, texts, strict=True)
                    ]
                )
        yield "".join(chain.from_iterable(zip(*quantities, strict=True)))


def _stretches(table: Table) -> Iterator[list[Column]]:
    if 0 < table.size <= _ROWS_AT_ONCE:
        yield table.columns
        return
    for first in range(0, table.size, _ROWS_AT_ONCE):
        rows = slice(first, first + _ROWS_AT_ONCE)
        yield [Column(name, values[rows], unit) for name, values, unit in table.columns]


def _are_floats(values: Array | list[str]) -> bool:
    return isinstance(values, np.ndarray) and values.dtype != object


def _cells(values: Array | list[str]) -> list[str]:
    if isinstance(values, np.ndarray):  # in brackets, an expression cannot start a formula
        texts = [rounded(value) for value in values]
        return [cell(f"({text})" if inert(text) != text else text) for text in texts]
    is_plain = "".join(values).encode("ascii", "replace").isalnum()  # bytes are quicker to test
    return values if is_plain else list(map(cell, values))
