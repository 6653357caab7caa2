"""How a linear truss responds at any areas, and how that changes with each group's area.

An element's force is N = k (B u - e₀) + P, where only k grows with the area: heat and misfit set
e₀, and P is the prestress. So, for the logarithm of one group's area, with its weight W,

    K u' = W - Bᵀ (N - P),    N' = (N - P) + k B u'

in which N - P counts only within the group. One factorisation of K serves every group and case.
"""

from copy import copy
from typing import NamedTuple

import numpy as np

from trusssolve.analyses.sizing.groups import Groups
from trusssolve.model import Array, LoadCase, Model, case_names, given
from trusssolve.solution import Solution
from trusssolve.solver.accuracy.actions import Actions
from trusssolve.solver.accuracy.balance import FEW_STEPS
from trusssolve.solver.accuracy.refinement import refine
from trusssolve.solver.elements import axial_stiffness
from trusssolve.solver.factorisation import factorise_nearby
from trusssolve.solver.structure import Structure


class Effects(NamedTuple):
    """Of every case, or the rates of those with a second axis of g groups."""

    displacements: Array  # (c, n, d)
    forces: Array  # (c, m)


class Loading(NamedTuple):
    """What no area changes: the cases on each set of supports, and how they add up."""

    held: list[tuple[Structure, list[LoadCase]]]
    shares: Array  # (cases and combinations, the cases of `held` in turn)

    @classmethod
    def of(cls, solution: Solution) -> "Loading":
        """The solution has proved the truss stable, and found what holds it if it is flat."""
        model, names = solution.model, case_names(solution.model)
        held: dict[int, tuple[Structure, list[LoadCase]]] = {}
        for case in filter(None, map(model.load_case, names)):
            supports = solution.case(case.name).restraint.supports
            if id(supports) not in held:
                held[id(supports)] = Structure(model, supports), []
            held[id(supports)][1].append(case)
        solved = [case.name for _, cases in held.values() for case in cases]
        sums = [{name: 1.0} if name in solved else model.combinations[name] for name in names]
        shares = np.array([[factors.get(name, 0.0) for name in solved] for factors in sums])
        return cls(list(held.values()), shares)

    def added(self, parts: list[Effects]) -> Effects:
        if len(parts) == 1:  # all are then in order
            return parts[0]
        solved = map(np.concatenate, zip(*parts, strict=True))
        return Effects(*(np.tensordot(self.shares, own, 1) for own in solved))


class Analysed:
    """The cases on one set of supports, at the model's areas."""

    def __init__(self, model: Model, structure: Structure, cases: list[LoadCase]) -> None:
        self._model, self._cases, self._truss = model, cases, copy(structure)
        axial = axial_stiffness(model, structure.lengths)
        self._has_stiffness = bool(given(axial).all())  # if not, the truss is determinate
        axial = axial if self._has_stiffness else np.ones_like(axial)
        self._truss.stiffness = np.concatenate([axial, structure.stiffness[len(axial) :]])
        self._solver = factorise_nearby(self._truss)
        actions = Actions.of(model, self._truss, cases)
        if not self._has_stiffness:
            actions = actions.only_loads()
        state = refine(self._truss, self._solver, actions, FEW_STEPS)
        self.effects = self._known(state.displacements, state.forces)

    def rates(self, groups: Groups) -> Effects:
        """The derivatives by the logarithm of each group's area."""
        truss, cases, count = self._truss, len(self._cases), len(groups.names)
        sized = np.flatnonzero(groups.of_element >= 0)
        group = groups.of_element[sized]
        mass = np.nan_to_num(self._model.density * self._model.area * truss.lengths)[sized, None]
        locked = np.zeros((cases, count, len(truss.stiffness)))  # N' if the joints stood still
        loads = np.zeros((cases, count, *truss.coordinates.shape))
        for at, case in enumerate(self._cases):
            forces = self.effects.forces[at, sized]
            if case.prestress is not None and self._has_stiffness:
                forces -= case.prestress[sized]
            locked[at, group, sized] = forces
            pull = forces[:, None] * truss.cosines[sized]
            weight = 0 if case.gravity is None else mass * case.gravity[sized] / 2
            np.add.at(loads[at], (group, truss.start[sized]), weight + pull)
            np.add.at(loads[at], (group, truss.end[sized]), weight - pull)
        moved, released = self._solver(truss.unbalanced(loads.reshape(-1, *loads.shape[2:])))
        return self._known(moved.reshape(loads.shape), locked + released.reshape(locked.shape))

    def _known(self, displacements: Array, forces: Array) -> Effects:
        moved = displacements if self._has_stiffness else np.zeros_like(displacements)
        return Effects(moved, forces[..., : self._truss.element_count])
