"""Sizing as an optimiser sees it: a cost, and a row of utilisation for each limit in each place.

A case has a row for each limit on force, in tension and in compression, of each element; then one
for each limit on the movement of each node. A force of the other sign makes its row negative, which
keeps the row smooth through zero.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np

from trusssolve.analyses.checks.limits import FULL, allowed_forces, allowed_movements
from trusssolve.analyses.sizing.design import Governing, objective
from trusssolve.analyses.sizing.groups import Groups, with_areas
from trusssolve.analyses.sizing.response import Analysed, Effects, Loading
from trusssolve.model import Array, Model, case_names, given
from trusssolve.solution import Solution

_MOST_ROWS = 300  # up to here it is quicker to watch every row than to choose among them
_FEW = 6
_FAR = 0.2  # a utilisation that seldom reaches 1 within one round


def shares_of_limits(model: Model) -> Array:
    """(sides, m): the utilisation that a unit of tension makes; 0 where there is no limit."""
    allowed = np.array([(own.tension, -own.compression) for own in allowed_forces(model).values()])
    return np.where(given(allowed), 1 / allowed, 0).reshape(-1, len(model.elements))


class Problem:
    def __init__(self, model: Model, groups: Groups, solution: Solution) -> None:
        """`solution` is of the model at any areas."""
        self.model = replace(solution.model, area=model.area, inertia=model.inertia)
        self.groups, self.solution, self.loading = groups, solution, Loading.of(solution)
        self.is_determinate = not any(own.restraint.indeterminacy for own in solution.cases)
        self.costs = groups.total(objective(model)[1])  # (g,) of a unit of area
        self.movements = allowed_movements(model)
        ones = np.ones(len(groups.names))
        single, double = (shares_of_limits(self.sized(ones * area)) for area in (1, 2))
        # What is allowed goes as this power of the area: 1 for stress, 2 for buckling.
        self.powers = np.log2(np.divide(single, double, np.ones_like(single), where=double != 0))

        sides, count = single.shape
        nodes, cases = len(self.model.nodes), len(self.loading.shares)
        self.force_rows, moves = single.size, nodes * len(self.movements)
        self.case_rows = single.size + moves

        def rows(of_forces: Array, of_movements: Array) -> Array:
            return np.tile(np.append(of_forces, of_movements), cases)

        self.limit_of = rows(np.arange(sides).repeat(count), sides + np.arange(moves) // nodes)
        self.group_of = rows(np.tile(groups.of_element, sides), np.full(moves, -1))
        self.power_of = rows(self.powers, np.ones(moves))
        self.is_limited = rows(single != 0, np.ones(moves, bool))

    @property
    def effort(self) -> int:
        """Roughly what one step of the optimiser costs, for a budget that needs no clock."""
        count = len(self.costs)
        return len(self.loading.shares) * len(self.model.elements) * (count + 10) + count**3 // 4

    def sized(self, areas: Array) -> Model:
        return with_areas(self.model, self.groups, areas)

    def at(self, areas: Array) -> "Trial":
        return Trial(self, areas, self.sized(areas))

    def place(self, rows: Array) -> tuple[Array, Array]:
        """The case of each row, and its element or its node."""
        case, row = np.divmod(rows, self.case_rows)
        node = (row - self.force_rows) % len(self.model.nodes)
        return case, np.where(self.is_of_force(rows), row % len(self.model.elements), node)

    def is_of_force(self, rows: Array) -> Array:
        return np.asarray(self.limit_of[rows] < len(self.powers))


class Trial:
    """One set of sizes, analysed."""

    def __init__(self, problem: Problem, areas: Array, model: Model) -> None:
        self.problem, self.areas, self.cost = problem, areas, float(problem.costs @ areas)
        self._parts = [Analysed(model, *own) for own in problem.loading.held]
        self.effects = problem.loading.added([part.effects for part in self._parts])
        self.shares = shares_of_limits(model)
        moved, forces = self.effects
        of_forces = (forces[:, None] * self.shares).reshape(len(forces), -1)
        of_movements = [limit.utilisation(moved) for limit in problem.movements.values()]
        self.used: Array = np.hstack([of_forces, *of_movements]).ravel()  # (rows,)
        self.worst = float(self.used.max())

    @property
    def passes(self) -> bool:
        return self.worst <= FULL

    @cached_property
    def _rates(self) -> Effects:
        groups = self.problem.groups
        return self.problem.loading.added([part.rates(groups) for part in self._parts])

    def rates(self, rows: Array) -> Array:
        """(rows, g): the derivatives of these utilisations by the logarithm of each area."""
        problem = self.problem
        rates, of_force = np.zeros((len(rows), len(self.areas))), problem.is_of_force(rows)
        own = rows[of_force]
        shares = self.shares.ravel()[own % problem.case_rows]
        case, element = problem.place(own)
        rates[of_force] = self._rates.forces[case, :, element] * shares[:, None]
        # An element of no group has the power 0, so its -1 changes nothing.
        rates[of_force, problem.group_of[own]] -= problem.power_of[own] * self.used[own]
        for number, (axes, most) in enumerate(problem.movements.values(), len(self.shares)):
            chosen = (problem.limit_of[rows] == number) & (self.used[rows] > 0)
            case, node = problem.place(rows[chosen])
            moved = self.effects.displacements[case, node][:, axes]
            moving = self._rates.displacements[case, :, node][..., axes]
            along = np.einsum("ra,rga->rg", moved, moving)
            rates[chosen] = along / (most**2 * self.used[rows[chosen], None])
        return rates

    def nearest_rows(self) -> Array:
        """The rows to watch: of a large truss, the few most used of each limit in each group."""
        problem = self.problem
        rows = np.flatnonzero(problem.is_limited | (self.used != 0))
        if len(rows) <= _MOST_ROWS:
            return rows
        rows = rows[self.used[rows] > _FAR * min(self.worst, 1)]
        kinds = problem.limit_of[rows] * (len(self.areas) + 1) + problem.group_of[rows]
        # Symmetry makes many rows alike, of which one will do.
        keys = np.column_stack([kinds, -self.used[rows].round(12)])
        keys, first = np.unique(keys, axis=0, return_index=True)
        rows, rank = rows[first], np.arange(len(keys)) - np.searchsorted(keys[:, 0], keys[:, 0])
        return np.sort(rows[rank < np.where(problem.group_of[rows] < 0, 10 * _FEW, _FEW)])

    def described(self, row: int) -> Governing:
        problem, model, rows = self.problem, self.problem.model, np.array([row])
        limits = [*np.repeat(list(allowed_forces(model)), 2).tolist(), *problem.movements]
        (case,), (index,) = problem.place(rows)
        found = Governing(limits[problem.limit_of[row]], case_names(model)[case])
        found = found._replace(utilisation=float(self.used[row]))
        if problem.is_of_force(rows)[0]:
            return found._replace(element=model.elements[index])
        return found._replace(node=model.nodes[index])
