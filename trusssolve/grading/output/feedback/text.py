"""The sentences that every form of feedback shares, and its form as plain text."""

import math
from collections.abc import Iterator

from trusssolve.grading.findings import Mark, points_text
from trusssolve.model import GRADED_ITEMS
from trusssolve.support.wording import counted, printable
from trusssolve.typeset.parameters import assignments


def feedback_text(title: str, mark: Mark) -> str:
    lines = [title, headline(mark), *score_changes(mark)]
    lines += [] if mark.parts else marked_for(mark)
    if comment := comment_lines(mark):
        lines += ["", "Your instructor's comment:", *(f"  {line}" for line in comment)]
    for problem, part in mark.parts.items():
        heading = problem_headline(problem, part)
        lines += ["", heading, "-" * len(heading), *marked_for(part), *_work(part)]
    lines += [] if mark.parts else ["", *_work(mark)]
    lines += ["", *(f"Note: {note}" for note in mark.notes)]
    return "\n".join(map(printable, lines)).rstrip("\n") + "\n"


def _work(mark: Mark) -> Iterator[str]:
    for item in GRADED_ITEMS:
        if item in mark.scores:
            yield f"{item.capitalize()}: {_out_of(*mark.scores[item])}"
        yield from (f"  - {finding.message}" for finding in mark.findings if finding.item == item)
    if not mark.findings:
        yield from [""] * bool(mark.scores) + [verdict(mark)]


def headline(mark: Mark) -> str:
    if mark.override == "excused":
        return f"{mark.student}: excused"
    late = " (handed in late)" if mark.late else ""
    return f"{mark.student}: {_out_of(mark.score, mark.max_score)}{late}"


def problem_headline(problem: str, part: Mark) -> str:
    return f"{problem}: {_out_of(part.earned, part.max_score)}"


def verdict(mark: Mark) -> str:
    """For a mark without findings."""
    return "No deck was handed in." if mark.status == "missing" else "All correct."


def score_changes(mark: Mark) -> list[str]:
    """Why the mark is not the sum of its items."""
    if mark.override == "excused":
        return []
    if mark.override is not None:
        return ["Your instructor set this mark."]
    changes = []
    if mark.penalty:
        days = f" ({counted(math.ceil(mark.days_late), 'day')})" if mark.days_late else ""
        changes.append(f"lateness{days} cost {points_text(mark.penalty)}")
    if mark.adjustment:
        verb = "added" if mark.adjustment > 0 else "took off"
        changes.append(f"your instructor {verb} {points_text(abs(mark.adjustment))}")
    return [f"The work earned {points_text(mark.earned)}; {'; '.join(changes)}."] if changes else []


def marked_for(mark: Mark) -> list[str]:
    """The line that names the key's parameters, if any were set."""
    typed = {name: setting.typed for name, setting in mark.settings.items()}
    return [f"Marked for {assignments(typed)}"] if typed else []


def comment_lines(mark: Mark) -> list[str]:
    return [line for line in mark.comment.splitlines() if line.strip()]


def _out_of(earned: float, possible: float) -> str:
    return f"{points_text(earned)} out of {points_text(possible)}"
