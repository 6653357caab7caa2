"""Sections from a list: all designs if they are few, or else a search near the continuous optima.

Around a design, stresses and displacements are nearly linear in the reciprocals of the areas, and
exactly so if the truss is determinate and weightless. That makes the choice an integer programme.
Each design that it proposes is analysed, and is where the next programme is set up.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import product

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from trusssolve.analyses.sizing.continuous import local_optima
from trusssolve.analyses.sizing.groups import with_sections
from trusssolve.analyses.sizing.problem import Problem, Trial, shares_of_limits
from trusssolve.model import Array
from trusssolve.model.assessment import Section
from trusssolve.support.silence import silenced

Picks = tuple[int, ...]  # the number of each group's choice

_MOST_TRIED, _EFFORT = 1500, 3_000_000  # for trying every design
_MOST_OPTIONS = 400  # in one programme, over all groups
_MOST_NODES = 300  # of its branching: a bound on the time that gives the same answer everywhere
_REACH = 2.0  # the factor on an area within which the approximation is trusted
_PATIENCE = 6  # programmes in a row that find nothing better
_MOST_TERMS = 140_000  # in all the programmes together
_PENALTY = 20.0  # on the excess over a limit, against the cost


class Search:
    def __init__(self, problem: Problem, choices: Sequence[Section]) -> None:
        self.problem, self.choices, self.count = problem, choices, len(problem.costs)
        self.areas = np.array([own.area for own in choices])
        self.ranks: dict[Picks, tuple[float, float]] = {}  # of those tried: excess, then cost
        self._terms = 0
        designs = len(choices) ** self.count
        self.is_exhaustive = designs <= min(_MOST_TRIED, _EFFORT // problem.effort)

    @property
    def best(self) -> Picks:
        return min(self.ranks, key=self.ranks.__getitem__)

    def tried(self, picks: Picks) -> Trial:
        problem, chosen = self.problem, [self.choices[pick] for pick in picks]
        model = with_sections(problem.model, problem.groups, chosen)
        trial = Trial(problem, self.areas[list(picks)], model)
        self.ranks[picks] = 0.0 if trial.passes else trial.worst, trial.cost
        return trial

    def one_smaller(self, picks: Picks, group: int) -> Trial | None:
        pick = int(np.searchsorted(self.areas, self.areas[picks[group]])) - 1
        return self.tried((*picks[:group], pick, *picks[group + 1 :])) if pick >= 0 else None

    def run(self) -> Picks:
        """The lightest design found that passes, or else the one that came nearest."""
        if self.is_exhaustive:
            designs = product(range(len(self.areas)), repeat=self.count)
            by_cost = sorted(designs, key=lambda own: self.problem.costs @ self.areas[list(own)])
            return next((own for own in by_cost if self.tried(own).passes), None) or self.best
        self.tried((len(self.areas) - 1,) * self.count)
        for start in self._starts():
            self._walk(start)
        while not self.ranks[picks := self.best][0]:  # until no one group can be lighter
            for group in range(self.count):
                self.one_smaller(self.best, group)
            if self.best == picks:
                break
        return self.best

    def _starts(self) -> Iterator[Picks]:
        """The best few continuous optima, for sections of a usual shape, rounded up."""
        problem, ones = self.problem, np.ones(self.count)
        shapes = np.sort([own.inertia / own.area**2 for own in self.choices])
        usual = self.choices[0]._replace(
            area=1.0, inertia=shapes[np.count_nonzero(shapes > 0) // 2]
        )
        model = with_sections(problem.model, problem.groups, [usual] * self.count)
        relaxed = Problem(model, problem.groups, problem.solution)
        optima = local_optima(relaxed, self.areas[0] * ones, self.areas[-1] * ones)
        rounded = (np.searchsorted(self.areas, own.trial.areas * 0.999) for own in optima)
        yield from list(dict.fromkeys(tuple(own.tolist()) for own in rounded))[:3]

    def _walk(self, picks: Picks) -> None:
        trial, misses = self.tried(picks), 0
        while misses < _PATIENCE and self._terms < _MOST_TERMS:
            record = self.ranks[self.best]
            with silenced():  # HiGHS prints a line of its own now and then
                proposed = self._proposal(trial, picks)
            if proposed is None:
                return
            picks, trial = proposed, self.tried(proposed)
            misses = 0 if self.ranks[picks] < record else misses + 1

    def _proposal(self, trial: Trial, picks: Picks) -> Picks | None:
        """The most promising design not yet tried. Unknowns: 0 or 1 an option, and an excess."""
        group, choice = self._options(picks)
        costs = self.problem.costs[group] * self.areas[choice] / trial.cost
        excess, record = self.ranks[self.best]
        rates, room = self._approximation(trial, group, choice)
        self._terms += rates.size
        taken = np.array(list(self.ranks))[:, group] == choice
        taken = taken[taken.sum(axis=1) == self.count]

        def within(matrix: Array, low: float, high: Array | float, of_excess: int = 0) -> object:
            last = np.full(len(matrix), of_excess)
            return LinearConstraint(np.column_stack([matrix, last]), low, high)

        result = milp(
            np.append(costs, _PENALTY),
            integrality=np.append(np.ones(len(costs)), 0),
            bounds=Bounds(0, np.append(np.ones(len(costs)), np.inf)),
            constraints=[
                within(group == np.arange(self.count)[:, None], 1, 1),
                within(rates, -np.inf, room, -1),
                within(taken, 0, self.count - 1),
                within(costs[None], 0, np.inf if excess else record / trial.cost - 1e-6),
            ],
            options={"node_limit": _MOST_NODES, "mip_rel_gap": 1e-5},
        )
        return None if result.x is None else tuple(choice[result.x[:-1] > 0.5].tolist())

    def _options(self, picks: Picks) -> tuple[Array, Array]:
        """The group and the choice of each option: the sections near the present one."""
        now = np.array(picks)[:, None]
        steps = np.abs(np.arange(len(self.areas)) - now)
        is_near = np.abs(np.log(self.areas / self.areas[now])) <= np.log(_REACH)
        is_near = (is_near | self.problem.is_determinate) & (
            steps <= _MOST_OPTIONS / self.count / 2
        )
        group, choice = np.nonzero(is_near | (steps <= 3))
        return group, choice

    def _approximation(self, trial: Trial, group: Array, choice: Array) -> tuple[Array, Array]:
        """The limits as `rates @ taken ≤ room`, with a column for each option."""
        problem, rows = self.problem, trial.nearest_rows()
        rows = rows[trial.used[rows] != 0]
        growth = self.areas[choice] / trial.areas[group]
        of_force, owner = problem.is_of_force(rows), problem.group_of[rows]
        is_own = owner[:, None] == group
        # A row of an element is its stress, against the stress that each of its options allows.
        of_allowed = (problem.power_of[rows] - 1) * trial.used[rows]
        rates = (trial.rates(rows)[:, group] + is_own * of_allowed[:, None]) * (1 - 1 / growth)
        places = rows[of_force] % problem.case_rows
        offered = self._shares[:, places].T[:, choice] * growth
        with np.errstate(divide="ignore"):
            allowed = np.minimum(np.abs(trial.shares.ravel()[places, None] / offered), 1e3)
        rates[of_force] -= is_own[of_force] * (allowed - 1)
        room = 1 - trial.used[rows]
        highest = np.maximum.reduceat(rates, np.flatnonzero(np.diff(group, prepend=-1)), axis=1)
        can_fail = highest.sum(axis=1) > room
        return rates[can_fail], room[can_fail]

    @cached_property
    def _shares(self) -> Array:
        """(choices, a case's rows of force): `shares_of_limits` with each choice everywhere."""
        model, groups = self.problem.model, self.problem.groups
        models = (with_sections(model, groups, [own] * self.count) for own in self.choices)
        return np.array([shares_of_limits(own).ravel() for own in models])
