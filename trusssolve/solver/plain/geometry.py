"""What `Structure` is for any truss, with B as a dense matrix.

A vector at the joints is one row of nd values, node by node. One at the elements is (d, m).
"""

from __future__ import annotations

from functools import cache, cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from trusssolve.model import MOMENT_PLANES, Array, Supports
from trusssolve.solver.accuracy.tolerances import ACCURATE, EPSILON, OUT_OF_PLANE, ROUND_OFF, TINY
from trusssolve.solver.partition import held_part, held_projectors
from trusssolve.solver.plain.arrays import most, squares, times
from trusssolve.solver.structure import pseudo_random

if TYPE_CHECKING:
    from trusssolve.solver.stability.flat import Flat

_probe = cache(pseudo_random)


class Layout:
    """How the members join the nodes and how those are held, wherever the nodes are."""

    def __init__(
        self, connectivity: Array, is_bar: Array, supports: Supports, flat: Flat | None = None
    ) -> None:
        """`supports` are the deck's own, which have the reactions."""
        self.is_bar, self.flat = is_bar, flat
        self.supports = flat.structure.supports if flat else supports
        self.elements = slice(len(connectivity))  # among the members
        (count, self.dimension), size = supports.held.shape, supports.held.size
        self.probe = _probe(size)

        nodes, rows = np.eye(count), np.eye(size)
        start, end = nodes.take(connectivity.T, axis=0)
        self.incidence, self.ends = end - start, end + start  # (m, n)
        self.spring_rows = supports.springs.ravel().nonzero()[0]
        self.spring_stiffness = supports.springs.ravel()[self.spring_rows]
        self.springs = rows[self.spring_rows]  # their rows of B
        self.meets = np.concatenate(  # (members, nd): 1 in every direction of a member's nodes
            [self.ends, nodes[self.spring_rows // self.dimension]]
        ).repeat(self.dimension, axis=1)

        self.held = held_part(rows.reshape(size, count, -1), supports).reshape(size, size)
        if self.supports.axes is not None:
            rows = np.einsum("nk,nab->nakb", nodes, self.supports.axes).reshape(size, size)
        self.free = rows[~self.supports.held.ravel()]  # (f, nd)
        self.indeterminacy = len(self.meets) - len(self.free)

    def relative(self, displacements: Array) -> Array:
        """From (c, nd) to (c, d, m): how far each element's node j is from its node i."""
        by_node = displacements.reshape(*displacements.shape[:-1], -1, self.dimension)
        return times(by_node.swapaxes(-1, -2), self.incidence.T)

    def with_springs(self, elements: Array, springs: Array) -> Array:
        """From (c, m) to (c, members)."""
        if not self.springs.size:
            return elements
        springs = np.broadcast_to(springs, (*elements.shape[:-1], len(self.springs)))
        return np.concatenate([elements, springs], axis=-1)


def gathered(vectors: Array, shares: Array) -> Array:
    """From (c, d, m) to (c, nd), by each joint's `shares` (m, n) of the elements' vectors."""
    return times(vectors, shares).swapaxes(-1, -2).reshape(*vectors.shape[:-2], -1)


class Statics(NamedTuple):
    """Every set of forces that balances some loads, whatever the stiffnesses."""

    balancing: Array  # (f, members): one such set for each unit load
    stresses: Array  # (r, members): the orthonormal self-stresses, which may be added to it
    entries: tuple[Array, ...]  # the rows and columns of a lower triangle of r
    unit_entries: Array  # (members, entries): what a softness of 1 adds to their flexibility


class Geometry:
    def __init__(self, layout: Layout, coordinates: Array) -> None:
        self.layout, variants = layout, coordinates.shape[:-2]
        spans = layout.relative(coordinates.reshape(*variants, 1, -1))
        self.lengths = np.sqrt(squares(spans))  # (1, m)
        self.cosines = spans / self.lengths[..., None, :]  # (1, d, m)
        self.bar_lengths = np.where(layout.is_bar, self.lengths, np.inf)
        self.size = most(
            coordinates.max(-2, keepdims=True) - coordinates.min(-2, keepdims=True)
        )  # (1, 1)
        self.leverage = self.size / most(self.lengths)
        reach = times(abs(coordinates).max(axis=-1)[..., None, :], layout.ends.T)
        self.direction_noise = EPSILON * (1 + most(reach / self.lengths))  # (1, 1), the largest
        self.force_noise = np.minimum(np.maximum(8 * self.direction_noise, ROUND_OFF), ACCURATE)

        cosines = self.cosines[..., 0, :, :].swapaxes(-1, -2)
        self.compatibility = np.empty((*variants, *layout.meets.shape))  # B: (members, nd)
        by_node = self.compatibility.reshape(*variants, len(layout.meets), *coordinates.shape[-2:])
        np.einsum(
            "mn,...md->...mnd", layout.incidence, cosines, out=by_node[..., layout.elements, :, :]
        )
        self.compatibility[..., layout.elements.stop :, :] = layout.springs
        self.reduced = times(self.compatibility, layout.free.T)  # B_f: (members, f)
        self.gross = abs(self.compatibility)
        self.resultants = _resultants(coordinates)

    def elongations(self, displacements: Array) -> Array:
        """B u: from (c, nd) to (c, members)."""
        return times(displacements, self.compatibility.swapaxes(-1, -2))

    @cached_property
    def entries(self) -> tuple[Array, ...]:
        """The rows and columns of K_ff's lower triangle that the members can fill."""
        layout, is_shared = self.layout, self.reduced.ndim == 2
        reached = abs(self.reduced) if is_shared else layout.meets @ abs(layout.free.T)
        return np.nonzero(np.tril(reached.T @ reached + np.eye(len(layout.free))))

    @cached_property
    def unit_entries(self) -> Array:
        """(members, entries): what a stiffness of 1 adds to K_ff, if the variants share it."""
        rows, columns = self.entries
        return np.asarray(self.reduced.take(rows, axis=1) * self.reduced.take(columns, axis=1))

    @cached_property
    def statics(self) -> Statics:
        """If the variants share B_f. It is not finite for a mechanism."""
        left, values, right = np.linalg.svd(self.reduced)
        balancing, stresses = (left[:, : len(values)] / values @ right).T, left[:, len(values) :]
        rows, columns = entries = np.tril_indices(stresses.shape[1])
        return Statics(balancing, stresses.T, entries, stresses[:, rows] * stresses[:, columns])

    @cached_property
    def is_braced(self) -> Array:
        """(1, n) bool: whether a joint's bars and supports are far from in line, or flat."""
        supports, cosines = self.layout.supports, self.cosines[..., 0, :, :]
        bars = times(cosines[..., None, :, :] * cosines[..., None, :], self.layout.ends)
        bracing = bars.swapaxes(-1, -3) + held_projectors(supports)
        if self.layout.springs.size:
            bracing += (supports.springs != 0)[:, None] * np.eye(self.layout.dimension)
        least = OUT_OF_PLANE**2 * bracing.trace(0, -2, -1) ** self.layout.dimension
        return np.asarray(np.linalg.det(bracing) > least)[..., None, :]


def _resultants(coordinates: Array) -> Array:
    """(nd, k): what turns forces into ΣF, and into ΣM about the first node over the longest arm."""
    *variants, count, dimension = coordinates.shape
    arms = coordinates - coordinates[..., :1, :]
    arms = arms / (abs(arms).max(axis=(-2, -1), keepdims=True) + TINY)
    planes = MOMENT_PLANES[dimension]
    sums = np.zeros((*coordinates.shape, dimension + len(planes)))
    sums[..., :dimension] = np.eye(dimension)
    for at, (a, b) in enumerate(planes, dimension):
        sums[..., b, at], sums[..., a, at] = arms[..., a], -arms[..., b]
    return sums.reshape(*variants, count * dimension, -1)
