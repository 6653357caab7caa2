"""Assemble and factorise K_ff = B_fᵀ diag(k) B_f, for one truss or each variant.

A matrix that is singular gives nonsense or NaN, for its own variant alone.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from trusssolve.model import Array
from trusssolve.solver.accuracy.tolerances import MILD_CONTRAST
from trusssolve.solver.plain.arrays import times
from trusssolve.solver.plain.geometry import Geometry, Statics

_FEWEST_VARIANTS = 32  # that repay a numpy call for each row of K_ff
_MOST_REDUNDANTS = 60  # their matrix is full, where K_ff is banded

Flexibility = Callable[[Array], Array]  # from loads (c, f) to displacements (c, f)


def factorised(geometry: Geometry, stiffness: Array) -> Flexibility:
    reduced = geometry.reduced
    if reduced.ndim == 2 and len(stiffness) >= _FEWEST_VARIANTS:
        if _suits_forces(geometry, stiffness):
            return _by_forces(geometry.statics, 1 / stiffness)
        entries = times(stiffness[:, 0], geometry.unit_entries)
    else:
        matrices = (reduced.swapaxes(-1, -2) * stiffness) @ reduced
        if matrices.ndim == 2 or len(matrices) < _FEWEST_VARIANTS:
            return partial(times, matrices=_inverses(matrices))
        entries = matrices[(..., *geometry.entries)]
    return _Skyline(entries, *geometry.entries).solve


def _suits_forces(geometry: Geometry, stiffness: Array) -> bool:
    """Whether the redundants are few, and no soft member magnifies the round-off of a force."""
    layout = geometry.layout
    are_few = 0 <= layout.indeterminacy <= min(len(layout.free) / 2, _MOST_REDUNDANTS)
    return are_few and bool(stiffness.max() <= MILD_CONTRAST * stiffness.min())


def _by_forces(statics: Statics, softness: Array) -> Flexibility:
    """The force method, which has an equation only for each redundant, and so is quicker."""
    balancing, stresses, entries, unit_entries = statics
    redundants = _Skyline(times(softness[:, 0], unit_entries), *entries) if len(stresses) else None

    def flexibility(loads: Array) -> Array:
        stretch = softness * times(loads, balancing)
        if redundants:
            stretch -= softness * times(redundants.solve(times(stretch, stresses.T)), stresses)
        return times(stretch, balancing.T)

    return flexibility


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

    def __init__(self, entries: Array, rows: Array, columns: Array) -> None:
        """`entries` (v, k) are those of K's lower triangle, at these rows and columns."""
        skyline = _skyline(rows, columns)
        lower = np.zeros((len(skyline), len(skyline), len(entries)))
        lower[rows, columns] = entries.T
        self.pivots = np.empty(lower.shape[1:])
        self.rows = [(lower[at, left], left) for at, (left, _) in enumerate(skyline)]
        self.columns = [(lower[below, at], below) for at, (_, below) in enumerate(skyline)]
        for at, (left, below) in enumerate(skyline):
            known, column = lower[at : below.stop, left], lower[at : below.stop, at]
            column -= np.einsum("ikv,kv->iv", known, known[0] * self.pivots[left])
            self.pivots[at] = column[0]
            column *= 1 / column[0]

    def solve(self, loads: Array) -> Array:
        values = np.empty((*loads.shape[:-3:-1], self.pivots.shape[1]))  # (f, c, v)
        values.T[:] = loads
        for value, (row, left) in zip(values, self.rows, strict=True):
            value -= np.einsum("kv,kcv->cv", row, values[left])
        values /= self.pivots[:, None]
        for value, (column, below) in zip(values[::-1], self.columns[::-1], strict=True):
            value -= np.einsum("kv,kcv->cv", column, values[below])
        return np.ascontiguousarray(values.T)


def _skyline(rows: Array, columns: Array) -> list[tuple[slice, slice]]:
    """What the factor can fill to the left of each diagonal entry, and below it."""
    indices = np.arange(rows[-1] + 1)
    firsts = columns[rows.searchsorted(indices)]
    ends = np.minimum.accumulate(firsts[::-1])[::-1].searchsorted(indices, "right")
    return [
        (slice(first, at), slice(at + 1, end))
        for at, (first, end) in enumerate(zip(firsts.tolist(), ends.tolist(), strict=True))
    ]
