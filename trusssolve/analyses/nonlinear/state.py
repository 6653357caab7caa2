"""What acts on a truss at one moment, and what it does there."""

from typing import NamedTuple

import numpy as np

from trusssolve.analyses.nonlinear.kinematics import Measured, Shape
from trusssolve.analyses.nonlinear.law import Reply
from trusssolve.model import Array, largest


class Loading(NamedTuple):
    """All that acts at one moment."""

    loads: Array  # (n, d) with the weight
    ground: Array  # (n, d) where the held directions are
    free: Array  # (members,) the elongation at which each has no stretch
    share: float  # of the equations' values


class Ramp(NamedTuple):
    """The actions change in proportion, from `start` at a factor of 0 to `end` at 1."""

    start: Loading
    end: Loading

    def at(self, factor: float) -> Loading:
        if factor == 1:
            return self.end
        return Loading(*(a + factor * (b - a) for a, b in zip(*self, strict=True)))  # type: ignore[operator]

    @property
    def change(self) -> Loading:
        return Loading(*(b - a for a, b in zip(*self, strict=True)))  # type: ignore[operator]


class State(NamedTuple):
    """The truss at some displacements, in balance or not."""

    loading: Loading
    displacements: Array  # (n, d)
    offsets: Array  # (members,) how far the base of each one-way support has been moved
    shape: Shape
    measured: Measured
    stretch: Array  # (members,)
    reply: Reply
    forces: Array  # (members,)
    excess: Array  # (n, d) the loads less what the members resist

    @property
    def stiffness(self) -> Array:
        """(members,): dN/dl."""
        _, slope, curvature = self.measured
        return np.asarray(self.reply.stiffness * slope**2 + self.reply.forces * curvature)

    @property
    def elastic_stretch(self) -> Array:
        """(members,): of the wrong sign for a member that is slack."""
        return np.asarray(self.stretch - self.reply.history.plastic)

    @property
    def force(self) -> float:
        """The size of the forces."""
        return max(largest(self.forces), largest(self.loading.loads))

    @property
    def movement(self) -> float:
        """The size of the movements."""
        return max(map(largest, (self.displacements, self.loading.free, self.stretch)))
