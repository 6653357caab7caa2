"""Find the joints that could stand elsewhere under the same forces."""

import numpy as np

from trusssolve.analyses.nonlinear.tangent import Tangent
from trusssolve.model import Array, largest
from trusssolve.solver.accuracy.tolerances import DOUBTFUL, SURELY_MOVING, TINY
from trusssolve.solver.structure import pseudo_random, row_max

_MOST_ROUNDS = 12  # of guessing which members a motion tightens


def loose_nodes(tangent: Tangent) -> Array:
    """(n,) bool: those that some small motion, which changes no force, would move.

    A one-way member that is only just taut stops such a motion one way, so both ways are tried.
    """
    truss, state = tangent.truss, tangent.state
    is_just_taut = (truss.law.only != 0) & (np.abs(state.elastic_stretch) <= truss.margin(state))
    probe = pseudo_random(*state.displacements.shape)
    if is_just_taut.any():
        return np.asarray(
            _one_way(tangent, probe, is_just_taut) | _one_way(tangent, -probe, is_just_taut)
        )
    if truss.is_large or not state.reply.stiffness.all():
        return _moved(tangent, tangent.solve(probe), probe)
    return np.zeros(len(probe), bool)


def _one_way(tangent: Tangent, probe: Array, is_just_taut: Array) -> Array:
    truss, state = tangent.truss, tangent.state
    acts = np.zeros(len(is_just_taut), bool)
    for _ in range(_MOST_ROUNDS):
        stiffness = np.where(is_just_taut, acts * truss.law.stiffness, state.reply.stiffness)
        trial = tangent.with_stiffness(stiffness)
        motion = trial.solve(probe)
        tightening = truss.law.only * truss.kinematics.along(state.shape.cosines, motion)
        least = np.where(acts, 0.0, DOUBTFUL * largest(motion))
        before, acts = acts, is_just_taut & (tightening > least)
        moved = _moved(trial, motion, probe)
        if np.array_equal(before, acts) or (moved.any() and not (acts & ~before).any()):
            return moved
    return np.zeros(len(probe), bool)


def _moved(tangent: Tangent, motion: Array, probe: Array) -> Array:
    moves = row_max(motion) > SURELY_MOVING * largest(motion) + TINY
    return np.asarray(moves & tangent.is_limp(motion, probe))
