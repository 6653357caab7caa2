"""Read the cells of a CSV, TSV or .xlsx file, as spreadsheets save it."""

import csv
import io
import re
from pathlib import Path
from typing import NamedTuple

from trusssolve.deck.files import decode, read_file
from trusssolve.deck.tables.bulk import Bulk, split_off_bulk
from trusssolve.errors import DeckError, Problem

Row = tuple[int, list[str]]  # a line or row number, and its cells
_DELIMITERS = ";\t|,"  # a comma may be a decimal one, so it is tried last
_SAMPLE_CHARACTERS, _SAMPLE_LINES = 2**14, 200  # from which the delimiter is told


class Spreadsheet(NamedTuple):
    name: str
    delimiter: str  # blank for a workbook
    rows: list[Row]  # those that are not empty
    bulk: Bulk = Bulk()  # the rows that follow them

    def in_rows(self) -> "Spreadsheet":
        return self._replace(rows=self.rows + self.bulk.rows(), bulk=Bulk())

    def fault(self, message: str, line: int | None = None) -> DeckError:
        return DeckError(Problem(message, self.name, line))


def read_spreadsheet(path: Path, sheet: str = "") -> Spreadsheet:
    return spreadsheet_of(read_file(path, str(path)), str(path), sheet).in_rows()


def spreadsheet_of(data: bytes, name: str, sheet: str = "") -> Spreadsheet:
    """`sheet` chooses among the sheets of a workbook."""
    if data.startswith(b"PK\x03\x04"):
        from trusssolve.deck.tables.workbook import read_sheet

        return read_sheet(data, name, sheet)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        message = "this is an old or password-protected workbook; save it as plain .xlsx or CSV"
        raise DeckError(Problem(message, name))
    if sheet:
        raise DeckError(Problem("only an .xlsx workbook has sheets; remove `sheet`", name))
    return split_text(decode(data, name), name)


def split_text(text: str, name: str) -> Spreadsheet:
    declared = re.match(r'"?sep=(.)"?\n', text, re.I)
    text = "\n" + text[declared.end() :] if declared else text
    try:
        delimiter = declared[1] if declared else _delimiter(text)
        top, bulk = split_off_bulk(text, delimiter)
        sheet = Spreadsheet(name, delimiter, _rows(top, delimiter), bulk)
    except csv.Error as error:
        raise DeckError(Problem(f"this is not a CSV file: {error}", name)) from None
    if not sheet.rows:
        raise sheet.fault("the file is empty")
    return sheet


def _delimiter(text: str) -> str:
    """The mark that splits the most rows, other than a title that is one cell without it."""
    sample = "\n".join(text.lstrip()[:_SAMPLE_CHARACTERS].split("\n")[:_SAMPLE_LINES])
    widths = {len(row) for _, row in _rows(sample, ",")[:2]}
    if len(widths) == 1 and widths.pop() > 3 and not re.search(r"[;\t]", sample.partition("\n")[0]):
        return ","  # whatever a column of comments holds
    splits = {mark: sum(len(row) > 1 for _, row in _rows(sample, mark)) for mark in _DELIMITERS}
    last = sample.rstrip().rpartition("\n")[2]
    return max(splits, key=lambda mark: splits[mark] + (mark != "," and mark in last))


def _rows(text: str, delimiter: str) -> list[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter)
    return [(reader.line_num, row) for row in reader if "".join(row).strip()]
