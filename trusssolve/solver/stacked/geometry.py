"""What `Structure` is for one truss, with B as a dense matrix for each variant.

A vector at the joints is one row of nd values, node by node. One at the elements is (d, m).
"""

from functools import cached_property
from math import gcd

import numpy as np

from trusssolve.model import Array, Model, Supports, given
from trusssolve.solver.accuracy.tolerances import EPSILON, OUT_OF_PLANE
from trusssolve.solver.partition import from_free_components, held_part, held_projectors
from trusssolve.solver.stability.flat import flattened
from trusssolve.solver.structure import Structure

# Multiplications in one product. For more, OpenBLAS wakes its threads, and on a busy machine the
# wait for them takes several times as long as the work.
_MOST_PRODUCT = 2**18
ROWS_AT_ONCE = 32


class Layout:
    """How the members join the nodes and how those are held, wherever the nodes are."""

    def __init__(self, model: Model, supports: Supports) -> None:
        self.model, structure = model, Structure(model, supports)
        self.flat = flattened(structure)
        self.structure = self.flat.structure if self.flat else structure
        self.has_stiffness = bool(given(structure.stiffness).all())
        self.is_bar = ~given(model.spring)
        self.elements = slice(structure.element_count)  # among the members

        (count, dimension), size = model.coordinates.shape, model.coordinates.size
        self.start_rows, self.end_rows = (
            dimension * nodes + np.arange(dimension)[:, None] for nodes in model.connectivity.T
        )
        nodes, rows = np.eye(count), np.eye(size)
        self.incidence = nodes[structure.end] - nodes[structure.start]  # (m, n)
        self.ends = np.abs(self.incidence)
        self.springs = rows[structure.spring_rows]  # their rows of B
        self.meets = np.concatenate(  # (members, nd): 1 in every direction of a member's nodes
            [self.ends, nodes[structure.spring_rows // dimension]]
        ).repeat(dimension, axis=1)
        units = np.eye(int(self.structure.free.sum()))
        self.free = from_free_components(units, self.structure.supports).reshape(
            -1, size
        )  # (f, nd)
        self.held = held_part(rows.reshape(size, count, -1), supports).reshape(size, size)

    @cached_property
    def entries(self) -> tuple[Array, ...]:
        """The rows and columns of K_ff's lower triangle that the members can fill."""
        reached = self.meets @ np.abs(self.free.T)
        return np.nonzero(np.tril(reached.T @ reached + np.eye(len(self.free))))

    @cached_property
    def skyline(self) -> list[tuple[slice, slice]]:
        """What the factor can fill to the left of each diagonal entry, and below it."""
        rows, columns = self.entries
        indices = np.arange(len(self.free))
        firsts = columns[rows.searchsorted(indices)]
        ends = np.minimum.accumulate(firsts[::-1])[::-1].searchsorted(indices, "right")
        return [
            (slice(first, at), slice(at + 1, end))
            for at, (first, end) in enumerate(zip(firsts.tolist(), ends.tolist(), strict=True))
        ]

    def relative(self, displacements: Array) -> Array:
        """From (v, c, nd) to (v, c, d, m): how far each element's node j is from its node i."""
        by_node = displacements.reshape(*displacements.shape[:2], -1, self.model.dimension)
        return times(by_node.swapaxes(2, 3), self.incidence.T)


def gathered(vectors: Array, shares: Array) -> Array:
    """From (v, c, d, m) to (v, c, nd), by each joint's `shares` (m, n) of the elements' vectors."""
    return times(vectors, shares).swapaxes(2, 3).reshape(*vectors.shape[:2], -1)


class Geometry:
    def __init__(self, layout: Layout, coordinates: Array) -> None:
        self.layout, count = layout, len(coordinates)
        spans = layout.relative(coordinates.reshape(count, 1, -1))
        self.lengths = np.sqrt(squares(spans))  # (v, 1, m)
        self.cosines = spans / self.lengths[:, :, None]  # (v, 1, d, m)
        self.size = np.ptp(coordinates, axis=1).max(axis=1)[:, None]  # (v, 1)
        self.leverage = self.size / self.lengths.max(axis=2)
        reach = np.abs(coordinates).max(axis=2)[:, None]
        reach = times(reach, layout.ends.T) / self.lengths
        self.direction_noise = EPSILON * (1 + reach.max(axis=2))  # (v, 1), the largest

        self.compatibility = np.zeros((count, *layout.meets.shape))  # B: (v, members, nd)
        elements = np.arange(len(layout.ends))
        self.compatibility[:, elements, layout.start_rows] = -self.cosines[:, 0]
        self.compatibility[:, elements, layout.end_rows] = self.cosines[:, 0]
        self.compatibility[:, len(elements) :] = layout.springs
        self.reduced = times(self.compatibility, layout.free.T)  # B_f: (v, members, f)
        self.gross = np.abs(self.compatibility)

    def elongations(self, displacements: Array) -> Array:
        """B u: from (v, c, nd) to (v, c, members)."""
        return times(displacements, self.compatibility.swapaxes(1, 2))

    def across(self, displacements: Array) -> Array:
        """(v, c, d, m): the part of the ends' relative movement that turns each element."""
        moved = self.layout.relative(displacements)
        moved -= self.elongations(displacements)[:, :, None, self.layout.elements] * self.cosines
        return moved

    @cached_property
    def unit_entries(self) -> Array:
        """(members, entries): what a stiffness of 1 adds to K_ff, in the first variant."""
        rows, columns = self.layout.entries
        return np.asarray(
            self.reduced[0].take(rows, axis=1) * self.reduced[0].take(columns, axis=1)
        )

    @cached_property
    def may_be_kinked(self) -> Array:
        """(v, 1) bool: whether some joint's bars and supports could count as in line or flat."""
        supports, cosines = self.layout.structure.supports, self.cosines[:, 0]
        dimension = cosines.shape[1]
        bars = times(cosines[:, None] * cosines[:, :, None], self.layout.ends)
        bracing = bars.transpose(0, 3, 1, 2) + held_projectors(supports)
        bracing += (supports.springs != 0)[:, None] * np.eye(dimension)
        least = OUT_OF_PLANE**2 * np.einsum("vnaa->vn", bracing) ** dimension
        return np.asarray((np.linalg.det(bracing) < least).any(axis=1, keepdims=True))


def times(rows: Array, matrices: Array) -> Array:
    """rows @ matrices, many rows at a time if the variants share the matrix."""
    product: Array
    if len(rows) == 1 or (matrices.ndim == 3 and len(matrices) > 1):
        product = rows @ matrices
        return product
    inner, outer = matrices.shape[-2:]
    block = gcd(rows.size // inner, ROWS_AT_ONCE)
    while block > 4 and block * inner * outer > _MOST_PRODUCT:
        block //= 2
    product = rows.reshape(-1, block, inner) @ matrices.reshape(inner, outer)
    return product.reshape(*rows.shape[:-1], outer)


def squares(vectors: Array) -> Array:
    """From (v, c, d, m) to (v, c, m)."""
    return np.asarray(np.einsum("vcdm,vcdm->vcm", vectors, vectors))


def dots(first: Array, second: Array) -> Array:
    """Along the last axis."""
    return np.asarray(np.einsum("...k,...k->...", first, second))


def peak(values: Array) -> Array:
    """The largest magnitude along the last axis."""
    largest: Array = np.maximum.reduce(np.abs(values), axis=-1)
    return largest
