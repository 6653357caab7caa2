"""The distances between joints, from which a truss's shape and the forces' arms are read."""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from trusssolve.figures.canvas import Canvas, Spot, extent
from trusssolve.figures.colours import GREY
from trusssolve.figures.layout import Layout
from trusssolve.model import Array

Distance = Callable[[int, int, int], str]  # from one node to another, along an axis
_SIZE = 7.5
_ROW = 10.0  # points from one row of texts to the next
_EXTENSION = "#c4c4c4"


class _Link(NamedTuple):
    direction: int  # on the sheet
    start: float
    end: float
    text: str

    @property
    def width(self) -> float:
        return float(extent(self.text, _SIZE)[0]) + 2


def draw_dimensions(
    canvas: Canvas, layout: Layout, nodes: Array, distance: Distance, *, in_full: bool = False
) -> bool:
    """A chain below the truss and one to its left. False, with none, if they would not fit.

    `in_full`, thin lines lead from the nodes, and texts that are too wide may step aside.
    """
    if not layout.is_face_on:
        return False
    links = _links(layout, nodes, distance)
    is_tight = any(link.width > link.end - link.start for link in links)
    rows = _rows(links) if is_tight else [0] * len(links)
    if is_tight and (not in_full or max(rows) > 2):
        return False
    corner = canvas.low - 10
    lines, ticks = [], []
    for (direction, start, end, text), row in zip(links, rows, strict=True):
        along, across = np.eye(2)[direction], np.eye(2)[1 - direction]
        ends = corner * across + np.outer([start, end], along)
        lines.append(ends)
        ticks += [[own - 3 * across, own + 3 * across] for own in ends]
        middle = ends.mean(axis=0) - (8 + _ROW * row) * across
        canvas.text(text, Spot(middle, 90.0 * direction), _SIZE, GREY)
    canvas.segments(np.array([*lines, *ticks]), GREY, 0.5)
    for direction in {link.direction for link in links} if in_full else ():
        _extend(canvas, layout.points[nodes], direction, corner)
    return True


def _links(layout: Layout, nodes: Array, distance: Distance) -> list[_Link]:
    links = []
    for axis, direction in np.argwhere(layout.projection):
        places, first = np.unique(layout.points[nodes, direction].round(3), return_index=True)
        for (start, i), (end, j) in pairwise(zip(places, nodes[first], strict=True)):
            links.append(_Link(direction, start, end, distance(i, j, axis)))
    return links


def _rows(links: list[_Link]) -> list[int]:
    """For each text, the first row in which it is clear of those before it."""
    filled: dict[tuple[int, int], float] = {}
    rows = []
    for link in links:
        left, row = (link.start + link.end - link.width) / 2, 0
        while filled.get((link.direction, row), -np.inf) > left:
            row += 1
        filled[link.direction, row] = left + link.width + 2
        rows.append(row)
    return rows


def _extend(canvas: Canvas, points: Array, direction: int, corner: Array) -> None:
    """A line to each tick of one chain, from the nearest node that it measures."""
    other = 1 - direction
    points = points[np.argsort(points[:, other])]
    starts = points[np.unique(points[:, direction].round(3), return_index=True)[1]]
    ends = starts.copy()
    ends[:, other] = corner[other]
    canvas.segments(np.stack([starts, ends], axis=1), _EXTENSION, 0.4, dashed=True, layer=0.5)
