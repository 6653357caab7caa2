"""Find a table's header, and sort its cells into columns. None is passed over in silence."""

import re
from collections.abc import Mapping
from operator import itemgetter
from typing import NamedTuple
from unicodedata import normalize

from trusssolve.deck import bounds
from trusssolve.deck.tables.blanks import is_parted_by_blanks, split_at_blanks
from trusssolve.deck.tables.bulk import TOTAL
from trusssolve.deck.tables.headers import (
    ANGLE_UNITS,
    FIELD_OF,
    REMARK,
    TITLE_ROWS,
    Heading,
    heading_of,
    is_unit,
    keys_of,
    unit_ending,
    unit_in,
)
from trusssolve.deck.tables.spreadsheet import Row, Spreadsheet
from trusssolve.support.wording import listed, quoted
from trusssolve.units import FIELDS, parse_unit

IGNORE = "ignore"
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\ufffe\uffff]")
_EXAMPLES = {
    "nodes": "node, x, y",
    "elements": "element, start, end",
    "supports": "node, support",
    "loads": "node, fx, fy",
}


class Column(NamedTuple):
    key: str
    unit: str
    cells: list[str]

    @property
    def is_numeric(self) -> bool:
        return self.key in FIELD_OF


class Table(NamedTuple):
    sheet: Spreadsheet
    above: list[Row]  # what stands above the header
    header_line: int
    lines: list[int]
    columns: dict[str, Column]
    notes: dict[str, tuple[str, int]]  # warnings with their lines, one of each kind


def table_of(sheet: Spreadsheet, block: str, renamed: Mapping[str, str]) -> Table:
    """`renamed` gives the deck's own meaning for some titles, in lower case."""
    if sheet.delimiter and is_parted_by_blanks(sheet, block):
        sheet = split_at_blanks(sheet.in_rows(), block)
    at, headings = _header(sheet, block, renamed)
    if len(sheet.bulk.columns) != len(headings):
        sheet = sheet.in_rows()
    (line, titles), rows, notes = sheet.rows[at], body_of(sheet.rows[at + 1 :]), {}
    if rows and _is_units(rows[0][1], headings):
        headings = _with_units(headings, rows.pop(0), sheet)
    if rows and not sheet.bulk.lines and TOTAL.fullmatch(rows[-1][1][0]):
        notes["total"] = "this row of totals is not read", rows.pop()[0]
    lines = [*map(itemgetter(0), rows), *sheet.bulk.lines]
    if not lines or len(lines) > bounds.ELEMENTS:
        raise sheet.fault(f"the table must have from 1 to {bounds.ELEMENTS:,} rows", line)
    even_out(sheet, rows, len(titles))
    table = Table(sheet, sheet.rows[:at], line, lines, {}, notes)
    for place, (title, heading) in enumerate(zip(titles, headings, strict=True)):
        if heading.key != IGNORE:
            cells = tidied([row[place] for _, row in rows])
            more = sheet.bulk.columns[place] if sheet.bulk.lines else []
            cells += more if sheet.bulk.is_clean else tidied(more)
            _add(table, block, title.strip(), heading, cells)
    return table


def body_of(rows: list[Row]) -> list[Row]:
    """Without comments, and without a line ruled below the header."""
    is_ruled = bool(rows and re.fullmatch(r"[-:=+ ]{3,}", "".join(rows[0][1])))
    return [row for row in rows[is_ruled:] if not _is_comment(row[1])]


def _header(
    sheet: Spreadsheet, block: str, renamed: Mapping[str, str]
) -> tuple[int, list[Heading]]:
    """The row with the most known titles, among those above the first row of numbers."""
    best: tuple[int, int, list[Heading]] = (0, 0, [])
    for at, (line, cells) in enumerate(sheet.rows[:TITLE_ROWS]):
        if len(cells) > bounds.TABLE_COLUMNS:
            raise sheet.fault(f"the row is beyond the limit of {bounds.TABLE_COLUMNS} cells", line)
        if sum(bool(re.fullmatch(r"[-+]?[\d.,]+", cell.strip())) for cell in cells) > 1:
            break
        headings = _headings([" ".join(cell.split()) for cell in cells], block, renamed)
        if (known := len({heading.key for heading in headings} - {""})) > best[0]:
            best = known, at, headings
        if known > 1 and known == sum(bool(cell.strip()) for cell in cells):
            break
    if not best[0]:
        message = f"the table of {block} needs a header row, like `{_EXAMPLES[block]}`"
        raise sheet.fault(message, sheet.rows[0][0])
    return best[1:]


def _headings(titles: list[str], block: str, renamed: Mapping[str, str]) -> list[Heading]:
    meant = [renamed.get(title.casefold(), title) for title in titles]
    found = [Heading(IGNORE) if title == IGNORE else heading_of(title, block) for title in meant]
    for at, title in enumerate(titles):  # a column keeps its unit under another name
        if title != meant[at] and found[at].key in FIELD_OF and not found[at].unit:
            found[at] = found[at]._replace(unit=unit_ending(title))
    if "I" in meant and "J" in meant and not any(key == "start" for key, _ in found):
        found[meant.index("I")] = Heading("start")
    return found


def _is_comment(cells: list[str]) -> bool:
    return cells[0].startswith("# ") and not "".join(cells[1:]).strip()


def _is_units(cells: list[str], headings: list[Heading]) -> bool:
    """Whether a row has units and nothing else, each below a column of numbers."""
    numeric = {at for at, heading in enumerate(headings) if heading.key in FIELD_OF}
    units = {at: unit for at, cell in enumerate(cells) if (unit := unit_in(cell))}
    return bool(units) and units.keys() <= numeric and all(map(is_unit, units.values()))


def _with_units(headings: list[Heading], row: Row, sheet: Spreadsheet) -> list[Heading]:
    units = [unit_in(cell) for cell in row[1]] + [""] * len(headings)
    pairs = list(zip(headings, units, strict=False))
    if any(own.unit and unit and own.unit != unit for own, unit in pairs):
        raise sheet.fault("these units differ from those in the header; keep one set", row[0])
    return [own._replace(unit=own.unit or unit) for own, unit in pairs]


def even_out(sheet: Spreadsheet, rows: list[Row], width: int) -> None:
    """Give every row the header's width, unless that would lose or misplace a cell."""
    if len(rows) * width > bounds.TABLE_CELLS:
        raise sheet.fault(f"the table is beyond the limit of {bounds.TABLE_CELLS:,} cells")
    for line, cells in (row for row in rows if len(row[1]) != width):
        if "".join(cells[width:]).strip():
            hint = ", or has a number a decimal comma?" if sheet.delimiter == "," else "?"
            message = f"the row has more cells than the header; is a title missing{hint}"
            raise sheet.fault(message, line)
        if sheet.delimiter == " ":
            message = "the row has fewer cells than the header; fill each, or part them by commas"
            raise sheet.fault(message, line)
        cells += [""] * (width - len(cells))


def tidied(cells: list[str]) -> list[str]:
    joined = "".join(cells)
    if " " not in joined and joined.isascii() and joined.isprintable():
        return cells
    return [" ".join(normalize("NFC", cell).replace("\u200b", "").split()) for cell in cells]


def _add(table: Table, block: str, title: str, heading: Heading, cells: list[str]) -> None:
    key, unit = heading
    what, line = f"the column {quoted(title)}" if title else "a column", table.header_line
    if not any(cells) and key not in ("label", "x", "y", "start", "end"):
        return
    if key == REMARK:
        table.notes[title] = f"{what} is not read; to hush this, list it under `ignore`", line
    elif not key:
        raise table.sheet.fault(
            f"{what} {'is not known' if title else 'has no title'}; a table of {block} has "
            f"{listed(keys_of(block), most=20)}. Rename it, or write "
            f"`ignore: [{quoted(title)}]` beside the file",
            line,
        )
    elif key in table.columns:
        raise table.sheet.fault(f"{what} is a second column for {key}; keep one", line)
    elif unit and not _suits(unit, FIELD_OF.get(key, "")):
        kind = f"a unit of {FIELD_OF[key]}" if key in FIELD_OF else "read there"
        raise table.sheet.fault(f"{what} has {quoted(unit)}, which is not {kind}", line)
    else:
        _check_cells(table, cells)
        table.columns[key] = Column(key, unit, cells)


def _check_cells(table: Table, cells: list[str]) -> None:
    if table.sheet.bulk.is_clean:
        cells = cells[: -len(table.sheet.bulk.lines)]
    if max(map(len, cells), default=0) > bounds.CELL_CHARACTERS or _CONTROL.search("".join(cells)):
        for line, cell in zip(table.lines, cells, strict=False):
            if len(cell) > bounds.CELL_CHARACTERS or _CONTROL.search(cell):
                raise table.sheet.fault("a cell is too long, or has a control character", line)


def _suits(unit: str, field: str) -> bool:
    if field == "angle" or unit in ANGLE_UNITS:
        return field == "angle" and unit in ANGLE_UNITS
    return is_unit(unit) and parse_unit(unit).dimension == FIELDS.get(field)
