"""All that the factorisation takes from the pattern alone, which can serve many matrices."""

import numpy as np

from trusssolve.model import Array
from trusssolve.solver.block_matrix import BlockMatrix, Factorised
from trusssolve.solver.sparse.cholesky import Factors
from trusssolve.solver.sparse.ordering import dissect
from trusssolve.solver.sparse.pattern import analyse
from trusssolve.solver.sparse.stacks import scheduled


class Layout:
    """Where each block of a matrix with these pairs of nodes goes in its factorisation.

    The blocks on and below the diagonal are listed column by column. For each, `sources` numbers
    it among the nodes and then the pairs, and `ends` gives the nodes of its row and its column.
    """

    def __init__(self, points: Array, pairs: Array) -> None:
        self.pairs, count = pairs, len(points)
        start, end = np.ascontiguousarray(pairs.T)
        ordering = dissect(points, start, end)
        self._nodes, self._place = ordering.nodes, np.argsort(ordering.nodes)
        first, second = self._place[start], self._place[end]
        self._is_upper = first < second
        rows = np.concatenate([self._place, np.maximum(first, second)])
        columns = np.concatenate([self._place, np.minimum(first, second)])
        self.sources = np.argsort(columns * count + rows)
        rows, columns = rows[self.sources], columns[self.sources]
        self.ends = np.column_stack([self._nodes[rows], self._nodes[columns]])
        self._distinct = np.flatnonzero(np.diff(columns * count + rows, prepend=-1))
        self._plan = analyse(ordering, rows[self._distinct], columns[self._distinct])
        self.schedule = scheduled(self._plan)

    def factors(self, blocks: Array, *, definite: bool = True) -> Factors:
        if len(self._distinct) < len(blocks):  # doubled bars
            blocks = np.add.reduceat(blocks, self._distinct)
        return Factors(self._plan, self.schedule, blocks, definite=definite)

    def factorise(self, matrix: BlockMatrix, *, definite: bool) -> Factorised:
        is_upper = self._is_upper[:, None, None]
        lower = np.where(is_upper, matrix.between.transpose(0, 2, 1), matrix.between)
        blocks = np.concatenate([matrix.diagonal, lower]).take(self.sources, axis=0)
        factors = self.factors(blocks, definite=definite)
        return Factorised(
            lambda loads: factors.forward(np.ascontiguousarray(self.to_rows(loads))).T,
            lambda halfway: self.to_nodes(factors.back(halfway.T.copy())),
            factors.negatives,
        )

    def to_rows(self, vectors: Array) -> Array:
        """From (c, n, d) to (rows, c), in the order of elimination."""
        return vectors.take(self._nodes, axis=1).reshape(len(vectors), -1).T

    def to_nodes(self, rows: Array) -> Array:
        return rows.T.reshape(rows.shape[1], len(self._nodes), -1).take(self._place, axis=1)
