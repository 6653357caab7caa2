"""The textbook's symbols for supports."""

from collections.abc import Sequence

import numpy as np

from trusssolve.figures.canvas import Canvas
from trusssolve.figures.colours import INK, PAPER
from trusssolve.figures.layout import Layout, zigzag
from trusssolve.model import Array, Supports, positions

_FILL = "#d9d9d9"
_DOWN, _LEFT = np.array([0.0, -1.0]), np.array([-1.0, 0.0])
_MOST_SYMBOLS = 80


def draw_supports(
    canvas: Canvas, layout: Layout, supports: Supports, moved: Array | None = None
) -> None:
    """A support goes with a node that has `moved`, unless it is one that the node can leave."""
    nodes = positions(supports.supported)
    moved = layout.points if moved is None else moved
    points = moved
    if supports.only is not None:
        points = np.where(np.any(supports.only, axis=1)[:, None], layout.points, moved)
    if not layout.has_symbols or len(nodes) > _MOST_SYMBOLS:
        canvas.dots(points[nodes], 4 if len(nodes) < 200 else 2, INK, INK, "^")
        return
    for node in nodes:
        _held(canvas, layout, supports, node, points[node])
        for way in np.eye(layout.model.dimension)[positions(supports.springs[node])]:
            _spring(canvas, layout.points[node], points[node], layout.direction(way))


def _held(canvas: Canvas, layout: Layout, supports: Supports, node: int, at: Array) -> None:
    # What is held square to the sheet cannot be drawn, and does not matter in a flat truss.
    seen = [
        way
        for way in supports.held_directions(node)
        if np.abs(way @ layout.projection).max() > 1e-9
    ]
    if layout.model.dimension == 1 and seen:
        side = _clearest(canvas, at, [_LEFT, -_LEFT])
        if canvas.crowding(at + 7 * side, at + 20 * side):
            _pin(canvas, at, _DOWN)
        else:
            _ground(canvas, at, side, 15)
    elif len(seen) >= (2 if layout.is_face_on else 3):
        _pin(canvas, at, _pin_side(canvas, layout, node, at) if layout.is_face_on else _DOWN)
    else:
        for way in seen:
            sides = _sides_of(layout, supports, node, way)
            (_roller if layout.is_face_on else _link)(canvas, at, _clearest(canvas, at, sides))


def _spring(canvas: Canvas, rest: Array, at: Array, way: Array) -> None:
    """From the node to ground that is clear of it, both at `rest` and where it is."""
    side = _clearest(canvas, rest, _both_ways(way))
    ground = rest + max(32, (at - rest) @ side + 20) * side
    canvas.line(zigzag(at, ground))
    _ground(canvas, ground, side, 8)


def _sides_of(layout: Layout, supports: Supports, node: int, way: Array) -> list[Array]:
    """Where a support may be drawn: a one-way one stands on the side that it pushes from."""
    sign = 0
    if supports.only is not None:
        axes = np.eye(len(way)) if supports.axes is None else supports.axes[node]
        sign = round(float(supports.only[node] @ axes @ way))
    return [-sign * layout.direction(way)] if sign else _both_ways(layout.direction(way))


def _both_ways(way: Array) -> list[Array]:
    """The lower or, failing that, the left one first."""
    return sorted([way, -way], key=lambda side: side @ [1e-3, 1])


def _clearest(canvas: Canvas, at: Array, sides: Sequence[Array]) -> Array:
    def in_the_way(side: Array) -> int:
        across = side[::-1] * [1, -1]
        return canvas.crowding(at + 7 * side, at + 20 * side) + canvas.crowding(
            at + 15 * side - 10 * across, at + 15 * side + 10 * across
        )

    return min(sides, key=in_the_way)


def _pin_side(canvas: Canvas, layout: Layout, node: int, at: Array) -> Array:
    """Pins one above another are on a wall, but for a column's; others prefer the ground."""
    feet = layout.points[layout.model.cases[0].supports.supported]
    on_wall = len(feet) > 1 and np.ptp(feet[:, 0]) < 1 <= layout.size[0]
    sides = [_LEFT, -_LEFT, _DOWN, -_DOWN] if on_wall else [_DOWN, -_DOWN, _LEFT, -_LEFT]
    if not on_wall and layout.away(node) @ _DOWN < -0.7:  # the truss hangs from it
        sides.insert(0, -_DOWN)
    return _clearest(canvas, at, sides)


def placed(
    at: Array, side: Array, points: Sequence[Sequence[float]] | Array, size: float = 1
) -> Array:
    """Points given as (across, outwards), for a symbol on one side of a node."""
    return np.asarray(at + size * np.array(points) @ np.array([side[::-1] * [1, -1], side]))


def _pin(canvas: Canvas, at: Array, side: Array) -> None:
    canvas.shape(placed(at, side, [(0, 0), (8, 14), (-8, 14)]), _FILL)
    _ground(canvas, at + 14 * side, side, 12)


def _roller(canvas: Canvas, at: Array, side: Array) -> None:
    canvas.shape(placed(at, side, [(0, 0), (8, 11), (-8, 11)]), _FILL)
    canvas.dots(placed(at, side, [(4.5, 13.4), (-4.5, 13.4)]), 4.2, PAPER)
    _ground(canvas, at + 16 * side, side, 12)


def _link(canvas: Canvas, at: Array, side: Array) -> None:
    """A short pinned link, which is how one held direction is drawn in space."""
    canvas.line(np.array([at, at + 14 * side]))
    canvas.dots((at + 14 * side)[None], 3, PAPER)
    _ground(canvas, at + 16 * side, side, 6)


def _ground(canvas: Canvas, at: Array, side: Array, half_width: float) -> None:
    canvas.line(placed(at, side, [(-half_width, 0), (half_width, 0)]), INK, 1.0)
    steps = np.arange(-half_width + 3, half_width + 0.1, 3.5)
    canvas.segments(
        np.array([placed(at, side, [(step, 0), (step - 3.5, 4)]) for step in steps]),
        INK,
        0.5,
        layer=3,
    )
