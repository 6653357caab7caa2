"""The marks of a class, for the instructor to read."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from trusssolve.grading.findings import Mark, points_text, set_by_hand
from trusssolve.grading.intake.names import roll_call
from trusssolve.support.wording import counted, listed
from trusssolve.typeset.document import Block, Heading, Lines
from trusssolve.typeset.parameters import assignments
from trusssolve.typeset.table import Column, Table


def summary(
    title: str,
    marks: Sequence[Mark],
    remarks: Sequence[str],
    ignored: Sequence[str],
    changes: Sequence[str],
) -> Iterator[Block]:
    marks = _told_apart(marks)
    handed = [mark for mark in marks if mark.status != "missing"]
    yield Heading(title, 1)
    if shared := _shared_settings(handed):
        remarks = [f"Parameters set: {assignments(shared)}", *remarks]
    if opening := [*remarks, *_statistics(handed)]:
        yield Lines(opening)
    if handed:
        yield _table_of_marks(handed)
    if len(handed) == 1:
        yield Lines(_remarks(handed[0]) or ["All correct."])
    else:
        yield from _common_slips(handed)
    yield from _section("To review", _to_review(marks))
    yield from _section("Set by hand", list(_overrides(marks)))
    yield from _section("Marks that change in the sheet", changes)
    if notes := list(_closing_notes(marks, ignored)):
        yield Lines(notes)


def _told_apart(marks: Sequence[Mark]) -> list[Mark]:
    """Namesakes are shown with their ids."""
    count = Counter(mark.student for mark in marks)
    return [
        mark._replace(student=str(mark.author)) if count[mark.student] > 1 else mark
        for mark in marks
    ]


def _statistics(handed: Sequence[Mark]) -> Iterator[str]:
    if scores := [mark.score for mark in handed if mark.override != "excused"]:
        out_of = handed[0].max_score
        yield (
            f"{counted(len(handed), 'submission')}, out of {points_text(out_of)}: "
            f"mean {np.mean(scores):.1f}, median {np.median(scores):.1f}; "
            f"{sum(score >= out_of for score in scores):,} with full marks."
        )


def _table_of_marks(handed: Sequence[Mark]) -> Table:
    scores = [np.nan if mark.override == "excused" else mark.score for mark in handed]
    return Table(
        "marks",
        [
            Column("student", [mark.student[:40] for mark in handed]),
            Column("score", np.array(scores, float)),
            *(
                Column(name, np.array([mark.parts[name].earned for mark in handed], float))
                for name in handed[0].parts
            ),
            Column("status", [_status(mark) for mark in handed]),
            Column("slips", [listed(_slips(mark), most=1) for mark in handed]),
        ],
    )


def _status(mark: Mark) -> str:
    late = f"late (-{points_text(mark.penalty)})" if mark.penalty else "late" * mark.late
    by_hand = "excused" if mark.override == "excused" else "set by hand" * bool(set_by_hand(mark))
    return ", ".join(filter(None, (mark.status, late, by_hand)))


def _common_slips(handed: Sequence[Mark]) -> Iterator[Block]:
    if common := Counter(slip for mark in handed for slip in _slips(mark)).most_common(8):
        yield Heading("Most common slips", 3)
        yield Table(
            "slips",
            [
                Column("students", np.array([float(count) for _, count in common])),
                Column("slip", [slip for slip, _ in common]),
            ],
        )


def _section(heading: str, lines: Sequence[str]) -> Iterator[Block]:
    if lines:
        yield Heading(heading, 3)
        yield Lines(list(lines))


def _to_review(marks: Sequence[Mark]) -> list[str]:
    """Each reason once, with all whom it concerns. A mark set by hand has been looked at."""
    concerned: dict[str, list[str]] = {}
    for mark in marks:
        for reason in mark.review if mark.override is None else ():
            concerned.setdefault(reason, []).append(mark.student)
    return [f"{roll_call(names, len(names))}: {reason}" for reason, names in concerned.items()]


def _overrides(marks: Sequence[Mark]) -> Iterator[str]:
    for mark in marks:
        if given := set_by_hand(mark):
            earned = f"the work earns {points_text(mark.earned)}"
            own = "nothing was handed in" if mark.status == "missing" else earned
            yield f"{mark.student}: {given}; {own}"


def _closing_notes(marks: Sequence[Mark], ignored: Sequence[str]) -> Iterator[str]:
    missing = [mark.student for mark in marks if mark.status == "missing"]
    if len(marks) - len(missing) > 1:
        for mark in marks:
            yield from (
                f"{mark.student}: {note}" for note in mark.notes if note.startswith("the latest")
            )
    if missing:
        yield f"Did not hand in: {roll_call(missing, len(missing))}"
    if ignored:
        yield f"Not decks, and ignored: {listed(ignored, most=20)}"


def _shared_settings(marks: Sequence[Mark]) -> dict[str, str]:
    """Those that every submission was marked for; the gradebook has each student's own."""
    return {
        name: setting.typed
        for name, setting in (marks[0].settings.items() if marks else ())
        if all(mark.settings.get(name) == setting for mark in marks)
    }


def _slips(mark: Mark) -> list[str]:
    """The causes; what follows from them is left out unless it is all there is."""
    causes = [finding for finding in mark.findings if finding.item != "results"] or mark.findings
    return list(dict.fromkeys(finding.slip for finding in causes))


def _remarks(mark: Mark) -> list[str]:
    return [
        *(f"{finding.item}: {finding.message}" for finding in mark.findings),
        *(f"note: {note}" for note in mark.notes),
    ]
