"""A stack's final numbers: zeros made exact as `round_off` does, then held against the deck."""

from typing import NamedTuple

import numpy as np

from trusssolve.model import Array
from trusssolve.solver.accuracy.tolerances import (
    ACCURATE,
    CLEAR_OF_NOISE,
    EPSILON,
    INVISIBLE,
    MOVEMENT_ROUND_OFF,
    NOISE_MARGIN,
    ROUND_OFF,
    SLIGHT,
    STACKED_CONTRAST,
)
from trusssolve.solver.stacked.balance import StackState
from trusssolve.solver.stacked.geometry import peak, times


class Final(NamedTuple):
    displacements: Array  # (v, c, nd)
    reactions: Array  # (v, c, nd)
    forces: Array  # (v, c, members)
    elongations: Array  # (v, c, members)
    largest_force: Array  # (v, c), of the members and the loads
    is_certain: Array  # (v,) bool


def certified(state: StackState) -> Final:
    geometry, layout, stiffness = state.geometry, state.geometry.layout, state.stiffness
    _, settlements, free = state.actions
    loads, movement = state.actions.loads[:, 1:], state.movement[:, 1:, None]
    load_sizes, stiffest = np.abs(loads), stiffness.max(axis=2, keepdims=True)
    load = load_sizes.max(axis=2, keepdims=True)
    largest = np.maximum(peak(state.forces[:, 1:])[..., None], load)

    noise = np.minimum(np.maximum(8 * geometry.direction_noise, ROUND_OFF), ACCURATE)[..., None]
    noise = ceiling = noise * largest
    if free is not None and settlements is not None:
        imposed = np.maximum(peak(free), peak(settlements))[..., None]
        ceiling = noise + NOISE_MARGIN * EPSILON * stiffest * imposed
    # Round-off in the elongations is a misfit, which stresses only a redundant truss.
    stress = EPSILON * stiffest * movement * bool(layout.structure.indeterminacy)
    ceiling = np.minimum(ceiling, INVISIBLE * movement * stiffness)
    forces, is_certain = _cleared(state.forces[:, 1:], ceiling, stress)
    displacements, is_clear = _cleared(state.displacements[:, 1:], MOVEMENT_ROUND_OFF * movement)
    is_certain &= is_clear

    sizes, needed = np.abs(forces), times(forces, geometry.compatibility) - loads
    by_springs = forces[..., layout.elements.stop :] @ layout.springs if layout.springs.size else 0
    own_scale = times(sizes, geometry.gross) + load_sizes
    reactions, is_clear = _cleared(
        times(needed, layout.held) - by_springs, np.minimum(noise, INVISIBLE * own_scale)
    )
    is_certain &= is_clear

    # Each joint balances on its own scale, so no small force that it needs has been cleared.
    at_joints = times(sizes, layout.meets) + load_sizes
    is_certain &= _all(np.abs(reactions + by_springs - needed) <= ACCURATE * at_joints)
    elongations = forces / stiffness if free is None else forces / stiffness + free
    gaps = geometry.elongations(displacements) - elongations
    is_certain &= _all(np.abs(gaps) <= ACCURATE * movement)
    slip = times(displacements, layout.held) - (0 if settlements is None else settlements)
    is_certain &= _all(np.abs(slip) <= ACCURATE * movement)

    largest = np.maximum(sizes.max(axis=2, keepdims=True), load)
    is_certain &= state.has_converged & _is_insensitive(state, stiffest, largest, load)
    return Final(displacements, reactions, forces, elongations, largest[..., 0], is_certain)


def _cleared(values: Array, noise: Array, error: Array | float = 0.0) -> tuple[Array, Array]:
    """Without what is noise; and (v,) whether every value is well to one side of that line."""
    sizes = np.abs(values)
    is_zero = sizes <= noise / CLEAR_OF_NOISE
    is_real = sizes > CLEAR_OF_NOISE * (noise + error)
    return np.where(is_zero, 0.0, values), _all(is_zero | is_real)


def _is_insensitive(state: StackState, stiffest: Array, largest: Array, load: Array) -> Array:
    """(v,) bool: whether round-off is harmless, by the bounds that `sensitivity` starts with."""
    softest, movement = state.stiffness.min(axis=2, keepdims=True), state.movement[:, 1:, None]
    telling = largest
    if state.actions.free_elongations is not None:
        telling = np.maximum(load, np.minimum(largest, SLIGHT * softest * movement))
    return _all(
        ((EPSILON * stiffest * movement <= ACCURATE * telling) | (largest == 0))
        & (EPSILON * largest <= ACCURATE * softest * movement)
        & (stiffest <= STACKED_CONTRAST * softest)
    )


def _all(conditions: Array) -> Array:
    return np.asarray(conditions.all(axis=(1, 2)))
