"""From one start to a local optimum, by rounds of sequential quadratic programming.

Each round solves, with SciPy's SLSQP and within a box around the last design,

    least  cost / cost₀ + penalty · t,   where  utilisation ≤ 1 + t,  t ≥ 0

The excess t gives every round a solution, and ends at 0 unless the limits cannot be met.
"""

import warnings
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, minimize

from trusssolve.analyses.sizing.problem import Trial
from trusssolve.model import Array

MARGIN = 1e-9  # aimed at below each limit, so that round-off leaves the design within it
NEARLY = 1e-7  # an excess, or a gain, that is only the optimiser's own tolerance
_REACH = 8.0  # the factor by which one round may change an area
_ROUNDS, _STEPS = 60, 15
# A percent of excess is worth a percent of mass, unless heat or weight use up most of the limit.
_PENALTIES = (20.0, 2e3, 2e5)


class Descent(NamedTuple):
    trial: Trial
    has_converged: bool

    @property
    def rank(self) -> tuple[float, float]:
        """Lower is better: first within the limits, then light."""
        excess = self.trial.worst - 1
        return excess if excess > NEARLY else 0.0, self.trial.cost


def descend(start: Trial, least: Array, most: Array) -> Descent:
    for penalty in _PENALTIES:
        found = _settled(start, least, most, penalty)
        if found.trial.worst <= 1 + NEARLY:
            break
        start = found.trial
    return found


def _settled(trial: Trial, least: Array, most: Array, penalty: float) -> Descent:
    def merit(own: Trial) -> float:
        return float(np.log(own.cost) + penalty * max(own.worst - 1 + MARGIN, 0))

    rows, reach = trial.nearest_rows(), _REACH
    for _ in range(_ROUNDS):
        box = np.maximum(least, trial.areas / reach), np.minimum(most, trial.areas * reach)
        found = _round(trial, rows, *box, penalty)
        gain, has_missed = merit(trial) - merit(found), _has_missed(found, rows)
        rows = _next_rows(rows, trial, found, has_missed)
        step = np.exp(np.abs(np.log(found.areas / trial.areas)).max())
        is_still = abs(gain) < NEARLY and (step < reach**0.9 or gain <= 0)
        is_stuck = abs(found.worst - trial.worst) < (trial.worst - 1 - NEARLY) / 100 and step < 2
        if gain > 0:
            trial, reach = found, min(reach**2, _REACH)
        elif not has_missed:
            reach = reach**0.25
        if (is_still or is_stuck) and not has_missed:
            return Descent(trial, True)
    return Descent(trial, False)


def _has_missed(found: Trial, rows: Array) -> bool:
    """Whether a row that was not watched is the furthest beyond its limit."""
    return bool(found.worst > found.used[rows].max(initial=1) + MARGIN / 2)


def _next_rows(rows: Array, trial: Trial, found: Trial, has_missed: bool) -> Array:
    if not has_missed:
        rows = rows[np.maximum(found.used[rows], trial.used[rows]) > 0.9]
    return np.union1d(rows, [*found.nearest_rows(), *trial.nearest_rows(), found.used.argmax()])


def _round(start: Trial, rows: Array, low: Array, high: Array, penalty: float) -> Trial:
    problem = start.problem
    # SLSQP starts from a unit Hessian. In these units that is about right, whatever the deck's.
    portions = problem.costs * start.areas / start.cost
    units = start.areas / np.sqrt(2 * np.maximum(portions, 1e-6))
    slope = np.append(problem.costs * units / start.cost, 1.0)
    # A full row that no area changes is met or not, and must not excuse an excess in the others.
    rows = rows[(np.abs(start.rates(rows)).max(axis=1) > MARGIN) | (start.used[rows] < 0.99)]

    @lru_cache(maxsize=1)
    def analysed(point: bytes) -> Trial:
        return problem.at(np.clip(np.frombuffer(point)[:-1] * units, low, high))

    def room(point: Array) -> Array:
        return np.asarray(1 - MARGIN + point[-1] / penalty - analysed(point.tobytes()).used[rows])

    def room_rates(point: Array) -> Array:
        trial = analysed(point.tobytes())
        by_area = -trial.rates(rows) * units / trial.areas
        return np.column_stack([by_area, np.full(len(rows), 1 / penalty)])

    excess = max(start.used[rows].max(initial=0) - 1 + MARGIN, 0)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Values in x were outside bounds")  # by round-off
        result = minimize(
            lambda point: slope @ point,
            np.append(start.areas / units, penalty * excess),
            jac=lambda _: slope.copy(),
            method="SLSQP",
            bounds=Bounds(np.append(low / units, 0), np.append(high / units, np.inf)),
            constraints={"type": "ineq", "fun": room, "jac": room_rates},
            options={"maxiter": _STEPS, "ftol": MARGIN / 10},
        )
    return analysed(result.x.tobytes()) if np.isfinite(result.x).all() else start
