"""A truss as a textbook sets it: dimensions, supports and loads, and no results."""

import numpy as np

from trusssolve.figures.axes_and_key import draw_axes, draw_heading, draw_triad
from trusssolve.figures.canvas import Canvas
from trusssolve.figures.colours import GREY
from trusssolve.figures.dimensions import draw_dimensions
from trusssolve.figures.drawing import Drawing
from trusssolve.figures.notes import Note, in_case
from trusssolve.figures.views import draw_model
from trusssolve.model import Model
from trusssolve.typeset.numbers import rounded, with_unit

_MOST_PLACED = 12  # nodes whose coordinates fit beside them in space
_PLACE_DIGITS = 4


def problem_view(model: Model, name: str, digits: int) -> Canvas:
    """In space, where no distance is seen true, the nodes are given their coordinates instead."""
    drawing = Drawing(model, digits)
    canvas, layout, unit = drawing.canvas, drawing.layout, model.units.length
    places = [] if layout.is_face_on else _places(model)
    remarks = draw_model(drawing, name, places)

    def distance(start: int, end: int, axis: int) -> str:
        return with_unit(
            model.coordinates[end, axis] - model.coordinates[start, axis], unit, digits
        )

    nodes = np.arange(len(model.nodes))
    is_measured = draw_dimensions(canvas, layout, nodes, distance, in_full=True)
    (draw_triad if is_measured else draw_axes)(canvas, layout)
    remarks = [
        in_case(model, name).removeprefix(", "),
        *remarks,
        f"(x, y, z) in {unit}" if places and unit else "",
    ]
    caption = "; ".join(filter(None, remarks))
    draw_heading(canvas, "", caption[:1].upper() + caption[1:], [])
    return canvas


def _places(model: Model) -> list[Note]:
    if len(model.nodes) > _MOST_PLACED:
        return []
    return [
        (node, f"({', '.join(rounded(value, _PLACE_DIGITS) for value in point)})", GREY)
        for node, point in enumerate(model.coordinates.tolist())
    ]
