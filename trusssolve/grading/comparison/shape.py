"""What a match needs to know of one truss alone, worked out once however often it is compared."""

from functools import cached_property, lru_cache

import numpy as np

from trusssolve.model import Array, Model, in_space

SAMPLE = 24  # key nodes that vote on a shift, or bars that vote on a frame


class Shape:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.points = in_space(model.coordinates)

    @cached_property
    def extents(self) -> Array:
        """(3,)"""
        return np.asarray(self.points.max(axis=0) - self.points.min(axis=0))

    @cached_property
    def size(self) -> float:
        return float(self.extents.max())

    @cached_property
    def typical_length(self) -> float:
        return float(median(self.model.lengths)) if len(self.model.elements) else self.size or 1.0

    @cached_property
    def centre(self) -> Array:
        return np.asarray(self.points.mean(axis=0))

    @cached_property
    def sample(self) -> Array:
        count = len(self.points)
        return np.asarray(self.points[np.linspace(0, count - 1, min(SAMPLE, count)).astype(int)])

    @cached_property
    def by_stiffness(self) -> list[int]:
        """The elements, in an order that does not depend on how they are numbered."""
        model = self.model
        laws = (law for law in (model.gap, model.only) if law is not None)
        keys = (*laws, model.alpha, model.area, model.modulus, model.ea, model.spring)
        return list(np.lexsort(keys).tolist())

    @cached_property
    def neighbours(self) -> list[set[int]]:
        """Of each node, by an element, a rigid body or an equation."""
        neighbours: list[set[int]] = [set() for _ in self.points]
        for i, j in self.model.connectivity.tolist():
            neighbours[i].add(j)
            neighbours[j].add(i)
        for nodes in self._ties():
            for node in nodes.tolist():
                neighbours[node].update(other for other in nodes[:SAMPLE].tolist() if other != node)
        return neighbours

    @cached_property
    def is_joined(self) -> Array:
        """(n,) bool"""
        is_joined = np.zeros(len(self.points), bool)
        for nodes in (self.model.connectivity, *self._ties()):
            is_joined[nodes] = True
        return is_joined

    def _ties(self) -> list[Array]:
        """The nodes of each rigid body and each equation, which need have no element."""
        return [*self.model.rigid.values(), *(equation.nodes for equation in self.model.equations)]


@lru_cache(maxsize=8)
def shape_of(model: Model) -> Shape:
    return Shape(model)


def distances(points: Array, others: Array) -> Array:
    """The largest difference in any coordinate, for every pair."""
    gaps = np.abs(points[:, 0, None] - others[:, 0])
    for axis in (1, 2):
        np.maximum(gaps, np.abs(points[:, axis, None] - others[:, axis]), out=gaps)
    return np.asarray(gaps)


def median(values: Array) -> Array:
    """Along the first axis. It is far quicker than numpy's on a few values."""
    ordered = np.sort(values, axis=0)
    return np.asarray((ordered[len(values) // 2] + ordered[(len(values) - 1) // 2]) / 2)
