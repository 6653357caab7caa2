"""The lightest design of a linear truss, confirmed by the ordinary solver and `check`."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from trusssolve.analyses.checks.cases import check_case
from trusssolve.analyses.checks.limits import FULL
from trusssolve.analyses.sizing.continuous import any_area, bounds_of, fully_stressed, local_optima
from trusssolve.analyses.sizing.descent import NEARLY, Descent
from trusssolve.analyses.sizing.design import Design
from trusssolve.analyses.sizing.discrete import Search
from trusssolve.analyses.sizing.governing import (
    governing_areas,
    governing_choices,
    is_at,
    no_design,
)
from trusssolve.analyses.sizing.groups import Groups, with_areas, with_sections
from trusssolve.analyses.sizing.problem import Problem
from trusssolve.analyses.statics import solve_statics
from trusssolve.errors import DeckError
from trusssolve.model import Array, Model, labels_at
from trusssolve.solver.results import guarded, too_ill_conditioned
from trusssolve.support.machine import require_memory
from trusssolve.support.wording import listed, named

MOST_GROUPS = 300  # the optimiser's work grows as the cube of their number
_BYTES_A_RATE = 48
_GIVE_A_BOUND = "give `sizing: {min_area: ...}`"

Judge = Callable[[Model], bool]


def optimum(model: Model, groups: Groups, *, allow_mechanisms: bool = False) -> Design:
    _require_linear(model)
    choices, count = model.sizing.choices, len(groups.names)
    if choices:  # one with an I, so that buckling is seen to be a limit
        first = max(choices, key=lambda own: own.inertia > 0)
        start = with_sections(model, groups, [first] * count)
    else:
        start = with_areas(model, groups, np.full(count, any_area(model)))
    solution = solve_statics(start, allow_mechanisms=allow_mechanisms)
    passes = partial(_passes, allow_mechanisms=allow_mechanisms)
    with guarded(model):
        problem = Problem(start if choices else model, groups, solution)
        return (_from_choices if choices else _of_any_size)(model, problem, passes)


def _of_any_size(model: Model, problem: Problem, passes: Judge) -> Design:
    groups, (least, most) = problem.groups, bounds_of(problem)
    found = _fully_stressed_if_best(problem, least, most)
    if found is None:
        _require_room(problem)
        found = local_optima(problem, least, most)[0]
    if found.trial.worst > 1 + NEARLY:
        raise no_design(found.trial, groups.most)
    for areas in _tidied(found.trial.areas, least, most):
        if passes(sized := with_areas(model, groups, areas)):
            warnings = tuple(_cautions(model, found, is_at(areas, least) & (groups.least == 0)))
            return Design(sized, areas, governing_areas(found.trial, least, most), (), warnings)
    raise too_ill_conditioned(model) if found.trial.passes else no_design(found.trial, groups.most)


def _fully_stressed_if_best(problem: Problem, least: Array, most: Array) -> Descent | None:
    """For more groups than the optimiser takes: a determinate truss that only has its weight."""
    if not problem.is_determinate or len(least) <= MOST_GROUPS:
        return None
    trial = fully_stressed(problem.at(least), least, most, 100)
    return Descent(trial, True) if trial.worst <= 1 + NEARLY else None


def _tidied(found: Array, least: Array, most: Array) -> Iterator[Array]:
    """Ways to be rid of the optimiser's tolerance, neatest first: 100.0000001 is meant as 100."""
    areas = np.where(is_at(found, least), least, np.where(is_at(found, most), most, found))
    yield np.clip([float(f"{area:.7g}") for area in areas], least, most)
    yield areas
    for growth in (0, NEARLY / 100, NEARLY, NEARLY * 10):
        yield np.minimum(found * (1 + growth), most)


def _cautions(model: Model, found: Descent, is_vanishing: Array) -> Iterator[str]:
    if is_vanishing.all():
        raise _refusal(model, f"the limits are met however small the areas; {_GIVE_A_BOUND}")
    if is_vanishing.any():
        names = named("group", labels_at(found.trial.problem.groups.names, is_vanishing))
        yield f"no limit keeps {names} from vanishing, so a token area is shown; {_GIVE_A_BOUND}"
    if not found.has_converged:
        yield "the optimiser stopped early: this design passes, but a lighter one may be near"


def _from_choices(model: Model, problem: Problem, passes: Judge) -> Design:
    _require_room(problem)
    search = Search(problem, model.sizing.choices)
    picks = search.run()
    trial, chosen = search.tried(picks), tuple(search.choices[pick] for pick in picks)
    if not trial.passes:
        raise no_design(trial, np.full(len(picks), search.areas[-1]), has_choices=True)
    if not passes(sized := with_sections(model, problem.groups, chosen)):
        raise too_ill_conditioned(model)
    governing = governing_choices(trial, partial(search.one_smaller, picks))
    return Design(sized, trial.areas, governing, chosen, is_global=search.is_exhaustive)


def _passes(model: Model, *, allow_mechanisms: bool) -> bool:
    checks = map(check_case, solve_statics(model, allow_mechanisms=allow_mechanisms).cases)
    return not any((np.append(own.utilisation, own.displacement) > FULL).any() for own in checks)


def _require_linear(model: Model) -> None:
    features = model.nonlinearities
    if any(case.fixed_in_place for case in model.cases):
        features.append("supports that hold a node where an earlier step left it")
    if features:
        raise _refusal(model, f"`size` is for linear trusses, and this one has {listed(features)}")


def _require_room(problem: Problem) -> None:
    model, count = problem.model, len(problem.costs)
    if count > MOST_GROUPS:
        message = (
            f"there are {count:,} sizes to find, and the optimiser takes at most {MOST_GROUPS}; "
            "let elements share named sections"
        )
        raise _refusal(model, message)
    values = len(problem.loading.shares) * (len(model.elements) + model.coordinates.size)
    require_memory(_BYTES_A_RATE * count * values)


def _refusal(model: Model, message: str) -> DeckError:
    return DeckError(model.source.problem(message))
