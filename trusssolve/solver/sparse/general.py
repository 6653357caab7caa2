"""The sparse factorisation of any block matrix, with an ordering that serves many."""

import numpy as np

from trusssolve.model import Array
from trusssolve.solver.block_matrix import BlockMatrix, Factorised
from trusssolve.solver.sparse.cholesky import Factors
from trusssolve.solver.sparse.ordering import dissect
from trusssolve.solver.sparse.pattern import analyse
from trusssolve.solver.sparse.stacks import scheduled


class Layout:
    """Where each block of a matrix with these pairs goes in its factorisation."""

    def __init__(self, points: Array, pairs: Array) -> None:
        self.pairs, count = pairs, len(points)
        ordering = dissect(points, *np.ascontiguousarray(pairs.T))
        self._nodes, self._place = ordering.nodes, np.argsort(ordering.nodes)
        first, second = self._place[pairs.T]
        self._is_upper = first < second
        rows = np.concatenate([self._place, np.maximum(first, second)])
        columns = np.concatenate([self._place, np.minimum(first, second)])
        self._order = np.argsort(columns * count + rows)
        rows, columns = rows[self._order], columns[self._order]
        self._distinct = np.flatnonzero(np.diff(columns * count + rows, prepend=-1))
        self._plan = analyse(ordering, rows[self._distinct], columns[self._distinct])
        self._schedule = scheduled(self._plan)

    def factorise(self, matrix: BlockMatrix, *, definite: bool) -> Factorised:
        is_upper = self._is_upper[:, None, None]
        lower = np.where(is_upper, matrix.between.transpose(0, 2, 1), matrix.between)
        blocks = np.concatenate([matrix.diagonal, lower]).take(self._order, axis=0)
        if len(self._distinct) < len(blocks):
            blocks = np.add.reduceat(blocks, self._distinct)
        factors = Factors(self._plan, self._schedule, blocks, definite=definite)

        def forward(loads: Array) -> Array:
            ordered = loads.take(self._nodes, axis=1).reshape(len(loads), -1)
            return factors.forward(np.ascontiguousarray(ordered.T)).T

        def back(halfway: Array) -> Array:
            solved = factors.back(halfway.T.copy()).T.reshape(len(halfway), len(self._nodes), -1)
            return solved.take(self._place, axis=1)

        return Factorised(forward, back, factors.negatives)
