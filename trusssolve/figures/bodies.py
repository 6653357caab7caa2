"""What is no member: rigid bodies, equations and masses."""

import numpy as np

from trusssolve.figures.axes_and_key import KeyEntry
from trusssolve.figures.canvas import Canvas
from trusssolve.figures.colours import INK, TIE
from trusssolve.figures.layout import Layout
from trusssolve.model import Array

_BODY, _EDGE = "#d5d9dd", "#7d868e"


def draw_bodies(canvas: Canvas, layout: Layout, points: Array) -> list[KeyEntry]:
    """Each rigid body as a plate around its nodes, and each equation as a line through its own."""
    model, margin = layout.model, 6.5 if layout.has_symbols else 2
    turns = np.linspace(0, 2 * np.pi, 24, endpoint=False)
    ring = margin * np.column_stack([np.cos(turns), np.sin(turns)])
    for nodes in model.rigid.values():
        corners = (outline(points[nodes])[:, None] + ring).reshape(-1, 2)
        canvas.shape(outline(corners), _BODY, _EDGE, layer=0.5)
    ties = [np.column_stack([own.nodes[:-1], own.nodes[1:]]) for own in model.equations]
    pairs = np.concatenate([np.empty((0, 2), int), *ties])
    canvas.segments(points[pairs], TIE, 1, dashed=True, layer=0.8)
    key = [KeyEntry("rigid body", _BODY, "band")] if model.rigid else []
    return key + ([KeyEntry("tied by an equation", TIE, "dashed")] if len(pairs) else [])


def draw_outlines(canvas: Canvas, layout: Layout, colour: str) -> None:
    """Where the rigid bodies were before they moved."""
    for nodes in layout.model.rigid.values():
        corners = outline(layout.points[nodes])
        closed = np.vstack([corners, corners[:1]]) if len(corners) > 2 else corners
        canvas.segments(closed[None], colour, 1.1, dashed=True, layer=1)


def draw_masses(canvas: Canvas, layout: Layout, points: Array) -> list[KeyEntry]:
    masses = layout.model.masses
    if masses is None or not masses.any():
        return []
    canvas.dots(points[masses != 0], 9 if layout.has_labels else 3.5, INK, INK, "s")
    return [KeyEntry("mass", INK, "square")]


def outline(points: Array) -> Array:
    """The corners of the convex hull of (k, 2) points, in order, by Andrew's monotone chain."""
    ordered = np.unique(points, axis=0).tolist()
    corners: list[list[float]] = []
    for run in (ordered, ordered[::-1]):
        side: list[list[float]] = []
        for x, y in run:
            while len(side) > 1:
                (ax, ay), (bx, by) = side[-2:]
                if (bx - ax) * (y - ay) > (by - ay) * (x - ax):
                    break
                side.pop()
            side.append([x, y])
        corners += side[:-1]
    return np.array(corners or ordered)
