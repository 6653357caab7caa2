"""Order the nodes by geometric nested dissection.

Cut the truss in two with a plane. The nodes on one side of the cut bars are a separator: without
them the halves do not touch, so eliminating one half causes no fill in the other. Number both
halves first and the separator last, and do the same within each half. All the parts of one level
are cut together, which keeps the work in numpy.
"""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from trusssolve.model import Array
from trusssolve.solver.accuracy.tolerances import TINY

LEAF_ROWS = 72  # a part with no more rows of K is not cut: one dense block is faster
_LOW, _HIGH, _SEPARATOR = range(3)


class Ordering(NamedTuple):
    """Fronts are the separators and the uncut parts. Each is a range of the new numbering."""

    nodes: Array  # (n,) in the order of elimination
    bounds: Array  # (fronts + 1,) where each front begins, and the last one ends
    levels: Array  # (fronts,) how many cuts lie above each


class _Graph(NamedTuple):
    neighbours: Array  # of each node in turn, itself among them
    firsts: Array  # (n,) where each node's begin

    @classmethod
    def of(cls, count: int, start: Array, end: Array) -> "_Graph":
        every = np.arange(count, dtype=np.int64)
        pairs = np.concatenate([start, end, every]) << 32 | np.concatenate([end, start, every])
        pairs.sort()
        return cls(pairs & 0xFFFFFFFF, np.searchsorted(pairs, every << 32))

    def seen_from(self, nodes: Array, flags: Array) -> Array:
        """For each of the nodes, every bit that is set for any of its neighbours among them."""
        of_all = np.zeros(len(self.firsts), flags.dtype)
        of_all[nodes] = flags
        return np.asarray(np.bitwise_or.reduceat(of_all.take(self.neighbours), self.firsts)[nodes])


def dissect(coordinates: Array, start: Array, end: Array) -> Ordering:
    """Order the nodes of the graph whose edges run from `start` to `end`."""
    count, dimension = coordinates.shape
    front_start, level_of = np.zeros(count, np.intp), np.zeros(count, np.intp)
    graph, axes = _Graph.of(count, start, end), np.ascontiguousarray(coordinates.T, float)

    # A hub would be in every separator near it, so hubs go last from the outset.
    degree = np.diff(graph.firsts, append=len(graph.neighbours)) - 1
    is_hub = degree > max(64, 10 * degree.mean())
    nodes = np.flatnonzero(~is_hub)  # those that are still to be placed, part by part
    front_start[is_hub] = len(nodes)

    sizes, part_start = np.array([len(nodes)]), np.zeros(1, np.intp)  # in the new numbering
    level = 0
    while len(nodes):
        level += 1
        is_leaf = sizes * dimension <= LEAF_ROWS
        side: Array = np.full(len(nodes), _SEPARATOR)
        if not is_leaf.all():
            best = _best_cuts(graph, _sides_of_cuts(axes, nodes, sizes), nodes, sizes)
            side = np.where(is_leaf.repeat(sizes), _SEPARATOR, best)
        piece = np.arange(0, 3 * len(sizes), 3).repeat(sizes) + side
        counts = np.bincount(piece, minlength=3 * len(sizes)).reshape(-1, 3)
        piece_start = part_start[:, None] + counts.cumsum(axis=1) - counts
        done = side == _SEPARATOR
        front_start[nodes[done]], level_of[nodes[done]] = piece_start.take(piece[done]), level
        nodes = np.concatenate([nodes[side == _LOW], nodes[side == _HIGH]])
        sizes, part_start = counts.T[:_SEPARATOR].ravel(), piece_start.T[:_SEPARATOR].ravel()
        sizes, part_start = sizes[sizes > 0], part_start[sizes > 0]

    starts, front = np.unique(front_start, return_inverse=True)
    order = np.lexsort((_along_fronts(coordinates, front), front))
    return Ordering(order, np.append(starts, count), level_of[order[starts]])


def _sides_of_cuts(axes: Array, nodes: Array, sizes: Array) -> Array:
    """(cuts, nodes) bool, for cuts through each part's centre: across the axes and face diagonals.

    The last is by place in the deck, which still halves a part whose nodes are all at one point.
    """
    heights = np.vstack([axes.take(nodes, axis=1), nodes])
    centres = np.add.reduceat(heights, sizes.cumsum() - sizes, axis=1) / sizes
    heights -= centres.repeat(sizes, axis=1)
    *along, in_deck = heights
    diagonals = [side for a, b in combinations(along, 2) for side in (a > -b, a > b)]
    return np.array([*(own > 0 for own in along), *diagonals, in_deck > 0])


def _best_cuts(graph: _Graph, above: Array, nodes: Array, sizes: Array) -> Array:
    """Each node's side of the cut that gives its part the smallest separator for its balance."""
    cuts, firsts = len(above), sizes.cumsum() - sizes
    bits = np.uint32(1) << np.arange(2 * cuts, dtype=np.uint32)
    high = (above * bits[:cuts, None]).sum(axis=0, dtype=np.uint32)
    low = high ^ (bits[cuts] - np.uint32(1))
    # Bit k is for a node below cut k with a neighbour above it, and bit cuts + k for the reverse.
    on_edge = (low | high << cuts) & graph.seen_from(nodes, high | low << cuts)
    near = np.flatnonzero(on_edge)
    near_edge, near_bounds = on_edge[near], np.searchsorted(near, [*firsts, len(nodes)])
    running = np.zeros((2 * cuts, len(near) + 1), np.int32)
    np.cumsum((near_edge & bits[:, None]) != 0, axis=1, out=running[:, 1:])
    separators = np.diff(running[:, near_bounds]).reshape(2, cuts, -1)
    share = np.add.reduceat(above, firsts, axis=1, dtype=np.int32) / sizes
    cost = (separators + 0.5) / np.maximum(share * (1 - share), TINY)
    cut, side = np.divmod(cost.swapaxes(0, 1).reshape(2 * cuts, -1).argmin(axis=0), 2)
    is_separator = (on_edge & bits[side * cuts + cut].repeat(sizes)) != 0
    return np.where(is_separator, _SEPARATOR, (high & bits[cut].repeat(sizes)) != 0)


def _along_fronts(coordinates: Array, front: Array) -> Array:
    """Each node's position along its front's longest axis.

    In this order the nodes that a later front shares with an earlier one come in few long runs.
    """
    sizes = np.bincount(front)
    offsets = [axis - (np.bincount(front, axis) / sizes)[front] for axis in coordinates.T]
    longest = np.argmax([np.bincount(front, offset**2) for offset in offsets], axis=0)
    return np.asarray(coordinates[np.arange(len(front)), longest[front]])
