"""What keeps each group from being smaller, and what stands in the way when nothing passes."""

from collections.abc import Callable

import numpy as np
from scipy.optimize import nnls

from trusssolve.analyses.sizing.design import Governing, NoDesignError
from trusssolve.analyses.sizing.problem import Trial
from trusssolve.model import Array
from trusssolve.support.wording import named

CLOSE = 1e-5  # to a limit or a bound, for an optimum to count as being on it


def is_at(areas: Array, bound: Array) -> Array:
    return np.asarray(np.abs(areas / bound - 1) < CLOSE)


def governing_areas(trial: Trial, least: Array, most: Array) -> list[Governing]:
    """A bound; or a limit of the group's own; or the limit elsewhere that it does most for."""
    problem, is_least, is_most = trial.problem, is_at(trial.areas, least), is_at(trial.areas, most)
    rows = trial.nearest_rows()
    rows = rows[trial.used[rows] > min(trial.worst, 1) - CLOSE]
    is_own = (problem.group_of[rows] == np.arange(len(least))[:, None]) & (
        problem.power_of[rows] > 0
    )
    is_free = ~is_least & ~is_most
    service = _service(trial, rows, is_free) if (is_free & ~is_own.any(axis=1)).any() else is_own
    service = np.where(is_own.any(axis=1)[:, None], is_own, service)
    floor = np.where(problem.groups.least > 0, "min_area", "not needed")
    bounds = np.where(is_least, floor, "max_area").tolist()
    return [
        trial.described(rows[service[group].argmax()])
        if is_free[group]
        else Governing(bounds[group])
        for group in range(len(least))
    ]


def _service(trial: Trial, rows: Array, is_free: Array) -> Array:
    """(g, rows): the part of each group's cost that each limit accounts for.

    At an optimum, cost' + Σ λ utilisation' = 0 for each area off its bounds, with every λ ≥ 0.
    """
    relief = -trial.rates(rows).T / (trial.problem.costs * trial.areas / trial.cost)[:, None]
    multipliers = nnls(relief[is_free], np.ones(is_free.sum()), maxiter=100 * len(rows))[0]
    return np.asarray(relief * multipliers)


def governing_choices(trial: Trial, one_smaller: Callable[[int], Trial | None]) -> list[Governing]:
    """The limit that the next lighter choice would break, at its utilisation in this design."""
    smaller = map(one_smaller, range(len(trial.areas)))
    return [
        trial.described(int(own.used.argmax())) if own else Governing("smallest choice")
        for own in smaller
    ]


def no_design(trial: Trial, most: Array, *, has_choices: bool = False) -> NoDesignError:
    """From the design that came nearest."""
    problem, model = trial.problem, trial.problem.model
    rows = np.flatnonzero(trial.used >= trial.worst * (1 - CLOSE))[:100]
    rates = trial.rates(rows)
    # Many rows end up equally far out, as the others make use of the excess that one must have.
    is_capped = is_at(trial.areas, most)
    freedom = np.abs(rates[:, ~is_capped]).sum(axis=1)
    unmet, own = trial.described(rows[freedom.argmin()]), rates[freedom.argmin()]
    where = f"node {unmet.node}" if unmet.element is None else f"element {unmet.element}"
    case = f" in case {unmet.case}" * (len(problem.loading.shares) > 1)
    capped = [problem.groups.names[at] for at in np.flatnonzero(is_capped & (own < -CLOSE))]
    if capped:
        bound, way = (
            ("the largest choice", "add a larger") if has_choices else ("max_area", "raise")
        )
        cause = f"with {named('group', capped)} at {bound}; {way} {'one' if has_choices else 'it'}"
    else:
        cause = "and larger areas do not cure it; change the limit, the loads or the layout"
    message = (
        f"no design was found that meets the {unmet.limit} limit at {where}{case}: the nearest "
        f"uses {trial.worst:.6g} times what is allowed, {cause}"
    )
    return NoDesignError(str(model.source.problem(message)), unmet)
