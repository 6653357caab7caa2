"""Marks and comments that the instructor set by hand, in a file so that they outlast a regrade."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from trusssolve.deck.tables.spreadsheet import Spreadsheet
from trusssolve.grading.findings import Mark, points_text
from trusssolve.grading.intake.class_lists import naming_columns, people_in
from trusssolve.grading.intake.directory import Directory
from trusssolve.grading.intake.people import UNSAID, Person, Student
from trusssolve.support.wording import listed, quoted, way_out

_TITLES = {
    "score": "score|mark|grade|points|override",
    "adjust": "adjust|adjustment",
    "late": "late",
    "comment": "comments?|feedback",
}
_POINTS = re.compile(
    r"(?P<sign>[-+]?)\s*(?P<size>\d{1,9}(?:[.,]\d+)?)\s*"
    r"(?:(?P<percent>%)|/\s*(?P<out_of>[1-9]\d{0,8}))?"
)
_IS_LATE = {"yes": True, "true": True, "no": False, "false": False, "": None}


class Override(NamedTuple):
    score: float | Literal["excused"] | None
    adjustment: float
    is_late: bool | None
    comment: str

    def applied(self, mark: Mark) -> Mark:
        return mark._replace(
            override=self.score,
            adjustment=self.adjustment,
            late=mark.late if self.is_late is None else self.is_late,
            comment=self.comment,
        )


class Overrides:
    def __init__(self, sheet: Spreadsheet, out_of: float) -> None:
        self._sheet, self._out_of = sheet, out_of
        (line, header), *rows = sheet.rows
        columns = self._columns(header, line)
        naming = naming_columns(header, rows, but=list(columns.values()))
        if not naming:
            raise sheet.fault("there is no column for the students; add one headed `student`", line)
        people = {person.line: person for person in people_in(header, rows, naming)}
        self._rows: dict[int, Override] = {}
        for line, row in rows:
            if "".join(row[len(header) :]).strip():
                message = "this row has more values than the header; put quotes round a comma"
                raise sheet.fault(message, line)
            cells = {name: "".join(row[at : at + 1]).strip() for name, at in columns.items()}
            if any(cells.values()) and line not in people:
                raise sheet.fault("this row names no student", line)
            if any(cells.values()):
                self._rows[line] = self._override(cells, line)
        self._people = [people[line] for line in self._rows]
        used = {*columns.values(), *naming}
        self.warnings = []
        if unused := [quoted(title) for at, title in enumerate(header) if title and at not in used]:
            self.warnings.append(f"{sheet.name}: no use is made of {listed(unused)}")

    def applied(
        self, marks: Sequence[Mark], lists: Sequence[Sequence[Person]], *, are_all: bool
    ) -> list[Mark]:
        """If the marks `are_all` of the class, a row that is nobody's is an error.

        `lists` lead from one kind of id to another, and have those who did not hand in.
        """
        marks = list(marks)
        students = [mark.author for mark in marks]
        people = _with_kinds(self._people, students)
        directory = Directory(people, students, lists)
        owners: dict[int, Student] = {}
        for at, student in enumerate(students):
            if line := self._line_of(student, directory):
                if (other := owners.setdefault(line, student)) != student:
                    message = f"this row could be for {other} or for {student}; give the id"
                    raise self._sheet.fault(message, line)
                marks[at] = self._rows[line].applied(marks[at])
        if not are_all:
            return marks
        for student in (person.as_student() for rows in lists for person in rows):
            if (line := self._line_of(student, directory)) and line not in owners:
                owners[line] = student
                absent = Mark(student.name, "", "missing", self._out_of)
                absent = absent._replace(identifier=student.identifier, kind=student.kind)
                marks.append(self._rows[line].applied(absent))
        for person in people:
            if person.line not in owners:
                raise self._sheet.fault(_why_nobody(person, students), person.line)
        return marks

    def _line_of(self, student: Student, directory: Directory) -> int | None:
        """A likeness of names is not enough here, as most of the class has no row."""
        rows, doubt, note = directory.find(student)
        return rows[0].line if len(rows) == 1 and not (doubt or note) else None

    def _columns(self, header: Sequence[str], line: int) -> dict[str, int]:
        columns = {}
        for name, titles in _TITLES.items():
            found = [at for at, own in enumerate(header) if re.fullmatch(titles, own.strip(), re.I)]
            if len(found) > 1:
                both = listed([quoted(header[at]) for at in found])
                raise self._sheet.fault(f"{both} could each hold the {name}; keep one", line)
            if found:
                columns[name] = found[0]
        if not columns:
            raise self._sheet.fault(f"there is no column {listed(list(_TITLES), 'or')}", line)
        return columns

    def _override(self, cells: dict[str, str], line: int) -> Override:
        score, adjust, late = (cells.get(name, "").lower() for name in ("score", "adjust", "late"))
        if score and adjust:
            raise self._sheet.fault("a score is final, so give it or `adjust`, not both", line)
        if late not in _IS_LATE:
            raise self._sheet.fault(f"late is {quoted(late)}; write yes or no", line)
        adjustment = self._points(adjust, line) if adjust else 0
        return Override(
            self._score(score, line), adjustment, _IS_LATE[late], cells.get("comment", "")
        )

    def _score(self, text: str, line: int) -> float | Literal["excused"] | None:
        if text in ("", "ex", "excused"):
            return "excused" if text else None
        if text.lstrip("'").startswith(("+", "-", "−")):
            raise self._sheet.fault(
                f"the score {quoted(text)} has a sign; put it in `adjust`", line
            )
        return self._points(text, line)

    def _points(self, text: str, line: int) -> float:
        found = _POINTS.fullmatch(text.lstrip("'").replace("−", "-"))
        if not found:
            message = f"{quoted(text)} is no mark; write it as 8.5, 85%, 17/20 or excused"
            raise self._sheet.fault(message, line)
        whole = 100 if found["percent"] else float(found["out_of"] or self._out_of)
        points = float(found["size"].replace(",", ".")) * self._out_of / whole
        if points > self._out_of:
            raise self._sheet.fault(
                f"{quoted(text)} is more than the full {points_text(self._out_of)}; "
                "a bonus goes in `adjust`",
                line,
            )
        return round(-points if found["sign"] == "-" else points, 2)


def _with_kinds(people: Sequence[Person], students: Sequence[Student]) -> list[Person]:
    """A column headed `id` holds what the gradebook's does."""
    kinds = {(UNSAID, own.identifier): (own.kind or UNSAID, own.identifier) for own in students}
    return [
        person._replace(ids=tuple(kinds.get(own, own) for own in person.ids)) for person in people
    ]


def _why_nobody(person: Person, students: Sequence[Student]) -> str:
    alone = Directory([person])
    for student in students:
        rows, doubt, note = alone.find(student)
        if doubt or note:
            return f"is this row for {student}? Write the name and id as the gradebook does"
        if rows:
            return f"{student} has several rows; keep one"
    hint = way_out(person.name, [student.name for student in students], "students")
    return f"{quoted(person.name)} is not in this class{hint}"
