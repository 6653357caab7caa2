"""What a picture says of its case, and of single nodes and elements beyond their labels."""

from collections.abc import Iterator

import numpy as np

from trusssolve.analyses.checks.limits import is_plastic
from trusssolve.figures.axes_and_key import KeyEntry
from trusssolve.figures.colours import ACCENT, GREY, SLACK, YIELDED
from trusssolve.figures.drawing import Drawing, short
from trusssolve.model import AXES, DEFAULT_CASE, Array, LoadCase, Model, positions
from trusssolve.solution import CaseResult
from trusssolve.typeset.numbers import with_unit

Note = tuple[int, str, str]  # a node, the text and its colour
_ONLY = {0: "", 1: "tension only", -1: "compression only"}


def mark_conditions(drawing: Drawing, result: CaseResult, points: Array) -> list[Note]:
    """Draw slack members dashed and yielded ones in a halo, and return notes for lifted nodes."""
    if (state := result.nonlinear) is None:
        return []
    if state.is_slack.any():
        drawing.members(points, SLACK, 1.3, state.is_slack, dashed=True)
        drawing.key.append(KeyEntry("slack", SLACK, "dashed"))
    if state.has_yielded.any():
        halo = float(np.clip(drawing.layout.room / 5, 1.5, 8))
        drawing.canvas.segments(
            drawing.layout.ends(points)[state.has_yielded], YIELDED, halo, layer=0.9
        )
        drawing.key.append(KeyEntry("yielded", YIELDED, "band"))
    lifted = positions(np.any(state.lifted, axis=1))
    if drawing.layout.has_node_labels:
        return [(node, "lifted", ACCENT) for node in lifted]
    if lifted:
        drawing.canvas.dots(points[lifted], 5, ACCENT, ACCENT, "s")
        drawing.key.append(KeyEntry("lifted", ACCENT, "square"))
    return []


def node_notes(drawing: Drawing, case: LoadCase) -> list[Note]:
    model, notes = drawing.model, list(_settlement_notes(drawing, case))
    if case.supports.only is not None:
        notes += [
            (node, "one way", ACCENT) for node in positions(np.any(case.supports.only, axis=1))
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
        yield node, f"settles {size} in {'+' if value > 0 else '−'}{AXES[axis]}", ACCENT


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


def in_case(model: Model, name: str) -> str:
    factors = model.combinations.get(name, {name: 1.0})
    weighed = any(
        case.gravity is not None or case.mass_gravity is not None
        for case in model.cases
        if case.name in factors
    )
    kind = "combination" if name in model.combinations else "case"
    return (f", {kind} {short(name)}" if name != DEFAULT_CASE else "") + (
        ", with self-weight" if weighed else ""
    )
