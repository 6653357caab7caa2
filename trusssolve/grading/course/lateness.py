"""Who is late, and what it costs."""

import math
import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from trusssolve.errors import UsageError
from trusssolve.grading.findings import Mark, points_text
from trusssolve.grading.intake.submission import Submission
from trusssolve.support.wording import quoted

_PENALTY = re.compile(
    r"(?i)(?P<size>\d{1,6}(\.\d+)?)\s*((?P<percent>%)|points?|pts?)?\s*(?P<daily>(/|per|a)\s*day)?"
)
_DEADLINE = re.compile(r"(\d{4})-(\d\d?)-(\d\d?)(?:[ T](\d\d?):(\d\d)(?::(\d\d))?)?")


class LatePenalty(NamedTuple):
    points: float
    is_daily: bool

    def remark(self, as_sent: Sequence[Mark], marks: Sequence[Mark]) -> str:
        """Of the marks before and after the overrides, which may add some at the end."""
        cost = f"{points_text(self.points)} {'point' if self.points == 1 else 'points'}"
        forgiven = sum(
            sent.late and not own.late for sent, own in zip(as_sent, marks, strict=False)
        )
        late = forgiven + sum(mark.late for mark in marks)
        who = f"{late:,} handed in late" if late else "none is known to be late"
        if forgiven:
            who += f", and the overrides forgive {forgiven:,}"
        return f"Lateness costs {cost}{' for each day begun' * self.is_daily}; {who}."

    def charged(self, mark: Mark) -> Mark:
        if not mark.late:
            return mark
        days = max(1, math.ceil(mark.days_late or 1)) if self.is_daily else 1
        review = list(mark.review)
        if self.is_daily and mark.days_late is None:
            review.append("how late it was is not known, so one day is charged")
        return mark._replace(penalty=round(min(mark.earned, self.points * days), 2), review=review)


def late_penalty_of(typed: str | float, out_of: float) -> LatePenalty:
    """A percentage is of the full marks, not of the student's own."""
    found = _PENALTY.fullmatch(str(typed).strip())
    if not found:
        raise UsageError(f"--late-penalty is {quoted(str(typed))}; write it as 10%, 10%/day or 2")
    points = float(found["size"]) * (out_of / 100 if found["percent"] else 1)
    if points > out_of:
        raise UsageError(
            f"--late-penalty is {points_text(points)} points, "
            f"but the homework is out of {points_text(out_of)}"
        )
    return LatePenalty(points, bool(found["daily"]))


def deadline_of(typed: str | datetime) -> datetime:
    """The last moment that is on time: a day, or a minute, lasts to its end."""
    if isinstance(typed, datetime):
        return typed.replace(tzinfo=None)
    try:
        if found := _DEADLINE.fullmatch(str(typed).strip()):
            year, month, day, hour, minute, second = (
                int(text or end)
                for text, end in zip(found.groups(), (0, 0, 0, 23, 59, 59), strict=True)
            )
            return datetime(year, month, day, hour, minute, second)
    except ValueError:
        pass
    raise UsageError(f"--due is {quoted(str(typed))}; write it as 2026-10-05 or '2026-10-05 17:00'")


def against_deadline(submissions: Sequence[Submission], due: datetime) -> list[Submission]:
    if not any(submission.sent for submission in submissions):
        raise UsageError(
            "--due needs the times of handing in, and this download does not give them; "
            "Canvas marks late files itself, and Moodle's --sheet tells who was late"
        )
    return [_timed(submission, due) for submission in submissions]


def _timed(submission: Submission, due: datetime) -> Submission:
    """The deadline is on the platform's own clock."""
    if submission.sent is None:
        return submission
    days = (submission.sent.replace(tzinfo=None) - due) / timedelta(days=1)
    return submission._replace(late=days > 0, days_late=max(days, 0.0))
