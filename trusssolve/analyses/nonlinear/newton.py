"""Newton's method for the balance under one loading.

Each correction goes only as far as lowers the energy of the members' true law. That energy is
convex, so the method cannot cycle between slack and taut, or between elastic and plastic.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from trusssolve.analyses.nonlinear.law import History
from trusssolve.analyses.nonlinear.state import Loading, State
from trusssolve.analyses.nonlinear.tangent import Tangent
from trusssolve.model import Array, largest
from trusssolve.solver.accuracy.round_off import cleared
from trusssolve.solver.accuracy.tolerances import DOUBTFUL, MOST_TURN

FEW_ITERATIONS, MANY_ITERATIONS = 40, 400
_MOST_UNSTABLE = 3  # iterations of a few, after which a shorter step is the better hope
_MOST_TRIALS = 120  # along one line: enough to halve down to the last digit twice
_QUICK = 0.02  # of the last correction's work: old factors that do this well are kept
_FLAT_ENOUGH = 0.05  # of the energy's first slope along the line
_FAR = 1e3  # times the correction, and the movement so far: nothing is going to stop it


class Lost(NamedTuple):
    """No stable balance was found."""

    motion: Array | None  # (n, d) how the truss runs away, if that was seen


def balance(start: Tangent, loading: Loading, iterations: int) -> Tangent | Lost:
    """From one balanced state to the next, each with its tangent."""
    truss, before = start.truss, start.state
    history, offsets = before.reply.history, before.offsets
    if (motion := start.following(loading)) is None:
        return Lost(None)
    displacements, factors, aimed = before.displacements + motion, start, before.forces
    last_work, unstable = np.inf, 0
    reach = max(before.movement, largest(displacements), largest(loading.free))
    reach += truss.is_large * truss.size
    for _ in range(iterations):
        if (trial := truss.trial(displacements, loading, history, offsets)) is None:
            break
        state, unbalanced = trial
        displacements = state.displacements
        if truss.is_balanced(state, unbalanced, before.force):
            if truss.rests_on_supports(state):
                found = Tangent(truss, state)
                return found if found.is_stable else Lost(None)
            offsets, last_work = truss.contact_offsets(state), np.inf
            continue
        tangent = Tangent(truss, state, aimed)
        motion = _quick_correction(factors, state, unbalanced, last_work)
        if motion is None:
            factors, motion = tangent, tangent.solve(unbalanced)
            unstable += not tangent.is_stable
            if unstable > _MOST_UNSTABLE * (iterations / FEW_ITERATIONS) ** 2:
                break
        last_work = float(np.vdot(motion, unbalanced))
        if (found_along := _search(tangent, history, motion, last_work, reach)) is None:
            return Lost(motion)
        amount, aimed = found_along
        displacements = displacements + amount * motion
    return Lost(None)


def _quick_correction(old: Tangent, state: State, unbalanced: Array, work: float) -> Array | None:
    """The correction by factors that are there already, if they still serve."""
    if old.truss.linkage or not np.array_equal(old.state.reply.stiffness, state.reply.stiffness):
        return None
    motion = old.solve(unbalanced)
    return motion if np.vdot(motion, unbalanced) < _QUICK * work else None


def _search(
    tangent: Tangent, history: History, motion: Array, work: float, reach: float
) -> tuple[float, Array] | None:
    """How much of the motion to take, and the forces that it aims at.

    None if the truss would run far beyond `reach`, the size of its movements so far.
    """
    truss, state = tangent.truss, tangent.state
    elongations = truss.kinematics.along(state.shape.cosines, motion)
    rates = state.measured.slope * elongations
    geometric = tangent.turning_work(motion)
    geometric += (state.reply.forces * state.measured.curvature) @ elongations**2

    def slopes(amount: float) -> tuple[float, float]:
        forces, stiffness, _ = truss.law.reply(state.stretch + amount * rates, history)
        first = (forces - state.reply.forces) @ rates + amount * geometric - work
        return float(first), float(stiffness @ rates**2 + geometric)

    span = np.float64(largest(motion))
    most = _FAR * max(reach / span, 1.0)
    if truss.is_large:
        turn = np.float64(truss.turn(motion, state.shape))
        most = min((reach + state.movement) / span, MOST_TURN / turn)
    elif _runs_away(tangent, history, motion, work, float(most)):
        return None
    amount = _lowest(slopes, float(most), _FLAT_ENOUGH * work)
    forces, stiffness, _ = truss.law.reply(state.stretch + amount * rates, history)
    if amount == most:
        # A motion is far too short if a stiff member lets go, and leaves the load to a soft one.
        is_resisted = (stiffness * cleared(rates, DOUBTFUL * span)).any()
        if state.movement > _FAR * reach if truss.is_large else not is_resisted:
            return None
    return amount, forces * state.measured.slope


def _runs_away(tangent: Tangent, history: History, motion: Array, work: float, far: float) -> bool:
    """Whether the loads drive a mechanism that no member stops, however `far` it goes."""
    truss, state = tangent.truss, tangent.state
    rates = truss.kinematics.along(state.shape.cosines, motion)
    if tangent.along @ rates**2 > _FLAT_ENOUGH * work:
        return False
    # The traces of stiffness in the idle members strain the others, which would seem to stop it.
    rates = cleared(rates, DOUBTFUL * largest(motion))
    forces = truss.law.reply(state.stretch + far * rates, history).forces
    is_driven = np.vdot(state.loading.loads, motion) > work / 2
    return bool(is_driven and (forces - state.reply.forces) @ rates < work / 2)


def _lowest(slopes: Callable[[float], tuple[float, float]], most: float, flat: float) -> float:
    """Where a function that starts downhill levels out, from its first two derivatives."""
    low, high, amount = 0.0, np.inf, min(1.0, most)
    for _ in range(_MOST_TRIALS):
        first, second = slopes(amount)
        if abs(first) <= flat or (first < 0 and amount == most):
            break
        low, high = (amount, high) if first < 0 else (low, amount)
        amount = amount - first / second if second > 0 else np.inf
        if high == np.inf:
            amount = min(amount, 10 * low, most)
        elif not low < amount < high:
            amount = (low + high) / 2 if low else high / 10
    return amount
