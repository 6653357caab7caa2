"""Find nodes and elements that lie on one another, by sorting rather than by trying each pair.

Each finder gives (k, 2) indices, the lower first, in deck order. Where three or more lie together
it gives enough pairs to link them, so k grows no faster than the model.
"""

import numpy as np

from trusssolve.model import Array, Model

_SAME_PLACE = 1e-4  # of the shortest element
_SAME_DIRECTION = 1e-3  # radians: what coordinates typed to four digits leave
_LINES = 2.0**28  # that a key tells apart, leaving the rest of a float for places along them
# Unit vectors along which no ordinary truss lines up.
_SKEW = np.array([[0.7320, 0.5526, 0.3985], [-0.4142, 0.8467, 0.3340]])
_NO_PAIRS: Array = np.empty((0, 2), np.intp)


def coincident_nodes(model: Model) -> Array:
    """Nodes at one place."""
    if not len(model.elements):
        return _NO_PAIRS
    points, near = model.coordinates, _SAME_PLACE * model.lengths.min()
    suspects = _crowded(points @ _SKEW[0, : model.dimension], near)
    if not len(suspects):
        return _NO_PAIRS
    return _in_order(suspects[_close_pairs(points[suspects], near)])


def doubled_elements(model: Model, *alike: Array) -> Array:
    """Elements that join the same two nodes, and agree in each (m,) array of `alike`."""
    start, end = model.connectivity.T.astype(np.int64, copy=False)
    ends = np.minimum(start, end) * len(model.nodes) + np.maximum(start, end)
    suspects = _crowded(ends, 0)
    if not len(suspects):
        return _NO_PAIRS
    rows = np.column_stack([np.nan_to_num(column[suspects]) for column in (ends, *alike)])
    return _in_order(suspects[_equal_pairs(rows)])


def overlapping_elements(model: Model) -> Array:
    """Elements that share a stretch of one line, without having both ends at the same places."""
    pairs = np.concatenate([_leaving_together(model), _on_one_line(model)])
    return _in_order(pairs[_overlap(model, pairs)]) if len(pairs) else _NO_PAIRS


def _leaving_together(model: Model) -> Array:
    """Pairs that leave a node in about the same direction."""
    nodes, count = model.connectivity.T.ravel(), len(model.elements)
    heading = model.cosines @ _SKEW[0, : model.dimension]
    ends = _crowded(4 * nodes + np.concatenate([heading, -heading]), _SAME_DIRECTION)
    if not len(ends):
        return _NO_PAIRS
    elements = ends % count
    away = model.cosines[elements] * np.where(ends < count, 1, -1)[:, None]
    return np.asarray(elements[_close_pairs(np.column_stack([nodes[ends], away]), _SAME_DIRECTION)])


def _on_one_line(model: Model) -> Array:
    """Pairs that seem to overlap when all the elements' lines are laid end to end."""
    points = model.coordinates - model.coordinates[0]
    size = 4 * np.abs(points).max()  # so that places along a line are within ±1/2
    first, second = _SKEW[:, : model.dimension]
    start, cosines = points.take(model.connectivity[:, 0], axis=0) / size, model.cosines
    along, heading = np.einsum("md,md->m", start, cosines), cosines @ first
    # The line's direction and its nearest point to the origin, mixed into one whole number.
    line = np.rint(_LINES * (heading * (cosines @ second) + start @ first - along * heading))
    length = model.lengths / size
    low = line + np.where(heading < 0, -along - length, along)
    order = low.argsort(kind="stable")
    low, high = low[order], (low + (1 - _SAME_DIRECTION) * length)[order]
    reach = np.maximum.accumulate(high)
    (inside,) = (low[1:] < reach[:-1]).nonzero()
    if not len(inside):
        return _NO_PAIRS
    return np.column_stack([order[reach.searchsorted(reach[inside])], order[inside + 1]])


def _overlap(model: Model, pairs: Array) -> Array:
    """(k,) bool: whether the shorter of each pair lies along the longer."""
    shorter, longer = np.take_along_axis(pairs, model.lengths[pairs].argsort(axis=1), axis=1).T
    origin, direction = model.coordinates[model.connectivity[longer, :1]], model.cosines[longer]
    ends = model.coordinates[model.connectivity[shorter]] - origin
    along = np.einsum("ked,kd->ke", ends, direction)
    across = np.linalg.norm(ends - along[..., None] * direction[:, None], axis=2).max(axis=1)
    length = model.lengths[longer]
    shared = np.minimum(along.max(axis=1), length) - np.maximum(along.min(axis=1), 0)
    # Judged against what is not shared too, so that the spokes of a fine fan do not count.
    least = np.minimum(shared, length - shared)
    is_partial = least > _SAME_DIRECTION * model.lengths[shorter]
    return np.asarray(is_partial & (across <= 2 * _SAME_DIRECTION * least))


def _crowded(keys: Array, near: float) -> Array:
    """The indices of the keys that have another within `near`."""
    ordered = np.sort(keys, kind="stable")  # far quicker where a mesh is numbered row by row
    is_close = ordered[1:] - ordered[:-1] <= near
    if not np.count_nonzero(is_close):
        return np.empty(0, np.intp)
    return np.sort(keys.argsort()[np.append(is_close, False) | np.append(False, is_close)])


def _close_pairs(points: Array, near: float) -> Array:
    """Points within `near` of each other share a cell in one of d + 1 staggered grids."""
    grids = points.shape[1] + 1
    cells = (np.floor((points / near + shift + 0.5) / grids) for shift in range(grids))
    return _in_order(np.concatenate([_equal_pairs(cell) for cell in cells]))


def _equal_pairs(rows: Array) -> Array:
    order = np.lexsort(rows.T)
    ordered = rows[order]
    at = np.flatnonzero((ordered[1:] == ordered[:-1]).all(axis=1))
    return np.column_stack([order[at], order[at + 1]])


def _in_order(pairs: Array) -> Array:
    first, second = pairs.T.astype(np.int64)
    keys = np.unique(np.minimum(first, second) << 32 | np.maximum(first, second))
    return np.column_stack([keys >> 32, keys & 0xFFFFFFFF])
