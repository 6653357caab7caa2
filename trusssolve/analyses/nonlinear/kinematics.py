"""The kinematics: how the joints' movements stretch the members, and where their forces act.

The members are the m elements, then one for each direction in which the ground pushes on a node
through a spring or a one-way support. Those keep their direction.
"""

from typing import NamedTuple

import numpy as np

from trusssolve.analyses.nonlinear.sliders import sliding_springs
from trusssolve.model import Array, Model, given
from trusssolve.solver.block_matrix import sum_by


class Shape(NamedTuple):
    cosines: Array  # (m, d)
    lengths: Array  # (m,)
    elongations: Array  # (members,)


class Measured(NamedTuple):
    """L times the strain in some measure, and its derivatives by the length.

    The law gives the force T that does work on it, so that N = T × `slope`.
    """

    elongations: Array
    slope: Array
    curvature: Array


class Kinematics:
    def __init__(
        self, model: Model, strain: str | None, cosines: Array, nodes: Array, directions: Array
    ) -> None:
        """`nodes` (g,) and `directions` (g, d) are those of the members on the ground."""
        self.model, self.strain, self.cosines = model, strain, cosines
        self.nodes, self.directions = nodes, directions
        self.start, self.end = np.ascontiguousarray(model.connectivity.T)
        self.count = len(self.start)
        self._spans, self._bars = model.spans, np.flatnonzero(~given(model.spring))
        self.sliding = np.flatnonzero(sliding_springs(model))

    def shape(self, displacements: Array) -> Shape:
        drawn = self.model.lengths
        if self.strain is None:
            return Shape(self.cosines, drawn, self.along(self.cosines, displacements))
        moved = self.relative(displacements)
        spans = self._spans + moved
        spans[self.sliding] = self._spans[self.sliding]  # so that they stretch linearly
        lengths = np.sqrt(dot(spans, spans))
        # l - L = (l² - L²) / (l + L), which loses no digits when the strain is small.
        elongations = dot(self._spans + spans, moved) / (lengths + drawn)
        elongations = np.append(elongations, self.on_ground(displacements))
        return Shape(spans / lengths[:, None], lengths, elongations)

    def measured(self, elongations: Array) -> Measured:
        """A spring's force follows its elongation, whatever the measure."""
        result = Measured(elongations.copy(), np.ones(len(elongations)), np.zeros(len(elongations)))
        if self.strain in ("logarithmic", "green"):
            lengths = self.model.lengths[self._bars]
            strain = elongations[self._bars] / lengths
            if self.strain == "green":
                parts = lengths * strain * (1 + strain / 2), 1 + strain, 1 / lengths
            else:
                parts = (
                    lengths * np.log1p(strain),
                    1 / (1 + strain),
                    -1 / lengths / (1 + strain) ** 2,
                )
            for whole, part in zip(result, parts, strict=True):
                whole[self._bars] = part
        return result

    def relative(self, motion: Array) -> Array:
        """(m, d): how far each element's node j moves from its node i."""
        return np.asarray(motion.take(self.end, axis=0) - motion.take(self.start, axis=0))

    def turns(self, motion: Array, shape: Shape | None = None) -> Array:
        """(m,): the same over the element's length, which bounds its strain and its rotation.

        In a `shape` that has more than doubled it, half of its length there is taken.
        """
        moved, lengths = self.relative(motion), self.model.lengths
        moved[self.sliding] = 0
        if shape is not None:
            lengths = np.maximum(lengths, shape.lengths / 2)
        return np.asarray(np.sqrt(dot(moved, moved)) / lengths)

    def on_ground(self, motion: Array) -> Array:
        return dot(motion[self.nodes], self.directions)

    def along(self, cosines: Array, motion: Array) -> Array:
        """B v: (members,) elongations from a small motion (n, d)."""
        return np.append(dot(self.relative(motion), cosines), self.on_ground(motion))

    def across(self, cosines: Array, motion: Array) -> Array:
        """(m, d): the part of `relative` that turns each element."""
        moved = self.relative(motion)
        return np.asarray(moved - dot(moved, cosines)[:, None] * cosines)

    def resistance(self, cosines: Array, forces: Array) -> Array:
        """Bᵀ N: the loads (n, d) that the forces (members,) balance."""
        return self.gathered(forces[: self.count, None] * cosines) - self.ground_forces(forces)

    def ground_forces(self, forces: Array) -> Array:
        """(n, d): what the members on the ground apply to the nodes."""
        pushes = -forces[self.count :, None] * self.directions
        return sum_by(self.nodes, pushes, len(self.model.nodes))

    def gathered(self, pulls: Array) -> Array:
        """From a vector (m, d) at each node j, and its opposite at node i, to their sums (n, d)."""
        count = len(self.model.nodes)
        sums = [
            np.bincount(self.end, pull, count) - np.bincount(self.start, pull, count)
            for pull in pulls.T
        ]
        return np.column_stack(sums)

    def at_joints(self, sizes: Array) -> Array:
        """(n,): the sum of the sizes (members,) that meet at each joint."""
        ends = np.concatenate([self.start, self.end, self.nodes])
        return np.bincount(ends, np.append(sizes[: self.count], sizes), len(self.model.nodes))


def dot(first: Array, second: Array) -> Array:
    """Row by row."""
    return np.asarray(np.einsum("md,md->m", first, second))
