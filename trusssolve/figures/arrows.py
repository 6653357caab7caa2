"""Forces as arrows, which never lie on a bar."""

from typing import NamedTuple

import numpy as np

from trusssolve.figures.canvas import Canvas, Spot, around
from trusssolve.figures.symbols import placed
from trusssolve.model import Array

ARROW = 36.0  # points
_CLEAR = 6.0  # points between an arrow and a bar beside it
_PARALLEL = np.sin(np.radians(20))


class _Place(NamedTuple):
    side: Array  # the direction from the node to the arrow
    gap: float  # points along that
    step: float = 0.0  # points across it


def draw_force(
    canvas: Canvas,
    at: Array,
    way: Array,
    colour: str,
    outwards: Array,
    bars: Array,
    *,
    touching: bool = False,
) -> tuple[Array, Array]:
    """An arrow that pushes or pulls, whichever has more room. Returns its far end and side.

    Where its own line is taken, it steps aside, and a thin line joins it to its node.
    """
    across = way[::-1] * [1, -1]
    across = across if across @ (outwards + np.array([1e-3, 2e-3])) > 0 else -across

    def awkwardness(place: _Place) -> tuple[bool, float]:
        side, gap, step = place
        near = at + step * across + gap * side
        crowding = canvas.crowding(near + 4 * side, near + (ARROW + 10) * side)
        detour = gap / 8 + (15 + abs(step - 1) / 2 if step else 0)
        inwards = 4 * (side @ outwards < -0.1)
        return lies_on_a_bar(near, side, ARROW, bars), float(crowding + detour + inwards)

    gaps = (4,) if touching else (4, 23, 37)
    places = [_Place(side, gap) for gap in gaps for side in (-way, way)]
    places += [_Place(side, 0, step) for step in (12, -12, 36, -36) for side in (way, -way)]
    side, gap, step = min(places, key=awkwardness)
    near = at + step * across + gap * side
    far = near + ARROW * side
    if step:
        canvas.line(np.array([at, near]), colour, 0.5)
    tail, tip = (far, near) if side @ way < 0 else (near, far)
    arrow(canvas, tail, tip, colour)
    return far, side


def lies_on_a_bar(start: Array, way: Array, length: float, bars: Array) -> bool:
    """Whether the middle of an arrow is close to one of (k, 2, 2) bars that runs its way."""
    spans, offsets = bars[:, 1] - bars[:, 0], start + length / 2 * way - bars[:, 0]
    sizes = np.maximum(np.linalg.norm(spans, axis=1), 1e-9)
    along = np.clip((offsets * spans).sum(axis=1) / sizes**2, 0, 1)
    gaps = np.linalg.norm(offsets - along[:, None] * spans, axis=1)
    is_parallel = np.abs(spans @ (way[::-1] * [1, -1])) < _PARALLEL * sizes
    return bool((is_parallel & (gaps < min(_CLEAR, length / 4))).any())


def label_spots(far: Array, side: Array, room: Array) -> list[Spot]:
    """Beyond an arrow's far end, or else beside it."""
    return [
        *around(far, room, (3,), side),
        *around(far - side * ARROW / 2, room, (5,), side[::-1]),
        *around(far, room, (10, 18, 30), side),
    ]


def arrow(canvas: Canvas, tail: Array, tip: Array, colour: str, width: float = 1.4) -> None:
    way = (tip - tail) / np.linalg.norm(tip - tail)
    canvas.line(np.array([tail, tip - 4 * width * way]), colour, width, layer=5)
    canvas.shape(
        placed(tip, -way, [(0, 0), (1.9, 5.4), (-1.9, 5.4)], width), colour, colour, layer=5
    )


def beside_bars(tips: Array, ways: Array, bars: Array) -> Array:
    """The tips of small arrows, stepped aside where they would lie on a bar."""
    hidden = [lies_on_a_bar(tip, -way, 11, bars) for tip, way in zip(tips, ways, strict=True)]
    return np.asarray(tips + 4 * np.array(hidden)[:, None] * ways[:, ::-1] * [-1, 1])


def small_arrows(canvas: Canvas, tips: Array, ways: Array, colour: str) -> None:
    """For loads that are too many to label."""
    barb, across = tips - 3 * ways, 1.3 * ways[:, ::-1] * [1, -1]
    strokes = np.stack([tips - 11 * ways, tips, barb + across, tips, barb - across], axis=1)
    canvas.segments(strokes, colour, 0.5, layer=5)
