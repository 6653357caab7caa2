"""A roster: a row for each student, with their own values of the key's parameters."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from trusssolve.deck.tables.spreadsheet import Row, Spreadsheet
from trusssolve.errors import DeckError, Problem, TrussError, UnstableError
from trusssolve.grading.intake.class_lists import (
    NAME,
    TEAM,
    is_summary,
    naming_columns,
    people_in,
    platforms_own,
)
from trusssolve.grading.intake.people import NUMBER, Person
from trusssolve.grading.intake.roster_values import could_be_read_two_ways, with_decimal_point
from trusssolve.support.wording import closest, listed, quoted

_NAMING = (
    r"(?i)(?!.*(?:group|team|section|tutor|\bta\b|course))"
    r".*(student|name|login|user|number|participant|identifier|\bid\b|_id\b).*"
)
_NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}  # from full-width forms
_TEST_STUDENT = ("Student, Test", "Test Student")  # whom Canvas adds to every course


class Enrolled(NamedTuple):
    person: Person
    parameters: tuple[tuple[str, str], ...]

    @property
    def line(self) -> int:
        return self.person.line


class Roster:
    """Made by hand, or a platform's export with or without columns added for the parameters."""

    def __init__(
        self, sheet: Spreadsheet, parameters: Sequence[str], to_draw: Collection[str] = ()
    ) -> None:
        """A student may lack a value for the parameters `to_draw`."""
        self.sheet, self._to_draw = sheet, to_draw
        self.warnings: list[str] = []
        rows = [
            (line, [cell.translate(_NARROW).strip() for cell in row]) for line, row in sheet.rows
        ]
        start = _header_row(rows, parameters)
        self._line, self._header = rows[start]
        body = [own for own in rows[start + 1 :] if own[1] != self._header]
        body = [own for own in body if not is_summary(own[1])]
        exported = platforms_own(self._header, body)
        self._columns = {
            at: found
            for at, title in enumerate(self._header)
            if at not in exported and (found := _parameter(title, parameters))
        }
        if len({name for name, _ in self._columns.values()}) < len(self._columns):
            raise sheet.fault("two columns name the same parameter; keep one", self._line)
        naming = self._naming(body, exported)
        for at, title in enumerate(self._header):
            if title and at not in {*self._columns, *naming, *exported}:
                self._unused(at, body, parameters, is_export=bool(exported))
        people = {person.line: person for person in people_in(self._header, body, naming)}
        if exported:
            body = [
                (line, row)
                for line, row in body
                if line in people and people[line].name not in _TEST_STUDENT
            ]
        self.students = [self._student(line, row, people) for line, row in body]
        if not self.students:
            raise sheet.fault("the roster has no students; add a row for each under its header")
        self._refuse_repeats()

    def blame(self, row: Enrolled, error: TrussError, values: str) -> TrussError:
        """The error of a key, placed at the row whose values cause it; `values` says which."""
        start = Problem(f"the key fails with {values}", self.sheet.name, row.line)
        if isinstance(error, DeckError):
            return DeckError(start, *error.problems)
        return UnstableError(f"{start}\n{error}")

    def _naming(self, body: Sequence[Row], exported: set[int]) -> dict[int, str]:
        """Failing any title that tells, the first column names the students."""
        naming = naming_columns(self._header, body, but=self._columns)
        others = [
            at
            for at, title in enumerate(self._header)
            if title and at not in {*self._columns, *naming, *exported}
        ]
        likely = [at for at in others if re.fullmatch(_NAMING, self._header[at])]
        if set(naming.values()) <= {TEAM}:
            naming |= dict.fromkeys((likely or others)[:1], NAME)
        if not naming:
            message = "the roster has no column for the students; add one headed `student`"
            raise self.sheet.fault(message, self._line)
        return dict.fromkeys(likely, NUMBER) | naming

    def _unused(
        self, at: int, body: Sequence[Row], parameters: Sequence[str], *, is_export: bool
    ) -> None:
        """A column that was meant to give values must not be passed over."""
        start = f"the column {quoted(self._header[at])} is not a parameter of the key"
        varied = {name for name, _ in self._columns.values()}
        if guess := closest(self._header[at], set(parameters) - varied):
            raise self.sheet.fault(f"{start}; did you mean {guess}?", self._line)
        are_numbers = all(re.match(r"[-+]?\.?\d", row[at]) for _, row in body if at < len(row))
        if are_numbers and parameters and not (varied or is_export or self._to_draw):
            hint = f"its parameters are {listed(parameters, most=20)}"
            raise self.sheet.fault(f"{start}; {hint}", self._line)
        self.warnings.append(f"{start}, and is not used")

    def _refuse_repeats(self) -> None:
        seen: dict[Person, int] = {}
        for row in self.students:
            if (first := seen.setdefault(row.person._replace(line=0), row.line)) != row.line:
                raise self.sheet.fault(
                    f"{quoted(row.person.name)} is on the roster twice (first on line {first}); "
                    "keep one, or tell namesakes apart by a column of ids",
                    row.line,
                )

    def _student(self, line: int, row: list[str], people: Mapping[int, Person]) -> Enrolled:
        if any(row[len(self._header) :]):
            raise self.sheet.fault(
                "this row has more values than the header; is there a decimal comma outside "
                "quotes?",
                line,
            )
        if line not in people:
            raise self.sheet.fault(
                "this row names no student; a unit goes in the header, as P (kN)", line
            )
        row = row + [""] * len(self._header)
        values = tuple(
            (name, f"{self._number(row[at], name, line)} {unit}".strip())
            for at, (name, unit) in self._columns.items()
            if row[at] or name not in self._to_draw
        )
        return Enrolled(people[line], values)

    def _number(self, text: str, name: str, line: int) -> str:
        if not text:
            raise self.sheet.fault(f"{name} is blank; give every student a value", line)
        if could_be_read_two_ways(text, self.sheet.delimiter):
            raise self.sheet.fault(
                f"{name} is {quoted(text)}, which could have a decimal mark or a thousands "
                "separator; write it without the separator, or with another number of decimals",
                line,
            )
        return with_decimal_point(text)


def _header_row(rows: list[tuple[int, list[str]]], parameters: Sequence[str]) -> int:
    """There may be a title above it."""
    top = [row for _, row in rows[:10]]
    wide = [at for at, row in enumerate(top) if sum(map(bool, row)) > 1]
    with_parameter = [at for at in wide if any(_parameter(title, parameters) for title in top[at])]
    naming = [at for at, row in enumerate(top) if naming_columns(row, [])]
    is_export = bool(top and platforms_own(top[0], rows[1:]))
    return 0 if is_export else [*with_parameter, *wide, *naming, 0][0]


def _parameter(title: str, parameters: Sequence[str]) -> tuple[str, str] | None:
    """The parameter that a header names, and the unit in `P (kN)`."""
    found = re.fullmatch(r"((?:.{1,200}\.)?\w+)\s*(?:[(\[](.*)[)\]])?", title)
    if not found:
        return None
    alike = [name for name in parameters if name == found[1]] or [
        name for name in parameters if name.casefold() == found[1].casefold()
    ]
    return (alike[0], found[2] or "") if len(alike) == 1 else None
