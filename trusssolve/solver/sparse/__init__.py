"""A sparse Cholesky factorisation of K, made of dense `numpy.linalg` calls.

1. `ordering` numbers the nodes so that little fill appears, and groups them into fronts.
2. `pattern` finds which later nodes each front touches, from the pattern alone.
3. `stacks` gathers the fronts that can be worked on together.
4. `fronts` eliminates them, and `cholesky` solves with the factors.

K is kept as d×d blocks, one for each pair of joined nodes. A held direction stays in its block, as
a row and column of the identity, which is the partition without renumbering.
"""

import numpy as np

from trusssolve.model import Array
from trusssolve.solver.accuracy.tolerances import MILD_CONTRAST
from trusssolve.solver.assembly import spring_blocks
from trusssolve.solver.elements import end_cosines
from trusssolve.solver.partition import to_global_axes, to_node_axes
from trusssolve.solver.recovery import member_forces
from trusssolve.solver.sparse.cholesky import Factors
from trusssolve.solver.sparse.ordering import dissect
from trusssolve.solver.sparse.pattern import analyse
from trusssolve.solver.sparse.stacks import scheduled
from trusssolve.solver.stiffness_method import Solver
from trusssolve.solver.structure import Structure

_FRUGAL_BYTES = 400_000_000
_SINGLE_RANGE = 1e20  # of a stiffness, so that no displacement overflows in single precision


def sparse_direct_stiffness(
    structure: Structure, shift: float, *, is_frugal: bool = False
) -> Solver:
    """The same as `direct_stiffness`, without ever forming the whole of K.

    If it `is_frugal`, a huge factor is kept in single precision. That halves its memory, and costs
    the refinement one more step.
    """
    free, axes = ~structure.supports.held, structure.supports.axes
    count = len(free)
    movable = np.asarray(free.any(axis=1))
    coupling = np.flatnonzero(movable[structure.start] & movable[structure.end])
    ordering = dissect(structure.coordinates, structure.start[coupling], structure.end[coupling])
    place = np.empty(count, np.intp)
    place[ordering.nodes] = np.arange(count)
    rows, columns, blocks = _lower_blocks(structure, coupling, place, shift)
    plan = analyse(ordering, rows, columns)
    schedule = scheduled(plan)
    is_single = is_frugal and _suits_single(structure, schedule.kept_blocks * blocks[0].nbytes)
    factors = Factors(plan, schedule, blocks, dtype=np.float32 if is_single else np.float64)

    def solve(loads: Array) -> tuple[Array, Array]:
        ordered = (to_node_axes(loads, axes) * free).take(ordering.nodes, axis=1)
        solved = factors.solve(ordered.reshape(len(loads), -1).T)
        displacements = to_global_axes(solved.T.reshape(loads.shape).take(place, axis=1), axes)
        return displacements, member_forces(structure, displacements)

    return solve


def _suits_single(structure: Structure, factor_bytes: int) -> bool:
    least, most = structure.stiffness.min(), structure.stiffness.max()
    is_in_range = least > 1 / _SINGLE_RANGE and most < min(_SINGLE_RANGE, MILD_CONTRAST * least)
    return factor_bytes > _FRUGAL_BYTES and bool(is_in_range)


def _lower_blocks(
    structure: Structure, coupling: Array, place: Array, shift: float
) -> tuple[Array, Array, Array]:
    """The rows, columns and values of K's blocks on and below the diagonal, column by column."""
    supports, start, end = structure.supports, structure.start, structure.end
    free = ~supports.held
    count, dimension = free.shape
    axial = structure.axial
    at_i, at_j = end_cosines(structure.connectivity, structure.cosines, supports.axes)

    diagonal = spring_blocks(supports)
    for a in range(dimension):
        for b in range(a + 1):
            diagonal[:, a, b] += np.bincount(start, axial * at_i[:, a] * at_i[:, b], count)
            diagonal[:, a, b] += np.bincount(end, axial * at_j[:, a] * at_j[:, b], count)
    by_node = np.einsum("naa->n", diagonal)
    diagonal *= free[:, :, None] & free[:, None, :]
    np.einsum("naa->na", diagonal)[:] += np.where(
        free, shift * np.where(by_node, by_node, 1)[:, None], 1
    )

    first, second = place[start[coupling]], place[end[coupling]]
    rows = np.concatenate([place, np.maximum(first, second)])
    columns = np.concatenate([place, np.minimum(first, second)])
    order = np.argsort(columns * count + rows)
    at_i = (at_i * free[start] * -axial[:, None])[coupling]
    at_j = (at_j * free[end])[coupling]
    i_is_row = (first > second)[:, None]
    blocks = np.empty((len(order), dimension, dimension))
    blocks[:count] = diagonal
    np.einsum(
        "ma,mb->mab",
        np.where(i_is_row, at_i, at_j),
        np.where(i_is_row, at_j, at_i),
        out=blocks[count:],
    )
    rows, columns, blocks = rows[order], columns[order], blocks.take(order, axis=0)

    distinct = np.flatnonzero(np.diff(columns * count + rows, prepend=-1))
    if len(distinct) < len(rows):  # doubled bars
        return rows[distinct], columns[distinct], np.add.reduceat(blocks, distinct)
    return rows, columns, blocks
