"""From a balanced state to the numbers that are shown, without their round-off."""

import numpy as np

from trusssolve.analyses.nonlinear.holding import released
from trusssolve.analyses.nonlinear.state import State
from trusssolve.analyses.nonlinear.tangent import Tangent
from trusssolve.analyses.nonlinear.truss import Truss
from trusssolve.model import Array, Supports, given, largest
from trusssolve.solution import NonlinearState, Response
from trusssolve.solver.accuracy.round_off import cleared
from trusssolve.solver.accuracy.tolerances import DOUBTFUL, MOVEMENT_ROUND_OFF, ROUND_OFF
from trusssolve.solver.partition import held_part

_REFINEMENTS = 2
_NEARLY_BACK = 0.01  # of the movement: its cube is the load that is left


def at_rest_if_unloaded(tangent: Tangent, start: State) -> Tangent:
    """A cable that straightens as its load goes is only ever approached by Newton's method."""
    truss, state = tangent.truss, tangent.state
    if not truss.is_large or not 0 < state.force < DOUBTFUL * start.force:
        return tangent
    drawn = truss.placed(0 * state.displacements, state.loading)
    if drawn is None or largest(drawn - state.displacements) > _NEARLY_BACK * start.movement:
        return tangent
    rest = truss.state(drawn, state.loading, state.reply.history, state.offsets)
    return tangent if rest.force else Tangent(truss, rest)


def refined(tangent: Tangent) -> State:
    """Correct the forces themselves, as a stiff member's is known less well from its ends."""
    truss, state, kinematics = tangent.truss, tangent.state, tangent.truss.kinematics
    for _ in range(_REFINEMENTS):
        motion = tangent.solve(state.excess)
        if largest(motion) > DOUBTFUL * state.movement:  # round-off, acting on a loose joint
            break
        displacements = state.displacements + motion
        forces = state.forces + tangent.along * kinematics.along(state.shape.cosines, motion)
        forces[truss.law.only * forces < 0] = 0.0
        shape = kinematics.shape(displacements)
        excess = state.loading.loads - kinematics.resistance(shape.cosines, forces)
        state = state._replace(
            displacements=displacements, shape=shape, forces=forces, excess=excess
        )
    return state


def response_of(truss: Truss, state: State, start: State) -> Response:
    """Round-off is judged beside the `start` too, since unloading may leave nothing else."""
    movement = max(state.movement, start.movement, truss.linkage.size / 100 if truss.linkage else 0)
    force = max(state.force, start.force)
    noise = ROUND_OFF * force + MOVEMENT_ROUND_OFF * truss.law.stiffness.min() * movement / 10
    supports = truss.case.supports
    reactions = held_part(truss.freedoms(state).reactions(-state.excess), supports)
    reactions += truss.kinematics.ground_forces(state.forces)
    displacements = cleared(state.displacements, MOVEMENT_ROUND_OFF * movement)
    elongations = truss.kinematics.shape(displacements).elongations[: truss.count]
    unknown = 0.0 if given(truss.structure.axial).all() else np.nan
    return Response(
        displacements + unknown,
        cleared(reactions, noise),
        cleared(state.forces[: truss.count], noise),
        cleared(elongations, MOVEMENT_ROUND_OFF * movement) + unknown,
        state.loading.loads,
    )


def nonlinear_state(truss: Truss, state: State, response: Response) -> NonlinearState:
    law, count, lengths = truss.law, truss.count, truss.model.lengths
    is_slack, (plastic, flow) = truss.is_slack(state), state.reply.history
    slope, curvature = state.measured.slope[:count], state.measured.curvature[:count]
    pulls, elastic = response.forces / slope, law.stiffness[:count]
    return NonlinearState(
        is_slack=is_slack[:count],
        has_yielded=(flow > truss.margin(state))[:count],
        strains=(pulls / elastic + plastic[:count]) / lengths,
        plastic_strains=plastic[:count] / lengths,
        stiffness=state.stiffness[:count],
        elastic_stiffness=~is_slack[:count] * elastic * slope**2 + pulls * curvature,
        lifted=_lifted(truss, state),
        supports=acting_supports(truss, state, truss.structure.supports),
        points=truss.points(state),
        strain=truss.case.strain,
    )


def acting_supports(truss: Truss, state: State, holds: Supports) -> Supports:
    """`holds`, without the supports and springs that have let go."""
    ground, springs = truss.grounded, holds.springs.copy()
    gone = truss.is_slack(state)[truss.count :] & ~ground.is_contact
    springs[ground.nodes[gone], ground.directions[gone].argmax(axis=1)] = 0
    holds = released(holds, truss.case.supports, _lifted(truss, state))
    return holds._replace(springs=springs, only=None)


def _lifted(truss: Truss, state: State) -> Array:
    ground, gone = truss.grounded, truss.is_slack(state)[truss.count :]
    lifted = np.zeros(state.displacements.shape, bool)
    lifted[ground.nodes[gone], ground.axes[gone]] = True
    return lifted
