"""Judge an edit by what the strict reader says before and after it."""

import math
import re

from trusssolve.errors import Problem
from trusssolve.grading.reading.draft import LEFT_OUT, Edit, Outcome
from trusssolve.grading.reading.stand_ins import UNDEFINED

UNPARSED = 1000  # worse than any number of problems in a deck that parses


def loss(edit: Edit) -> float:
    """What leaving out counts for beside a fresh problem, as that would always leave fewer."""
    if edit.kind != LEFT_OUT:
        return 0
    return 0.5 + sum(not text for text in edit.lines.values())


def fresh_problems(now: Outcome, then: Outcome, edit: Edit) -> float:
    """How many an edit brings to light; infinite if it does not get past the first."""
    first, edited = now.problems[0], [at + 1 for at in edit.lines]
    if not then.is_parsed:
        line = then.problems[0].line or 0
        is_later = not now.is_parsed and line > max(first.line or 0, *edited)
        return UNPARSED + 1 / line if is_later else math.inf
    known = set(map(_gist, now.problems))
    fresh = [problem for problem in then.problems if _gist(problem) not in known]
    if _gist(first) in map(_gist, then.problems):
        return math.inf
    is_spoilt = any(problem.line in (None, first.line, *edited) for problem in fresh)
    if is_spoilt and now.is_parsed and any(edit.lines.values()):
        return math.inf
    # A block that slips under `answers` is not refused, but is lost all the same.
    is_swallowed = bool(then.model and then.model.unread_answers)
    is_half_done = any(0 < (it.line or 0) <= (first.line or 0) for it in then.problems)
    spread = sum(it.line == min(edited) - 1 for it in fresh)  # a line joined to the one above
    return len(fresh) + spread + 0.25 * (is_swallowed or is_half_done)


def is_defined(now: Outcome, then: Outcome, edit: Edit) -> bool:
    """The first problem is gone, and the definition is not itself refused."""
    known, left = set(map(_gist, now.problems)), set(map(_gist, then.problems))
    is_refused = any((it.line or 0) - 1 in edit.lines and not undefined(it) for it in left - known)
    return then.is_parsed and not is_refused and _gist(now.problems[0]) not in left


def undefined(problem: Problem) -> list[str]:
    return re.findall(UNDEFINED, problem.message)


def _gist(problem: Problem) -> Problem:
    """Without the hints and counts, which change as other lines are mended."""
    return problem._replace(message=re.split(r";| \(", problem.message)[0])
