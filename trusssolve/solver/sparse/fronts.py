"""Numeric factorisation by the multifrontal method.

Each front is a dense matrix: its share of K, less what its children's elimination took from it.

    [F11   . ]   [L11   0] [I        0      ] [L11ᵀ  L21ᵀ]     L11 = cholesky(F11)
    [F21  F22] = [L21   I] [0  F22 - L21 L21ᵀ] [ 0     I  ]     L21 = F21 L11⁻ᵀ

K has no share in F22, so a front is kept as its panel [F11; F21] and its update L21 L21ᵀ - F22,
which its parent subtracts. Only lower triangles are ever read. numpy has no triangular solve, so
L11⁻ᵀ is kept instead, which makes every step a matrix product.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from trusssolve.model import Array
from trusssolve.solver.dense import inverse_root
from trusssolve.solver.sparse.pattern import Plan
from trusssolve.solver.sparse.stacks import Job, Stack

_STRIP = 128  # rows or columns of a triangle in one product, so as to skip most of the other one
_MOST_STRIPS = 8
Runs = list[tuple[slice, slice]]  # rows of an update, and where they go in its parent


class Factor(NamedTuple):
    """Of a stack of fronts, which is each array's first axis."""

    own: Array  # rows of K
    border: Array
    inverse: Array  # L11⁻ᵀ
    below: Array  # L21
    signs: Array | None  # (fronts, width, 1) between L and Lᵀ, if an F11 is indefinite


class _Update(NamedTuple):
    matrix: Array
    to_own: Runs
    to_border: Runs


class Elimination:
    """Keeps each front's update until its parent takes it. Jobs may run in several threads."""

    def __init__(self, plan: Plan, blocks: Array, *, definite: bool) -> None:
        self._plan, self._blocks, self._definite = plan, blocks, definite
        self._size = blocks.shape[1]
        self._runs = (plan.runs * self._size).tolist()
        self._run_bounds, self._splits = plan.run_bounds.tolist(), plan.run_splits.tolist()
        self._parents = plan.parents.tolist()
        self._waiting: dict[int, dict[int, _Update]] = defaultdict(dict)

    def of(self, job: Job) -> list[Factor]:
        """Its factors share one allocation, which the system can give in large pages."""
        sizes = [own.size * (own.shape[1] + border.shape[1]) for _, own, border in job]
        ends = np.cumsum(sizes) * self._size**2
        rooms = np.split(np.zeros(ends[-1], self._blocks.dtype), ends[:-1])
        return [self._eliminated(stack, room) for stack, room in zip(job, rooms, strict=True)]

    def _eliminated(self, stack: Stack, room: Array) -> Factor:
        fronts, panels = stack.fronts.tolist(), self._panels(stack)
        width = panels.shape[2]
        children = [  # in order, so that the sums do not depend on which thread was first
            (at, update)
            for at, front in enumerate(fronts)
            for _, update in sorted(self._waiting.pop(front, {}).items())
        ]
        for at, (matrix, to_own, to_border) in children:
            _merge(np.subtract, panels[at, :width], matrix, to_own, None)
            _merge(np.subtract, panels[at, width:], matrix, to_own, to_border)

        inverse, below = np.split(room.reshape(panels.shape), [width], axis=1)
        signs = _invert(inverse, panels[:, :width], definite=self._definite)
        times = _times_upper if signs is None else np.matmul  # eigenvectors make no triangle
        times(panels[:, width:], inverse, below)
        updates = _lower_square(below, signs)
        for at, (matrix, _, to_border) in children:
            _merge(np.add, updates[at], matrix, to_border, None)
        for front, matrix in zip(fronts, updates, strict=True):
            self._pass_on(front, matrix)

        own, border = rows_of(stack.own, self._size), rows_of(stack.border, self._size)
        return Factor(own, border, inverse, below, signs)

    def _panels(self, stack: Stack) -> Array:
        """(fronts, rows, width): their shares of K."""
        plan, size = self._plan, self._size
        (count, width), border = stack.own.shape, stack.border.shape[1]
        firsts = plan.block_bounds[stack.fronts]
        counts = plan.block_bounds[stack.fronts + 1] - firsts
        layer = np.repeat(np.arange(count), counts)
        theirs = np.arange(len(layer)) + (firsts - counts.cumsum() + counts)[layer]
        by_node = np.zeros((count, width + border, size, width, size), self._blocks.dtype)
        by_node[layer, plan.block_rows[theirs], :, plan.block_columns[theirs]] = self._blocks.take(
            theirs, axis=0
        )
        return by_node.reshape(count, -1, width * size)

    def _pass_on(self, front: int, update: Array) -> None:
        first, last = self._run_bounds[front : front + 2]
        runs = [
            (slice(at, at + size), slice(to, to + size)) for at, to, size in self._runs[first:last]
        ]
        if runs:
            split = self._splits[front] - first
            self._waiting[self._parents[front]][front] = _Update(update, runs[:split], runs[split:])


def rows_of(nodes: Array, size: int) -> Array:
    """From (fronts, nodes) to (fronts, nodes · size)."""
    return (
        nodes if size == 1 else (nodes[:, :, None] * size + np.arange(size)).reshape(len(nodes), -1)
    )


def _merge(
    operation: np.ufunc, target: Array, update: Array, columns: Runs, rows: Runs | None
) -> None:
    """Apply a part of an update to `target`; without `rows`, a part that is on the diagonal.

    Slices are several times faster than lists of indices, unless the runs are many and short.
    """
    for count, (source_rows, target_rows) in enumerate(columns if rows is None else rows, 1):
        for source_columns, target_columns in columns[:count] if rows is None else columns:
            block = target[target_rows, target_columns]
            operation(block, update[source_rows, source_columns], block)


def _lower_square(below: Array, signs: Array | None) -> Array:
    """L21 L21ᵀ, right on and below the diagonal."""
    across = below.swapaxes(1, 2)
    across = np.ascontiguousarray(across if signs is None else signs * across)
    if (size := below.shape[1]) <= _STRIP:
        return np.asarray(below @ across)
    square = np.zeros((len(below), size, size), below.dtype)
    for first, last in _strips(size):
        np.matmul(below[:, first:last], across[..., :last], out=square[:, first:last, :last])
    return square


def _times_upper(matrices: Array, upper: Array, out: Array) -> Array:
    """The product with upper triangles, into `out`, skipping most of their zeros."""
    for first, last in _strips(upper.shape[-1]):
        np.matmul(matrices[..., :last], upper[:, :last, first:last], out=out[..., first:last])
    return out


def _strips(size: int) -> list[tuple[int, int]]:
    strip = max(_STRIP, size // _MOST_STRIPS)
    return [(first, first + strip) for first in range(0, size, strip)]


def _invert(inverses: Array, matrices: Array, *, definite: bool) -> Array | None:
    """Fill in L⁻ᵀ for each matrix L Lᵀ of a stack, and return any signs between the two."""
    try:
        _invert_into(inverses, matrices, smallest=36 if len(matrices) < 4 else 18)
    except np.linalg.LinAlgError:
        if definite:
            raise
        roots, signs = zip(*(inverse_root(own, definite=False) for own in matrices), strict=True)
        inverses[:] = roots
        return np.array(signs)[:, :, None]
    return None


def _invert_into(inverse: Array, matrices: Array, smallest: int) -> None:
    """`inv` ignores a triangle's zeros, so all but small ones are halved by the equation above."""
    if matrices.shape[-1] <= smallest:
        inverse[:] = np.linalg.inv(np.linalg.cholesky(matrices).swapaxes(-1, -2))
        return
    half = matrices.shape[-1] // 2
    first, second = inverse[..., :half, :half], inverse[..., half:, half:]
    _invert_into(first, matrices[..., :half, :half], smallest)
    coupling, corner = matrices[..., half:, :half], inverse[..., :half, half:]
    below = _times_upper(coupling, first, np.empty_like(coupling))
    _invert_into(second, matrices[..., half:, half:] - _lower_square(below, None), smallest)
    _times_upper(first @ -below.swapaxes(1, 2), second, corner)
