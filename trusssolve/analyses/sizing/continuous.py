"""Areas of any size: the best of the local optima that several starts lead to."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from trusssolve.analyses.sizing.descent import Descent, descend
from trusssolve.analyses.sizing.problem import Problem, Trial
from trusssolve.model import Array, Model, given
from trusssolve.solver.structure import pseudo_random

RANGE = 1e6  # without bounds, areas stay within this factor of the uniform design's
_MOST_STARTS, _EFFORT = 12, 100_000


def any_area(model: Model) -> float:
    """A first guess that suits the deck's unit of length."""
    return float(model.lengths.mean() / 100) ** 2


def bounds_of(problem: Problem) -> tuple[Array, Array]:
    """The deck's, or else wide ones: an area of 0 could leave a mechanism."""
    least, most = problem.groups.least, problem.groups.most
    usual = _uniform(problem, least, most).areas
    return np.where(least > 0, least, usual / RANGE), np.minimum(most, usual * RANGE)


def local_optima(problem: Problem, least: Array, most: Array) -> list[Descent]:
    """The best first. A larger problem gets fewer starts."""
    count = int(np.clip(_EFFORT // problem.effort, 1, _MOST_STARTS))
    starts = islice(_starts(problem, least, most), min(count, len(least) + 2))
    return sorted((descend(start, least, most) for start in starts), key=lambda own: own.rank)


def fully_stressed(trial: Trial, least: Array, most: Array, passes: int) -> Trial:
    """Resize each group to its own limits, as if the forces stayed the same."""
    problem = trial.problem
    own = (problem.group_of >= 0) & (problem.power_of > 0)
    for _ in range(passes):
        growth = np.zeros(len(least))
        np.maximum.at(growth, problem.group_of[own], _growth(trial, own))
        areas = np.clip(trial.areas * growth, least, most)
        if np.allclose(areas, trial.areas, rtol=1e-13, atol=0):
            break
        trial = problem.at(areas)
    return trial


def _starts(problem: Problem, least: Array, most: Array) -> Iterator[Trial]:
    """The deck's own proportions, equal areas, a fully stressed design, then scattered ones."""
    uniform = _uniform(problem, least, most)
    own = problem.groups.start
    if given(own).all() and np.ptp(own) > 0:
        yield _scaled(problem, own * uniform.cost / (problem.costs @ own), least, most)
    yield uniform
    if len(own) > 1:
        stressed = fully_stressed(uniform, np.maximum(least, uniform.areas / 100), most, 5)
        yield _scaled(problem, stressed.areas, least, most)
        for scatter in pseudo_random(_MOST_STARTS, len(own)):
            yield _scaled(problem, uniform.areas * 100 ** (np.abs(scatter) - 1), least, most)


def _uniform(problem: Problem, least: Array, most: Array) -> Trial:
    return _scaled(problem, np.full(len(least), any_area(problem.model)), least, most)


def _scaled(problem: Problem, areas: Array, least: Array, most: Array) -> Trial:
    """The same proportions at about the size that the limits ask for, as far as size helps."""
    rows = problem.power_of > 0
    trial = problem.at(np.clip(areas, least, most))
    need = _growth(trial, rows).max(initial=0)
    for _ in range(12):
        if need == 0 or abs(need - 1) < 0.01:
            break
        scaled = problem.at(np.clip(trial.areas * need, least, most))
        last, need = need, _growth(scaled, rows).max()
        if np.log(last / need) / np.log(last) < 0.25:  # a bound, weight or heat has taken over
            break
        trial = scaled
    return trial


def _growth(trial: Trial, rows: Array) -> Array:
    """The factor on the areas that would just meet each row, under loads that stay the same."""
    return np.asarray(np.maximum(trial.used[rows], 0) ** (1 / trial.problem.power_of[rows]))
