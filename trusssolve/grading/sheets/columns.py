"""What the platforms' sheets have in common, and choosing the column that takes the marks."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from trusssolve.deck.tables.spreadsheet import Spreadsheet
from trusssolve.errors import DeckError
from trusssolve.grading.intake.people import Person
from trusssolve.support.wording import listed, quoted


class SheetColumns(NamedTuple):
    """Who and what is where in a sheet. Columns count from 0."""

    platform: str
    people: Sequence[Person]
    grade: int
    maximum: str  # as it is written; blank if the sheet does not say
    scale: Sequence[str] = ()  # the names that it takes in place of numbers
    feedback: int | None = None
    status: int | None = None
    changeable: int | None = None  # says no where a grade is locked
    excused: str = ""  # what an upload writes to excuse a student, if it can


def header_of(sheet: Spreadsheet) -> list[str]:
    return [title.strip() for title in sheet.rows[0][1]]


def titled(header: Sequence[str], pattern: str, start: int = 0) -> int | None:
    """The first column from `start` on whose whole title fits."""
    fitting = (at for at in range(start, len(header)) if re.fullmatch(pattern, header[at], re.I))
    return next(fitting, None)


def chosen_column(sheet: Spreadsheet, names: Mapping[int, str], asked: str | None) -> int:
    """Among the columns that take marks, which have these short names."""
    header = header_of(sheet)
    if not names:
        raise sheet.fault("it has no column that takes marks; export it with the assignment")
    choices = list(names)
    if asked:
        wanted = asked.strip().casefold()
        choices = [at for at in names if wanted in (header[at].casefold(), names[at].casefold())]
    if len(choices) == 1:
        return choices[0]
    shown = {at: names[at] for at in choices or names}
    are_distinct = len(set(shown.values())) == len(shown)
    raise no_column(
        sheet,
        None if choices else asked,
        [name if are_distinct else header[at] for at, name in shown.items()],
    )


def no_column(sheet: Spreadsheet, asked: str | None, options: Sequence[str]) -> DeckError:
    start = (
        f"there is no column {quoted(asked)} that takes marks"
        if asked
        else "it is not clear which column takes the marks"
    )
    choices = listed([quoted(option, 100) for option in options], "or", 20)
    return sheet.fault(f"{start}; name one with --column ({choices})")


def number_in(cell: str) -> float | None:
    """The last point or comma is the decimal mark, as no platform writes 1,000 without decimals."""
    found = re.fullmatch(r"(-?\d[\d.,\s']{0,15}?)(?:[.,](\d{1,15}))?", cell.strip())
    if not found:
        return None
    return float(re.sub(r"[.,\s']", "", found[1]) + "." + (found[2] or "0"))
