"""One mode's shape, over the truss at rest."""

from dataclasses import replace

from trusssolve.errors import ArgumentError
from trusssolve.figures.canvas import Canvas
from trusssolve.figures.colours import COMPRESSION, TENSION
from trusssolve.figures.drawing import Drawing, short
from trusssolve.figures.figure import TrussFigure
from trusssolve.figures.views import drawn, overlay, visible
from trusssolve.model import DEFAULT_CASE
from trusssolve.solution import ModeSet
from trusssolve.typeset.numbers import rounded


def mode_figure(found: ModeSet, number: int, digits: int | None) -> TrussFigure:
    """Modes are numbered from 1."""
    if number > len(found.values):
        message = f"there is no mode {number} to draw, as the truss has only {len(found.values)}"
        if not len(found.values):
            message = (
                f"there is no mode to draw{''.join(f': {why}' for why in found.warnings[-1:])}"
            )
        raise ArgumentError(found.model.source.problem(message))
    return drawn(_mode_view, found, number, digits=digits)


def _mode_view(found: ModeSet, number: int, digits: int) -> Canvas:
    drawing = Drawing(replace(found.model, coordinates=found.points), digits)
    shape, value = found.shapes[number - 1], rounded(float(found.values[number - 1]), digits)
    colour = COMPRESSION if found.is_buckling else TENSION
    moved = overlay(drawing, found.supports, shape * visible(drawing), colour, f"mode {number}")
    drawing.node_labels(moved)
    case = found.step or found.case
    where = "" if case in (None, DEFAULT_CASE) else f", case {short(str(case))}"
    if found.is_buckling:
        return drawing.finish(f"Buckling mode {number}{where}, at a factor of {value}")
    return drawing.finish(f"Mode {number}{where}, {value} Hz{', stressed' if found.case else ''}")
