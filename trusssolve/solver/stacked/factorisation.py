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
        entries = times(stiffness[:, 0], geometry.unit_entries)
    else:
        matrices = (reduced.swapaxes(1, 2) * stiffness) @ reduced
        if count < _FEWEST_VARIANTS:
            return partial(times, matrices=_inverses(matrices))
        entries = matrices[:, rows, columns]
    lower = np.zeros((size, size, count))
    lower[rows, columns] = entries.T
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
        """`lower` (f, f, v) is K's lower triangle, and becomes L."""
        self.pivots = np.empty(lower.shape[1:])
        self.rows = [(lower[at, left], left) for at, (left, _) in enumerate(skyline)]
        self.columns = [(lower[below, at], below) for at, (_, below) in enumerate(skyline)]
        for at, (left, below) in enumerate(skyline):
            rows = lower[at : below.stop]
            column = rows[:, at]
            column -= np.einsum("ikv,kv->iv", rows[:, left], rows[0, left] * self.pivots[left])
            self.pivots[at] = column[0]
            column *= 1 / column[0]

    def solve(self, loads: Array) -> Array:
        values = np.empty((*loads.shape[:0:-1], self.pivots.shape[1]))  # (f, c, v)
        values[:] = loads.T
        for value, (row, left) in zip(values, self.rows, strict=True):
            value -= np.einsum("kv,kcv->cv", row, values[left])
        values /= self.pivots[:, None]
        for value, (column, below) in zip(values[::-1], self.columns[::-1], strict=True):
            value -= np.einsum("kv,kcv->cv", column, values[below])
        return np.ascontiguousarray(values.T)
