"""A table of variants: a column for each parameter, and a row for each variant."""

import re
from collections.abc import Iterator
from pathlib import Path

from trusssolve.deck.sweep.axis import Axis
from trusssolve.deck.tables.bulk import TOTAL
from trusssolve.deck.tables.columns import Column, Table, body_of, even_out, tidied
from trusssolve.deck.tables.headers import TITLE_ROWS, is_unit, unit_in
from trusssolve.deck.tables.numbers import mend_numbers
from trusssolve.deck.tables.spreadsheet import Row, Spreadsheet, read_spreadsheet
from trusssolve.errors import DeckError, Problem
from trusssolve.support.ranges import number_and_unit
from trusssolve.support.wording import quoted

_TITLE = re.compile(r"((?:set:)?[^\W\d]\w{0,200}) ?(?:[(（\[]([^()\[\]]{0,40})[)）\]])?")
_LABELS = ""  # stands for the name of the column that names the rows


def axis_of_table(path: str) -> Axis:
    table = _table(_sheet(path))
    labels = table.columns.pop(_LABELS, None)
    if not table.columns:
        raise table.sheet.fault("the table has no column for a parameter", table.header_line)
    mend_numbers(table, None)
    notes = [("this line is above the header, and is not read", line) for line, _ in table.above]
    notes = [*notes[:1], *table.notes.values()]
    return Axis(
        {name: list(_with_unit(column)) for name, column in table.columns.items()},
        [own or str(row) for row, own in enumerate(labels.cells, 1)] if labels else (),
        [str(Problem(f"warning: {note}", table.sheet.name, line)) for note, line in notes],
    )


def _sheet(path: str) -> Spreadsheet:
    """`runs.xlsx[March]` names a sheet of a workbook."""
    found = re.fullmatch(r"(?i)(.*\.xlsx)\[(.*)\]", path)
    try:
        return read_spreadsheet(Path(found[1] if found else path), found[2] if found else "")
    except DeckError as error:
        first = error.problems[0]
        message = first.message.replace("`sheet: NAME`", f"`{path}[NAME]`")
        raise DeckError(first._replace(message=message)) from None


def _table(sheet: Spreadsheet) -> Table:
    at = _header(sheet)
    line, titles = sheet.rows[at][0], tidied(sheet.rows[at][1])
    rows = body_of(sheet.rows[at + 1 :])
    even_out(sheet, rows, len(titles))
    units = rows.pop(0)[1] if rows and _is_units(rows[0]) else [""] * len(titles)
    notes = {}
    if rows and TOTAL.fullmatch(rows[-1][1][0].strip()):
        notes["total"] = "this row of totals is not read", rows.pop()[0]
    if not rows:
        raise sheet.fault("the table has no rows below its header", line)
    table = Table(sheet, sheet.rows[:at], line, [own for own, _ in rows], {}, notes)
    for place, title in enumerate(titles):
        cells = tidied([row[place] for _, row in rows])
        if (title or any(cells)) and not title.startswith("#"):
            _add(table, title, unit_in(units[place]), cells)
    return table


def _header(sheet: Spreadsheet) -> int:
    """Of the rows of words at the top, the first that has the most titles."""
    best, widest = 0, 0
    for at, (_, cells) in enumerate(sheet.rows[:TITLE_ROWS]):
        titles = [title for title in tidied(cells) if title]
        if all(number_and_unit(title.replace(",", ".")) for title in titles):
            break
        if (width := sum(bool(_TITLE.fullmatch(title)) for title in titles)) > widest:
            best, widest = at, width
        if width == len(titles) > 1:
            break
    if not widest:
        message = "the table needs a header row that names parameters, like `P (kN), span`"
        raise sheet.fault(message, sheet.rows[0][0])
    return best


def _is_units(row: Row) -> bool:
    units = [unit for cell in row[1] if (unit := unit_in(cell))]
    return bool(units) and all(is_unit(unit) and not unit[0].isdecimal() for unit in units)


def _add(table: Table, title: str, unit_below: str, cells: list[str]) -> None:
    name, unit, fault = _LABELS, "", ""
    if found := _TITLE.fullmatch(title):
        name = _LABELS if title.casefold() == "variant" else found[1].removeprefix("set:")
        unit = unit_in(found[2] or "")
    elif title:
        fault = f"the column {quoted(title)} is not headed like `P`, `P (kN)` or `# remarks`"
    elif table.columns:  # a data frame's index has no title either, but comes first
        fault = "a column has no title; head it with its parameter"
    if not fault and name in table.columns:
        fault = f"the column {quoted(title)} is there twice; keep one"
    if unit and unit_below and unit != unit_below:
        fault = f"the column {quoted(title)} has {quoted(unit_below)} below it; keep one unit"
    if fault:
        raise table.sheet.fault(fault, table.header_line)
    table.columns[name] = Column("magnitude", unit or unit_below, cells)  # any key of numbers


def _with_unit(column: Column) -> Iterator[str]:
    """A cell's own unit comes before its column's."""
    for cell in column.cells:
        if not column.unit or not cell:
            yield cell
        elif number := number_and_unit(cell):
            yield cell if number[1] else f"{cell} {column.unit}"
        else:
            yield f"({cell}) * (1 {column.unit})"
