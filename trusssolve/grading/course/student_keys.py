"""Give each submission the values of the key's parameters that its student was set."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from trusssolve.errors import DeckError, Problem, TrussError
from trusssolve.grading.answer_key import AnswerKey, Variant
from trusssolve.grading.findings import Mark
from trusssolve.grading.intake.directory import Directory, Match, taken_for
from trusssolve.grading.intake.people import PARTICIPANT, Person, Student
from trusssolve.grading.intake.roster import Roster
from trusssolve.grading.intake.submission import Submission
from trusssolve.grading.marking.untrusted import Task, blank_mark
from trusssolve.support.wording import counted, listed, quoted

_MOST_KEY_WARNINGS = 5
_SPLIT_GROUP = "were set different values"
NOT_ENROLLED = (
    "this student is not on the roster, so their problem is not known; add a row for them"
)


class Workload(NamedTuple):
    tasks: list[Task]
    absent: list[Mark]
    warnings: list[str]


def workload(
    keys: Sequence[AnswerKey],
    submissions: Sequence[Submission],
    roster: Roster | None,
    others: Sequence[Sequence[Person]] = (),
) -> Workload:
    """`others` are other lists, which lead from one kind of id to another."""
    if roster is None:
        return Workload([((), submission) for submission in submissions], [], [])
    of_keys = [text for key in keys for text in _solve_all(key, roster)]
    warnings = [*roster.warnings, *of_keys[:_MOST_KEY_WARNINGS]]
    variants = {row.line: row.parameters for row in roster.students}
    varies = any(variants.values())
    students = [submission.student for submission in submissions]
    matches = _matches(roster, students, others)
    if varies:
        _stop_at_doubts(roster, students, matches)
    tasks: list[Task] = []
    for submission, (rows, doubt, note) in zip(submissions, matches, strict=True):
        said = doubt or note or ("" if rows else f"{submission.student} is not on the roster")
        if said:
            warnings.append(said)
        if said and said != taken_for(submission.student.kind):  # that is said once, of all
            submission = submission._replace(review=(*submission.review, f"roster: {said}"))
        if varies and not rows:
            submission = submission._replace(fault=NOT_ENROLLED, answers=None)
        tasks.append((variants[rows[0].line] if rows else (), submission))
    present = {row.line for match in matches for row in match.rows}
    absent = [
        blank_mark(keys[0].solved(), Submission(row.person.as_student(), ""), "missing")
        for row in roster.students
        if row.line not in present
    ]
    return Workload(tasks, absent, list(dict.fromkeys(warnings)))


def _matches(
    roster: Roster, students: Sequence[Student], others: Sequence[Sequence[Person]]
) -> list[Match]:
    people = _with_current_ids([row.person for row in roster.students], students)
    directory = Directory(people, students, others, wary=True)
    variants = {row.line: row.parameters for row in roster.students}
    matches = [directory.find(student) for student in students]
    users: dict[int, list[Student]] = defaultdict(list)
    for student, match in zip(students, matches, strict=True):
        for row in match.rows:
            users[row.line].append(student)
    return [
        _checked(student, match, users, variants)
        for student, match in zip(students, matches, strict=True)
    ]


def _with_current_ids(people: list[Person], students: Sequence[Student]) -> list[Person]:
    """Moodle numbers its participants anew for each assignment, so an old worksheet's are void."""
    current = {(student.kind, student.identifier) for student in students}
    if any((PARTICIPANT, person.id(PARTICIPANT)) in current for person in people):
        return people
    return [
        person._replace(ids=tuple(own for own in person.ids if own[0] != PARTICIPANT))
        if person.names
        else person
        for person in people
    ]


def _checked(
    student: Student,
    match: Match,
    users: Mapping[int, list[Student]],
    variants: Mapping[int, Variant],
) -> Match:
    """A row serves one student, and a group has one problem."""
    if len({variants[row.line] for row in match.rows}) > 1:
        return Match(doubt=f"the members of {student} {_SPLIT_GROUP}")
    for row in match.rows:
        if len(sharing := users[row.line]) > 1:
            text = f"line {row.line} fits {listed(list(map(str, sharing)))}"
            are_several = len({own.identifier for own in sharing} - {""}) > 1
            return Match(doubt=text) if are_several else match._replace(note=text)
    return match


def _stop_at_doubts(roster: Roster, students: Sequence[Student], matches: Sequence[Match]) -> None:
    """Where a platform vouches for the student, it is the roster that needs mending."""
    doubts = {
        match.doubt: f"{match.doubt}; {_remedy(student, match.doubt)}"
        for student, match in zip(students, matches, strict=True)
        if match.doubt and student.identifier
    }
    if doubts:
        raise DeckError(*(Problem(text, roster.sheet.name) for text in doubts.values()))


def _remedy(student: Student, doubt: str) -> str:
    if doubt.endswith(_SPLIT_GROUP):
        return "give them the same, as `assign --by group` does"
    return (
        f"correct the roster, or give it a column headed `{student.kind}`, "
        "so that each gets their own values"
    )


def _solve_all(key: AnswerKey, roster: Roster) -> list[str]:
    """So that a broken variant stops all before any marking. Returns the variants' own warnings."""
    rows: dict[str, list[str]] = defaultdict(list)  # by what they say, but for its numbers
    for row in roster.students:
        try:
            own = key.solved(row.parameters).warnings
        except TrussError as error:
            raise roster.blame(row, error, f"the values of {quoted(row.person.name)}") from None
        for text in own:
            if text not in key.solved().warnings:
                rows[re.sub(r"[\d.]+", "", text)].append(f"line {row.line}: {text}")
    return [
        first + f" (likewise on {counted(len(others), 'more line')})" * bool(others)
        for first, *others in rows.values()
    ]
