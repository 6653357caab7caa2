"""How much of its capacity each member uses, as `check` finds it."""

import numpy as np

from trusssolve.analyses.checks.cases import check_case
from trusssolve.analyses.checks.limits import FULL
from trusssolve.errors import DeckError
from trusssolve.figures.axes_and_key import KeyEntry
from trusssolve.figures.canvas import Canvas
from trusssolve.figures.colours import COMPRESSION, GREY, TENSION
from trusssolve.figures.drawing import Drawing, short
from trusssolve.figures.notes import in_case, mark_conditions
from trusssolve.figures.symbols import draw_supports
from trusssolve.model import given
from trusssolve.solution import CaseResult
from trusssolve.solver.accuracy.tolerances import ROUND_OFF
from trusssolve.typeset.numbers import rounded

_BANDS = (  # the most in each, its name, colour and width
    (0.5, "up to 0.5", "#56a0cf", 1.4),
    (0.8, "up to 0.8", TENSION, 2.2),
    (FULL, "up to 1", "#1b2f55", 3.0),
    (np.inf, "over 1: fails", COMPRESSION, 4.0),
)


def utilisation_view(result: CaseResult, digits: int) -> Canvas:
    model, check = result.model, check_case(result)
    used, known = check.utilisation, given(check.utilisation)
    if not known.any():
        message = (
            "no element has a limit to be held against; `trusssolve check` says what is missing"
        )
        raise DeckError(model.source.problem(message))
    drawing = Drawing(model, digits)
    points = drawing.layout.points
    drawing.bodies(points)
    bands = np.searchsorted([most for most, *_ in _BANDS], np.nan_to_num(used))
    for band, (_, name, colour, width) in enumerate(_BANDS):
        if (chosen := known & (bands == band)).any():
            drawing.members(points, colour, width, chosen)
            drawing.key.append(KeyEntry(name, colour))
    if not known.all():
        drawing.members(points, GREY, 1.1, ~known, dashed=True)
        drawing.key.append(KeyEntry("not checked", GREY, "dashed"))
    notes = mark_conditions(drawing, result, points)
    draw_supports(drawing.canvas, drawing.layout, result.supports)
    drawing.joints(points)
    drawing.node_labels(points, notes)
    scale = 10.0 ** min(digits - 1, 9)
    shown = np.ceil(used * scale - 1e-9) / scale  # rounded up, so that a failure never shows as 1
    buckles = (used == check.buckling) & (used > 0) & drawing.layout.has_labels
    if drawing.layout.has_labels:
        texts = [
            rounded(value, 12) + "*" * is_buckling
            for value, is_buckling in zip(shown.tolist(), buckles.tolist(), strict=True)
        ]
        drawing.element_labels(texts, [_BANDS[band][2] for band in np.maximum(bands, 1)])
    worst = int(np.argmax(used >= np.nanmax(used) * (1 - ROUND_OFF)))  # the first of equals
    return drawing.finish(
        f"Utilisation{in_case(model, result.name)}; the largest is {rounded(shown[worst], 12)}, "
        f"in element {short(model.elements[worst])}"
        + ("; * marks where buckling governs" if buckles.any() else "")
    )
