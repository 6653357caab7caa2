"""What goes around the truss: axes, title and key."""

import textwrap
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.ticker import MaxNLocator

from trusssolve.figures.arrows import arrow
from trusssolve.figures.canvas import Canvas, Spot, extent
from trusssolve.figures.colours import GREY, INK
from trusssolve.figures.layout import Layout
from trusssolve.model import AXES
from trusssolve.typeset.numbers import rounded


class KeyEntry(NamedTuple):
    text: str
    colour: str
    style: str = "line"  # or "dashed", "arrow", "band" or "square"


def draw_axes(canvas: Canvas, layout: Layout) -> None:
    """Rulers where the sheet is a coordinate plane, else a triad."""
    corner = canvas.low - 12
    if layout.is_face_on:
        for axis, direction in np.argwhere(layout.projection):
            _ruler(canvas, layout, AXES[axis], direction, corner[1 - direction])
        return
    draw_triad(canvas, layout)


def draw_triad(canvas: Canvas, layout: Layout) -> None:
    corner = canvas.low + np.array([-40, 16 * (layout.model.dimension == 3)])
    for name, way in zip(AXES, layout.projection, strict=False):
        if not way.any():
            continue
        arrow(canvas, corner, corner + 24 * way, GREY, 0.8)
        canvas.text(name, Spot(corner + 24 * way + 6 * way / np.linalg.norm(way)), 8, GREY)


def _ruler(canvas: Canvas, layout: Layout, name: str, direction: int, offset: float) -> None:
    along, across = np.eye(2)[direction], np.eye(2)[1 - direction]
    length, start = layout.size[direction], layout.origin[direction]
    if length < 1:  # in points: a straight string's sag needs no ruler
        return
    values = np.asarray(
        MaxNLocator(max(1, int(length / 45)), steps=[1, 2, 5, 10]).tick_values(
            start, start + length / layout.scale
        )
    )
    if np.diff(values).min() * layout.scale < 12:  # too close to label: only the first, then
        values = values[values >= start - 0.01 / layout.scale][:1]
    places = (values - start) * layout.scale
    base, depth = offset * across, 0.0
    canvas.line(np.array([base, base + length * along]), GREY, 0.5)
    for value, place in zip(values, places, strict=True):
        if -0.01 <= place <= length + 0.01:
            text = rounded(value if abs(value) * layout.scale > 1e-6 else 0.0, 10)
            tick = base + place * along
            canvas.line(np.array([tick, tick - 3 * across]), GREY, 0.5)
            depth = max(depth, room := float(extent(text, 7.5) @ across))
            canvas.text(text, Spot(tick - (6 + room / 2) * across), 7.5, GREY)
    unit = layout.model.units.length
    title = Spot(base + length / 2 * along - (depth + 15) * across, 90.0 * direction)
    canvas.text(f"{name} ({unit})" if unit else name, title, 8, GREY)


def draw_heading(canvas: Canvas, title: str, caption: str, key: Sequence[KeyEntry]) -> None:
    middle = (canvas.low[0] + canvas.high[0]) / 2
    characters = max(60, int((canvas.high[0] - canvas.low[0]) / 5))
    for number, line in enumerate(reversed(caption_lines(caption, characters))):
        canvas.text(line, Spot(np.array([middle, canvas.high[1] + (7 if number else 14)])), 9, GREY)
    for number, line in enumerate(reversed(textwrap.wrap(title, characters * 3 // 4, max_lines=2))):
        gap = 10 if number or caption else 16
        canvas.text(line, Spot(np.array([middle, canvas.high[1] + gap])), 11, INK, bold=True)
    _draw_key(canvas, key, middle)


def caption_lines(caption: str, characters: int) -> list[str]:
    """Broken between its clauses where it can be."""
    lines: list[str] = []
    for clause in caption.replace("; ", ";\n").split("\n"):
        if lines and len(lines[-1]) + len(clause) < characters:
            lines[-1] += f" {clause}"
        else:
            lines += textwrap.wrap(clause, characters, max_lines=4)
    return lines


def _draw_key(canvas: Canvas, key: Sequence[KeyEntry], middle: float) -> None:
    widths = [extent(entry.text, 8)[0] + 38 for entry in key]
    at = np.array([middle - sum(widths) / 2 + 7, canvas.low[1] - 14])
    for (text, colour, style), width in zip(key, widths, strict=True):
        ends = np.array([at, at + np.array([19, 0])])
        if style == "arrow":
            arrow(canvas, ends[0], ends[1], colour, 1.1)
        elif style == "square":
            canvas.dots(ends[1:] - [4, 0], 7, colour, colour, "s")
        elif style == "band":
            canvas.segments(ends[None] + [[2, 0], [-2, 0]], colour, 7)
        else:
            canvas.segments(
                ends[None], colour, 1.1 if style == "dashed" else 2.2, dashed=style == "dashed"
            )
        canvas.text(text, Spot(at + np.array([5 + width / 2, 0])), 8)
        at = at + np.array([width, 0])
