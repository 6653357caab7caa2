"""Tell a step along the load path from a leap over a limit point onto another branch."""

import numpy as np

from trusssolve.analyses.nonlinear.kinematics import dot
from trusssolve.analyses.nonlinear.state import State
from trusssolve.analyses.nonlinear.tangent import Tangent
from trusssolve.analyses.nonlinear.truss import Truss
from trusssolve.model import largest
from trusssolve.solver.accuracy.tolerances import ACCURATE, MOST_BEND, MOST_TURN, ROUND_OFF

_QUIET_MEMBER = 0.1  # of the largest turn: the least that a member's own is taken to be


def is_continuous(start: Tangent, end: Tangent) -> bool:
    truss = start.truss
    if not truss.is_large or _only_pulls(truss, start.state, end.state):
        return True
    if truss.turn(end.state.displacements - start.state.displacements) > MOST_TURN:
        return False
    return _foresees(start, end.state) and _foresees(end, start.state)


def _only_pulls(truss: Truss, start: State, end: State) -> bool:
    """Whether no member is pushed, or softens, on the straight way between the two states.

    The energy is then convex, and has no second valley to leap to.
    """
    if truss.linkage or min(start.stiffness.min(), end.stiffness.min()) < 0:
        return False
    kinematics, count = truss.kinematics, truss.count
    spans = start.shape.cosines * start.shape.lengths[:, None]
    moved = kinematics.relative(end.displacements - start.displacements)
    nearest = np.clip(np.nan_to_num(-dot(spans, moved) / dot(moved, moved)), 0, 1)
    shortest = np.linalg.norm(spans + nearest[:, None] * moved, axis=1)
    dip = np.minimum(start.shape.lengths, end.shape.lengths) - shortest
    least = np.minimum(start.elastic_stretch, end.elastic_stretch)[:count] - dip
    is_pushed = least < -ROUND_OFF * start.shape.lengths
    return not (is_pushed & (truss.law.only[:count] <= 0)).any()


def _foresees(tangent: Tangent, other: State) -> bool:
    """Whether the change of shape that the tangent leaves out is a small part of the step.

    A kink in a member's law does not count, so members may yield or go slack within the step.
    """
    truss, state, kinematics = tangent.truss, tangent.state, tangent.truss.kinematics
    motion, cosines = other.displacements - state.displacements, state.shape.cosines
    along = kinematics.along(cosines, motion)
    unforeseen = other.measured.elongations - state.measured.elongations
    unforeseen -= state.measured.slope * along
    forces = state.measured.slope * (other.reply.forces - state.reply.stiffness * unforeseen)
    forces += state.reply.forces * state.measured.curvature * along
    resisted = kinematics.resistance(cosines, forces) + tangent.turning_forces(motion)
    missed = tangent.solve(other.loading.loads - resisted)
    turns, turn = kinematics.turns(motion), truss.turn(motion)
    allowed = MOST_BEND * (turns + _QUIET_MEMBER * largest(turns)) + ACCURATE
    return bool((kinematics.turns(missed) <= allowed).all()) and (
        truss.turn(missed) <= MOST_BEND * turn + ACCURATE
    )
