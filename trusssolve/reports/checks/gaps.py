"""What `check` says of the things that it could not check."""

from collections.abc import Iterator
from decimal import ROUND_CEILING, Context

import numpy as np

from trusssolve.analyses.checks.gaps import Gap
from trusssolve.analyses.checks.limits import FULL, area_needed
from trusssolve.analyses.checks.verdict import Checks
from trusssolve.model import Array, Model, given, labels_at
from trusssolve.reports.results.tables import Tables
from trusssolve.support.wording import listed, named
from trusssolve.typeset.numbers import with_unit
from trusssolve.typeset.table import Column
from trusssolve.units import section_unit

_MOST_AREAS = 8
_WORDS = {
    ("displacement", "EA"): "a value for EA",
    ("stress", "limit"): "`yield` or `limits: {stress: ...}`",
    (
        "stress",
        "limit past yield",
    ): "`limits: {stress: ...}`, as a plastic member is meant to yield",
    ("buckling", "I"): "I or the section's shape",
    ("displacement", "limit"): "`limits: {displacement: ...}`",
}


def not_checked(tables: Tables, checks: Checks) -> list[str]:
    model = tables.model
    notes = [_note(tables, checks, gap) for gap in checks.gaps]
    if (springs := given(model.spring)).any():
        who = named("spring", labels_at(model.elements, springs))
        notes.insert(
            sum(gap.elements is not None for gap in checks.gaps), f"{who}: a spring has no section"
        )
    return notes


def area_unit(tables: Tables) -> str:
    units = tables.units
    return section_unit(units, "area") if units == tables.model.units else units.name("area")


def areas_needed(tables: Tables, forces: Array) -> Column:
    """For the bars whose stress lacks only A; NaN for the others."""
    model, unit = tables.model, area_unit(tables)
    is_open = ~given(model.area) & ~given(model.spring)
    areas = np.where(is_open, area_needed(model, forces), np.nan)
    return Column("area_needed", areas / float(model.units.size_of(unit) if unit else 1), unit)


def gap_note(model: Model, gap: Gap) -> str:
    if gap.check == "answers":
        return "some answers: the deck does not give what they need"
    words = [_WORDS.get((gap.check, lack), lack) for lack in gap.lacks]
    needs = ", and ".join(words) if " or " in "".join(words) else listed(words)
    if gap.elements is None:
        return f"displacements: they need {needs}"
    labels = labels_at(model.elements, gap.elements)
    who = "any element" if gap.elements.all() else named("element", labels)
    return f"{gap.check} of {who}: it needs {needs}"


def _note(tables: Tables, checks: Checks, gap: Gap) -> str:
    note = gap_note(tables.model, gap)
    if gap[:2] == ("stress", ("A",)) and (areas := list(_least_areas(tables, checks))):
        note += f", of at least {listed(areas, most=_MOST_AREAS)}"
    return note


def _least_areas(tables: Tables, checks: Checks) -> Iterator[str]:
    """Over all cases, the largest first, and rounded up so that each passes as it is printed."""
    forces = np.array([case.result.response.forces for case in checks.cases])
    _, values, unit = areas_needed(tables, forces)
    areas, upwards = np.nan_to_num(values).max(axis=0), Context(4, ROUND_CEILING)
    for at in np.argsort(-areas, kind="stable")[: np.count_nonzero(areas)]:
        area = float(upwards.create_decimal(areas[at] / FULL**0.5))
        yield f"{with_unit(area, unit)} for {tables.model.elements[at]}"
