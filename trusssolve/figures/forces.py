"""The axial forces or stresses, with the loads and reactions."""

from dataclasses import replace

import numpy as np

from trusssolve.errors import DeckError
from trusssolve.figures.axes_and_key import KeyEntry
from trusssolve.figures.canvas import Canvas, extent
from trusssolve.figures.colours import COMPRESSION, GREY, INK, REACTION, TENSION
from trusssolve.figures.drawing import Drawing, short
from trusssolve.figures.notes import in_case, mark_conditions
from trusssolve.figures.symbols import draw_supports
from trusssolve.model import Array, given
from trusssolve.solution import CaseResult
from trusssolve.typeset.numbers import rounded, with_unit


def force_view(result: CaseResult, digits: int, *, as_stress: bool) -> Canvas:
    model = result.model
    result = replace(result, units=model.units)  # as the loads and the rulers are
    values, field = (result.stresses, "stress") if as_stress else (result.forces, "force")
    if len(values) and not given(values).any():
        raise DeckError(
            model.source.problem("stresses need the elements' A; give it, or plot the forces")
        )
    drawing = Drawing(model, digits)
    points, unit = drawing.layout.points, model.units.name(field)
    is_slack = result.nonlinear.is_slack if result.nonlinear else np.zeros(len(values), bool)
    drawing.bodies(points)
    _draw_by_sign(drawing, values, is_slack, unit)
    notes = mark_conditions(drawing, result, points)
    draw_supports(drawing.canvas, drawing.layout, result.supports)
    drawing.joints(points)
    drawing.loads(model.applied(result.name), INK)
    drawing.reactions(result.reactions, result.supports, REACTION)
    drawing.node_labels(points, notes)
    if drawing.layout.has_labels:
        _write_values(drawing, values, is_slack)
    what = "Stresses" if as_stress else "Axial forces"
    return drawing.finish(f"{what}{f' in {unit}' if unit else ''}{in_case(model, result.name)}")


def _draw_by_sign(drawing: Drawing, values: Array, is_slack: Array, unit: str) -> None:
    points, known = drawing.layout.points, np.nan_to_num(values)
    weights = np.ceil(4 * np.abs(known) / np.abs(known).max(initial=1e-300) - 1e-9).clip(1, 4)
    for state, sign, colour in (("tension", 1, TENSION), ("compression", -1, COMPRESSION)):
        for weight in range(1, 5):
            chosen = (np.sign(known) == sign) & (weights == weight)
            drawing.members(points, colour, 0.7 + 0.7 * weight, chosen)
        if (most := (sign * known).max(initial=0)) > 0:
            extreme = f", up to {with_unit(float(most), unit, drawing.digits)}"
            drawing.key.append(KeyEntry(state + extreme * (not drawing.layout.has_labels), colour))
    if (idle := (known == 0) & ~is_slack).any():
        drawing.members(points, GREY, 1.1, idle, dashed=True)
        name = "zero" if given(values).all() else "zero or no area"
        drawing.key.append(KeyEntry(name, GREY, "dashed"))


def _write_values(drawing: Drawing, values: Array, is_slack: Array) -> None:
    """Each with its element's label, where there is room for both."""
    layout, texts = drawing.layout, []
    lengths = np.linalg.norm(np.diff(layout.ends(layout.points), axis=1)[:, 0], axis=1)
    for at, value in enumerate(values.tolist()):
        number = "+" * (value > 0) + rounded(value, drawing.digits).replace("-", "−", value < 0)
        text = "slack" if is_slack[at] else number
        named = f"({short(drawing.model.elements[at])}) {text}"
        fits = layout.room > 70 and extent(named, 8)[0] < lengths[at] - 28
        texts.append(named if fits else text)
    signs = np.sign(np.nan_to_num(values)).astype(int)
    drawing.element_labels(texts, [(COMPRESSION, GREY, TENSION)[sign + 1] for sign in signs])
