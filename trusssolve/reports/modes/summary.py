"""The report of `modes`."""

from collections.abc import Iterator

import numpy as np

from trusssolve.model import AXES, DEFAULT_CASE, Model, counts, title_of
from trusssolve.reports.modes.tables import all_shapes, mode_table, total_mass
from trusssolve.solution import ModeSet
from trusssolve.solver.accuracy.tolerances import ACCURATE
from trusssolve.support.wording import listed
from trusssolve.typeset.document import Block, Heading, Paragraph, messages
from trusssolve.typeset.numbers import rounded, with_unit
from trusssolve.typeset.parameters import departure_note
from trusssolve.typeset.table import Column, Table
from trusssolve.units import Units

_MOST_SHAPE_ROWS = 200  # that are printed unasked
_ABOUT_BUCKLING = (
    "This is linear buckling of the nodes. `check` tests the bars between them.",
    "A shallow truss may snap through far below these factors: give it large displacement, and "
    "`capacity` finds where.",
)


def opening(model: Model) -> list[Block]:
    return [Heading(title_of(model), 1), Paragraph(counts(model)), *departure_note(model)]


def modes_document(found: ModeSet, units: Units, only: str | None, digits: int) -> Iterator[Block]:
    yield Heading(subject_of(found), 2)
    if found.is_buckling:
        yield Paragraph(found.growth)
    if not len(found.values):
        yield Paragraph("There are none.")
        return
    if only != "shapes":
        yield _for_reading(mode_table(found, units))
        notes = _ABOUT_BUCKLING if found.is_buckling else _about_vibration(found, units, digits)
        yield messages([*notes, _certificate(found)])
    if only is None and found.shapes[:, :, 0].size > _MOST_SHAPE_ROWS:
        yield messages(
            ["The shapes are long, and are left out; `modes --table shapes` gives them."]
        )
    elif only != "modes":
        yield Heading("Shapes, each with a largest component of 1", 3)
        yield all_shapes(found)


def subject_of(found: ModeSet) -> str:
    """'Natural frequencies, as stressed by case wind'."""
    step = f"{found.step}: " if found.step else ""
    kind = "combination" if found.case in found.model.combinations else "case"
    case = "" if found.case in (None, DEFAULT_CASE) else f"{kind} {found.case}"
    if found.is_buckling:
        return f"{step}Buckling factors{f', {case}' if case else ''}"
    state = f"as stressed by {case or 'its actions'}" if found.case else "unstressed"
    return f"{step}Natural frequencies of the truss, {state}"


def _for_reading(table: Table) -> Table:
    columns = []
    for name, values, unit in table.columns:
        if name.startswith("participation"):
            columns.append(Column(f"in {name[-1]}", np.round(100 * table.numbers(name), 2), "%"))
        else:
            columns.append(
                Column(name.replace("angular_frequency", "omega").replace("_", " "), values, unit)
            )
    return Table(table.name, columns)


def _about_vibration(found: ModeSet, units: Units, digits: int) -> Iterator[str]:
    assert found.participation is not None
    sums = zip(AXES, found.participation.sum(axis=0).tolist(), strict=False)
    shares = listed([f"{rounded(round(100 * share, 2))} % in {axis}" for axis, share in sums])
    yield f"Mass: {with_unit(*total_mass(found, units), digits)}, {found.mass}"
    yield f"Participation: together these modes move {shares}"
    if not units:
        yield "Units: none are named; Hz needs consistent ones, like N, m, kg or N, mm, t"


def _certificate(found: ModeSet) -> str:
    worst = max(found.residual, found.orthogonality)
    how = "" if worst < ACCURATE else f" to {worst:.0e}"
    return f"Check: the modes balance and are orthogonal{how}; a count shows that none is missed"
