"""A stiffness kept member by member: along each, across each, in the springs and the bodies.

Ends are subtracted before anything is multiplied, which keeps the digits that assembly loses.
"""

from typing import NamedTuple

import numpy as np

from trusssolve.model import Array
from trusssolve.solver.block_matrix import BlockMatrix
from trusssolve.solver.matrices import bar_matrix


class Stiffness(NamedTuple):
    connectivity: Array  # (m, 2)
    cosines: Array  # (m, d)
    along: Array  # (m,) dN/dl
    across: Array  # (m,) N/L
    springs: Array  # (n, d)
    bodies: tuple[BlockMatrix, ...] = ()

    @property
    def is_stressed(self) -> bool:
        return bool(self.across.any() or any(body.diagonal.any() for body in self.bodies))

    def matrix(self) -> BlockMatrix:
        matrix = bar_matrix(
            len(self.springs), self.connectivity, self.cosines, self.along, self.across
        )
        np.einsum("naa->na", matrix.diagonal)[:] += self.springs
        for body in self.bodies:
            matrix = matrix.plus(body)
        return matrix

    def times(self, motions: Array) -> Array:
        """From (c, n, d) to the forces (c, n, d) that resist them."""
        forces = self.springs * motions
        for own, motion in zip(forces, motions, strict=True):
            stretch, turn = self.parts(motion)
            pulls = (self.along * stretch)[:, None] * self.cosines + self.across[:, None] * turn
            own += self.gathered(pulls)
        return np.asarray(forces + sum(body.times(motions) for body in self.bodies))

    def work(self, motions: Array) -> tuple[Array, Array]:
        """φᵀ K φ of each motion (c,), and the sum of the sizes of its terms."""
        sums = np.zeros((2, len(motions)))
        for at, motion in enumerate(motions):
            stretch, turn = self.parts(motion)
            terms = [
                self.along * stretch**2,
                self.across * np.einsum("md,md->m", turn, turn),
                self.springs * motion**2,
                *(body.times(motion[None]) * motion for body in self.bodies),
            ]
            sums[:, at] = np.sum([(own.sum(), np.abs(own).sum()) for own in terms], axis=0)
        return sums[0], sums[1]

    def at_joints(self) -> Array:
        """(n, 1): the size of each joint's own stiffness."""
        sizes = np.repeat(np.abs(self.along) + np.abs(self.across), 2)
        own = np.bincount(self.connectivity.ravel(), sizes, len(self.springs))
        bodies = sum(np.abs(body.diagonal).max(axis=(1, 2)) for body in self.bodies)
        return np.asarray(own + self.springs.sum(axis=1) + bodies)[:, None]

    def parts(self, motion: Array) -> tuple[Array, Array]:
        """How far each member's node j moves from its node i: along it (m,), and across (m, d)."""
        start, end = self.connectivity.T
        moved = motion.take(end, axis=0) - motion.take(start, axis=0)
        stretch = np.einsum("md,md->m", moved, self.cosines)
        return stretch, moved - stretch[:, None] * self.cosines

    def gathered(self, pulls: Array) -> Array:
        """From a vector (m, d) at each node j, and its opposite at node i, to their sums (n, d)."""
        (start, end), count = self.connectivity.T, len(self.springs)
        return np.column_stack(
            [np.bincount(end, own, count) - np.bincount(start, own, count) for own in pulls.T]
        )
