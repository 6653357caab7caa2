"""Whether a truss is stable, and `stability/` would have no warning of it."""

import numpy as np

from trusssolve.model import Array
from trusssolve.solver.accuracy.tolerances import (
    ALIGNED,
    CLEAR_OF_WARNING,
    CONVERGED,
    INVISIBLE,
    LEVERAGE,
    MARGIN,
)
from trusssolve.solver.plain.arrays import Conditions, peak, times
from trusssolve.solver.plain.balance import PROBE, Balance
from trusssolve.solver.plain.certificate import Final


def is_firm(state: Balance, final: Final) -> Conditions:
    geometry, layout = state.geometry, state.geometry.layout
    yield geometry.is_braced
    # The probe is balanced, by moderate forces, and not by grace of round-off, as `proof` asks.
    force, leverage = state.largest_force[PROBE], CLEAR_OF_WARNING * LEVERAGE * geometry.leverage
    yield abs(state.free_loads[PROBE] - times(state.forces[PROBE], geometry.reduced)) <= INVISIBLE
    yield force <= leverage * len(layout.probe)
    doubt = 30 * MARGIN * len(layout.meets) * geometry.direction_noise
    yield doubt * force * state.movement[PROBE] <= state.energy[PROBE]

    is_direct, has_only_loads = final.largest <= leverage * final.whole_load, state.actions[-1]
    yield is_direct if has_only_loads is None else is_direct | ~has_only_loads
    if layout.flat:
        yield from _stays_flat(state, final, layout.flat.normals, layout.flat.slack)


def _stays_flat(state: Balance, final: Final, normals: Array, slack: Array) -> Conditions:
    """The bars, the loads and the movement all keep to the plane or line."""

    def by_node(vectors: Array) -> Array:
        return vectors.reshape(*vectors.shape[:-1], *slack.shape[:2])

    def largest(vectors: Array) -> Array:
        return peak(vectors.reshape(*vectors.shape[:-2], -1))

    yield largest(normals @ state.geometry.cosines) <= CONVERGED
    leaving = np.einsum("nab,...nb->...na", slack, by_node(final.loads))
    yield largest(leaving) <= ALIGNED * final.load
    lift = by_node(final.displacements) @ normals.T
    yield largest(lift) <= CONVERGED * peak(final.displacements)
