"""Say why a path can be followed no further."""

from typing import NamedTuple

import numpy as np

from trusssolve.analyses.nonlinear.arc_length import corrected
from trusssolve.analyses.nonlinear.stepping import Station, Stepper
from trusssolve.analyses.nonlinear.tangent import Tangent
from trusssolve.model import Array, labels_at, largest
from trusssolve.solver.accuracy.tolerances import ROUND_OFF, SURELY_MOVING, TINY
from trusssolve.solver.structure import pseudo_random, row_max
from trusssolve.support.wording import named

_BEYOND = 1e-5  # of the factor: a thousand least steps past the limit
_NEARBY = 0.01  # of the displacement so far, which a balance that little beyond may add
_LEADING = 0.5  # of the largest movement: the nodes that a message names


class Limit(NamedTuple):
    kind: str  # "collapse", "limit point" or "bifurcation"
    motion: Array  # (n, d) how the truss gives way, with a largest movement of 1
    nodes: list[str]
    reason: str


def limit_of(stepper: Stepper) -> Limit:
    truss, state = stepper.truss, stepper.tangent.state
    motion = stepper.lost.motion if stepper.lost else None
    kind = _kind(stepper) if truss.is_large else "collapse"
    if motion is None:
        motion = _softest_motion(stepper, kind)
    motion = motion / (largest(motion) + TINY)
    least = SURELY_MOVING if kind == "collapse" else _LEADING
    nodes = labels_at(truss.model.nodes, row_max(motion) > least)
    where = named("node", nodes)
    if kind == "limit point":
        reason = f"the load peaks at a limit point, where the truss snaps through at {where}"
    elif kind == "bifurcation":
        reason = f"the truss buckles as a whole (a bifurcation), most of all at {where}"
    else:
        causes = _causes(stepper, truss.kinematics.along(state.shape.cosines, motion))
        reason = f"the truss collapses, as {causes}nothing more holds {where}"
    return Limit(kind, motion, nodes, reason)


def _kind(stepper: Stepper) -> str:
    """Past a bifurcation the same path goes on, though unstable. Past a peak there is none."""
    truss, state, factor = stepper.truss, stepper.tangent.state, stepper.factor
    beyond = corrected(truss, stepper.ramp, Station(factor, state), factor * (1 + _BEYOND))
    if factor and beyond is not None:
        moved = largest(beyond.state.displacements - state.displacements)
        if (
            moved <= _NEARBY * state.movement + ROUND_OFF * truss.size
            and not Tangent(truss, beyond.state).is_stable
        ):
            return "bifurcation"
    rates = stepper.rates()
    is_smooth_peak = largest(rates.motion) * factor * _NEARBY > state.movement and not rates.is_limp
    return "limit point" if is_smooth_peak or not _has_given(stepper).any() else "collapse"


def _softest_motion(stepper: Stepper, kind: str) -> Array:
    """By inverse iteration, with the members that are about to give way left out."""
    state, tangent = stepper.tangent.state, stepper.tangent
    motion = pseudo_random(*state.displacements.shape)
    if kind == "collapse":
        stiffness = np.where(_has_given(stepper), 0.0, state.reply.stiffness)
        tangent = tangent.with_stiffness(stiffness)
        motion = stepper.ramp.change.loads if stepper.ramp.change.loads.any() else motion
    for _ in range(3):
        motion = tangent.solve(motion / (largest(motion) + TINY))
    return motion


def _has_given(stepper: Stepper) -> Array:
    return np.asarray(_is_idle(stepper) | _is_at_yield(stepper))


def _is_idle(stepper: Stepper) -> Array:
    state = stepper.tangent.state
    return np.asarray(
        (stepper.truss.law.only != 0) & (np.abs(state.forces) <= _BEYOND * state.force)
    )


def _is_at_yield(stepper: Stepper) -> Array:
    reply = stepper.tangent.state.reply
    strength = stepper.truss.law.strength(reply.history)
    return np.asarray(np.abs(reply.forces) >= (1 - _BEYOND) * strength)


def _causes(stepper: Stepper, elongations: Array) -> str:
    """'elements 1 and 2 yield, and '."""
    truss, model = stepper.truss, stepper.truss.model
    takes_part = np.abs(elongations) > SURELY_MOVING * largest(elongations)
    idle, yielding = takes_part & _is_idle(stepper), takes_part & _is_at_yield(stepper)
    lifting = np.unique(truss.grounded.nodes[idle[truss.count :]])
    groups = [
        ("element", labels_at(model.elements, yielding[: truss.count]), "yields", "yield"),
        ("element", labels_at(model.elements, idle[: truss.count]), "is slack", "are slack"),
        ("node", labels_at(model.nodes, lifting), "lifts off", "lift off"),
    ]
    causes = [
        f"{named(noun, labels)} {one if len(labels) == 1 else many}"
        for noun, labels, one, many in groups
        if labels
    ]
    return f"{', '.join(causes)}, and " if causes else ""
