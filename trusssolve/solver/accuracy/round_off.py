"""Make exactly zero what is zero but for round-off, so that a zero-force member says so.

A small value may be real, beside a huge one elsewhere. So a force goes only if the joints at its
ends balance without it, on their own scale.
"""

import numpy as np

from trusssolve.model import Array, Supports
from trusssolve.solution import Response
from trusssolve.solver.accuracy.actions import Actions, State
from trusssolve.solver.accuracy.tolerances import (
    ACCURATE,
    INVISIBLE,
    MOVEMENT_ROUND_OFF,
    ROUND_OFF,
    SLIGHT,
)
from trusssolve.solver.partition import free_part, held_projectors
from trusssolve.solver.recovery import reactions_to
from trusssolve.solver.structure import Structure, row_max

_MOST_ROUNDS = 30  # each follows a small, real force one member further


def force_noise(structure: Structure, forces: Array, loads: Array) -> float:
    """The most that round-off leaves of a zero. Far from the origin, coordinates are coarser."""
    relative = min(max(8 * structure.direction_noise.max(initial=0), ROUND_OFF), ACCURATE)
    return float(relative * max(np.abs(forces).max(initial=0), np.abs(loads).max()))


def telling_force(stiffness: Array, forces: Array, loads: Array, movement: float) -> float:
    """The force to set errors against, as a heated rigid bar can make the largest absurd."""
    largest, load = np.abs(forces).max(initial=0), np.abs(loads).max()
    softest = stiffness.min() if len(stiffness) else 0.0
    return float(max(load, np.fmin(largest, SLIGHT * softest * movement)))


def without_idle_forces(
    structure: Structure, forces: Array, loads: Array, is_small: Array
) -> Array:
    """The forces (members,), with zero for those of the small ones that no joint needs."""
    idle, tied = is_small & (forces != 0), structure.tied
    for _ in range(_MOST_ROUNDS):
        if not idle.any():
            break
        kept = np.where(idle, 0.0, forces)
        imbalance = structure.unbalanced(loads - structure.resistance(kept[None]))[0]
        scale = row_max(free_part(np.abs(loads), structure.supports))
        scale += row_max(structure.gross_pull(kept))
        scale[tied] = scale[tied].sum()  # the constraints join them into one
        is_off = row_max(imbalance) > INVISIBLE * scale
        is_off[tied] = is_off[tied].any()
        needed = idle & structure.at_either_end(is_off)
        if not needed.any():
            return kept
        idle &= ~needed
    return forces


def response_of(structure: Structure, supports: Supports, case: Actions, state: State) -> Response:
    """`supports` are the deck's own: what is held only for the solver's sake has no reaction."""
    count, forces, loads = structure.element_count, state.forces, case.loads
    own_scale = INVISIBLE * (structure.gross_pull(forces) + np.abs(loads))
    if supports.axes is not None:  # an inclined support turns round-off from one axis to another
        turned = np.einsum("nab,nb->na", np.abs(held_projectors(supports)), own_scale)
        own_scale = np.maximum(own_scale, turned)
    own_scale[structure.tied] = own_scale[structure.tied].sum()
    noise = np.minimum(force_noise(structure, forces, loads), own_scale)
    free = case.free_elongations[:count]
    movement = max(np.abs(state.displacements).max(), np.abs(free).max(initial=0))
    return Response(
        cleared(state.displacements, MOVEMENT_ROUND_OFF * movement),
        cleared(reactions_to(structure, supports, forces, loads), noise),
        forces[:count],
        cleared(forces[:count] / structure.axial + free, ROUND_OFF * np.abs(free)),
        loads,
    )


def cleared(values: Array, noise: float | Array) -> Array:
    return np.where(np.abs(values) <= noise, 0.0, values)
