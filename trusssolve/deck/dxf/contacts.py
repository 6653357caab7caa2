"""Find where bars meet on paper, but have no joint."""

from collections.abc import Iterator

import numpy as np

from trusssolve.deck.dxf.joints import Frame
from trusssolve.model import Array
from trusssolve.support.wording import listed

_NEAR_MISS = 10  # tolerances
_MOST_TRIED, _MOST_PAIRS = 500_000_000, 3_000_000  # of bars, by their boxes and exactly


def contacts(frame: Frame, tolerance: float) -> Iterator[str]:
    pairs = _neighbours(frame.points[frame.bars], _NEAR_MISS * tolerance)
    if pairs is None:
        yield "the drawing is too crowded to search for bars that cross or touch without a node"
        return
    on_bars, misses = _touching(frame, np.concatenate([pairs, pairs[:, ::-1]]), tolerance)
    crossings = _crossing(frame, pairs, tolerance)
    for found, form, advice in (
        (on_bars, "node {} on bar {}", "ends lie on bars that have no node there; split the bar"),
        (crossings, "{} and {}", "bars cross without a node; split both if they are pinned"),
        (misses, "{} and {}", "nodes nearly meet; a larger --tolerance would merge them"),
    ):
        if len(found):
            places = [form.format(*pair) for pair in np.unique(found, axis=0) + 1]
            yield f"{advice}: {listed([f'({place})' for place in places])}"


def _neighbours(segments: Array, reach: float) -> Array | None:
    """(k, 2) bars whose boxes come within reach, by a sweep along the drawing's longest side."""
    low, high = segments.min(axis=1), segments.max(axis=1) + reach
    axis = np.ptp(low, axis=0).argmax()
    order = low[:, axis].argsort()
    low, high = low[order].T.copy(), high[order].T.copy()
    stops = low[axis].searchsorted(high[axis], "right")
    if (stops - np.arange(len(stops))).sum() > _MOST_TRIED:
        return None
    found, count = [], 0
    for at, stop in enumerate(stops):
        later = slice(at + 1, stop)
        meet = (low[:, later] <= high[:, at, None]) & (high[:, later] >= low[:, at, None])
        found.append(at + 1 + np.flatnonzero(meet.all(axis=0)))
        if (count := count + len(found[-1])) > _MOST_PAIRS:
            return None
    first = np.repeat(order, [len(others) for others in found])
    return np.sort(np.column_stack([first, order[np.concatenate(found)]]), axis=1)


def _touching(frame: Frame, pairs: Array, tolerance: float) -> tuple[Array, Array]:
    """Pairs of a joint and the bar that it lies on, and pairs of joints that nearly meet."""
    joints, bars = frame.bars[pairs[:, 0]].ravel(), pairs[:, 1].repeat(2)
    is_foreign = (frame.bars[bars] != joints[:, None]).all(axis=1)
    joints, bars = joints[is_foreign], bars[is_foreign]
    start, end = (frame.points[frame.bars[bars, side]] for side in (0, 1))
    offset, span = frame.points[joints] - start, end - start
    along = _dot(offset, span) / _dot(span, span)
    across = np.linalg.norm(offset - along[:, None] * span, axis=1)
    nearer = frame.bars[bars, (along > 0.5).astype(int)]
    gap = np.linalg.norm(frame.points[joints] - frame.points[nearer], axis=1)
    is_miss = gap <= _NEAR_MISS * tolerance
    is_on = (along > 0) & (along < 1) & (across <= tolerance) & ~is_miss
    misses = np.sort(np.column_stack([joints, nearer])[is_miss])
    return np.column_stack([joints, bars])[is_on], misses


def _crossing(frame: Frame, pairs: Array, tolerance: float) -> Array:
    """The pairs whose lines come closest within both bars, clear of their ends."""
    (p, p_end), (q, q_end) = frame.points[frame.bars[pairs]].transpose(1, 2, 0, 3)
    u, v = p_end - p, q_end - q
    normal = np.cross(u, v)
    with np.errstate(all="ignore"):  # parallel bars give NaN, which crosses nothing
        size = _dot(normal, normal)
        crosses = np.abs(_dot(q - p, normal)) <= tolerance * np.sqrt(size)
        crosses &= size > 1e-12 * _dot(u, u) * _dot(v, v)
        for own, other in ((u, v), (v, u)):
            along = _dot(np.cross(q - p, other), normal) / size
            crosses &= np.minimum(along, 1 - along) * np.linalg.norm(own, axis=1) > tolerance
    return np.asarray(pairs[crosses])


def _dot(first: Array, second: Array) -> Array:
    return np.asarray(np.einsum("kd,kd->k", first, second))
