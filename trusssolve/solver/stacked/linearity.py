"""Pick out the variants for which linear theory holds, by the measures of `accuracy/`.

`linearity` and `second_order` there explain them.
"""

import numpy as np

from trusssolve.model import Array
from trusssolve.solver.accuracy.second_order import BUCKLING_STEPS
from trusssolve.solver.accuracy.tolerances import (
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
from trusssolve.solver.stacked.balance import StackState
from trusssolve.solver.stacked.certificate import Final
from trusssolve.solver.stacked.geometry import dots, gathered, peak, squares, times


def is_linear(state: StackState, final: Final, has_only_loads: Array) -> Array:
    """(v,) bool. `has_only_loads` is (c,)."""
    geometry, layout = state.geometry, state.geometry.layout
    per_bar = layout.is_bar / geometry.lengths  # a spring may stretch and turn as it likes
    stretch = np.abs(final.elongations)
    if state.actions.free_elongations is not None:
        stretch = np.maximum(stretch, np.abs(final.forces / state.stiffness))
    strains = stretch[..., layout.elements] * per_bar
    holds = strains.max(axis=2) <= CLEAR_OF_WARNING * LARGE_STRAIN
    if layout.model.dimension == 1:
        return np.asarray(holds.all(axis=1))

    across = geometry.across(final.displacements)
    turning, most = squares(across), CLEAR_OF_WARNING * LARGE_ROTATION
    holds &= (turning * per_bar**2 + strains**2).max(axis=2) <= most**2
    if layout.is_bar.all():
        holds &= state.movement[:, 1:] <= most * geometry.size
    tension = final.forces[..., layout.elements] / geometry.lengths
    holds &= _changes_little(state, final, tension, across, turning)
    return np.asarray(holds.all(axis=1) & _is_far_from_buckling(state, tension, has_only_loads))


def _changes_little(
    state: StackState, final: Final, tension: Array, across: Array, turning: Array
) -> Array:
    """(v, c) bool: whether balancing the joints where they have moved to would."""
    geometry, layout = state.geometry, state.geometry.layout
    axial, lengthening = state.stiffness[..., layout.elements], turning / (2 * geometry.lengths)
    locked = axial * lengthening
    energy = dots(np.abs(tension), turning) + dots(locked, lengthening) / SECOND_ORDER
    elastic = dots(final.forces, final.forces / state.stiffness)
    is_slight: Array = energy <= CLEAR_OF_WARNING * SURELY_LINEAR * elastic
    if is_slight.all():
        return is_slight

    pulls = tension[:, :, None] * across + locked[:, :, None] * geometry.cosines
    moved = state.respond(-gathered(pulls, layout.incidence))
    forces = state.stiffness * geometry.elongations(moved)
    forces[..., layout.elements] += locked
    unfelt = LEAST_STRAIN * (axial * geometry.lengths).min(axis=2)
    most = np.maximum(SECOND_ORDER * final.largest_force, unfelt)
    is_small = peak(forces) <= CLEAR_OF_WARNING * most
    is_small &= peak(moved) <= CLEAR_OF_WARNING * SECOND_ORDER * state.movement[:, 1:]
    return np.asarray(is_slight | is_small)


def _is_far_from_buckling(state: StackState, tension: Array, has_only_loads: Array) -> Array:
    """(v,) bool, by the same steps of inverse iteration, from the same sway."""
    geometry, pushing = state.geometry, np.maximum(-tension, 0)
    sway, energy = _sway(state, has_only_loads)
    across = geometry.across(sway)
    softening = dots(pushing, squares(across))
    is_far = np.asarray((softening <= CLEAR_OF_WARNING * FAR_FROM_BUCKLING * energy).all(axis=1))
    for _ in range(BUCKLING_STEPS):
        if is_far.all():
            return is_far
        loads = gathered(pushing[:, :, None] * across, geometry.layout.incidence)
        loads /= peak(loads)[..., None] + TINY
        shapes = state.respond(loads)
        across = geometry.across(shapes)
        share = -dots(tension, squares(across)) / (dots(loads, shapes) + TINY)
        is_far |= peak(share) <= CLEAR_OF_WARNING * SECOND_ORDER / 2
    return np.asarray(is_far | (share.max(axis=1) <= CLEAR_OF_WARNING * NEAR_BUCKLING))


def _sway(state: StackState, has_only_loads: Array) -> tuple[Array, Array]:
    """The probe's displacements (v, 1, nd), and their energy (v, 1)."""
    forces, stiffness, sway = state.forces[:, :1], state.stiffness, state.displacements[:, :1]
    energy = dots(forces, forces / stiffness)
    if state.geometry.layout.structure.indeterminacy:
        return sway, energy
    # Where `suits_statics`, it is the sway of equal members, which stretch by their forces.
    softest = stiffness.min(axis=2)
    by_statics = (stiffness.max(axis=2) > MILD_CONTRAST * softest) | ~has_only_loads.all()
    if by_statics.any():
        equal = state.respond(times(stiffness * forces, state.geometry.compatibility))
        sway = np.where(by_statics[..., None], equal, sway)
        energy = np.where(by_statics, softest * dots(forces, forces), energy)
    return sway, energy
