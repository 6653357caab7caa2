"""Write marks into a sheet, leave the rest of it as it is, and tell what a person should know."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from trusssolve.deck.tables.spreadsheet import Spreadsheet
from trusssolve.grading.course.student_keys import NOT_ENROLLED
from trusssolve.grading.findings import Mark, points_text
from trusssolve.grading.intake.directory import Directory
from trusssolve.grading.intake.names import roll_call
from trusssolve.grading.intake.people import BRIGHTSPACE, GROUP, Person
from trusssolve.grading.sheets.columns import SheetColumns, number_in
from trusssolve.grading.sheets.comments import comment_on, renewed
from trusssolve.support.wording import listed, printable, quoted

_EXCUSED = r"(?i)ex|excused?|exempt(ed)?"
_NO_MARK = r"(?i)-*|needs (grading|marking)|in progress"
_WAITING = r"(?i)needs (grading|marking)|submitted for grading"
_NO = ("no", "nein", "non", "não", "нет")
_MOST_NAMES = 50


class Filled(NamedTuple):
    text: str
    warnings: list[str]  # each starts with the sheet's name
    changes: list[str]  # a line for each mark that the sheet had and that is now another


class Filling:
    def __init__(self, sheet: Spreadsheet, columns: SheetColumns) -> None:
        self._sheet, self._columns = sheet, columns
        self._cells = {line: list(row) for line, row in sheet.rows}
        self._maximum = number_in(columns.maximum)
        written = [columns.maximum, *(row[columns.grade] for row in self._cells.values())]
        self._has_commas = any(re.fullmatch(r"[\d.\s]+,\d+", text.strip()) for text in written)
        self._told: dict[str, list[str]] = defaultdict(list)  # a warning, and whom it is about
        self._changes: list[str] = []

    def of(self, marks: Sequence[Mark], directory: Directory) -> Filled:
        placed = self._placed([mark for mark in marks if mark.has_news], directory)
        for person in self._columns.people:
            if person in placed:
                self._fill(person, placed[person])
            elif self._is_waiting(person):
                self._tell("no mark was entered for {}, though it says they handed in", person.name)
        warnings = self._on_the_scale() + [
            text.replace("{}", roll_call(names, _MOST_NAMES)) for text, names in self._told.items()
        ]
        named = [printable(f"{self._sheet.name}: {text}") for text in warnings]
        return Filled(self._text(), named, self._changes)

    def _placed(self, marks: Sequence[Mark], directory: Directory) -> dict[Person, Mark]:
        claims: dict[Person, list[Mark]] = defaultdict(list)
        doubts = []
        for mark in marks:
            match = directory.find(mark.author)
            if match.doubt:
                doubts.append(match.doubt)
                self._tell("{}; enter by hand each mark that is in doubt", match.doubt)
            elif not match.rows:
                self._tell("there is no row for {}; enter those marks by hand", str(mark.author))
            for person in match.rows:
                claims[person].append(mark)
        if marks and not claims:
            raise self._sheet.fault(_why_no_rows(marks[0], doubts))
        placed = {}
        for person, rivals in claims.items():
            # What the instructor set for one member goes before the mark of their group.
            by_hand = [
                own for own in rivals if own.status == "missing" and own.override is not None
            ]
            if len(by_hand or rivals) == 1:
                placed[person] = (by_hand or rivals)[0]
            else:
                whose = listed([own.file or own.student for own in rivals])
                self._tell("several marks fit {}, so none was entered", f"{person.name} ({whose})")
        return placed

    def _fill(self, person: Person, mark: Mark) -> None:
        columns, row = self._columns, self._cells[person.line]
        old = row[columns.grade].strip()
        if mark.override is None and any(NOT_ENROLLED in own.message for own in mark.findings):
            if not re.fullmatch(_NO_MARK, old):
                self._tell("the existing mark is kept for {}, whom the roster lacks", person.name)
                return
            self._tell("the roster lacks {}, whose work is unmarked and counts as 0", person.name)
        if closed := self._why_closed(row):
            if mark.override != "excused":
                self._tell(closed, self._with_score(person, mark))
            return
        if (new := self._grade(person, mark)) and not _is_same(old, new):
            row[columns.grade] = new
            if not re.fullmatch(_NO_MARK, old):
                self._changes.append(printable(f"{person.name}: {old[:60]} becomes {new}"))
                self._tell("the upload changes the existing mark of {}", person.name)
        if columns.feedback is not None:
            row[columns.feedback] = self._comment(person, mark, row[columns.feedback])

    def _why_closed(self, row: Sequence[str]) -> str:
        """The warning for a row that takes no mark; blank if it does."""
        columns = self._columns
        if re.fullmatch(_EXCUSED, old := row[columns.grade].strip()):
            return "the excused mark is kept for {}"
        if old == "N/A" and columns.platform == "Canvas":
            return "Canvas takes no mark for {}: it is not set for them, or is still anonymous"
        if columns.changeable is not None and row[columns.changeable].strip().casefold() in _NO:
            return "the grade is locked for {}"
        return ""

    def _grade(self, person: Person, mark: Mark) -> str:
        """Blank to leave the cell alone."""
        columns = self._columns
        if mark.override == "excused":
            if not columns.excused:
                self._tell(
                    f"an upload cannot excuse; excuse {{}} in {columns.platform}", person.name
                )
            return columns.excused
        if columns.scale or not _has_score(mark):
            return ""
        if mark.score > mark.max_score and columns.platform in ("Moodle", "Brightspace"):
            fate = "drops" if columns.platform == "Moodle" else "may cap"
            text = f"{columns.platform} {fate} a mark above the maximum, as that of {{}}"
            self._tell(text, self._with_score(person, mark))
        return self._scaled(mark)

    def _scaled(self, mark: Mark) -> str:
        """On the sheet's own scale, and with its decimal mark."""
        has_scale = self._maximum and mark.max_score
        points = mark.score * (self._maximum or 0) / mark.max_score if has_scale else mark.score
        return points_text(points).replace(".", "," if self._has_commas else ".")

    def _comment(self, person: Person, mark: Mark, cell: str) -> str:
        with_score = bool(self._columns.scale) and _has_score(mark)
        comment = renewed(cell, comment_on(mark, with_score=with_score))
        if comment.is_edited:
            self._tell("an earlier comment that someone edited is kept for {}", person.name)
        if comment.unsealed:
            text = "earlier findings were replaced in the comment for {}"
            self._tell(text, f"{person.name} ({quoted(comment.unsealed, 200)})")
        return comment.text

    def _on_the_scale(self) -> list[str]:
        columns = self._columns
        if columns.scale:
            names = listed([quoted(name) for name in columns.scale])
            return [
                f"the assignment uses a scale ({names}), so no grade was entered; "
                "choose each from gradebook.csv, or give the assignment points and export again"
            ]
        if not self._maximum:
            return ["no maximum was found, so the marks are out of the key's points"]
        return []

    def _is_waiting(self, person: Person) -> bool:
        columns, row = self._columns, self._cells[person.line]
        status = row[columns.grade if columns.status is None else columns.status]
        return bool(
            re.match(_WAITING, status) and re.fullmatch(_NO_MARK, row[columns.grade].strip())
        )

    def _with_score(self, person: Person, mark: Mark) -> str:
        return f"{person.name} ({self._scaled(mark)} here)" if _has_score(mark) else person.name

    def _tell(self, warning: str, about: str) -> None:
        self._told[warning].append(about)

    def _text(self) -> str:
        # Blackboard reads a .csv file as quoted cells between commas, whatever it exported.
        is_blackboard = self._columns.platform == "Blackboard"
        text = io.StringIO()
        csv.writer(
            text,
            delimiter="," if is_blackboard else self._sheet.delimiter or ",",
            quoting=csv.QUOTE_ALL if is_blackboard else csv.QUOTE_MINIMAL,
        ).writerows(self._cells.values())
        return text.getvalue()


def _has_score(mark: Mark) -> bool:
    """Who handed in nothing gets no 0 from us: they may have handed in on paper."""
    is_set = mark.override is not None or bool(mark.adjustment)
    return mark.override != "excused" and (mark.status != "missing" or is_set)


def _is_same(old: str, new: str) -> bool:
    return number_in(old) is not None and number_in(old) == number_in(new)


def _why_no_rows(mark: Mark, doubts: Sequence[str]) -> str:
    advice = {
        BRIGHTSPACE: "Brightspace's folders give only names, so export it with First and Last Name",
        GROUP: "a group's mark needs the worksheet's Group column",
    }.get(mark.kind, "is it the sheet of this class and assignment?")
    example = doubts[0] if doubts else f"there is no row for {printable(str(mark.author))}"
    return f"no mark can be placed in it ({example}); {advice}"
