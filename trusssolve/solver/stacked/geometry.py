"""What `Structure` is for one truss, with B as a dense matrix for each variant.

A vector at the joints is one row of nd values, node by node. One at the elements is (d, m).
"""

from functools import cached_property

import numpy as np

from trusssolve.model import Array, Model, Supports, given
from trusssolve.solver.accuracy.tolerances import EPSILON, OUT_OF_PLANE
from trusssolve.solver.partition import from_free_components, held_part, held_projectors
from trusssolve.solver.stability.flat import flattened
from trusssolve.solver.structure import Structure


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
        nodes = np.eye(count)
        self.incidence = nodes[structure.end] - nodes[structure.start]  # (m, n)
        self.springs = np.eye(size)[structure.spring_rows]  # their rows of B
        self.meets = np.concatenate(  # (members, nd): 1 in every direction of a member's nodes
            [np.abs(self.incidence), nodes[structure.spring_rows // dimension]]
        ).repeat(dimension, axis=1)
        units = np.eye(int(self.structure.free.sum()))
        self.free = from_free_components(units, self.structure.supports).reshape(
            -1, size
        )  # (f, nd)
        self.held = held_part(np.eye(size).reshape(size, count, -1), supports).reshape(size, size)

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
        return [(slice(firsts[at], at), slice(at + 1, ends[at])) for at in range(len(ends))]

    def relative(self, displacements: Array) -> Array:
        """From (v, c, nd) to (v, c, d, m): how far each element's node j is from its node i."""
        moved: Array = displacements.take(self.end_rows, axis=-1)
        moved -= displacements.take(self.start_rows, axis=-1)
        return moved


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
        reach = times(reach, np.abs(layout.incidence.T)) / self.lengths
        self.direction_noise = EPSILON * (1 + reach.max(axis=2))  # (v, 1), the largest

        self.compatibility = np.zeros((count, *layout.meets.shape))  # B: (v, members, nd)
        elements = np.arange(len(layout.incidence))
        self.compatibility[:, elements, layout.start_rows] = -self.cosines[:, 0]
        self.compatibility[:, elements, layout.end_rows] = self.cosines[:, 0]
        self.compatibility[:, len(elements) :] = layout.springs
        self.reduced = times(self.compatibility, layout.free.T)  # B_f: (v, members, f)

    def elongations(self, displacements: Array) -> Array:
        """B u: from (v, c, nd) to (v, c, members)."""
        return times(displacements, self.compatibility.swapaxes(1, 2))

    def across(self, displacements: Array) -> Array:
        """(v, c, d, m): the part of the ends' relative movement that turns each element."""
        stretch = self.elongations(displacements)[:, :, None, self.layout.elements]
        return np.asarray(self.layout.relative(displacements) - stretch * self.cosines)

    @cached_property
    def unit_entries(self) -> Array:
        """(entries, members): what a stiffness of 1 adds to K_ff, in the first variant."""
        rows, columns = self.layout.entries
        return np.asarray(self.reduced[0].T[rows] * self.reduced[0].T[columns])

    @cached_property
    def may_be_kinked(self) -> Array:
        """(v, 1) bool: whether some joint's bars and supports could count as in line or flat."""
        supports, cosines = self.layout.structure.supports, self.cosines[:, 0]
        dimension = cosines.shape[1]
        bars = times(cosines[:, None] * cosines[:, :, None], np.abs(self.layout.incidence))
        bracing = bars.transpose(0, 3, 1, 2) + held_projectors(supports)
        bracing += (supports.springs != 0)[:, None] * np.eye(dimension)
        least = OUT_OF_PLANE**2 * np.einsum("vnaa->vn", bracing) ** dimension
        return np.asarray((np.linalg.det(bracing) < least).any(axis=1, keepdims=True))


def times(rows: Array, matrices: Array) -> Array:
    """rows @ matrices, as one large product if all variants share the matrix."""
    if matrices.ndim == 3 and len(matrices) > 1:
        return np.asarray(rows @ matrices)
    inner, outer = matrices.shape[-2:]
    product: Array = rows.reshape(-1, inner) @ matrices.reshape(inner, outer)
    return product.reshape(*rows.shape[:-1], outer)


def squares(vectors: Array) -> Array:
    """From (v, c, d, m) to (v, c, m)."""
    return np.asarray(np.einsum("vcdm,vcdm->vcm", vectors, vectors))


def dots(first: Array, second: Array) -> Array:
    """Along the last axis."""
    return np.asarray(np.einsum("...k,...k->...", first, second))


def peak(values: Array) -> Array:
    """The largest magnitude along the last axis."""
    return np.asarray(np.abs(values).max(axis=-1))
