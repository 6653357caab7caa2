"""The Cholesky factor of a block matrix, and solution with it."""

import numpy as np

from trusssolve.model import Array
from trusssolve.solver.sparse.fronts import Elimination, rows_of
from trusssolve.solver.sparse.pattern import Plan
from trusssolve.solver.sparse.stacks import Schedule
from trusssolve.support.machine import require_memory
from trusssolve.support.threads import side_by_side


class Factors:
    """K = L Lᵀ, in the precision of K's `blocks`.

    Raises LinAlgError if it should be positive `definite` and is not. Otherwise an indefinite front
    is factorised by its eigenvalues, and `negatives` counts the negative ones.
    """

    def __init__(
        self, plan: Plan, schedule: Schedule, blocks: Array, *, definite: bool = True
    ) -> None:
        require_memory((schedule.kept_blocks + schedule.passing_blocks) * blocks[0].nbytes)
        elimination = Elimination(plan, blocks, definite=definite)
        self._dtype = blocks.dtype
        self._factors = [
            own
            for jobs in schedule.stages
            for done in side_by_side(elimination.of, jobs)
            for own in done
        ]
        self.negatives = sum(
            int((own.signs < 0).sum()) for own in self._factors if own.signs is not None
        )

    def solve(self, values: Array) -> Array:
        """From right-hand sides (rows, c) to the solutions: forward, then back."""
        scale = np.ldexp(1.0, np.frexp([np.abs(own).max() for own in values.T])[1])  # for any dtype
        return np.asarray(
            self.back(self.forward((values / scale).astype(self._dtype, "C"))) * scale
        )

    def forward(self, values: Array) -> Array:
        """L⁻¹, in place."""
        count, flat = values.shape[1], values.reshape(-1)
        for own, border, inverse, below, signs in self._factors:
            values[own] = solved = inverse.swapaxes(1, 2) @ values.take(own, axis=0)
            taken = below @ (solved if signs is None else signs * solved)
            np.subtract.at(flat, rows_of(border, count).ravel(), taken.ravel())
        return values

    def back(self, values: Array) -> Array:
        """L⁻ᵀ, in place."""
        for own, border, inverse, below, signs in reversed(self._factors):
            rest = values.take(own, axis=0) - below.swapaxes(1, 2) @ values.take(border, axis=0)
            values[own] = inverse @ (rest if signs is None else signs * rest)
        return values
