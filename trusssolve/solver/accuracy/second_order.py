"""How much it would change the results to balance the joints where they have moved to.

A member that turns by the movement v of one end across it has two effects that linear theory drops.
Its force N pushes sideways by N v / L, which is the geometric stiffness, and it gets longer by
v² / 2L. The forces on a rigid body turn with it likewise. Solving for these as loads and misfits
gives the second-order correction.
"""

from __future__ import annotations

from itertools import compress
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from trusssolve.model import Array
from trusssolve.solver.accuracy.actions import Actions, State
from trusssolve.solver.accuracy.balance import FEW_STEPS, ByStiffness
from trusssolve.solver.accuracy.tolerances import (
    BUCKLING_STEPS,
    FAR_FROM_BUCKLING,
    LEAST_STRAIN,
    SECOND_ORDER,
    SURELY_LINEAR,
    TINY,
)
from trusssolve.solver.structure import Structure, row_max

if TYPE_CHECKING:
    from trusssolve.solver.block_matrix import BlockMatrix

_MOST_TIED = 1000  # nodes; the forces between more rigid bodies are too slow to find for a warning


class SecondOrder(NamedTuple):
    change: Array  # (c,) of the displacements or forces, relative to the largest
    buckling: Array  # (c,) at least this share of the load that buckles the truss as a whole

    @classmethod
    def none(cls, count: int) -> SecondOrder:
        return cls(np.zeros(count), np.zeros(count))


class _Turning(NamedTuple):
    """The geometric stiffness K_g of each case."""

    tension: Array  # (c, m) N / L
    bodies: list[list[BlockMatrix]]  # of each case; empty without rigid bodies

    def picked(self, chosen: Array) -> _Turning:
        return _Turning(self.tension[chosen], list(compress(self.bodies, chosen)))

    def sideways(self, structure: Structure, motions: Array, across: Array) -> Actions:
        """The loads -K_g v, for motions v and their parts `across` the elements."""
        actions = Actions.none(structure, len(motions))
        pushes = self.tension[:, :, None] * across
        for loads, own in zip(actions.loads, pushes, strict=True):
            loads[:] = structure.gathered(own, -own)
        for loads, motion, bodies in zip(actions.loads, motions, self.bodies, strict=False):
            loads -= sum(body.times(motion[None])[0] for body in bodies)
        return actions


def second_order(method: ByStiffness, actions: Actions, state: State, sway: Array) -> SecondOrder:
    """`sway` (n, d) is the response to any load, in which the softest ways to move stand out."""
    structure, effects = method.structure, SecondOrder.none(len(state.forces))
    if structure.dimension == 1 or np.isnan(structure.contrast):
        return effects
    tension = state.forces[:, : structure.element_count] / structure.lengths  # N / L
    turning = _Turning(tension, _bodies(structure, actions, state))
    if (chosen := _may_change(structure, tension, state) | bool(turning.bodies)).any():
        own = turning.picked(chosen), actions.picked(chosen), state.picked(chosen)
        change = _change(method, *own, steps=1)
        if not (change < SECOND_ORDER / 2).all():  # one step may be far out
            change = _change(method, *own, steps=FEW_STEPS)
        effects.change[chosen] = change
    softening = np.maximum(-tension, 0) @ _squares(structure.across(sway[None]))[0]
    # By statics, the sway is that of equal members, so the true ones are at least this stiff.
    least_ratio = (structure.stiffness / method.factorised.stiffness).min()
    energy = least_ratio * _energy(method.factorised, sway[None])
    if (chosen := (softening > FAR_FROM_BUCKLING * energy) | bool(turning.bodies)).any():
        effects.buckling[chosen] = _buckling(method, turning.picked(chosen), sway)
    return effects


def _bodies(structure: Structure, actions: Actions, state: State) -> list[list[BlockMatrix]]:
    if not (structure.freedoms and structure.freedoms.model.rigid):
        return []
    if structure.tied.sum() > _MOST_TIED:
        return []
    from trusssolve.solver.constraints.linkage import Linkage

    linkage = Linkage(structure.freedoms.model, structure.supports)
    unbalanced = actions.loads - structure.resistance(state.forces)
    return [list(linkage.stiffness(0 * loads, loads)) for loads in unbalanced]


def _may_change(structure: Structure, tension: Array, state: State) -> Array:
    """Whether either effect has more than a trace of the members' elastic energy."""
    turning = _squares(structure.across(state.displacements))
    geometric = np.einsum("cm,cm->c", np.abs(tension), turning)
    lengthening = (turning / (2 * structure.lengths)) ** 2 @ structure.axial
    elastic = state.forces**2 @ (1 / structure.stiffness)
    return np.asarray(geometric + lengthening / SECOND_ORDER > SURELY_LINEAR * elastic)


def _change(
    method: ByStiffness, turning: _Turning, actions: Actions, state: State, steps: int
) -> Array:
    structure = method.structure
    across = structure.across(state.displacements)
    dropped = turning.sideways(structure, state.displacements, across)
    dropped.free_elongations[:, : structure.element_count] -= _squares(across) / (
        2 * structure.lengths
    )
    correction = method.respond(dropped, steps)
    added = row_max(correction.forces)
    added *= added > LEAST_STRAIN * (structure.axial * structure.lengths).min(initial=np.inf)
    force = np.maximum(row_max(state.forces), row_max(actions.loads))
    movement = np.maximum(row_max(state.displacements), row_max(actions.free_elongations))
    moved = row_max(correction.displacements) / (movement + TINY)
    return np.asarray(np.maximum(added / np.maximum(force, added + TINY), moved))


def _buckling(method: ByStiffness, turning: _Turning, sway: Array) -> Array:
    """Rayleigh's quotient of the geometric stiffness over the elastic, which never overstates."""
    structure, shapes = method.structure, np.repeat(sway[None], len(turning.tension), axis=0)
    pushing = turning._replace(tension=np.minimum(turning.tension, 0))
    across = structure.across(shapes)
    for _ in range(BUCKLING_STEPS):
        shapes = method.respond(pushing.sideways(structure, shapes, across), 1).displacements
        shapes /= row_max(shapes)[:, None, None] + TINY
        across = structure.across(shapes)
        pushes = turning.sideways(structure, shapes, across).loads
        softening = np.einsum("cnd,cnd->c", pushes, shapes)
        share = softening / (_energy(structure, shapes) + TINY)
        if (np.abs(share) < SECOND_ORDER / 2).all():
            break
    return np.asarray(share)


def _energy(structure: Structure, displacements: Array) -> Array:
    return np.asarray(structure.elongations(displacements) ** 2 @ structure.stiffness)


def _squares(vectors: Array) -> Array:
    return np.asarray(np.einsum("cmd,cmd->cm", vectors, vectors))
