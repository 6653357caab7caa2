"""Step 3: split each node's directions into free and held, in the node's own axes.

    [K_ff  K_fh] [u_f]   [F_f]         K_ff u_f = F_f - K_fh u_h
    [K_hf  K_hh] [u_h] = [F_h + R]     R = K_hf u_f + K_hh u_h - F_h

An inclined support is exact: its node's axes turn so that each is wholly free or wholly held.
"""

from collections.abc import Iterable

import numpy as np

from trusssolve.model import Array, LoadCase, Supports


def to_node_axes(vectors: Array, axes: Array | None) -> Array:
    """Vectors (..., n, d) in global axes, as components along each node's own."""
    return vectors if axes is None else np.asarray((axes @ vectors[..., None])[..., 0])


def to_global_axes(components: Array, axes: Array | None) -> Array:
    return components if axes is None else np.asarray((components[..., None, :] @ axes)[..., 0, :])


def free_block(stiffness: Array, supports: Supports) -> Array:
    """K_ff."""
    free = np.flatnonzero(~supports.held)
    return np.asarray(stiffness[free[:, None], free])


def free_components(vectors: Array, supports: Supports) -> Array:
    """From vectors (c, n, d) in global axes, to (c, f) in the order of K_ff's rows."""
    return np.asarray(to_node_axes(vectors, supports.axes)[:, ~supports.held])


def from_free_components(components: Array, supports: Supports) -> Array:
    """The other way, with zero in the held directions."""
    vectors = np.zeros((len(components), *supports.held.shape))
    vectors[:, ~supports.held] = components
    return to_global_axes(vectors, supports.axes)


def held_part(vectors: Array, supports: Supports) -> Array:
    """What is left of each node's vector when its free components are taken away."""
    components = to_node_axes(vectors, supports.axes)
    return to_global_axes(np.where(supports.held, components, 0), supports.axes)


def free_part(vectors: Array, supports: Supports) -> Array:
    return to_global_axes(to_node_axes(vectors, supports.axes) * ~supports.held, supports.axes)


def all_axes(supports: Supports) -> Array:
    """(n, d, d), also where every node has the global axes."""
    count, dimension = supports.held.shape
    identity = np.broadcast_to(np.eye(dimension), (count, dimension, dimension))
    return identity if supports.axes is None else supports.axes


def held_projectors(supports: Supports) -> Array:
    """(n, d, d): for each node, the matrix that keeps the held part of a vector."""
    if supports.axes is None:
        return np.asarray(supports.held[:, :, None] * np.eye(supports.held.shape[1]))
    held = supports.axes * supports.held[:, :, None]
    return np.asarray(held.transpose(0, 2, 1) @ held)


def merged_supports(first: Supports, second: Supports) -> Supports:
    """The first supports, with the second's at the nodes that have none: a combination's."""
    extra = (second.supported & ~first.supported)[:, None]
    if not extra.any():
        return first
    held = np.where(extra, second.held, first.held)
    springs = np.where(extra, second.springs, first.springs)
    return Supports(held, springs, np.where(extra[:, None], all_axes(second), all_axes(first)))


def by_supports(cases: Iterable[LoadCase]) -> Iterable[list[LoadCase]]:
    groups: dict[tuple[bytes, ...], list[LoadCase]] = {}
    for case in cases:
        key = tuple(b"" if part is None else part.tobytes() for part in case.supports.parts)
        groups.setdefault(key, []).append(case)
    return groups.values()
