"""Give each submission the values of the key's parameters that its student was set."""

from collections.abc import Sequence
from typing import NamedTuple

from trusssolve.errors import TrussError
from trusssolve.grading.answer_key import AnswerKey
from trusssolve.grading.findings import Mark
from trusssolve.grading.intake.people import Student
from trusssolve.grading.intake.roster import Enrolled, Roster
from trusssolve.grading.intake.submission import Submission
from trusssolve.grading.untrusted import Task, blank_mark

_MOST_KEY_WARNINGS = 5
_NOT_ENROLLED = (
    "this student is not on the roster, so their problem is not known; add a row for them"
)


class Workload(NamedTuple):
    tasks: list[Task]
    absent: list[Mark]
    warnings: list[str]


def workload(
    keys: Sequence[AnswerKey], submissions: Sequence[Submission], roster: Roster | None
) -> Workload:
    if roster is None:
        return Workload([((), submission) for submission in submissions], [], [])
    of_keys = [text for key in keys for text in _solve_all(key, roster)]
    warnings = [*roster.warnings, *of_keys[:_MOST_KEY_WARNINGS]]
    tasks: list[Task] = []
    present: dict[Enrolled, Student] = {}
    for submission in submissions:
        student = submission.student
        if (row := roster.find(student)) is None:
            warnings.append(f"{student.name} is not on the roster")
            if any(own.parameters for own in roster.students):
                submission = submission._replace(fault=_NOT_ENROLLED)
        elif (first := present.setdefault(row, student)) != student:
            names = " and ".join(" ".join(own[:2]).strip() for own in (first, student))
            warnings.append(
                f"line {row.line}: this row is used for both {names}; give each their id"
            )
        tasks.append((row.parameters if row else (), submission))
    absent = [
        blank_mark(keys[0].solved(), Submission(Student(row.names[0]), ""), "missing")
        for row in roster.students
        if row not in present
    ]
    return Workload(tasks, absent, list(dict.fromkeys(warnings)))


def _solve_all(key: AnswerKey, roster: Roster) -> list[str]:
    """So that a broken variant stops all before any marking. Returns the variants' own warnings."""
    warnings = []
    for row in roster.students:
        try:
            own = key.solved(row.parameters).warnings
        except TrussError as error:
            raise roster.blame(row, error) from None
        warnings += [
            f"line {row.line}: {text}" for text in own if text not in key.solved().warnings
        ]
    return warnings
