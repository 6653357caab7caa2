"""Find which row of a roster, a grade sheet or any other list is a student's."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from trusssolve.grading.intake.names import are_alike, name_forms, parts_of, words_of
from trusssolve.grading.intake.people import (
    ANONYMOUS,
    CANVAS,
    EMAIL,
    GROUP,
    LOGIN,
    PARTICIPANT,
    PERSONAL,
    UNSAID,
    Person,
    Student,
)
from trusssolve.support.wording import listed, quoted

_ENOUGH_TO_PROVE = 3  # rows on which name and id agree


class Match(NamedTuple):
    """No rows and no doubt: the student is not on the list."""

    rows: tuple[Person, ...] = ()  # several for a group
    doubt: str = ""  # why no row can be trusted to be theirs
    note: str = ""  # the rows are theirs, but the instructor should be told this


class Directory:
    """Finds students on a list.

    `students`, the whole class, show what a column headed only `id` holds. `through` are other
    lists, which lead from one kind of id to another. If `wary`, such a column tells
    namesakes apart only where the others' names have proved it to hold the platform's ids.
    """

    def __init__(
        self,
        people: Iterable[Person],
        students: Sequence[Student] = (),
        through: Iterable[Sequence[Person]] = (),
        *,
        wary: bool = False,
    ) -> None:
        self.people = list(people)
        self._by_id: dict[tuple[str, str], list[Person]] = defaultdict(list)
        self._by_name: dict[str, list[Person]] = defaultdict(list)
        self._by_group: dict[str, list[Person]] = defaultdict(list)
        for person in self.people:
            for key in {(kind, _plain(value)) for kind, value in person.ids}:
                self._by_id[key].append(person)
            for form in _forms(person):
                self._by_name[form].append(person)
            if person.group:
                self._by_group[_group_key(person.group)].append(person)
        agreement = self._agreement(students)
        self._may_be_platforms = self._has_own_numbers() and (
            not agreement or 2 * sum(agreement) > len(agreement)
        )
        is_proved = sum(agreement) >= max(_ENOUGH_TO_PROVE, 0.9 * len(agreement))
        self._tells_namesakes = is_proved or not wary
        self._others = [Directory(rows, students) for rows in through if rows]

    def find(self, student: Student) -> Match:
        own = self._directly(student)
        if own.rows and own.note != taken_for(student.kind):
            return own
        led = {self._through(other, student, own) for other in self._others} - {own}
        if len(led) > 1:
            rows = sorted({row for match in led for row in match.rows})
            doubts = sorted(match.doubt for match in led if match.doubt)
            return Match(doubt=[*doubts, f"{student} could be on {_lines(rows, 'or')}"][0])
        return led.pop() if led else own

    def _through(self, other: "Directory", student: Student, own: Match) -> Match:
        """Where another list leads, or `own` if nowhere."""
        known = other.find(student).rows
        rows = [row for person in known for row in self._rows_of(person, by_name=not own.doubt)]
        is_settled = len(set(rows)) == len(rows) == len(known) > 0
        contradicts = any(_differs(row, student.kind, student.identifier) for row in rows)
        if own.rows and rows and set(rows) != set(own.rows):
            return Match(doubt=f"{student} could be on {_lines([*own.rows, *rows], 'or')}")
        return Match(tuple(sorted(rows))) if is_settled and not contradicts else own

    def _directly(self, student: Student) -> Match:
        by_name = self._named(student.name)
        kind = (
            self._kind_here(student) if self._tells_namesakes or not by_name[1:] else student.kind
        )
        by_id = self._by_id.get((kind, _plain(student.identifier)), [])
        if len(both := [row for row in by_id if row in by_name]) == 1:
            return Match(tuple(both))
        group = self._by_group.get(_group_key(student.name), [])
        if group and (student.kind == GROUP or not by_name):
            return Match(tuple(group))
        if len(by_id) > 1:
            return Match(doubt=f"the {kind} of {student} is on {_lines(by_id)}")
        if by_id:
            return _by_id_alone(student, kind, by_id[0], by_name)
        by_address = self._named(student.identifier) if student.kind == EMAIL else []
        if by_name and by_address and set(by_name).isdisjoint(by_address):
            return _by_id_alone(student, kind, by_address[0], by_name)
        if by_name or by_address:
            return _by_name_alone(student, kind, by_address or by_name)
        return self._by_part(student, kind)

    def _kind_here(self, student: Student) -> str:
        is_unsaid = student.identifier and not student.kind
        is_numbered = student.kind not in (*PERSONAL, GROUP, "") and self._may_be_platforms
        has_own = any(person.id(student.kind) for person in self.people[:20])
        return UNSAID if is_unsaid or (is_numbered and not has_own) else student.kind

    def _has_own_numbers(self) -> bool:
        """The `id` column has numbers that do not merely count the rows."""
        ids = [_plain(row.id(UNSAID)) for row in self.people if row.id(UNSAID).isdigit()]
        return len(ids) == 1 or ids != [str(at + 1) for at in range(len(ids))]

    def _agreement(self, students: Sequence[Student]) -> list[bool]:
        """For each row that a name alone finds, whether its `id` is that student's."""
        agrees: dict[Person, bool] = defaultdict(bool)
        for student in (own for own in students if own.identifier):
            if len(rows := self._named(student.name)) == 1 and rows[0].id(UNSAID):
                agrees[rows[0]] |= _plain(rows[0].id(UNSAID)) == _plain(student.identifier)
        return list(agrees.values())

    def _named(self, name: str) -> list[Person]:
        forms = name_forms(name)
        rows = {row for form in forms for row in self._by_name.get(form, ())}
        if not rows and "@" in name:
            return [row for row in self._named(name.partition("@")[0]) if not row.id(EMAIL)]
        if len(rows) < 2 or name.isalnum():  # without spaces, it may be another's run together
            return sorted(rows)
        words = sorted(words_of(name))
        exact = {row for row in rows if name in (*row.names, row.id(LOGIN))}
        reordered = {row for row in rows if sorted(words_of(row.name)) == words}
        return sorted(exact or reordered or rows)

    def _by_part(self, student: Student, kind: str) -> Match:
        if not student.kind and (rows := self._by_id.get((CANVAS, _plain(student.name)), [])):
            note = f"the name {student} was taken for the Canvas id of {rows[0].name}"
            return Match((rows[0],), note=note)
        found = {part: self._by_name.get(part, []) for part in parts_of(student.name)}
        rows = sorted({row for own in found.values() for row in own})
        if not rows or student.kind == ANONYMOUS or "@" in student.name:
            return Match()
        match = _by_name_alone(student, kind, rows)
        if match.doubt or any(char.isdigit() for part in found if found[part] for char in part):
            return match
        if student.kind and " " in rows[0].name:  # a platform gives the whole name
            return Match(doubt=f"{student} is only like {_row(rows[0])}")
        return match._replace(note=f"{student} was taken for {_row(rows[0])}")

    def _rows_of(self, person: Person, *, by_name: bool) -> list[Person]:
        """Our rows for a row of another list."""
        rows = {
            row
            for kind, own in person.ids
            for row in self._by_id.get((kind, _plain(own)), ())
            if kind != UNSAID
        }
        labels = [own for kind, own in person.ids if kind in PERSONAL]
        for names in (labels, person.names if by_name else ()):
            rows = rows or {row for name in names for row in self._named(name)}
        return [
            row
            for row in rows
            if not any(_differs(row, kind, own) for kind, own in person.ids if kind != UNSAID)
        ]


def taken_for(kind: str) -> str:
    return f"its ids were taken for {kind}s; head their column `{kind}` to say so"


def _by_id_alone(student: Student, kind: str, row: Person, by_name: Sequence[Person]) -> Match:
    start = f"the {kind} of {student} is that of {_row(row)}"
    if by_name:
        return Match(doubt=f"{start}, but the name is on {_lines(by_name)}")
    is_nameless = not row.names or not _can_be_compared(student, row)
    if is_nameless and kind != student.kind and student.kind:
        return Match((row,), note=taken_for(student.kind))
    if is_nameless or any(are_alike(student.name, name) for name in row.names):
        return Match((row,))
    if kind in (PARTICIPANT, UNSAID):  # Moodle numbers its groups like its participants
        return Match(doubt=f"{start}, whose name is another")
    return Match((row,), note=f"{start}, whose name is another; the {kind} was followed")


def _by_name_alone(student: Student, kind: str, rows: Sequence[Person]) -> Match:
    possible = [row for row in rows if not _differs(row, kind, student.identifier)]
    if len(possible) > 1:
        return Match(doubt=f"{student} could be on {_lines(possible, 'or')}")
    if not possible:
        theirs = quoted(rows[0].id(kind))
        return Match(doubt=f"{student} has the name of {_row(rows[0])}, whose {kind} is {theirs}")
    return Match(tuple(possible))


def _differs(row: Person, kind: str, identifier: str) -> bool:
    own = {_plain(value) for its, value in row.ids if its == kind}
    return bool(own and identifier) and _plain(identifier) not in own


def _forms(person: Person) -> set[str]:
    labels = [value for kind, value in person.ids if kind in PERSONAL]
    labels += [value.partition("@")[0] for value in labels if "@" in value]
    return {form for name in (*person.names, *labels) for form in name_forms(name)}


def _can_be_compared(student: Student, row: Person) -> bool:
    """Not if the student is anonymous, or the list goes by codes such as s042."""
    if student.name in (student.identifier, f"anon_{student.identifier}", "Participant"):
        return False
    is_code = [bool(re.fullmatch(r"\S*\d\S*", name)) for name in (student.name, row.name)]
    return student.kind == PARTICIPANT or is_code != [False, True]


def _plain(identifier: str) -> str:
    return identifier.lstrip("0") or "0" if identifier.isdigit() else identifier.casefold()


def _group_key(name: str) -> str:
    return "".join(char for char in name.casefold() if char.isalnum())


def _row(row: Person) -> str:
    return f"{quoted(row.name)} on line {row.line}"


def _lines(rows: Sequence[Person], conjunction: str = "and") -> str:
    return listed([f"line {row.line}" for row in rows], conjunction)
