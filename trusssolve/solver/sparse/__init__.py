"""A sparse Cholesky factorisation of K, made of dense `numpy.linalg` calls.

1. `ordering` numbers the nodes so that little fill appears, and groups them into fronts.
2. `pattern` finds which later nodes each front touches, from the pattern alone.
3. `stacks` gathers the fronts that can be worked on together.
4. `fronts` eliminates them, and `cholesky` solves with the factors.

`layout` keeps the first three steps, for any matrix of the same pattern.

K is kept as d×d blocks, one for each pair of joined nodes. A held direction stays in its block, as
a row and column of the identity, which is the partition without renumbering.
"""

from contextlib import suppress
from typing import Any

import numpy as np

from trusssolve.model import Array
from trusssolve.solver.accuracy.tolerances import MILD_CONTRAST, ROUGH_GAP, SINGLE_RANGE
from trusssolve.solver.assembly import spring_blocks
from trusssolve.solver.elements import end_cosines
from trusssolve.solver.partition import to_global_axes, to_node_axes
from trusssolve.solver.recovery import member_forces
from trusssolve.solver.sparse.layout import Layout
from trusssolve.solver.stiffness_method import Solver
from trusssolve.solver.structure import Structure, pseudo_random

_HUGE_FACTOR = 40_000_000  # values; from here their arithmetic outweighs more refinement


def sparse_direct_stiffness(
    structure: Structure, shift: float, *, may_be_rough: bool = False
) -> Solver:
    """The same as `direct_stiffness`, without ever forming the whole of K.

    If it `may_be_rough`, because few cases are to be refined with it, a huge K is factorised in
    single precision. That halves the time and the memory, unless the truss is too slender for it.
    """
    free, axes = ~structure.supports.held, structure.supports.axes
    movable = np.asarray(free.any(axis=1))
    coupling = np.flatnonzero(movable[structure.start] & movable[structure.end])
    layout = Layout(structure.coordinates, structure.connectivity.take(coupling, axis=0))

    def solver_in(precision: type[np.floating[Any]]) -> Solver:
        factors = layout.factors(_blocks(structure, coupling, layout, shift, precision))

        def solve(loads: Array) -> tuple[Array, Array]:
            solved = factors.solve(layout.to_rows(to_node_axes(loads, axes) * free))
            displacements = to_global_axes(layout.to_nodes(solved), axes)
            return displacements, member_forces(structure, displacements)

        return solve

    is_huge = layout.schedule.kept_blocks * structure.dimension**2 > _HUGE_FACTOR
    if may_be_rough and is_huge and _fits_single_precision(structure):
        with suppress(np.linalg.LinAlgError):
            if _energy_gap(structure, rough := solver_in(np.float32)) < ROUGH_GAP:
                return rough
            del rough  # and its factors, before the next are made
    return solver_in(np.float64)


def _fits_single_precision(structure: Structure) -> bool:
    least, most = structure.stiffness.min(), structure.stiffness.max()
    return bool(least > 1 / SINGLE_RANGE and most < min(SINGLE_RANGE, MILD_CONTRAST * least))


def _energy_gap(structure: Structure, solver: Solver) -> float:
    """By what share the strain energy misses the work of a load, which it should equal."""
    loads = pseudo_random(1, *structure.coordinates.shape)
    displacements, forces = solver(loads)
    energy, work = np.vdot(forces, forces / structure.stiffness), np.vdot(loads, displacements)
    return float(abs(energy / work - 1))


def _blocks(
    structure: Structure,
    coupling: Array,
    layout: Layout,
    shift: float,
    precision: type[np.floating[Any]],
) -> Array:
    """K's blocks as the layout lists them: -k c cᵀ for each element that couples two nodes."""
    free, count = ~structure.supports.held, len(structure.coordinates)
    on_diagonal = np.flatnonzero(layout.sources < count)
    diagonal = _diagonal(structure, shift).astype(precision).take(layout.sources[on_diagonal], 0)
    if not len(coupling):
        return diagonal
    elements = np.concatenate([np.zeros(count, np.intp), coupling]).take(layout.sources)
    cosines = structure.cosines.astype(precision).take(elements, axis=0)
    at_row, at_column = (
        own * free.take(nodes, axis=0)
        for own, nodes in zip(
            end_cosines(layout.ends, cosines, structure.supports.axes), layout.ends.T, strict=True
        )
    )
    at_row *= -structure.axial.take(elements)[:, None]
    blocks: Array = np.einsum("ma,mb->mab", at_row, at_column).astype(precision, copy=False)
    blocks[on_diagonal] = diagonal  # where element 0 stood in
    return blocks


def _diagonal(structure: Structure, shift: float) -> Array:
    """(n, d, d): each node's own block, of which only the lower triangle is read."""
    supports, axial = structure.supports, structure.axial
    free = ~supports.held
    count, dimension = free.shape
    diagonal = spring_blocks(supports)
    cosines = end_cosines(structure.connectivity, structure.cosines, supports.axes)
    for nodes, own in zip((structure.start, structure.end), cosines, strict=True):
        for a in range(dimension):
            pull = axial * own[:, a]
            for b in range(a + 1):
                diagonal[:, a, b] += np.bincount(nodes, pull * own[:, b], count)
    by_node = np.einsum("naa->n", diagonal)
    diagonal *= free[:, :, None] & free[:, None, :]
    np.einsum("naa->na", diagonal)[:] += np.where(
        free, shift * np.where(by_node, by_node, 1)[:, None], 1
    )
    return diagonal
