"""The lightest design of a linear truss, confirmed by the ordinary solver and `check`."""

from collections.abc import Iterator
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
from trusssolve.analyses.sizing.problem import Problem, Trial
from trusssolve.analyses.statics import solve_statics
from trusssolve.errors import DeckError
from trusssolve.model import Array, Model
from trusssolve.solver.results import guarded, too_ill_conditioned
from trusssolve.support.machine import require_memory
from trusssolve.support.wording import listed, named

MOST_GROUPS = 300  # the optimiser's work grows as the cube of their number
_BYTES_A_RATE = 48


def optimum(model: Model, groups: Groups, *, allow_mechanisms: bool = False) -> Design:
    _require_linear(model)
    choices, count = model.sizing.choices, len(groups.names)
    if choices:
        start = with_sections(
            model, groups, [max(choices, key=lambda own: own.inertia > 0)] * count
        )
    else:
        start = with_areas(model, groups, np.full(count, any_area(model)))
    solution = solve_statics(start, allow_mechanisms=allow_mechanisms)
    with guarded(model):
        problem = Problem(start if choices else model, groups, solution)
        if not problem.is_limited.any():
            raise _refusal(model, "there is no limit to size for; give `limits`, or a yield stress")
        design = _from_choices(model, problem) if choices else _of_any_size(model, problem)
    _confirm(design.model, allow_mechanisms)
    return design


def _of_any_size(model: Model, problem: Problem) -> Design:
    groups, (least, most) = problem.groups, bounds_of(problem)
    found = _by_statics(problem, least, most)
    if found is None:
        _require_room(problem)
        found = local_optima(problem, least, most)[0]
    trial = next((own for own in _finished(found.trial, least, most) if own.passes), None)
    if trial is None:
        raise no_design(found.trial, groups.most)
    vanishing = is_at(trial.areas, least) & (groups.least == 0)
    if vanishing.all():
        raise _refusal(
            model, "the limits are met however small the areas; give `sizing: {min_area: ...}`"
        )
    warnings = []
    if vanishing.any():
        names = [groups.names[at] for at in np.flatnonzero(vanishing)]
        warnings.append(
            f"no limit keeps {named('group', names)} from vanishing, so a token area is shown; "
            "give `sizing: {min_area: ...}`"
        )
    if not found.has_converged:
        warnings.append(
            "the optimiser stopped early: this design passes, but a lighter one may be near"
        )
    governing = governing_areas(found.trial, least, most)
    return Design(
        with_areas(model, groups, trial.areas), trial.areas, governing, (), tuple(warnings)
    )


def _by_statics(problem: Problem, least: Array, most: Array) -> Descent | None:
    """Where no area changes a force, each group needs just what its own limits ask for."""
    if not problem.is_determinate:
        return None
    has_weight = any(case.gravity is not None for case in problem.model.cases)
    if has_weight and len(least) <= MOST_GROUPS:
        return None
    trial = fully_stressed(problem.at(least), least, most, 100)
    return Descent(trial, True) if trial.worst <= 1 + NEARLY else None


def _finished(trial: Trial, least: Array, most: Array) -> Iterator[Trial]:
    """Ways to be rid of the optimiser's tolerance: 99.9999999 is meant to be 100."""
    areas = np.where(is_at(trial.areas, least), least, trial.areas)
    areas = np.where(is_at(areas, most), most, areas)
    yield trial.problem.at(np.clip([float(f"{area:.7g}") for area in areas], least, most))
    yield trial.problem.at(areas)
    yield trial
    for growth in (NEARLY / 100, NEARLY, NEARLY * 10):
        yield trial.problem.at(np.minimum(trial.areas * (1 + growth), most))


def _from_choices(model: Model, problem: Problem) -> Design:
    _require_room(problem)
    groups, search = problem.groups, Search(problem, model.sizing.choices)
    picks = search.run()
    trial = search.tried(picks)
    if not trial.passes:
        raise no_design(trial, np.full(len(picks), search.areas[-1]), has_choices=True)
    chosen = tuple(search.choices[pick] for pick in picks)
    governing = governing_choices(trial, partial(search.one_smaller, picks))
    sized = with_sections(model, groups, chosen)
    return Design(sized, trial.areas, governing, chosen, is_global=search.is_exhaustive)


def _confirm(model: Model, allow_mechanisms: bool) -> None:
    for result in solve_statics(model, allow_mechanisms=allow_mechanisms).cases:
        checked = check_case(result)
        if (np.append(checked.utilisation, checked.displacement) > FULL).any():
            raise too_ill_conditioned(model)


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
