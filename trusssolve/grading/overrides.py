"""Marks and comments that the instructor set by hand, kept in a file so that they outlast a regrade."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from trusssolve.deck.tables.spreadsheet import Spreadsheet
from trusssolve.grading.findings import Mark, points_text
from trusssolve.grading.intake.class_lists import naming_columns, people_in
from trusssolve.grading.intake.people import Directory, Person, Student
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
        self._rows: dict[Person, Override] = {}
        for line, row in rows:
            if "".join(row[len(header) :]).strip():
                message = "this row has more values than the header; put quotes round a comma"
                raise sheet.fault(message, line)
            cells = {name: "".join(row[at : at + 1]).strip() for name, at in columns.items()}
            if any(cells.values()) and line not in people:
                raise sheet.fault("this row names no student", line)
            if any(cells.values()):
                self._rows[people[line]] = self._override(cells, line)
        used = {*columns.values(), *naming}
        self.warnings = []
        if unused := [quoted(title) for at, title in enumerate(header) if title and at not in used]:
            self.warnings.append(f"{sheet.name}: no use is made of {listed(unused)}")

    def applied(
        self, marks: Sequence[Mark], listed_people: Sequence[Person], *, are_all: bool
    ) -> list[Mark]:
        """If the marks `are_all` of the class, a row that is nobody's is an error.

        `listed_people` lead from one kind of id to another, and may not have handed in.
        """
        marks = list(marks)
        students = [mark.author for mark in marks]
        directory = Directory(self._rows, students, listed_people)
        owners: dict[Person, Student] = {}
        for at, student in enumerate(students):
            if row := self._row_of(student, directory, owners):
                marks[at] = self._rows[row].applied(marks[at])
        for student in map(_as_student, listed_people if are_all else ()):
            rows = directory.find(student).rows
            if len(rows) == 1 and owners.setdefault(rows[0], student) is student:
                absent = Mark(student.name, "", "missing", self._out_of)
                absent = absent._replace(identifier=student.identifier, kind=student.kind)
                marks.append(self._rows[rows[0]].applied(absent))
        for row in self._rows if are_all else ():
            if row not in owners:
                hint = way_out(row.name, [student.name for student in students], "students")
                raise self._sheet.fault(f"{quoted(row.name)} is not in this class{hint}", row.line)
        return marks

    def _row_of(
        self, student: Student, directory: Directory, owners: dict[Person, Student]
    ) -> Person | None:
        """A likeness of names is not enough here, as most of the class has no row."""
        rows, doubt, note = directory.find(student)
        if len(rows) > 1:
            raise self._sheet.fault(f"{student} has {len(rows)} rows; keep one", rows[1].line)
        if not rows or doubt or note:
            return None
        if (other := owners.setdefault(rows[0], student)) != student:
            message = f"this row could be {other}'s or {student}'s; give the id"
            raise self._sheet.fault(message, rows[0].line)
        return rows[0]

    def _columns(self, header: Sequence[str], line: int) -> dict[str, int]:
        columns = {}
        for name, titles in _TITLES.items():
            found = [at for at, own in enumerate(header) if re.fullmatch(titles, own.strip(), re.I)]
            if len(found) > 1:
                both = listed([quoted(header[at]) for at in found])
                raise self._sheet.fault(f"{both} could each hold the {name}; keep one", line)
            columns |= {name: at for at in found}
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
        return Override(self._score(score, line), adjustment, _IS_LATE[late], cells.get("comment", ""))

    def _score(self, text: str, line: int) -> float | Literal["excused"] | None:
        if text in ("", "ex", "excused"):
            return "excused" if text else None
        if text.lstrip("'").startswith(("+", "-", "−")):
            raise self._sheet.fault(f"the score {quoted(text)} has a sign; put it in `adjust`", line)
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


def _as_student(person: Person) -> Student:
    kind, identifier = next(iter(person.ids), ("", ""))
    return Student(person.name, identifier, kind)
