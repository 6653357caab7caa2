"""The truss as it was given, as it deforms, and as it moves if it is a mechanism."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from trusssolve.errors import DeckError
from trusssolve.figures.axes_and_key import KeyEntry
from trusssolve.figures.bodies import draw_outlines
from trusssolve.figures.canvas import Canvas
from trusssolve.figures.colours import ACCENT, FAINT, INK, STEEL, TENSION
from trusssolve.figures.drawing import Drawing, short
from trusssolve.figures.figure import TrussFigure, house_style
from trusssolve.figures.forces import force_view
from trusssolve.figures.notes import Note, element_note, in_case, mark_conditions, node_notes
from trusssolve.figures.symbols import draw_supports
from trusssolve.model import Array, LoadCase, Model, Supports, given
from trusssolve.solution import CaseResult, Mechanism
from trusssolve.typeset.numbers import rounded, with_unit

FIGURE_DIGITS = 4


def drawn(view: Callable[..., Canvas], *subject: Any, digits: int | None = None) -> TrussFigure:
    with house_style():
        return view(*subject, digits or FIGURE_DIGITS).trimmed()


def model_view(model: Model, name: str, digits: int) -> Canvas:
    drawing = Drawing(model, digits)
    remarks = draw_model(drawing, name)
    return drawing.finish("; ".join([f"The model{in_case(model, name)}", *remarks]))


def draw_model(drawing: Drawing, name: str, notes: Sequence[Note] = ()) -> list[str]:
    """Returns what the caption must say."""
    model, points = drawing.model, drawing.layout.points
    case = model.load_case(name) or model.cases[0]._replace(loads=model.applied(name))
    drawing.bodies(points)
    drawing.members(points, STEEL, 2)
    draw_supports(drawing.canvas, drawing.layout, case.supports)
    drawing.joints(points)
    drawing.loads(case.loads, INK)
    notes = [*node_notes(drawing, case), *notes] if drawing.layout.has_node_labels else []
    drawing.node_labels(points, notes)
    return _name_elements(drawing, case) if drawing.layout.has_labels else []


def _name_elements(drawing: Drawing, case: LoadCase) -> list[str]:
    """A note that several elements have, and none lacks, is left to the caption."""
    labels, remarks = drawing.model.elements, ["element labels are in brackets"]
    notes = [element_note(drawing, case, at) for at in range(len(labels))]
    if len(notes) > 3 and notes[0] and len(set(notes)) == 1:
        remarks, notes = [f"every element: {notes[0]}", *remarks], [""] * len(notes)
    texts = [f"({short(label)}) {note}".strip() for label, note in zip(labels, notes, strict=True)]
    drawing.element_labels(texts, [STEEL] * len(texts))
    return remarks


def deformed_view(result: CaseResult, digits: int) -> Canvas:
    model, displacements = result.model, result.response.displacements
    if not given(displacements).all():
        raise DeckError(model.source.problem("the deformed shape needs E and A for every element"))
    drawing = Drawing(model, digits)
    sizes = np.linalg.norm(displacements, axis=1)
    state = result.nonlinear
    is_true = bool(state and state.strain)  # magnified, a large displacement is another shape
    scale = _round_down(visible(drawing) / sizes.max()) if sizes.any() and not is_true else 1.0
    moved = overlay(
        drawing,
        result.supports,
        displacements * scale,
        TENSION,
        "deformed",
        ~state.is_slack if state else None,
    )
    notes = mark_conditions(drawing, result, moved)
    drawing.loads(model.applied(result.name), INK, moved)
    node = int(sizes.argmax())
    largest = with_unit(
        float(sizes[node] * model.factor("displacement")), model.unit("displacement"), digits
    )
    drawing.node_labels(moved, notes)
    return drawing.finish(
        f"Deformed shape{in_case(model, result.name)}, "
        + ("true to scale" if is_true else f"displacements × {rounded(scale)}")
        + (" EA; " if model.has_constant_ea else "; ")
        + (
            f"the largest is {largest}, at node {short(model.nodes[node])}"
            if sizes.any()
            else "nothing moves"
        )
    )


def mechanism_view(mechanism: Mechanism, digits: int) -> Canvas:
    model = mechanism.model
    case = next(case for case in model.cases if case.name == mechanism.case)
    drawing = Drawing(model, digits)
    moved = overlay(
        drawing, case.supports, mechanism.motion * visible(drawing), ACCENT, "mechanism"
    )
    if drawing.layout.has_symbols:
        drawing.canvas.dots(moved[np.abs(mechanism.motion).max(axis=1) > 1e-6], 5, ACCENT, ACCENT)
    drawing.loads(case.loads, INK, moved)
    drawing.node_labels(moved)
    return drawing.finish(
        "Unstable: the filled nodes can move like this without any element changing length"
    )


RESULT_VIEWS: dict[str, Callable[[CaseResult, int], Canvas]] = {
    "forces": partial(force_view, as_stress=False),
    "stresses": partial(force_view, as_stress=True),
    "deformed": deformed_view,
}


def overlay(
    drawing: Drawing,
    supports: Supports,
    displacements: Array,
    colour: str,
    name: str,
    taut: Array | None = None,
) -> Array:
    """Draw a displaced shape over the original, and return where its nodes are."""
    points, moved = drawing.layout.points, drawing.layout.moved(displacements)
    if is_below := drawing.model.dimension == 1:  # or it would hide the original
        moved = moved - np.array([0, 60])
        drawing.canvas.segments(np.stack([points, moved], axis=1), FAINT, 0.5)
    drawing.members(points, FAINT, 1.1, dashed=True)
    draw_outlines(drawing.canvas, drawing.layout, FAINT)
    drawing.bodies(moved)
    drawing.members(moved, colour, 2, taut)
    draw_supports(drawing.canvas, drawing.layout, supports, None if is_below else moved)
    drawing.joints(moved)
    drawing.key += [KeyEntry("original", FAINT, "dashed"), KeyEntry(name, colour)]
    return moved


def visible(drawing: Drawing) -> float:
    """A movement that shows clearly without tangling the picture, in the model's length."""
    layout = drawing.layout
    return float(
        np.clip(0.4 * layout.room, 0.04 * layout.size.max(), 0.11 * layout.size.max())
        / layout.scale
    )


def _round_down(value: float) -> float:
    power = 10.0 ** np.floor(np.log10(value))
    return float(max(step for step in (1, 2, 3, 5) if step * power <= value * (1 + 1e-9)) * power)
