"""What `check` says of the things that it could not check."""

from collections.abc import Iterator, Sequence
from decimal import ROUND_CEILING, Context

import numpy as np

from trusssolve.analyses.checks.gaps import Gap, gaps_of
from trusssolve.analyses.checks.limits import FULL, area_needed, stated
from trusssolve.analyses.checks.verdict import Checks
from trusssolve.model import Array, Model, given, labels_at
from trusssolve.reports.results.tables import Tables
from trusssolve.solution import Response
from trusssolve.support.wording import listed, named
from trusssolve.typeset.numbers import rounded, with_unit
from trusssolve.typeset.table import Column
from trusssolve.units import section_unit

INP_HAS_NO_LIMITS = "an INP deck states none, so `trusssolve convert` it to YAML and add `limits`"
_MOST_AREAS = 8
_WORDS = {
    ("displacement", "EA"): "a value for EA",
    ("stress", "limit"): "`yield` or `limits: {stress: ...}`",
    ("stress", "limit past yield"): (
        "`limits: {stress: ...}`, as a plastic element is meant to yield"
    ),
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


def design_gaps(model: Model, responses: Sequence[Response]) -> list[Gap]:
    """What could have governed a capacity or a size, had the deck given its data."""
    return [gap for gap in gaps_of(model, responses) if gap.is_stated or gap.elements is not None]


def safety_note(model: Model) -> Iterator[str]:
    safety = np.unique(stated(model, "safety_factor"))
    if len(safety) > 1:
        yield "Strengths are divided by each element's safety factor."
    elif len(safety) and safety[0] != 1:
        yield f"Strengths are divided by a safety factor of {rounded(safety[0])}."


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
    if (gap.check, gap.lacks) == ("stress", ("A",)) and (
        areas := list(_least_areas(tables, checks))
    ):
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
