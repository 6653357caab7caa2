"""The last step of every analysis: hold the final numbers against the deck.

It takes nothing from the solver but the results, so that no shortcut on the way can bypass it. The
four conditions have only one solution, up to a mechanism.
"""

from typing import NamedTuple

import numpy as np

from trusssolve.model import MOMENT_PLANES, Array, LoadCase, Model, Supports
from trusssolve.solution import Equilibrium, Response
from trusssolve.solver.accuracy.round_off import cleared, telling_force
from trusssolve.solver.accuracy.tolerances import SUM_ROUND_OFF, TINY
from trusssolve.solver.elements import axial_stiffness
from trusssolve.solver.loads import free_elongations, joint_loads
from trusssolve.solver.partition import free_part, held_part
from trusssolve.solver.structure import row_max


class Certificate(NamedTuple):
    """By how much each condition is missed, relative to the forces or the movements."""

    joints: float  # each is in equilibrium
    compatibility: float  # the elongations are the displacements', which meet the constraints
    law: float  # and those of the forces, with heat and misfit
    supports: float  # each holds what it holds, and pushes only that way
    equilibrium: Equilibrium

    @property
    def worst(self) -> float:
        """NaN if any condition is."""
        return float(np.max([*self[:4], self.equilibrium.residual]))


def certify(
    model: Model, case: LoadCase, response: Response, *, on_supports: bool = True
) -> Certificate:
    """A sum of cases on different supports is not `on_supports` of its own."""
    displacements, reactions, forces, elongations, _ = response
    loads = joint_loads(model, case, model.lengths)
    free = free_elongations(model, case, model.lengths)
    stiffness = axial_stiffness(model, model.lengths)
    movement = max(np.abs(displacements).max(), np.abs(free).max(initial=0)) + TINY
    pulls, busiest = _pulls(model, forces)
    scale = np.maximum(busiest, telling_force(stiffness, forces, loads, movement)) + TINY
    unbalanced, external, gap = loads + reactions + pulls, loads, 0.0
    if model.is_constrained:
        from trusssolve.solver.constraints import conditions

        unbalanced, ties, scale = conditions.with_tie_forces(model, unbalanced, scale)
        gap = max(
            conditions.equation_gap(model, displacements),
            conditions.rigid_gap(model, displacements),
        )
        external = loads + ties if model.equations else loads  # a rigid body's own forces cancel
    imbalance = row_max(unbalanced)
    joints = (imbalance / scale).max()
    equilibrium = _equilibrium(model, external, response, imbalance)
    if np.isnan(stiffness).any():  # then there are no displacements
        held = _reaction_error(case.supports, reactions * (case.supports.springs == 0), scale)
        return Certificate(joints, 0.0, 0.0, held * on_supports, equilibrium)
    start, end = displacements.take(model.connectivity.T, axis=0)
    stretch = np.einsum("md,md->m", end - start, model.cosines)
    return Certificate(
        joints,
        compatibility=max(np.abs(stretch - elongations).max(initial=0), gap) / movement,
        law=np.abs(forces / stiffness + free - elongations).max(initial=0) / movement,
        supports=_support_error(case, response, scale, movement) if on_supports else 0.0,
        equilibrium=equilibrium,
    )


def _pulls(model: Model, forces: Array) -> tuple[Array, Array]:
    """What the elements apply to each joint (n, d), and the sum (n,) of their forces' sizes."""
    count, ends = len(model.nodes), model.connectivity.ravel()
    signed = (forces[:, None] * (1, -1)).ravel()
    pulls = [np.bincount(ends, signed * axis.repeat(2), count) for axis in model.cosines.T]
    return np.array(pulls).T, np.bincount(ends, np.abs(signed), count)


def _support_error(case: LoadCase, response: Response, scale: Array, movement: float) -> float:
    supports = case.supports
    slip = response.displacements - (0 if case.settlements is None else case.settlements)
    unexplained = response.reactions + supports.springs * slip
    pushing = _reaction_error(supports, unexplained, scale + row_max(supports.springs) * movement)
    return max(pushing, np.abs(held_part(slip, supports)).max() / movement)


def _reaction_error(supports: Supports, reactions: Array, scale: Array) -> float:
    return float((row_max(free_part(reactions, supports)) / scale).max())


def _equilibrium(model: Model, loads: Array, response: Response, imbalance: Array) -> Equilibrium:
    """Each joint's balance, then ΣF and ΣM of the whole from its loads and reactions alone."""
    external, arms = loads + response.reactions, model.coordinates - model.coordinates[0]
    force, twist = external.sum(axis=0), arms.T @ external
    moment = np.array([twist[a, b] - twist[b, a] for a, b in MOMENT_PLANES[model.dimension]])
    carried = response.forces if len(response.forces) else response.reactions
    largest = max(np.abs(carried).max(), np.abs(loads).max()) + TINY
    gross = max(largest, np.abs(loads).sum() + np.abs(response.reactions).sum())
    lever = gross * np.abs(arms).max() + TINY
    residuals = (
        imbalance.max() / largest,
        np.abs(force).max() / gross,
        np.abs(moment).max(initial=0) / lever,
    )
    return Equilibrium(
        float(max(residuals)),
        cleared(force, SUM_ROUND_OFF * gross),
        cleared(moment, SUM_ROUND_OFF * lever),
    )
