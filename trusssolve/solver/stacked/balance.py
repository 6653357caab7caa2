"""The stiffness method for a stack: one solution, and one step of refinement."""

from typing import NamedTuple

import numpy as np

from trusssolve.model import Array
from trusssolve.solver.accuracy.tolerances import INVISIBLE
from trusssolve.solver.stacked.actions import StackActions
from trusssolve.solver.stacked.factorisation import Flexibility, factorised
from trusssolve.solver.stacked.geometry import Geometry, peak, times


class StackState(NamedTuple):
    """With its round-off still in it. The first of the 1 + c rows is the probe's."""

    geometry: Geometry
    stiffness: Array  # (v, 1, members)
    flexibility: Flexibility
    actions: StackActions
    displacements: Array  # (v, 1 + c, nd)
    forces: Array  # (v, 1 + c, members)
    movement: Array  # (v, 1 + c): the largest displacement or free elongation
    has_converged: Array  # (v,) bool

    def respond(self, loads: Array) -> Array:
        """The displacements (v, c, nd) under other loads, without refinement."""
        free = self.geometry.layout.free
        return times(self.flexibility(times(loads, free.T)), free)


def balanced(geometry: Geometry, stiffness: Array, actions: StackActions) -> StackState:
    """As in `refine`, forces are accumulated, and the residual is the joints' imbalance."""
    reduced, free = geometry.reduced, geometry.layout.free
    transposed = reduced.swapaxes(1, 2)
    flexibility = factorised(geometry, stiffness)
    imbalance = loads = times(actions.loads, free.T)
    count = max(len(loads), len(stiffness), len(reduced))
    forces = np.zeros((count, loads.shape[1], stiffness.shape[2]))
    if actions.settlements is not None:
        locked = geometry.elongations(actions.settlements) - actions.free_elongations
        forces[:, 1:] = stiffness * locked
        imbalance = loads - times(forces, reduced)
    first = flexibility(imbalance)
    forces += stiffness * times(first, transposed)
    second = flexibility(loads - times(forces, reduced))
    forces += stiffness * times(second, transposed)

    displacements = times(first + second, free)
    if actions.settlements is not None:
        displacements[:, 1:] += actions.settlements
    movement = peak(displacements)
    if actions.free_elongations is not None:
        movement[:, 1:] = np.maximum(movement[:, 1:], peak(actions.free_elongations))
    # Each step gains as many digits as the first, so this leaves the square of INVISIBLE.
    has_converged = np.asarray((peak(second) <= INVISIBLE * movement).all(axis=1))
    return StackState(
        geometry, stiffness, flexibility, actions, displacements, forces, movement, has_converged
    )
