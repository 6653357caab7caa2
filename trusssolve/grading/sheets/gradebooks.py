"""The exports of Canvas, Blackboard and Brightspace, which have a column for each assignment."""

import re
from collections.abc import Container

from trusssolve.deck.tables.spreadsheet import Spreadsheet
from trusssolve.grading.intake.class_lists import naming_columns, people_in
from trusssolve.grading.intake.people import LOGIN, NUMBER, Person
from trusssolve.grading.sheets.columns import SheetColumns, chosen_column, header_of, titled
from trusssolve.support.wording import quoted

_CANVAS_ITEM = re.compile(r"(?P<name>.*) \(\d+\)")
_CANVAS_TOTAL = re.compile(r"(Current|Final|Override) (Score|Points|Grade)")
# HW1 [Total Pts: 10 Score] |664617. A calculated column has "up to" before its points.
_BLACKBOARD_ITEM = re.compile(
    r"(?P<name>.*)\[[^\[\]:]{1,40}: ?(?P<points>\d[\d.,]{0,15})(?P<shown>[^\[\]]{0,40})\]"
    r"( ?\|\d+)?"
)
_NOT_POINTS = r"(?i)percent|pourcent|porcent|prozent|lett?r|letter|text|complet"
_BRIGHTSPACE_ITEM = re.compile(
    r"(?P<name>.*) (?P<kind>Points Grade|Grade Symbol|Scheme Symbol|Weighted Grade|Text Grade)"
    r"( ?<(?P<about>[^<>]*)>)?"
)


def canvas(sheet: Spreadsheet, asked: str | None) -> SheetColumns | None:
    header = header_of(sheet)
    identifier = titled(header, "id")
    if identifier is None or not re.match(r"(?i)student|lastname", header[0]):
        return None
    possible = next(
        (row for _, row in sheet.rows if row[0].strip().casefold() == "points possible"),
        [""] * len(header),
    )
    first = 1 + max(
        at
        for at, title in enumerate(header)
        if re.fullmatch(r"(?i)id|section|sis (user|login) id|integration id|root account", title)
    )
    open_columns = {
        at: header[at]
        for at in range(first, len(header))
        if header[at] and not _CANVAS_TOTAL.search(header[at]) and "(" not in possible[at]
    }
    items = {at: found["name"] for at, found in _items(header, _CANVAS_ITEM) if at in open_columns}
    # A column without an assignment's number is the instructor's notes, or a new assignment.
    grade = chosen_column(sheet, open_columns | items if asked or not items else items, asked)
    people = _people(sheet, range(first, len(header)), "canvas")
    return SheetColumns("Canvas", people, grade, possible[grade], excused="EX")


def blackboard(sheet: Spreadsheet, asked: str | None) -> SheetColumns | None:
    header = header_of(sheet)
    items = dict(_items(header, _BLACKBOARD_ITEM))
    if not items:
        return None
    names = {at: found["name"].strip() for at, found in items.items()}
    in_points = {at: names[at] for at in items if not re.search(_NOT_POINTS, items[at]["shown"])}
    grade = chosen_column(sheet, names if asked else in_points or names, asked)
    if grade not in in_points:
        raise sheet.fault(
            f"the column {quoted(names[grade])} is shown as {quoted(items[grade]['shown'].strip())}"
            "; set its primary display to Score, and download it again"
        )
    people = _people(sheet, range(min(items), len(header)))
    if not any(person.id(LOGIN) for person in people):
        raise sheet.fault("it has no Username column, by which Blackboard knows the students")
    feedback = titled(header, "feedback to (learner|user)", grade)
    is_its_own = feedback is not None and not any(grade < at < feedback for at in items)
    return SheetColumns(
        "Blackboard", people, grade, items[grade]["points"], (), feedback if is_its_own else None
    )


def brightspace(sheet: Spreadsheet, asked: str | None) -> SheetColumns | None:
    header = header_of(sheet)
    items = dict(_items(header, _BRIGHTSPACE_ITEM))
    if not items and titled(header, "end-of-line indicator") is None:
        return None
    names = {at: found["name"] for at, found in items.items() if found["kind"] == "Points Grade"}
    if items and not names:
        raise sheet.fault("it has no Points Grade column; export a numeric item with Points grade")
    grade = chosen_column(sheet, names, asked)
    people = _people(sheet, items)
    if not any(person.id(LOGIN) or person.id(NUMBER) for person in people):
        raise sheet.fault("it has neither OrgDefinedId nor Username; export it with both")
    about = items[grade]["about"] or ""
    if re.match(r"(?i)pass.?fail", about):
        return SheetColumns("Brightspace", people, grade, "", ("pass", "fail"))
    points = re.search(r"MaxPoints: ?(\d[\d.,]*)", about)
    return SheetColumns("Brightspace", people, grade, points[1] if points else "")


def _items(header: list[str], pattern: re.Pattern[str]) -> list[tuple[int, re.Match[str]]]:
    # No platform's title is so long, and a pattern could take long over one that is.
    titles = ((at, title) for at, title in enumerate(header) if len(title) < 1000)
    return [(at, found) for at, title in titles if (found := pattern.fullmatch(title))]


def _people(sheet: Spreadsheet, but: Container[int], platform: str = "") -> list[Person]:
    header, rows = header_of(sheet), sheet.rows[1:]
    return people_in(header, rows, naming_columns(header, rows, platform, but))
