"""The final numbers: zeros made exact as `round_off` does, then held against the deck."""

import numpy as np

from trusssolve.model import Array
from trusssolve.solver.accuracy.tolerances import (
    ACCURATE,
    CLEAR_OF_NOISE,
    EPSILON,
    INVISIBLE,
    MOVEMENT_ROUND_OFF,
    NOISE_MARGIN,
    SLIGHT,
    STACKED_CONTRAST,
    SUM_ROUND_OFF,
    TINY,
)
from trusssolve.solver.plain.arrays import Conditions, everywhere, most, peak, times
from trusssolve.solver.plain.balance import CASES, Balance


class Final:
    """The results of the c cases."""

    def __init__(self, state: Balance) -> None:
        self.state = state
        self._clearances: list[Array] = []
        geometry, layout = state.geometry, state.geometry.layout
        self.loads, self.movement = state.actions.loads[CASES], state.movement[CASES]
        load_sizes = abs(self.loads)
        self.load = most(load_sizes)
        self.whole_load: Array = np.add.reduce(load_sizes, -1, keepdims=True)
        self.largest: Array = np.maximum(state.largest_force[CASES], self.load)
        # Round-off in the elongations is a misfit, which stresses only a redundant truss.
        self.stress = EPSILON * state.stiffest * self.movement

        noise = geometry.force_noise * self.largest
        ceiling = self._force_ceiling(noise)
        doubt = ceiling + self.stress if layout.indeterminacy else ceiling
        self.forces = self._cleared(state.forces[CASES], ceiling, doubt)
        still = MOVEMENT_ROUND_OFF * self.movement
        self.displacements = self._cleared(state.displacements[CASES], still, still)
        self.elongations: Array = self.forces / state.stiffness
        if (free := state.actions.free_elongations) is not None:
            self.elongations += free[CASES]
            self.largest = np.maximum(peak(self.forces), self.load)

        sizes, needed = abs(self.forces), times(self.forces, geometry.compatibility) - self.loads
        reactions = times(needed, layout.held)
        if layout.springs.size:
            by_springs = self.forces[..., layout.elements.stop :] @ layout.springs
            reactions, needed = reactions - by_springs, needed - by_springs
        own_scale = times(sizes, geometry.gross) + load_sizes
        if layout.supports.axes is not None:
            own_scale = np.maximum(own_scale, times(own_scale, abs(layout.held)))
        noise = np.minimum(noise, INVISIBLE * own_scale)
        self.reactions = self._cleared(reactions, noise, noise)

        self._at_joints = times(sizes, layout.meets) + load_sizes
        self._imbalance = abs(self.reactions - needed)
        self._sums = abs(times(self.loads + self.reactions, geometry.resultants))
        gross = self.whole_load + np.add.reduce(abs(self.reactions), -1, keepdims=True)
        self._sums /= np.maximum(gross, self.largest) + TINY

    def residuals(self) -> Array:
        """(c, 1): those of `Equilibrium`."""
        return np.asarray(
            np.maximum(most(self._imbalance) / (self.largest + TINY), most(self._sums))
        )

    def is_certain(self) -> Conditions:
        state, geometry, least = self.state, self.state.geometry, ACCURATE * self.movement
        # Each step gains as many digits as the first, so this leaves the square of INVISIBLE.
        yield abs(state.correction) <= INVISIBLE * self.movement
        yield from self._clearances
        work = self.largest * self.movement
        if not everywhere(work > TINY):  # the energies that judge it must not underflow
            yield (work > TINY) | (self.largest == 0) | (self.movement == 0)
        # Each joint balances on its own scale, so no small force that it needs has been cleared.
        yield self._imbalance <= ACCURATE * self._at_joints
        yield self._sums <= SUM_ROUND_OFF
        yield abs(geometry.elongations(self.displacements) - self.elongations) <= least
        slip = times(self.displacements, geometry.layout.held)
        if (settlements := state.actions.settlements) is not None:
            slip -= settlements[CASES]
        yield abs(slip) <= least
        yield from self._is_insensitive(least)

    def _force_ceiling(self, noise: Array) -> Array:
        """(c, members): the most that counts as no force."""
        _, settlements, free, _ = self.state.actions
        if settlements is not None and free is not None:
            imposed = np.maximum(peak(free), peak(settlements))[CASES]
            noise = noise + NOISE_MARGIN * EPSILON * self.state.stiffest * imposed
        return np.asarray(np.minimum(noise, INVISIBLE * self.movement * self.state.stiffness))

    def _cleared(self, values: Array, noise: Array, doubt: Array) -> Array:
        """Each value must be well below the noise, and is then zero, or well above the doubt."""
        sizes = abs(values)
        is_zero = sizes <= noise / CLEAR_OF_NOISE
        self._clearances.append(is_zero | (sizes > CLEAR_OF_NOISE * doubt))
        return np.where(is_zero, 0.0, values)

    def _is_insensitive(self, least: Array) -> Conditions:
        """Round-off is harmless, by the bounds that `sensitivity` starts with."""
        softest, largest = self.state.softest, self.largest
        yield self.state.stiffest <= STACKED_CONTRAST * softest
        yield EPSILON * largest <= softest * least
        if self.state.actions.free_elongations is None:
            yield self.stress <= ACCURATE * largest
        else:
            telling = np.maximum(self.load, np.minimum(largest, SLIGHT * softest * self.movement))
            yield (self.stress <= ACCURATE * telling) | (largest == 0)
