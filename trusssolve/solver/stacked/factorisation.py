"""Assemble and factorise K_ff = B_fᵀ diag(k) B_f for every variant.

A matrix that is singular gives nonsense or NaN, for its own variant alone.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from trusssolve.model import Array
from trusssolve.solver.stacked.geometry import Geometry, times

_FEWEST_VARIANTS = 32  # that repay a numpy call for each row of K_ff

Flexibility = Callable[[Array], Array]  # from loads (v, c, f) to displacements (v, c, f)


def factorised(geometry: Geometry, stiffness: Array) -> Flexibility:
    reduced, (rows, columns) = geometry.reduced, geometry.layout.entries
    count, size = max(len(reduced), len(stiffness)), reduced.shape[2]
    if len(reduced) == 1 and count >= _FEWEST_VARIANTS:
        entries = geometry.unit_entries @ stiffness[:, 0].T
    else:
        matrices = (reduced.swapaxes(1, 2) * stiffness) @ reduced
        if count < _FEWEST_VARIANTS:
            return partial(times, matrices=_inverses(matrices))
        entries = matrices[:, rows, columns].T
    lower = np.zeros((size, size, count))
    lower[rows, columns] = entries
    return _Skyline(lower, geometry.layout.skyline).solve


def _inverses(matrices: Array) -> Array:
    try:
        return np.linalg.inv(matrices)
    except np.linalg.LinAlgError:
        is_regular = np.isfinite(np.linalg.slogdet(matrices)[1])
        inverses = np.full(matrices.shape, np.nan)
        inverses[is_regular] = np.linalg.inv(matrices[is_regular])
        return inverses


class _Skyline:
    """K = L D Lᵀ, column by column. The variants are the last axis, so each step takes them all.

    For such small matrices, that is several times as fast as a call of LAPACK for each.
    """

    def __init__(self, lower: Array, skyline: list[tuple[slice, slice]]) -> None:
        self.lower, self.skyline = lower, skyline  # (f, f, v), which becomes L
        self.pivots = np.empty(lower.shape[1:])
        for at, (left, below) in enumerate(skyline):
            rows, scaled = slice(at, below.stop), lower[at, left] * self.pivots[left]
            column = lower[rows, at] - np.einsum("ikv,kv->iv", lower[rows, left], scaled)
            self.pivots[at] = column[0]
            np.multiply(column, 1 / column[0], out=lower[rows, at])

    def solve(self, loads: Array) -> Array:
        values = np.empty((*loads.shape[:0:-1], self.lower.shape[2]))  # (f, c, v)
        values[:] = loads.T
        for at, (left, _) in enumerate(self.skyline):
            values[at] -= np.einsum("kv,kcv->cv", self.lower[at, left], values[left])
        values /= self.pivots[:, None]
        for at, (_, below) in reversed(list(enumerate(self.skyline))):
            values[at] -= np.einsum("kv,kcv->cv", self.lower[below, at], values[below])
        return np.ascontiguousarray(values.T)
