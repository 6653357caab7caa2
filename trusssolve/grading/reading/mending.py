"""Edit a deck, one fault at a time and as little as will do, until the strict reader takes it."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from trusssolve.errors import Problem
from trusssolve.grading.reading import retyping, stand_ins
from trusssolve.grading.reading.draft import (
    GUESSED,
    LEFT_OUT,
    Draft,
    Edit,
    Outcome,
    OutOfEffortError,
)
from trusssolve.grading.reading.omissions import supplied
from trusssolve.grading.reading.outline import after, before, indent, item_of
from trusssolve.model import Model

_MOST_MENDS = 100
_LONGEST = 4000  # characters in a line that is worth retyping
_UNPARSED = 1000  # worse than any number of problems in a deck that parses


class Mend(NamedTuple):
    problem: Problem  # at the line that was edited
    kind: str
    item: str
    text: str  # of that line afterwards


def mended(draft: Draft) -> tuple[Model, list[Mend]] | None:
    outcome, mends = draft.read(), list[Mend]()
    while outcome.model is None:
        problem = outcome.problems[0]
        is_hopeless = problem.file not in draft.files or "the limit of" in problem.message
        lost = {name for it in mends if it.kind == LEFT_OUT for name in _undefined(it.problem)}
        may_guess = lost.isdisjoint(_undefined(problem))  # a node that is missing is no slip
        if (
            is_hopeless
            or len(mends) == _MOST_MENDS
            or not (step := _step(draft, outcome, may_guess))
        ):
            return None
        edit, outcome = step
        at, old = min(edit.lines), draft.files[problem.file]
        draft.apply(problem.file, edit)
        new = draft.files[problem.file]
        item = edit.item or item_of(new if new[at] else old, at, draft.is_inp)
        mends.append(Mend(problem._replace(line=at + 1), edit.kind, item, new[at].strip()))
    return outcome.model, mends


def parsable(text: str, most: int) -> tuple[str, tuple[Problem, ...]] | None:
    """YAML that parses, whatever it means, and the problems of the lines that had to go."""
    draft, lost = Draft(text.encode(), "answers.yaml", None), []
    with suppress(OutOfEffortError):
        outcome = draft.read()
        for _ in range(most):
            if not (step := _step(draft, outcome)):
                break
            lost += [outcome.problems[0]] * (step[0].kind == LEFT_OUT)
            draft.apply(draft.name, step[0])
            if (outcome := step[1]).is_parsed:
                return "\n".join(draft.files[draft.name]), tuple(lost)
    return None


def _undefined(problem: Problem) -> list[str]:
    return re.findall(stand_ins.UNDEFINED, problem.message)


def _step(draft: Draft, now: Outcome, may_guess: bool = True) -> tuple[Edit, Outcome] | None:
    """The edit that gets past the first problem with the least harm; of equals, the gentlest."""
    file = now.problems[0].file
    lines, tried = draft.files[file], set[tuple[tuple[int, str], ...]]()
    best, least = None, math.inf
    for edit in _edits(lines, now, draft.is_inp):
        changes = tuple((at, text) for at, text in edit.lines.items() if text != lines[at])
        if not changes or changes in tried or _loss(edit) >= least:
            continue
        if edit.kind == GUESSED and not may_guess:
            continue
        tried.add(changes)
        outcome = draft.read(file, edit)
        if (harm := _loss(edit) + _fresh_problems(now, outcome, edit)) < least:
            best, least = (edit, outcome), harm
        if not least or (_UNPARSED < harm < _UNPARSED + 0.5 and _balances(lines, edit)):
            break
    return best


def _balances(lines: Sequence[str], edit: Edit) -> bool:
    """Then a later line that does not parse has a fault of its own, and the search may stop."""

    def is_open(line: str) -> bool:
        return any(line.count(start) != line.count(end) for start, end in ("[]", "{}"))

    return all(is_open(lines[at]) and not is_open(text) for at, text in edit.lines.items())


def _edits(lines: Sequence[str], now: Outcome, is_inp: bool) -> Iterator[Edit]:
    message, _, line = now.problems[0]
    if not line and is_inp:
        yield from supplied(lines, now.problems[0])
    if not line or line > len(lines):
        return
    at = line - 1
    if _is_aside(lines, at, message):
        yield Edit({at: ""})
    if now.is_parsed:
        yield from stand_ins.relabelled(lines, at, now.problems, is_inp)
        yield from stand_ins.set_apart(lines, message)
    suspects = [row for row in _suspects(lines, at, now, is_inp) if len(lines[row]) <= _LONGEST]
    if at in suspects and now.is_parsed:
        if "unknown key" in message and "did you mean" not in message:
            yield from retyping.reindented(lines, at)
        said = "; ".join(problem.message for problem in now.problems)
        yield from retyping.respelt(lines, at, said, is_inp)
    for row in suspects:
        yield from () if is_inp else retyping.reindented(lines, row)
        if row == at or not now.is_parsed or is_inp:
            yield from (Edit({row: text}) for text in retyping.repunctuated(lines[row], is_inp))
    yield from supplied(lines, now.problems[0]) if is_inp else [retyping.with_colons(lines, at)]
    if at in suspects:
        for row in suspects[: 2 if is_inp else 1]:
            yield from _guesses(row, retyping.with_a_key_undone(lines[row], message, now.is_parsed))
        yield from _guesses(at, stand_ins.with_stand_ins(lines, at, message, is_inp))
    for row in [at] if now.is_parsed else suspects[:2]:
        yield from stand_ins.left_out(lines, row, is_inp)


def _suspects(lines: Sequence[str], at: int, now: Outcome, is_inp: bool) -> list[int]:
    """A parser may notice a slip a line or two late, and a reader at the head of its block."""
    above, below = before(lines, at), after(lines, at)
    if not now.is_parsed:
        rows = list(islice(above, 7))
        heads_nothing = (
            rows[1:]
            and lines[rows[1]].rstrip().endswith(":")
            and indent(lines[rows[0]]) <= indent(lines[rows[1]])
        )
        first = [rows[0], at] if heads_nothing else [at, *rows[:1]]
        return [*first, *islice(below, 1), *rows[1:]]
    heads = [
        row
        for row in islice(below, 30)
        if re.search(r":\s*$|^\s*[A-Z]" if is_inp else r":\s*$", lines[row])
    ]
    return [at, *islice(above, 1), *islice(after(lines, at), 1), *heads[:2]]


def _guesses(at: int, texts: Iterable[str]) -> Iterator[Edit]:
    return (Edit({at: text}, GUESSED) for text in texts)


def _is_aside(lines: Sequence[str], at: int, message: str) -> bool:
    """A line like `matric_no: 1234`, which indenting would only turn into an idle parameter."""
    key = re.fullmatch(r"([^\W\d][\w ]{2,}): +[^\[{]+", lines[at])
    is_unknown = "unknown key" in message and "did you mean" not in message
    return bool(key and is_unknown and sum(key[1] in line for line in lines) == 1)


def _loss(edit: Edit) -> float:
    """What leaving out counts for beside a fresh problem, as that would always leave fewer."""
    if edit.kind != LEFT_OUT:
        return 0
    return 0.5 + sum(not text for text in edit.lines.values())


def _fresh_problems(now: Outcome, then: Outcome, edit: Edit) -> float:
    """How many an edit brings to light; infinite if it does not get past the first."""
    first, edited = now.problems[0], [at + 1 for at in edit.lines]
    if not then.is_parsed:
        line = then.problems[0].line or 0
        is_later = not now.is_parsed and line > max(first.line or 0, *edited)
        return _UNPARSED + 1 / line if is_later else math.inf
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


def _gist(problem: Problem) -> Problem:
    """Without the hints and counts, which change as other lines are mended."""
    return problem._replace(message=re.split(r";| \(", problem.message)[0])
