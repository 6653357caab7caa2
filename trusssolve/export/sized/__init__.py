"""The deck with its new sizes, which is read back and checked before it is given out.

The user's own text is kept where `changes` can put the sizes in it, by `editing`.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain

import numpy as np
from yaml import YAMLError

from trusssolve.analyses.checks.verdict import check_solution
from trusssolve.analyses.sizing.design import Design
from trusssolve.analyses.sizing.groups import Groups, with_areas
from trusssolve.analyses.statics import solve_statics, with_only
from trusssolve.deck import read_bytes
from trusssolve.deck.files import decode
from trusssolve.errors import DeckError, TrussError
from trusssolve.export import Converted
from trusssolve.export.sized.changes import DeckText
from trusssolve.export.to_yaml import to_yaml
from trusssolve.export.to_yaml.as_typed import as_typed
from trusssolve.model import Array, Model, case_names
from trusssolve.solution import Solution
from trusssolve.support.wording import named
from trusssolve.typeset.numbers import rounded_up

# Digits, and a margin on every area. In an indeterminate truss a bar that is rounded up draws
# force, and may overload its neighbours.
_ROUNDINGS = ((6, 0.0), (6, 2e-5), (9, 0.0), (9, 2e-8), (12, 0.0), (17, 0.0))
_NEAR = 1e-3  # far more than any of those changes a size
_AFRESH = "the sizes could not be put into the deck's own text, so it is written afresh"
_NO_ANSWERS = "the answers are left out, as they do not hold with the new sizes"


Writer = Callable[[Array, int], Converted]  # from the groups' areas, and a number of digits


def sized_deck(model: Model, groups: Groups, design: Design, name: str) -> Converted:
    """`model` is the whole deck, though the design may be for only some of its cases."""
    sized = replace(design.model, cases=model.cases, combinations=model.combinations)
    if is_stale := _has_wrong_answers(sized):
        sized = replace(sized, cases=tuple(case._replace(answers=()) for case in sized.cases))
    areas, cases = groups.largest(sized.area), case_names(design.model)
    edited = (partial(_edited, own, model, groups, design, is_stale) for own in _texts(model))
    writers: Iterable[Writer] = chain(edited, [partial(_afresh, sized, groups, design)])
    for attempt, write in enumerate(writers):
        for digits, margin in _ROUNDINGS:
            text, warnings = write(_with_margin(areas, groups, margin), digits)
            if (again := _read_back(text, name, sized)) is None:
                break
            if _passes(again, cases):
                notes = [_AFRESH] if attempt and isinstance(model.source.content, bytes) else []
                notes += [_NO_ANSWERS] * is_stale + _other_cases(again, cases)
                return Converted(text, notes + warnings)
    raise DeckError(model.source.problem("the sized deck does not pass `check`, so is not written"))


def _texts(model: Model) -> Iterator[str]:
    """The deck as it is; then without its aliases and comments, and with its tables written in."""
    if isinstance(model.source.content, bytes):
        yield decode(model.source.content, model.source.name)
    yield as_typed(model)


def _edited(
    text: str,
    model: Model,
    groups: Groups,
    design: Design,
    is_stale: bool,
    areas: Array,
    digits: int,
) -> Converted:
    """Blank if the sizes have no place in this text."""
    try:
        deck = DeckText(text, model, groups)
        if design.chosen:
            deck.put_choices(design.chosen)
        else:
            deck.put_areas(areas, digits)
        if is_stale:
            deck.drop_answers()
        return Converted(deck.finished(), [])
    except (LookupError, YAMLError):
        return Converted("", [])


def _afresh(sized: Model, groups: Groups, design: Design, areas: Array, digits: int) -> Converted:
    rounded = np.array([rounded_up(area, digits) for area in areas])
    return to_yaml(sized if design.chosen else with_areas(sized, groups, rounded))


def _with_margin(areas: Array, groups: Groups, margin: float) -> Array:
    return np.where(areas > groups.least, np.minimum(areas * (1 + margin), groups.most), areas)


def _read_back(text: str, name: str, meant: Model) -> Model | None:
    """None unless the text is the truss that was meant."""
    try:
        again = read_bytes(text.encode(), name)
    except DeckError:
        return None
    if list(again.elements) != list(meant.elements) or case_names(again) != case_names(meant):
        return None
    parts = ("area", "inertia", "modulus", "lengths")
    pairs = [(getattr(again, part), getattr(meant, part)) for part in parts]
    pairs += [(again.own_limits.get(key, np.nan), own) for key, own in meant.own_limits.items()]
    return again if all(np.allclose(*pair, _NEAR, 0, equal_nan=True) for pair in pairs) else None


def _solved(model: Model, cases: Sequence[str]) -> Solution:
    """Sizes make no mechanism, so any that is there was allowed when they were found."""
    return solve_statics(with_only(model, cases), allow_mechanisms=True)


def _passes(model: Model, cases: Sequence[str]) -> bool:
    try:
        return check_solution(_solved(model, cases)).passed is not False
    except TrussError:
        return False


def _has_wrong_answers(model: Model) -> bool:
    with suppress(TrussError):
        if answered := [case.name for case in model.cases if case.answers]:
            cases = check_solution(_solved(model, answered)).cases
            return any(answer.passed is False for case in cases for answer in case.answers)
    return False


def _other_cases(model: Model, sized_for: Sequence[str]) -> list[str]:
    others = [name for name in case_names(model) if name not in sized_for]
    failed = [name for name in others if not _passes(model, [name])]
    return [f"the sized deck fails in {named('case', failed)}, left out by --case"] * bool(failed)
