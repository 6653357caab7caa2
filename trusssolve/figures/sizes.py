"""A sized truss: each bar as thick as its area makes it, in the colour of what governs it."""

import re

import numpy as np

from trusssolve.analyses.sizing.design import Design
from trusssolve.analyses.sizing.groups import Groups
from trusssolve.figures.axes_and_key import KeyEntry
from trusssolve.figures.canvas import Canvas
from trusssolve.figures.colours import COMPRESSION, GREY, INK, REACTION, TENSION
from trusssolve.figures.drawing import Drawing, short
from trusssolve.figures.symbols import draw_supports
from trusssolve.model import Model
from trusssolve.typeset.numbers import rounded, rounded_up
from trusssolve.units import Units, section_unit

_COLOURS = {"stress": TENSION, "buckling": COMPRESSION, "displacement": REACTION}
_COLOURS |= dict.fromkeys(("tension", "compression"), "#7a4fa3")
_WIDEST, _STEPS = 7.0, 12  # points; and the widths that are told apart


def sizes_view(
    model: Model, groups: Groups, design: Design, units: Units, total: str, digits: int
) -> Canvas:
    drawing = Drawing(model, digits)
    points, areas = drawing.layout.points, design.areas
    drawing.bodies(points)
    steps = np.ceil(_STEPS * np.sqrt(areas / areas.max())).clip(1)
    limits = np.array([re.sub(" [xyz]$", "", own.limit) for own in design.governing])
    for limit in dict.fromkeys(limits.tolist()):
        colour = _COLOURS.get(limit, GREY)
        for step in np.unique(steps[limits == limit]):
            chosen = groups.spread((limits == limit) & (steps == step), np.zeros(1, bool))
            drawing.members(points, colour, _WIDEST * step / _STEPS, chosen)
        drawing.key.append(KeyEntry(limit, colour))
    if (others := groups.of_element < 0).any():
        drawing.members(points, GREY, 1.1, others, dashed=True)
        drawing.key.append(KeyEntry("not sized", GREY, "dashed"))
    draw_supports(drawing.canvas, drawing.layout, design.model.cases[0].supports)
    drawing.joints(points)
    drawing.node_labels(points)
    unit = section_unit(units, "area")
    if drawing.layout.has_labels:
        shown = areas / float(model.units.size_of(unit) if unit else 1)
        texts = [short(own.name) for own in design.chosen] or [
            rounded(rounded_up(area, digits), digits) for area in shown
        ]
        labels = [texts[group] if group >= 0 else "" for group in groups.of_element]
        drawing.element_labels(labels, [INK] * len(labels))
    what = "Sections" if design.chosen else "Areas" + f" ({unit})" * bool(unit)
    return drawing.finish(f"{what}, and what governs them; {total}")
