"""A part of the truss, cut free, with every force that acts on it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from trusssolve.figures.arrows import ARROW, arrow, draw_force
from trusssolve.figures.axes_and_key import KeyEntry, draw_axes, draw_heading, draw_triad
from trusssolve.figures.bodies import draw_bodies
from trusssolve.figures.canvas import Canvas, Spot
from trusssolve.figures.colours import FAINT, GREY, INK, PAPER, REACTION, STEEL, TENSION, TIE
from trusssolve.figures.dimensions import Distance, draw_dimensions
from trusssolve.figures.drawing import Drawing
from trusssolve.figures.force_labels import Label, Waiting, list_values, write_labels
from trusssolve.model import Array, Model, positions

_COLOURS = {"load": INK, "reaction": REACTION, "tie": TIE}
_STUB = 26.0  # points of a cut member that stay on the free body
_MOST_LOADS, _MOST_ARROWS = 60, 120  # that are labelled


class Force(NamedTuple):
    node: int
    vector: Array  # (d,); only a load's has a size
    label: Label
    kind: str  # "load", "reaction" or "tie"


class FreeBody(NamedTuple):
    model: Model  # in numbers
    kept: Array  # (n,) bool
    pulls: Mapping[int, Label]  # by cut element
    forces: Sequence[Force]
    distance: Distance
    title: str
    caption: str
    is_exact: bool  # so the numbers of its geometry are only an example


def free_body_view(body: FreeBody, digits: int) -> Canvas:
    """The far joints of the cut members are there in grey, as moments are taken about them."""
    model, is_joint = body.model, body.kept.sum() == 1
    shown = body.kept.copy()
    shown[model.connectivity[list(body.pulls)]] = True
    # A joint with no members has no size of its own to fit the sheet to.
    drawing = Drawing(model, digits, shown if body.pulls else None)
    canvas, layout = drawing.canvas, drawing.layout
    if is_joint:
        canvas.low, canvas.high = layout.points[body.kept][0], layout.points[body.kept][0]
        waiting = _joint(drawing, body)
    else:
        waiting = _part(drawing, body, shown)
    waiting += _forces(drawing, body)
    _name_nodes(drawing, body.kept if is_joint else shown, body.kept)
    has_room = model.dimension < 3 and (is_joint or not body.pulls)
    unwritten = write_labels(canvas, waiting, with_values=bool(has_room))
    is_measured = not is_joint and draw_dimensions(
        canvas, layout, np.flatnonzero(shown), body.distance
    )
    (draw_triad if is_joint or is_measured or body.is_exact else draw_axes)(canvas, layout)
    list_values(canvas, unwritten)
    draw_heading(canvas, body.title, body.caption, drawing.key)
    return canvas


def _joint(drawing: Drawing, body: FreeBody) -> list[Waiting]:
    """Members that leave in one direction on the sheet are drawn side by side."""
    model, canvas = body.model, drawing.canvas
    node = int(body.kept.argmax())
    at, ways = drawing.layout.points[node], np.empty((0, 2))
    waiting = []
    for element, label in body.pulls.items():
        other = model.connectivity[element].sum() - node
        way = drawing.layout.direction(model.coordinates[other] - model.coordinates[node])
        lane = int((ways @ way > np.cos(np.radians(6))).sum())
        ways = np.vstack([ways, way])
        start = at + 16 * ((lane + 1) // 2) * (-1) ** lane * way[::-1] * [1, -1]
        if lane:
            canvas.line(np.array([at, start]), STEEL, 1.4)
        waiting.append(_pull(drawing, start, way, label, _STUB + ARROW))
    if model.dimension == 2 and not body.is_exact:
        _mark_angles(canvas, at, ways)
    canvas.dots(at[None], 6)
    return waiting


def _mark_angles(canvas: Canvas, at: Array, ways: Array) -> None:
    """Each slanting member's angle to the horizontal, written along it."""
    for way in ways:
        slope = float(np.degrees(np.arctan2(*np.abs(way[::-1]))))
        if 0.05 < slope < 89.95:
            across = way[::-1] * [1, -1] * np.sign(way.prod())  # towards the horizontal
            turn = slope * np.sign(way.prod())
            middle = at + (_STUB + 15) * way
            spots = [Spot(middle + side * across, turn) for side in (7.5, -7.5)]
            canvas.label(f"{slope:.4g}°", spots, 7, GREY)


def _part(drawing: Drawing, body: FreeBody, shown: Array) -> list[Waiting]:
    model, canvas, layout = body.model, drawing.canvas, drawing.layout
    if bodies := {name: own for name, own in model.rigid.items() if body.kept[own].all()}:
        layout.model = replace(model, rigid=bodies, equations=())
        drawing.key += draw_bodies(canvas, layout, layout.points)
    drawing.members(layout.points, STEEL, 2, np.all(body.kept[model.connectivity], axis=1))
    waiting, ends = [], layout.ends(layout.points)
    for element, label in body.pulls.items():
        order = 1 if body.kept[model.connectivity[element, 0]] else -1
        (start, end), (node, other) = ends[element, ::order], model.connectivity[element, ::order]
        way = layout.direction(model.coordinates[other] - model.coordinates[node])
        length = float(np.linalg.norm(end - start))
        reach = float(np.clip(0.6 * length, 20, _STUB + ARROW))
        canvas.line(np.array([layout.points[node], start]), STEEL, 1.4)
        waiting.append(_pull(drawing, start, way, label, reach))
        if length > reach + 6:
            rest = [start + (reach + 3) * way, end, layout.points[other]]
            canvas.segments(np.array([rest]), FAINT, 0.6, dashed=True)
    if layout.has_symbols:
        canvas.dots(layout.points[body.kept], 5 if layout.has_labels else 3)
        canvas.dots(layout.points[shown & ~body.kept], 4, PAPER, FAINT)
    return waiting


def _pull(drawing: Drawing, start: Array, way: Array, label: Label, reach: float) -> Waiting:
    """A stump of a member, and beyond its cut end the arrow of its tension."""
    cut, tip = start + reach * _STUB / (_STUB + ARROW) * way, start + reach * way
    across = 3.5 * way[::-1] * [1, -1]
    drawing.canvas.line(np.array([start, cut]), STEEL, 2, layer=2)
    drawing.canvas.line(np.array([cut - across, cut + across]), STEEL, 0.8)
    arrow(drawing.canvas, cut + 3 * way, tip, TENSION)
    drawing.bars = np.concatenate([drawing.bars, [[start, tip + ARROW * way]]])
    return Waiting(label, tip, way, TENSION)


def _forces(drawing: Drawing, body: FreeBody) -> list[Waiting]:
    layout, forces = drawing.layout, body.forces
    loads = [force for force in forces if force.kind == "load"]
    if len(loads) > (_MOST_LOADS if layout.has_node_labels or body.kept.sum() == 1 else 6):
        vectors = np.zeros_like(body.model.coordinates)
        for force in loads:
            vectors[force.node] += force.vector
        drawing.many_loads(vectors, INK, layout.points)
        forces = [force for force in forces if force.kind != "load"]
    if len(forces) > _MOST_ARROWS:
        text = f"only {_MOST_ARROWS} of {len(forces):,} forces are drawn"
        drawing.key.append(KeyEntry(text, REACTION, "arrow"))
    waiting = []
    for node, vector, label, kind in forces[:_MOST_ARROWS]:
        way, colour = layout.direction(vector), _COLOURS[kind]
        far, side = draw_force(
            drawing.canvas, layout.points[node], way, colour, layout.away(node), drawing.bars
        )
        waiting.append(Waiting(label, far, side, colour))
    return waiting


def _name_nodes(drawing: Drawing, shown: Array, kept: Array) -> None:
    layout = drawing.layout
    for node in positions(shown) if layout.has_node_labels or shown.sum() == 1 else ():
        drawing.name_node(node, layout.points[node], INK if kept[node] else GREY)
