"""Whether linear theory holds, by the measures of `linearity` and `second_order` in `accuracy/`."""

from typing import Any, NamedTuple

import numpy as np

from trusssolve.model import Array
from trusssolve.solver.accuracy.tolerances import (
    BUCKLING_STEPS,
    CLEAR_OF_WARNING,
    FAR_FROM_BUCKLING,
    LARGE_ROTATION,
    LARGE_STRAIN,
    LEAST_STRAIN,
    MILD_CONTRAST,
    NEAR_BUCKLING,
    SECOND_ORDER,
    SURELY_LINEAR,
    TINY,
)
from trusssolve.solver.plain.arrays import (
    Conditions,
    by_variant,
    dots,
    everywhere,
    peak,
    squares,
    times,
)
from trusssolve.solver.plain.balance import CASES, PROBE, Balance
from trusssolve.solver.plain.certificate import Final
from trusssolve.solver.plain.geometry import Geometry, gathered

_STRAIN, _ROTATION = CLEAR_OF_WARNING * LARGE_STRAIN, CLEAR_OF_WARNING * LARGE_ROTATION
_CHANGE = CLEAR_OF_WARNING * SECOND_ORDER
_ONE_IN = 20  # variants: so few are quicker as a stack of their own than another step is for all


class _Motion(NamedTuple):
    """How displacements (c, nd) move each element's node j from its node i."""

    relative: Array  # (c, d, m)
    along: Array  # (c, m)
    turning: Array  # (c, m): the square of the part across

    @classmethod
    def of(cls, geometry: Geometry, displacements: Array, elongations: Array) -> "_Motion":
        relative = geometry.layout.relative(displacements)
        along = elongations[..., geometry.layout.elements]
        return cls(relative, along, squares(relative) - along * along)

    def picked(self, rows: tuple[Any, ...]) -> "_Motion":
        return _Motion(self.relative[(*rows, slice(None))], self.along[rows], self.turning[rows])

    def pulls(self, geometry: Geometry, tension: Array, forces: Array | float = 0.0) -> Array:
        """(c, nd): K_g times the motion, for a `tension` N/L; and Bᵀ times any `forces` (c, m)."""
        layout = geometry.layout
        axial = times(
            forces - tension * self.along, geometry.compatibility[..., layout.elements, :]
        )
        return np.asarray(axial + gathered(tension[..., None, :] * self.relative, layout.incidence))


def is_linear(state: Balance, final: Final) -> Conditions:
    geometry, layout = state.geometry, state.geometry.layout
    lengths = geometry.bar_lengths  # a spring may stretch and turn as it likes
    both = _Motion.of(geometry, state.displacements, state.elongations)
    motion = both.picked(CASES)
    yield abs(motion.along) <= _STRAIN * lengths
    if state.actions.free_elongations is not None:
        yield abs(state.stretch[CASES][..., layout.elements]) <= _STRAIN * lengths
    if layout.dimension == 1:
        return
    yield motion.turning <= (_ROTATION**2 - _STRAIN**2) * lengths * lengths
    if everywhere(layout.is_bar):
        yield final.movement <= _ROTATION * geometry.size
    tension = final.forces[..., layout.elements] / geometry.lengths
    yield _changes_little(state, final, motion, tension)
    yield _is_far_from_buckling(state, tension, both.picked(PROBE))


def _changes_little(state: Balance, final: Final, motion: _Motion, tension: Array) -> Array:
    """(c, 1) bool: whether balancing the joints where they have moved to would."""
    geometry, elements = state.geometry, state.geometry.layout.elements
    axial, lengthening = state.stiffness[..., elements], motion.turning / (2 * geometry.lengths)
    locked = axial * lengthening
    energy = dots(abs(tension), motion.turning) + dots(locked, lengthening) / SECOND_ORDER
    is_slight: Array = energy <= CLEAR_OF_WARNING * SURELY_LINEAR * state.energy[CASES]
    if everywhere(is_slight):
        return is_slight

    moved = state.respond(-motion.pulls(geometry, tension, locked))
    forces = state.stiffness * geometry.elongations(moved)
    forces[..., elements] += locked
    added = peak(forces)
    is_small = added <= _CHANGE * final.largest
    if not everywhere(is_small):
        unfelt = LEAST_STRAIN * (axial * geometry.lengths).min(axis=-1, keepdims=True)
        is_small |= added <= CLEAR_OF_WARNING * unfelt
    return np.asarray(is_slight | (is_small & (peak(moved) <= _CHANGE * final.movement)))


def _is_far_from_buckling(state: Balance, tension: Array, probe: _Motion) -> Array:
    """(1, 1) bool, by the same steps of inverse iteration, from the same sway."""
    geometry, pushing = state.geometry, np.maximum(-tension, 0)
    motion, energy = _sway(state, probe)
    is_far = dots(pushing, motion.turning) <= CLEAR_OF_WARNING * FAR_FROM_BUCKLING * energy
    if everywhere(is_far):
        return is_far
    is_far = by_variant(is_far)
    if np.count_nonzero(~is_far) <= is_far.size // _ONE_IN:
        return is_far
    for _ in range(BUCKLING_STEPS):
        loads = motion.pulls(geometry, pushing)
        loads /= peak(loads) + TINY
        shapes = state.respond(loads)
        motion = _Motion.of(geometry, shapes, geometry.elongations(shapes))
        share = -dots(tension, motion.turning) / (dots(loads, shapes) + TINY)
        is_far |= by_variant(abs(share) <= _CHANGE / 2)
        if everywhere(is_far):
            break
    return np.asarray(is_far | by_variant(share <= CLEAR_OF_WARNING * NEAR_BUCKLING))


def _sway(state: Balance, probe: _Motion) -> tuple[_Motion, Array]:
    """The probe's motion, and its energy (1, 1)."""
    geometry, energy = state.geometry, state.energy[PROBE]
    if geometry.layout.indeterminacy:
        return probe, energy
    # Where `suits_statics`, it is the sway of equal members, which stretch by their forces.
    by_statics = state.stiffest > MILD_CONTRAST * state.softest
    by_statics |= state.actions.settlements is not None
    if not np.count_nonzero(by_statics):
        return probe, energy
    forces = state.forces[PROBE]
    equal = state.respond(times(state.stiffness * forces, geometry.compatibility))
    sway = np.where(by_statics, equal, state.displacements[PROBE])
    energy = np.where(by_statics, state.softest * dots(forces, forces), energy)
    return _Motion.of(geometry, sway, geometry.elongations(sway)), energy
