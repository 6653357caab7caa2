"""Numbers as spreadsheets write them: with a decimal comma, or with their thousands marked."""

import re
from collections.abc import Iterator

from trusssolve.deck.tables.columns import Column, Table
from trusssolve.deck.yaml.fields import are_plain
from trusssolve.support.wording import quoted

_NUMBER = re.compile(r"([-+−]?)([\d.,](?:[\d.,]|[ '’](?=\d{3}(?![\d/])))*)(.*)")
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_WRITTEN = {
    ".": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:[, '’]\d{3})+)(?:\.\d*)?"),
    ",": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:[. '’]\d{3})+)(?:,\d*)?"),
}


def mend_numbers(table: Table, stated: str | None) -> None:
    """Rewrite each number with a point and no other mark.

    `stated` is the deck's `decimal`, or None for a table that no deck names.
    """
    columns = [column for column in table.columns.values() if column.is_numeric]
    may_group = stated == "," or (table.sheet.delimiter == ";" and not stated)
    if not may_group and all(are_plain(column.cells) for column in columns):
        return
    shown = set(_decimal_marks(columns)) if table.sheet.delimiter else set()
    for column in columns:
        mended: dict[str, str] = {}
        for line, cell in zip(table.lines, column.cells, strict=True):
            if cell not in mended:
                mended[cell] = _mended(table, cell, line, stated, shown)
        column.cells[:] = map(mended.__getitem__, column.cells)


def _decimal_marks(columns: list[Column]) -> Iterator[str]:
    """The mark of each number that can be read in only one way."""
    for cell in {cell for column in columns for cell in column.cells}:
        if (found := _NUMBER.fullmatch(cell)) and len(marks := _possible_marks(found[2])) == 1:
            yield marks[0]


def _possible_marks(digits: str) -> list[str]:
    return [mark for mark, form in _WRITTEN.items() if form.fullmatch(digits)]


def _mended(table: Table, cell: str, line: int, stated: str | None, shown: set[str]) -> str:
    if re.fullmatch(r"\([\d., ]+\)", cell):
        message = f"{quoted(cell)} may be an accountant's negative; write it without brackets"
        raise table.sheet.fault(message, line)
    if not (found := _NUMBER.fullmatch(cell)):
        return cell
    sign, digits, rest = found.groups()
    if not (marks := _possible_marks(digits)):
        return cell
    mark = _decided(table, digits, line, stated, shown) if _EITHER.fullmatch(digits) else marks[0]
    return sign.replace("−", "-") + re.sub(rf"[^\d{mark}]", "", digits).replace(",", ".") + rest


def _decided(table: Table, digits: str, line: int, stated: str | None, shown: set[str]) -> str:
    """The decimal mark by which to read a number like 1,500."""
    own, delimiter = digits[-4], table.sheet.delimiter
    if own == "." and not delimiter:  # a workbook holds numbers, not their spelling
        return own
    if stated:
        return stated
    if own == "." and delimiter != ";" and "," not in shown:
        return own
    whole, decimal = digits.replace(own, ""), f"{float(digits.replace(',', '.')):g}"
    if len(shown) != 1:
        message = f"{digits} could be {decimal} or {whole}; write one of these"
        if stated is not None:
            message += f', or name the decimal mark beside the file, like `decimal: "{own}"`'
        raise table.sheet.fault(message, line)
    (mark,) = shown
    if mark != own:
        why = f"as the table's other numbers have the decimal mark '{mark}'"
        table.notes.setdefault("thousands", (f"{digits} is read as {whole}, {why}", line))
    return mark
