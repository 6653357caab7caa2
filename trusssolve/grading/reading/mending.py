"""Edit a deck, one fault at a time and as little as will do, until the strict reader takes it."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from trusssolve.errors import Problem
from trusssolve.grading.reading import causes, headings, inp_keywords, retyping, stand_ins
from trusssolve.grading.reading.draft import (
    GUESSED,
    LEFT_OUT,
    RETYPED,
    Draft,
    Edit,
    Outcome,
    OutOfEffortError,
)
from trusssolve.grading.reading.harm import UNPARSED, fresh_problems, is_defined, loss, undefined
from trusssolve.grading.reading.omissions import supplied, without_surplus
from trusssolve.grading.reading.outline import UNITS, after, before, block, heading, indent, item_of
from trusssolve.model import Model

_MOST_MENDS = 100
_LONGEST = 4000  # characters in a line that is worth retyping


class Mend(NamedTuple):
    problem: Problem  # at the line that was edited
    kind: str
    item: str
    text: str  # of that line afterwards
    said: str = ""  # what was done, where that text does not show it
    uses: tuple[int, ...] = ()  # the numbers of the lines whose cause it mended


def mended(draft: Draft) -> tuple[Model, list[Mend]] | None:
    outcome, mends = draft.read(), list[Mend]()
    while True:
        if all(mend.item != UNITS for mend in mends) and (mend := _without_units(draft, outcome)):
            outcome, mends = draft.read(), [*mends, mend]
        if outcome.model:
            return outcome.model, mends
        problem = outcome.problems[0]
        is_hopeless = problem.file not in draft.files or "the limit of" in problem.message
        lost = {name for it in mends if it.kind == LEFT_OUT for name in undefined(it.problem)}
        may_guess = lost.isdisjoint(undefined(problem))  # a node that is missing is no slip
        if (
            is_hopeless
            or len(mends) == _MOST_MENDS
            or not (step := _cause(draft, outcome) or _step(draft, outcome, may_guess))
        ):
            return None
        edit, outcome = step
        at, old = min(edit.lines), draft.files[problem.file]
        draft.apply(problem.file, edit)
        new = draft.files[problem.file]
        is_placed = edit.item or edit.said
        item = edit.item if is_placed else item_of(new if new[at] else old, at, draft.is_inp)
        place = problem if edit.said else problem._replace(line=at + 1)
        uses = tuple(row + 1 for row in edit.uses)
        mends.append(Mend(place, edit.kind, item, new[at].strip(), edit.said, uses))


def lacks_units(problems: Iterable[Problem]) -> bool:
    return any(re.search("the deck names no (one )?unit", it.message) for it in problems)


def _without_units(draft: Draft, now: Outcome) -> Mend | None:
    """A `units` block with a fault is set aside whole. The marking finds the units that fit."""
    if draft.is_inp or not now.is_parsed:
        return None
    lines = draft.files[draft.name]
    rows = [] if (head := heading(lines, "units")) is None else block(lines, head, is_inp=False)
    own = [it for it in now.problems if it.file == draft.name and (it.line or 0) - 1 in rows]
    if own:
        draft.apply(draft.name, Edit(dict.fromkeys(rows, "")))
    elif not lacks_units(now.model.unread_answers if now.model else now.problems):
        return None
    draft.lend_units()
    missing = Problem("the deck names no units, and only some values have their own", draft.name)
    return Mend(own[0] if own else missing, GUESSED, UNITS, "")


def _cause(draft: Draft, now: Outcome) -> tuple[Edit, Outcome] | None:
    """The first edit that mends the cause of many problems, if the first is of that kind."""
    first, is_inp = now.problems[0], draft.is_inp
    if not is_inp and first.file != draft.name:
        return None  # a table has no blocks
    lines = draft.files[first.file]
    edits = list(inp_keywords.restored(lines, first) if is_inp else headings.restored(lines, now))
    if now.is_parsed and (shared := list(causes.at_the_cause(lines, now.problems, is_inp))):
        edits += [*_misspelt(lines, now, is_inp), *shared]
    for edit in edits:
        then = draft.read(first.file, edit)
        if edit.uses and edit.kind != RETYPED:  # what a definition brings to light was only hidden
            if is_defined(now, then, edit):
                return edit, then
        elif fresh_problems(now, then, edit) < 1:
            return edit, then
    return None


def _misspelt(lines: Sequence[str], now: Outcome, is_inp: bool) -> Iterator[Edit]:
    """A name that seems not to be defined may be misspelt, where it is defined or where used."""
    message, _, line = now.problems[0]
    if undefined(now.problems[0]) and line:
        yield from stand_ins.relabelled(lines, line - 1, now.problems, is_inp)
        if "did you mean" in message:
            yield from islice(retyping.respelt(lines, line - 1, message, is_inp), 2)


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


def _step(draft: Draft, now: Outcome, may_guess: bool = True) -> tuple[Edit, Outcome] | None:
    """The edit that gets past the first problem with the least harm; of equals, the gentlest."""
    file = now.problems[0].file
    lines, tried = draft.files[file], set[tuple[tuple[int, str], ...]]()
    best, least = None, math.inf
    for edit in _edits(lines, now, draft.is_inp):
        changes = tuple((at, text) for at, text in edit.lines.items() if text != lines[at])
        if not changes or changes in tried or loss(edit) >= least:
            continue
        if edit.kind == GUESSED and not may_guess:
            continue
        tried.add(changes)
        outcome = draft.read(file, edit)
        if (harm := loss(edit) + fresh_problems(now, outcome, edit)) < least:
            best, least = (edit, outcome), harm
        if not least or (UNPARSED < harm < UNPARSED + 0.5 and _balances(lines, edit)):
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
        yield from inp_keywords.restored(lines, now.problems[0])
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
    yield from (
        inp_keywords.restored(lines, now.problems[0]) if is_inp else headings.restored(lines, now)
    )
    yield from supplied(lines, now.problems[0]) if is_inp else [retyping.with_colons(lines, at)]
    if at in suspects:
        for row in suspects[: 2 if is_inp else 1]:
            yield from _guesses(row, retyping.with_a_key_undone(lines[row], message, now.is_parsed))
        yield from _guesses(at, stand_ins.with_stand_ins(lines, at, message, is_inp))
    yield from without_surplus(lines, now.problems[0]) if is_inp else ()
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
