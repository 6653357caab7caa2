"""Follow a path where it is unstable, by letting the factor be an unknown too (Riks's method)."""

from collections.abc import Iterator

import numpy as np

from trusssolve.analyses.nonlinear.state import Ramp
from trusssolve.analyses.nonlinear.stepping import Station
from trusssolve.analyses.nonlinear.tangent import Tangent
from trusssolve.analyses.nonlinear.truss import Truss
from trusssolve.model import Array, largest
from trusssolve.solver.accuracy.tolerances import MOST_TURN

_MOST_ITERATIONS = 15
_MOST_HALVINGS = 10
_STEPS_TO_LIMIT = 8  # so many steps would cover the way to the limit
_SHARPEST_CORNER = 0.5  # the cosine between one step and the next, unless it is the shortest


def onward(
    truss: Truss, ramp: Ramp, limit: Station, heading: Array, way: float
) -> Iterator[Station]:
    """From the limit along `heading` (n, d), for as long as it can be followed.

    `way` is the length of the displacement up to the limit, which sets that of the steps.
    """
    here, halvings = limit, 0
    while halvings <= _MOST_HALVINGS and heading.any():
        heading = heading / np.linalg.norm(heading)
        longest = min(way / _STEPS_TO_LIMIT, MOST_TURN / 4 / np.float64(truss.turn(heading)))
        length = longest / 2**halvings
        found = corrected(truss, ramp, here, here.factor, length * heading)
        if found is not None:
            moved = found.state.displacements - here.state.displacements
            if length >= _SHARPEST_CORNER * np.linalg.norm(moved) or halvings == _MOST_HALVINGS:
                here, heading, halvings = found, moved, max(halvings - 1, 0)
                yield here
                continue
        halvings += 1


def corrected(
    truss: Truss, ramp: Ramp, start: Station, factor: float, step: Array | None = None
) -> Station | None:
    """A balance, stable or not: at this factor, or else in the plane across the end of `step`."""
    history, offsets = start.state.reply.history, start.state.offsets
    displacements = start.state.displacements + (0 if step is None else step)
    for _ in range(_MOST_ITERATIONS):
        if (trial := truss.trial(displacements, ramp.at(factor), history, offsets)) is None:
            break
        state, unbalanced = trial
        displacements = state.displacements
        if truss.is_balanced(state, unbalanced, start.state.force):
            if truss.rests_on_supports(state):
                return Station(factor, state)
            offsets = truss.contact_offsets(state)
            continue
        try:
            factors = Tangent(truss, state).indefinite()
        except np.linalg.LinAlgError:
            break
        correction, rate = factors.solve(np.array([unbalanced, ramp.change.loads]))
        change = 0.0 if step is None else -np.vdot(step, correction) / np.vdot(step, rate)
        displacements, factor = displacements + correction + change * rate, factor + float(change)
        if not largest(displacements) < np.inf:
            break
    return None
