"""Merge the ends of a drawing's lines into joints."""

import math
from collections import Counter, defaultdict
from itertools import product
from typing import NamedTuple

import numpy as np

from trusssolve.deck.dxf.drawing import Drawing
from trusssolve.model import Array
from trusssolve.support.wording import quoted

Point = tuple[float, ...]
_SLOPPINESS = 1e-3  # of the median line: more than rounding leaves, less than any real bar


class Frame(NamedTuple):
    points: Array  # (n, 3)
    bars: Array  # (m, 2)
    layers: list[str]
    moved: float  # the farthest that an end is from its joint
    skipped: Counter[str]


def default_tolerance(segments: Array) -> float:
    lengths = np.linalg.norm(segments[:, 1] - segments[:, 0], axis=1)
    typical = np.median(lengths[lengths > 0]) if lengths.any() else 1
    return float(f"{_SLOPPINESS * typical:.0e}")


def frame_of(drawing: Drawing, tolerance: float) -> Frame:
    ends = [tuple(end) for end in drawing.segments.reshape(-1, 3).tolist()]
    joint_of = _joints(ends, max(tolerance, 1e-15 * np.abs(drawing.segments).max()))
    numbers: dict[Point, int] = {}
    bars: dict[frozenset[Point], tuple[list[int], str]] = {}
    skipped: Counter[str] = Counter()
    for start, end, layer in zip(ends[::2], ends[1::2], drawing.layers, strict=True):
        pair = joint_of[start], joint_of[end]
        if pair[0] == pair[1]:
            skipped["line whose ends merge"] += 1
        elif twin := bars.get(frozenset(pair)):
            skipped[f"line on layer {quoted(layer)} that repeats one on {quoted(twin[1])}"] += 1
        else:
            bars[frozenset(pair)] = [numbers.setdefault(at, len(numbers)) for at in pair], layer
    return Frame(
        np.array(list(numbers)),
        np.array([pair for pair, _ in bars.values()]),
        [layer for _, layer in bars.values()],
        max(math.dist(*pair) for pair in joint_of.items()),
        skipped,
    )


def _joints(ends: list[Point], tolerance: float) -> dict[Point, Point]:
    """Each end's joint. The places where most lines end come first, as they were snapped to."""
    cells: dict[tuple[int, ...], list[Point]] = defaultdict(list)
    joint_of = {}
    for end, _ in Counter(ends).most_common():
        places = [x / (2 * tolerance) for x in end]
        around = product(*((math.floor(x - 0.5), math.floor(x + 0.5)) for x in places))
        near = [(math.dist(end, joint), joint) for cell in around for joint in cells.get(cell, ())]
        distance, joint_of[end] = min(near, default=(math.inf, end))
        if distance > tolerance:
            joint_of[end] = end
            cells[tuple(map(math.floor, places))].append(end)
    return joint_of
