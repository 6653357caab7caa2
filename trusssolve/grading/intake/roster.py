"""A roster: a row for each student, with their own values of the key's parameters."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from trusssolve.deck.tables.spreadsheet import Spreadsheet
from trusssolve.errors import DeckError, Problem, TrussError, UnstableError
from trusssolve.grading.intake.names import name_forms
from trusssolve.grading.intake.people import Student
from trusssolve.support.wording import closest, listed, quoted

_NAMING = (
    r"(?i).*(student|name|login|user|e-?mail|number|matri|participant|identifier|学号|姓名"
    r"|\b[su]?id\b|_id\b).*"
)
_SUMMARY = r"(?i)totals?|sum|mean|average"


class Enrolled(NamedTuple):
    line: int
    names: tuple[str, ...]  # all that the student goes by
    parameters: tuple[tuple[str, str], ...]


class Roster:
    def __init__(self, sheet: Spreadsheet, parameters: Sequence[str]) -> None:
        self._sheet = sheet
        rows = [(line, [cell.strip() for cell in row]) for line, row in sheet.rows]
        start = _header_row(rows, parameters)
        line, header = rows[start]
        columns = {
            at: found for at, title in enumerate(header) if (found := _parameter(title, parameters))
        }
        others = [at for at, title in enumerate(header) if at not in columns and title]
        naming = [at for at in others if re.fullmatch(_NAMING, header[at])] or others[:1]
        if not naming:
            raise sheet.fault(
                "the roster has no column for the students; add one headed `student`", line
            )
        varied = [name for name, _ in columns.values()]
        if len(set(varied)) < len(varied):
            raise sheet.fault("two columns name the same parameter; keep one", line)
        self.warnings = []
        for at in (at for at in others if at not in naming):
            guess = closest(header[at], set(parameters) - set(varied))
            values = [row[at] for _, row in rows[start + 1 :] if at < len(row)]
            if guess or (
                not columns
                and all(re.match(r"[-+]?\.?\d", value) for value in values)
                and parameters
            ):
                hint = (
                    f"did you mean {guess}?"
                    if guess
                    else f"its parameters are {listed(parameters, most=20)}"
                )
                raise sheet.fault(
                    f"the column {quoted(header[at])} is not a parameter of the key; {hint}", line
                )
            self.warnings.append(
                f"the column {quoted(header[at])} is not a parameter of the key, and is not used"
            )
        self._has_decimal_commas = sheet.delimiter == ";"
        self.students = [
            self._student(line, row, header, naming, columns)
            for line, row in rows[start + 1 :]
            if row != header
            and not re.fullmatch(_SUMMARY, row[naming[0]] if naming[0] < len(row) else "")
        ]
        self._by_name: dict[str, set[Enrolled]] = {}
        for student in self.students:
            for form in {
                form
                for name in student.names
                for form in name_forms(name) | name_forms(name.partition("@")[0])
            }:
                self._by_name.setdefault(form, set()).add(student)
        seen: dict[tuple[str, ...], int] = {}
        for student in self.students:
            if (first := seen.setdefault(student.names, student.line)) != student.line:
                raise sheet.fault(
                    (
                        f"{quoted(student.names[0])} is on the roster twice (first on "
                        f"line {first}); "
                        "keep one"
                    ),
                    student.line,
                )

    def find(self, student: Student) -> Enrolled | None:
        """By the platform's id, else by name, else by a part of a file name such as hw3_s042."""
        words = re.split(r"[_\s-]+", student.name)
        for names in ([student.identifier], [student.name], words):
            found = {
                row
                for name in names
                for form in name_forms(name)
                for row in self._by_name.get(form, ())
            }
            exact = {row for row in found if student.name in row.names}
            if len(exact or found) == 1:
                return (exact or found).pop()
        return None

    def blame(self, row: Enrolled, error: TrussError) -> TrussError:
        """The error of a key, placed at the row whose values cause it."""
        start = Problem(
            f"the key fails with the values of {quoted(row.names[0])}", self._sheet.name, row.line
        )
        if isinstance(error, DeckError):
            return DeckError(start, *error.problems)
        return UnstableError(f"{start}\n{error}")

    def _student(
        self,
        line: int,
        row: list[str],
        header: list[str],
        naming: list[int],
        columns: dict[int, tuple[str, str]],
    ) -> Enrolled:
        if any(row[len(header) :]):
            raise self._sheet.fault(
                (
                    "this row has more values than the header; is there a decimal comma outside "
                    "quotes?"
                ),
                line,
            )
        row = row + [""] * len(header)
        names = [row[at].lstrip("'") for at in naming if row[at]]
        halves = [
            row[at] for at in naming if re.search("(?i)first|last|sur|given|family", header[at])
        ]
        if len(halves) == 2:
            names = [" ".join(halves), *(name for name in names if name not in halves)]
        if not names:
            raise self._sheet.fault("this row names no student", line)
        values = tuple(
            (name, f"{self._number(row[at], name, line)} {unit}".strip())
            for at, (name, unit) in columns.items()
        )
        return Enrolled(line, tuple(names), values)

    def _number(self, text: str, name: str, line: int) -> str:
        if not text:
            raise self._sheet.fault(f"{name} is blank; give every student a value", line)
        plain = re.sub(r"(?<=\d)[\s'’](?=\d{3}\b)", "", text.lstrip("'"))
        # A sheet with semicolons comes from where the comma is the decimal mark.
        doubtful = "." if self._has_decimal_commas else ","
        if re.fullmatch(rf"[-+−]?[1-9]\d{{0,2}}\{doubtful}\d{{3}}(?![\deE.,])\D*\d?", plain):
            raise self._sheet.fault(
                (
                    f"{name} is {quoted(text)}, which could have a decimal mark or a thousands "
                    "separator; write it without the separator, or with another number of decimals"
                ),
                line,
            )
        marks = (
            re.findall(r"(?<=\d)[.,](?=\d)", plain)
            if re.fullmatch(r"[-+−]?[\d.,]+([eE][-+]?\d+)?\s*[^\d.,]*\d?", plain)
            else []
        )
        if len(marks) > 1 and re.match(
            rf"[-+−]?\d{{1,3}}(\{marks[0]}\d{{3}})+(?![\d\{marks[0]}])", plain
        ):
            plain = plain.replace(marks[0], "")
        return plain.replace(",", ".") if marks else plain


def _header_row(rows: list[tuple[int, list[str]]], parameters: Sequence[str]) -> int:
    """There may be a title above it."""
    top = [row for _, row in rows[:10]]
    with_parameter = (
        at
        for at, row in enumerate(top)
        if any(_parameter(title, parameters) for title in row) and sum(map(bool, row)) > 1
    )
    return next(
        with_parameter, next((at for at, row in enumerate(top) if sum(map(bool, row)) > 1), 0)
    )


def _parameter(title: str, parameters: Sequence[str]) -> tuple[str, str] | None:
    """The parameter that a header names, and the unit in `P (kN)`."""
    found = re.fullmatch(r"(\w+)\s*(?:[(\[](.*)[)\]])?", title)
    if not found:
        return None
    alike = [name for name in parameters if name == found[1]] or [
        name for name in parameters if name.casefold() == found[1].casefold()
    ]
    return (alike[0], found[2] or "") if len(alike) == 1 else None
