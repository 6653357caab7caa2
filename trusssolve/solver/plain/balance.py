"""The stiffness method with dense matrices: one solution, and one step of refinement."""

from typing import NamedTuple

import numpy as np

from trusssolve.model import Array
from trusssolve.solver.plain.arrays import dots, most, peak, times
from trusssolve.solver.plain.factorisation import factorised
from trusssolve.solver.plain.geometry import Geometry

PROBE, CASES = np.s_[..., :1, :], np.s_[..., 1:, :]  # the 1 + c rows


class PlainActions(NamedTuple):
    """Either all but the loads are None, or none is."""

    loads: Array  # (1 + c, nd)
    settlements: Array | None = None  # (1 + c, nd) in the held directions
    free_elongations: Array | None = None  # (1 + c, members)
    has_only_loads: Array | None = None  # (c, 1) bool


class Balance:
    """The response to the probe and the cases, with its round-off still in it.

    As in `refine`, forces are accumulated, and the residual is the joints' imbalance.
    """

    def __init__(self, geometry: Geometry, stiffness: Array, actions: PlainActions) -> None:
        """`stiffness` is (1, members)."""
        self.geometry, self.stiffness, self.actions = geometry, stiffness, actions
        self.stiffest = most(stiffness)
        self.softest: Array = np.minimum.reduce(stiffness, -1, keepdims=True)
        self._flexibility = factorised(geometry, stiffness)
        reduced, free = geometry.reduced, geometry.layout.free
        transposed, settlements = reduced.swapaxes(-1, -2), actions.settlements

        imbalance = self.free_loads = times(actions.loads, free.T)
        if settlements is not None:
            locked = stiffness * (geometry.elongations(settlements) - actions.free_elongations)
            imbalance = imbalance - times(locked, reduced)
        first = self._flexibility(imbalance)
        self.forces: Array = stiffness * times(first, transposed)
        if settlements is not None:
            self.forces += locked
        cases = self.forces[CASES]  # the probe needs no more digits
        self.correction = self._flexibility(self.free_loads[CASES] - times(cases, reduced))
        cases += stiffness * times(self.correction, transposed)
        first[CASES] += self.correction

        self.displacements = times(first, free)
        self.stretch = self.elongations = self.forces / stiffness
        self.energy = dots(self.forces, self.stretch)  # twice that, as is every energy here
        if settlements is not None:
            self.displacements += settlements
        self.movement = peak(self.displacements)  # or the largest free elongation
        if actions.free_elongations is not None:
            self.elongations = self.stretch + actions.free_elongations
            self.movement = np.maximum(self.movement, peak(actions.free_elongations))
        self.largest_force = peak(self.forces)

    def respond(self, loads: Array) -> Array:
        """The displacements (c, nd) under other loads, without refinement."""
        free = self.geometry.layout.free
        return times(self._flexibility(times(loads, free.T)), free)
