"""A truss on one set of supports, as the two maps between its joints and its members.

The members are the m elements, then the support springs. With B the compatibility matrix,
elongations are B u, the joints' resistance to member forces is Bᵀ N, and K = Bᵀ diag(k) B.
Arrays have a leading axis of c load cases.
"""

from __future__ import annotations

from copy import copy
from math import prod
from typing import TYPE_CHECKING

import numpy as np

from trusssolve.model import Array, Model, Supports
from trusssolve.solver.accuracy.tolerances import EPSILON
from trusssolve.solver.elements import axial_stiffness
from trusssolve.solver.partition import free_part

if TYPE_CHECKING:
    from trusssolve.solver.constraints.freedoms import Freedoms


class Structure:
    def __init__(self, model: Model, supports: Supports) -> None:
        self.coordinates = model.coordinates
        self.connectivity = model.connectivity
        self.supports = supports
        self.freedoms: Freedoms | None = None  # only if there are rigid bodies or equations
        if model.is_constrained:
            from trusssolve.solver.constraints import freedoms

            self.freedoms = freedoms.Freedoms(model, supports)
        self.lengths, self.cosines = model.lengths, model.cosines
        self.start, self.end = np.ascontiguousarray(model.connectivity.T)
        self.spring_rows = np.flatnonzero(supports.springs)
        self.stiffness = np.concatenate(
            [axial_stiffness(model, self.lengths), supports.springs.ravel()[self.spring_rows]]
        )
        # Coordinates are rounded to floats, so each element's direction is this uncertain.
        reach = row_max(model.coordinates)
        self.direction_noise = EPSILON * (1 + (reach[self.start] + reach[self.end]) / self.lengths)

    @property
    def element_count(self) -> int:
        return len(self.lengths)

    @property
    def dimension(self) -> int:
        return int(self.coordinates.shape[1])

    @property
    def axial(self) -> Array:
        """(m,): the stiffness of the elements, without the support springs."""
        return self.stiffness[: self.element_count]

    @property
    def indeterminacy(self) -> int:
        """m + r - d·j, which is the degree of indeterminacy if the structure is stable."""
        return len(self.stiffness) - int(np.count_nonzero(self.free))

    @property
    def free(self) -> Array:
        """(n, d) bool: the independent directions, along each node's own axes."""
        return self.freedoms.free if self.freedoms else ~self.supports.held

    @property
    def tied(self) -> Array:
        """(n,) bool: the nodes of the rigid bodies and the equations."""
        return self.freedoms.tied if self.freedoms else np.zeros(len(self.coordinates), bool)

    def unbalanced(self, forces: Array) -> Array:
        """What the supports and the constraints cannot take of the forces (c, n, d)."""
        return (
            self.freedoms.unbalanced(forces) if self.freedoms else free_part(forces, self.supports)
        )

    def admissible(self, motions: Array) -> Array:
        """The motions (c, n, d), as far as the supports and the constraints allow them."""
        return (
            self.freedoms.admissible(motions)
            if self.freedoms
            else free_part(motions, self.supports)
        )

    def holding(self, held: Array, axes: Array | None) -> Structure:
        """The same members, held in other directions."""
        other = copy(self)
        other.supports = self.supports._replace(held=held, axes=axes)
        if self.freedoms:
            other.freedoms = type(self.freedoms)(self.freedoms.model, other.supports)
        return other

    def uniform(self) -> Structure:
        """The same geometry with every stiffness 1, for what does not depend on stiffness."""
        other = copy(self)
        other.stiffness = np.ones_like(self.stiffness)
        other.supports = self.supports._replace(springs=(self.supports.springs != 0) * 1.0)
        return other

    def pointing(self, cosines: Array) -> Structure:
        """The same members, in slightly other directions."""
        other = copy(self)
        other.cosines = cosines
        return other

    @property
    def size(self) -> float:
        """The longest side of the box around the whole."""
        return float(max(axis.max() - axis.min() for axis in self.coordinates.T))

    @property
    def leverage(self) -> float:
        """The size of the whole, in lengths of its longest element."""
        return float(self.size / self.lengths.max()) if self.element_count else 1.0

    @property
    def contrast(self) -> float:
        """The stiffest member over the softest; NaN if any stiffness is not given."""
        return float(self.stiffness.max() / self.stiffness.min())

    def relative(self, displacements: Array) -> Array:
        """(c, m, d): how far each element's node j moves from its node i."""
        moved: Array = displacements.take(self.end, axis=-2)
        moved -= displacements.take(self.start, axis=-2)
        return moved

    def elongations(self, displacements: Array) -> Array:
        """B u: from (c, n, d) to (c, members). Subtracting the ends first keeps the most digits."""
        stretch: Array = np.einsum("cmd,md->cm", self.relative(displacements), self.cosines)
        if not len(self.spring_rows):
            return stretch
        springs = displacements.reshape(len(displacements), -1)[:, self.spring_rows]
        return np.concatenate([stretch, springs], axis=1)

    def resistance(self, forces: Array) -> Array:
        """Bᵀ N: from (c, members) to the (c, n, d) joint loads that those forces balance."""
        count, dimension = self.coordinates.shape
        loads = np.empty((len(forces), count, dimension))
        for case, axial in enumerate(forces[:, : self.element_count]):
            for axis in range(dimension):
                pull = axial * self.cosines[:, axis]
                at_ends = np.bincount(self.end, pull, count)
                loads[case, :, axis] = at_ends - np.bincount(self.start, pull, count)
        if len(self.spring_rows):
            loads.reshape(len(forces), -1)[:, self.spring_rows] += forces[:, self.element_count :]
        return loads

    def across(self, displacements: Array) -> Array:
        """(c, m, d): the part of `relative` that is square to each element, and turns it."""
        moved = self.relative(displacements)
        moved -= np.einsum("cmd,md->cm", moved, self.cosines)[:, :, None] * self.cosines
        return moved

    def gross_pull(self, forces: Array) -> Array:
        """From (members,) to (n, d): the sizes of the terms that `resistance` adds up."""
        pulls = np.abs(forces[: self.element_count, None] * self.cosines)
        gross = self.gathered(pulls, pulls)
        gross.reshape(-1)[self.spring_rows] += np.abs(forces[self.element_count :])
        return gross

    def gathered(self, at_start: Array, at_end: Array) -> Array:
        """From a vector (m, d) at each end of each element, to their sum (n, d) at each joint."""
        count = len(self.coordinates)
        sums = [
            np.bincount(self.start, first, count) + np.bincount(self.end, second, count)
            for first, second in zip(at_start.T, at_end.T, strict=True)
        ]
        return np.array(sums, float).T.copy()

    def at_either_end(self, joints: Array) -> Array:
        """From a mask (n,) to (members,): whether each member meets one of those joints."""
        springs = joints[self.spring_rows // self.dimension]
        return np.concatenate([joints[self.start] | joints[self.end], springs])

    def elongation_noise(self, displacements: Array) -> Array:
        """(members,): how much of B u for one (n, d) could be due to round-off alone."""
        noise = np.full(len(self.stiffness), EPSILON * np.abs(displacements).max())
        noise[: self.element_count] += self.direction_noise * row_max(self.relative(displacements))
        return noise


def row_max(values: Array) -> Array:
    """The largest magnitude for each index of the first axis."""
    if not values.size:
        return np.zeros(len(values))
    rows = np.abs(values.reshape(len(values), -1))
    if rows.shape[1] <= 3:  # numpy is slow to reduce along a very short axis
        return np.asarray(np.maximum.reduce(list(rows.T)))
    return np.asarray(rows.max(axis=1))


def pseudo_random(*shape: int, seed: int = 0) -> Array:
    """Fixed pseudo-random numbers of size 0.5 to 1.5, without importing numpy.random."""
    state = np.arange(1, prod(shape) + 1, dtype=np.uint64) + np.uint64(seed << 40)
    for multiplier in (0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB):
        state *= np.uint64(multiplier)
        state ^= state >> np.uint64(31)
    uniform = (state >> np.uint64(11)) / 2.0**52 - 1
    return np.asarray(uniform + np.copysign(0.5, uniform)).reshape(shape)
