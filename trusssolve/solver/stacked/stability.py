"""Pick out the variants that are stable, and of which `stability/` would have no warning."""

import numpy as np

from trusssolve.model import Array
from trusssolve.solver.accuracy.tolerances import (
    ACCURATE,
    ALIGNED,
    CLEAR_OF_WARNING,
    CONVERGED,
    LEVERAGE,
    MARGIN,
)
from trusssolve.solver.stability.flat import Flat
from trusssolve.solver.stacked.balance import StackState
from trusssolve.solver.stacked.certificate import Final
from trusssolve.solver.stacked.geometry import dots, peak, times

_LEVERAGE = CLEAR_OF_WARNING * LEVERAGE


def is_firm(state: StackState, final: Final, has_only_loads: Array) -> Array:
    """(v,) bool. `has_only_loads` is (c,)."""
    geometry, loads = state.geometry, state.actions.loads[:, 1:]
    most = _LEVERAGE * geometry.leverage * np.abs(loads).sum(axis=2)
    is_direct = ((final.largest_force <= most) | ~has_only_loads).all(axis=1)
    firm: Array = is_direct & _carries_probe(state)[:, 0]
    if flat := geometry.layout.flat:
        firm &= _stays_flat(state, final, flat)
    return firm


def _carries_probe(state: StackState) -> Array:
    """(v, 1) bool: with moderate forces, and not by grace of round-off, as `proof` asks."""
    geometry, forces = state.geometry, state.forces[:, :1]
    loads = times(state.actions.loads[:1, :1], geometry.layout.free.T)
    is_balanced = peak(loads - times(forces, geometry.reduced)) <= ACCURATE
    sizes = np.abs(forces)
    doubt = sizes.sum(axis=2) * 3 * geometry.direction_noise * state.movement[:, :1]
    is_proved = is_balanced & (10 * MARGIN * doubt <= dots(sizes, sizes / state.stiffness))
    most = _LEVERAGE * np.maximum(geometry.leverage * state.displacements.shape[2], 1)
    return np.asarray(is_proved & (sizes.max(axis=2) <= most) & ~geometry.may_be_kinked)


def _stays_flat(state: StackState, final: Final, flat: Flat) -> Array:
    """(v,) bool: whether the bars, the loads and the movement all keep to the plane or line."""

    def by_node(vectors: Array) -> Array:
        return vectors.reshape(*vectors.shape[:2], *flat.slack.shape[:2])

    loads = state.actions.loads[:, 1:]
    tilt = np.abs(flat.normals @ state.geometry.cosines).max(axis=(2, 3))
    leaving = np.abs(np.einsum("nab,vcnb->vcna", flat.slack, by_node(loads))).max(axis=(2, 3))
    lift = np.abs(by_node(final.displacements) @ flat.normals.T).max(axis=(2, 3))
    stays = (tilt <= CONVERGED) & (leaving <= ALIGNED * peak(loads))
    return np.asarray((stays & (lift <= CONVERGED * peak(final.displacements))).all(axis=1))
