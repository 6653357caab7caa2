"""Factorise any symmetric matrix of the truss on its free directions, dense or sparse.

The lecture's K has its own, quicker way. This one is for constraints, tangents and shifted pencils.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from trusssolve.model import Array
from trusssolve.solver import dense
from trusssolve.solver.block_matrix import BlockMatrix, Factorised
from trusssolve.solver.constraints.freedoms import Freedoms
from trusssolve.solver.partition import to_global_axes, to_node_axes

if TYPE_CHECKING:
    from trusssolve.solver.sparse.layout import Layout


class Factoriser:
    """It keeps its ordering for as long as the matrices have the same pairs."""

    def __init__(self) -> None:
        self._layout: Layout | None = None

    def factorise(
        self, matrix: BlockMatrix, freedoms: Freedoms, *, shift: float = 0.0, definite: bool = True
    ) -> Factorised:
        """Raises LinAlgError if it is singular, or should be positive `definite` and is not.

        A `shift` ties each joint to the ground by that share of its own block. The sparse way does
        not pivot between fronts, so solutions with an indefinite matrix may need refining.
        """
        free, axes = freedoms.free, freedoms.supports.axes
        matrix = _masked(freedoms.reduced(matrix), free, shift)
        if free.size <= dense.MOST_DENSE_ROWS:
            own = _dense(matrix, free, definite=definite)
        else:
            from trusssolve.solver.sparse.layout import Layout

            if self._layout is None or not np.array_equal(self._layout.pairs, matrix.pairs):
                self._layout = Layout(freedoms.points, matrix.pairs)
            own = self._layout.factorise(matrix, definite=definite)

        return Factorised(
            lambda loads: own.forward(to_node_axes(freedoms.unbalanced(loads), axes) * free),
            lambda halfway: freedoms.admissible(to_global_axes(own.back(halfway), axes)),
            own.negatives,
        )


def _masked(matrix: BlockMatrix, free: Array, shift: float) -> BlockMatrix:
    """With the rows and columns of the identity for every direction that is not free."""
    by_node = np.abs(np.einsum("naa->n", matrix.diagonal))
    diagonal = matrix.diagonal * (free[:, :, None] & free[:, None, :])
    np.einsum("naa->na", diagonal)[:] += np.where(
        free, shift * np.where(by_node, by_node, 1)[:, None], 1
    )
    coupled = np.asarray(free.any(axis=1))[matrix.pairs].all(axis=1)
    pairs, between = matrix.pairs[coupled], matrix.between[coupled]
    between *= free[pairs[:, 0], :, None] & free[pairs[:, 1], None, :]
    return BlockMatrix(diagonal, pairs, between)


def _dense(matrix: BlockMatrix, free: Array, *, definite: bool) -> Factorised:
    rows = np.flatnonzero(free)
    inverse, signs = dense.inverse_root(matrix.dense()[rows[:, None], rows], definite=definite)

    def back(halfway: Array) -> Array:
        motions = np.zeros((len(halfway), *free.shape))
        motions[:, free] = halfway * signs @ inverse.T
        return motions

    return Factorised(lambda loads: loads[:, free] @ inverse, back, int((signs < 0).sum()))
