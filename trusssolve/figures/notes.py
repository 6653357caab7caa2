"""What a picture says of single nodes and members, beyond their labels."""

from collections.abc import Iterator

import numpy as np

from trusssolve.analyses.checks.limits import is_plastic
from trusssolve.figures.axes_and_key import GREY, KeyEntry
from trusssolve.figures.drawing import Drawing
from trusssolve.model import AXES, Array, LoadCase, positions
from trusssolve.solution import CaseResult
from trusssolve.typeset.numbers import with_unit

Note = tuple[int, str, str]  # a node, the text and its colour
_NOTE, _SLACK, _YIELDED = "#b5508a", "#cc79a7", "#f0d442"
_ONLY = {0: "", 1: "tension only", -1: "compression only"}


def mark_conditions(drawing: Drawing, result: CaseResult, points: Array) -> list[Note]:
    """Draw slack members dashed and yielded ones in a halo, and return notes for lifted nodes."""
    if (state := result.nonlinear) is None:
        return []
    if state.is_slack.any():
        drawing.members(points, _SLACK, 1.3, state.is_slack, dashed=True)
        drawing.key.append(KeyEntry("slack", _SLACK, "dashed"))
    if state.has_yielded.any():
        halo = float(np.clip(drawing.layout.room / 5, 1.5, 8))
        drawing.canvas.segments(
            drawing.layout.ends(points)[state.has_yielded], _YIELDED, halo, layer=0.9
        )
        drawing.key.append(KeyEntry("yielded", _YIELDED, "band"))
    lifted = positions(np.any(state.lifted, axis=1))
    if drawing.layout.has_node_labels:
        return [(node, "lifted", _NOTE) for node in lifted]
    if lifted:
        drawing.canvas.dots(points[lifted], 5, _NOTE, _NOTE, "s")
        drawing.key.append(KeyEntry("lifted", _NOTE, "square"))
    return []


def node_notes(drawing: Drawing, case: LoadCase) -> list[Note]:
    model, notes = drawing.model, list(_settlement_notes(drawing, case))
    if case.supports.only is not None:
        notes += [
            (node, "one way", _NOTE) for node in positions(np.any(case.supports.only, axis=1))
        ]
    if model.masses is not None:
        unit = model.units.everyday_mass if model.units else ""
        shown = model.masses / float(model.units.size_of(unit) if unit else 1)
        notes += [
            (node, f"m = {with_unit(shown[node], unit, drawing.digits)}", GREY)
            for node in positions(shown != 0)
        ]
    return notes


def _settlement_notes(drawing: Drawing, case: LoadCase) -> Iterator[Note]:
    if case.settlements is None:
        return
    units = drawing.model.units
    for node, axis in np.argwhere(case.settlements):
        value = case.settlements[node, axis] * units.factor("displacement")
        size = with_unit(abs(value), units.displacement, drawing.digits)
        yield node, f"settles {size} in {'+' if value > 0 else '−'}{AXES[axis]}", _NOTE


def element_note(drawing: Drawing, case: LoadCase, element: int) -> str:
    model, units = drawing.model, drawing.model.units
    parts = [
        "" if model.only is None else _ONLY[int(model.only[element])],
        "plastic" * bool(is_plastic(model)[element]),
    ]
    for name, values, unit in (
        ("ΔT", case.temperature, units.temperature.replace("deg", "°")),
        ("misfit", case.misfit, units.length),
        ("prestress", case.prestress, units.force),
        ("gap", model.gap, units.length),
    ):
        if values is not None and values[element]:
            parts.append(f"{name} {with_unit(float(values[element]), unit, drawing.digits)}")
    return ", ".join(filter(None, parts))
