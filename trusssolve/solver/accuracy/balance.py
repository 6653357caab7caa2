"""Bring any actions into equilibrium, by the way that loses the fewest digits."""

from collections.abc import Sequence

import numpy as np

from trusssolve.model import Array, LoadCase
from trusssolve.solver.accuracy.actions import Actions, State
from trusssolve.solver.accuracy.refinement import refine
from trusssolve.solver.accuracy.round_off import force_noise, without_idle_forces
from trusssolve.solver.accuracy.sensitivity import judged
from trusssolve.solver.accuracy.tolerances import (
    EPSILON,
    MILD_CONTRAST,
    NOISE_MARGIN,
    ROUND_OFF,
    TINY,
)
from trusssolve.solver.loads import imposes_lengths
from trusssolve.solver.stiffness_method import Solver
from trusssolve.solver.structure import Structure, row_max

FEW_STEPS, MANY_STEPS = 8, 300


class ByStiffness:
    """The usual way: refine the solution of the direct stiffness method."""

    def __init__(self, structure: Structure, solver: Solver) -> None:
        self.structure, self.factorised, self.solver = structure, structure, solver

    def respond(self, actions: Actions, steps: int = FEW_STEPS) -> State:
        """The response, with its round-off still in it."""
        return refine(self.structure, self.solver, actions, steps)

    def begin(self, actions: Actions, steps: int = FEW_STEPS) -> State:
        """As much of the work as gives the forces; its displacements are those of `factorised`."""
        return self.respond(actions, steps)

    def finish(self, actions: Actions, begun: State) -> State:
        """The final numbers, with an estimate of their error."""
        if not (begun.error <= ROUND_OFF).all():
            begun = self.begin(actions, MANY_STEPS)
        return judged(self.structure, self.respond, actions, begun)


class ByStatics(ByStiffness):
    """A determinate truss needs no stiffness: its forces follow from the loads alone, and then its
    displacements from the elongations. So `solver` is for every stiffness set to 1.
    """

    def __init__(self, structure: Structure, solver: Solver) -> None:
        self.structure, self.factorised, self.solver = structure, structure.uniform(), solver

    def respond(self, actions: Actions, steps: int = FEW_STEPS) -> State:
        return self._fitted(actions, self.begin(actions, steps), steps)

    def begin(self, actions: Actions, steps: int = FEW_STEPS) -> State:
        return refine(self.factorised, self.solver, actions.only_loads(), steps)

    def finish(self, actions: Actions, begun: State) -> State:
        if not (begun.error <= ROUND_OFF).all():
            begun = self.begin(actions, MANY_STEPS)
        # First, because round-off in a soft member's force would be a large elongation.
        for forces, loads in zip(begun.forces, actions.loads, strict=True):
            is_small = np.abs(forces) <= force_noise(self.structure, forces, loads)
            forces[:] = without_idle_forces(self.structure, forces, loads, is_small)
        if np.isnan(self.structure.contrast):
            return begun._replace(displacements=np.full_like(begun.displacements, np.nan))
        state = self._fitted(actions, begun, MANY_STEPS)
        return state._replace(error=np.maximum(state.error, self._stretch_error(state)))

    def _fitted(self, actions: Actions, statics: State, steps: int) -> State:
        """The displacements at which the members, as the forces leave them, fit together."""
        elongations = statics.forces / self.structure.stiffness + actions.free_elongations
        fitting = Actions(np.zeros_like(actions.loads), actions.settlements, elongations)
        fitted = refine(self.factorised, self.solver, fitting, steps, for_forces=False)
        return State(fitted.displacements, statics.forces, np.maximum(statics.error, fitted.error))

    def _stretch_error(self, state: State) -> Array:
        """A small force in a very soft member is known less well than its stretch needs."""
        softness = row_max((state.forces != 0) / self.structure.stiffness)
        doubt = NOISE_MARGIN * EPSILON * row_max(state.forces) * softness
        stretch = row_max(state.forces / self.structure.stiffness)
        return np.asarray(doubt / (np.maximum(stretch, row_max(state.displacements)) + TINY))


def suits_statics(structure: Structure, cases: Sequence[LoadCase]) -> bool:
    """Statics takes twice the steps, so it is kept for where stiffness would cost digits."""
    if np.isnan(structure.contrast):
        return True
    is_costly = (
        structure.contrast > MILD_CONTRAST
        or bool(structure.freedoms)
        or any(map(imposes_lengths, cases))
    )
    return is_costly and structure.indeterminacy == 0
