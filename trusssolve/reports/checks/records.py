"""The results of `check` as tables and records, for JSON and CSV."""

from collections.abc import Iterator
from math import isnan, nan
from typing import Any

import numpy as np

from trusssolve.analyses.checks.answers import described
from trusssolve.analyses.checks.cases import CaseCheck
from trusssolve.analyses.checks.limits import FULL, allowed_movements, has_force_limits
from trusssolve.analyses.checks.verdict import Checks
from trusssolve.model import AXES, given
from trusssolve.reports.checks.gaps import area_unit, areas_needed, not_checked
from trusssolve.reports.results.records import heading
from trusssolve.reports.results.tables import Tables
from trusssolve.typeset import json
from trusssolve.typeset.parameters import parameter_columns, parameter_keys
from trusssolve.typeset.table import Column, Table

Row = list[str | float]

_STATUS = {True: "passed", False: "failed", None: "not checked"}
_HEADER = (
    *("deck", "case", "check", "id", "value", "limit", "unit", "utilisation", "status"),
    *("area_needed", "area_unit"),
)


def element_table(tables: Tables, case: CaseCheck) -> Table:
    forces, utilisation = case.result.response.forces, case.utilisation
    known, whole = given(utilisation), given(case.stress) & given(case.buckling)
    governs = np.select(
        [utilisation == case.stress, utilisation == case.force, known],
        ["stress", np.where(forces < 0, "compression", "tension"), "buckling"],
        "",
    )
    status = np.select(
        [utilisation > FULL, whole, known], ["failed", "passed", "partly checked"], "not checked"
    )
    of_force = [Column("force_utilisation", case.force)] if has_force_limits(tables.model) else []
    return Table(
        "elements",
        [
            Column("element", list(tables.model.elements)),
            tables.column("force", forces, "force"),
            Column("stress_utilisation", case.stress),
            Column("buckling_utilisation", np.where(forces < 0, case.buckling, np.nan)),
            *of_force,
            Column("utilisation", utilisation),
            Column("governs", governs.tolist()),
            Column("status", status.tolist()),
            *tables.conditions(case.result),
        ],
    )


def displacement_record(tables: Tables, case: CaseCheck) -> dict[str, Any] | None:
    if not given(case.displacement).any():
        return None
    node, model = int(case.displacement.argmax()), tables.model
    moved = case.result.response.displacements[node]
    name, nearest = max(
        allowed_movements(model).items(), key=lambda own: float(own[1].utilisation(moved))
    )
    limit = nearest.most * model.units.factor("displacement", tables.units)
    ratio = float(case.displacement[node])
    return {
        "node": model.nodes[node],
        "value": ratio * limit,
        "limit": limit,
        "utilisation": ratio,
        "status": _STATUS[ratio <= FULL],
    } | ({} if name == "displacement" else {"direction": AXES[nearest.axes[0]]})


def answer_records(tables: Tables, case: CaseCheck) -> Iterator[dict[str, Any]]:
    for answer, expected, passed, slip in case.answers:
        factor = tables.model.factor(answer.field, tables.units)
        yield {
            "answer": described(answer),
            "given": answer.value * factor,
            "solved": None if expected is None else expected.value * factor,
            "unit": tables.unit(answer.field),
            "status": _STATUS[passed],
            "slip": slip or None,
        }


def mass_of(tables: Tables, checks: Checks) -> tuple[float | None, str]:
    if checks.mass is None or not tables.units:
        return checks.mass, ""
    unit = tables.units.everyday_mass
    return checks.mass / float(tables.model.units.size_of(unit)), unit


def _element_records(tables: Tables, case: CaseCheck) -> json.Raw:
    areas = areas_needed(tables, case.result.response.forces)
    return json.rows(Table("elements", [*element_table(tables, case).columns, areas]))


def check_record(tables: Tables, checks: Checks) -> dict[str, Any]:
    mass, unit = mass_of(tables, checks)
    cases = [
        {
            "name": case.result.name,
            "passed": case.passed,
            "elements": _element_records(tables, case),
            "displacement": displacement_record(tables, case),
            "answers": list(answer_records(tables, case)),
        }
        for case in checks.cases
    ]
    summary = {
        "passed": checks.passed,
        "not_checked": not_checked(tables, checks),
        "mass": mass,
        "mass_unit": unit or None,
    }
    gaps = {"unchecked_limits": checks.unchecked_limits, "area_unit": area_unit(tables) or None}
    return heading(tables) | summary | {"cases": cases} | gaps | parameter_keys(tables.settings)


def check_rows(tables: Tables, checks: Checks) -> Iterator[Row]:
    """The header, then a row for each thing that was, or could not be, checked. NaN is no value."""
    parameters = parameter_columns(tables.settings, _HEADER)
    yield [*_HEADER, *parameters]
    for row in _rows(tables, checks):
        no_area: Row = [nan, ""] if len(row) < len(_HEADER) else []
        yield [*row, *no_area, *parameters.values()]


def _rows(tables: Tables, checks: Checks) -> Iterator[Row]:
    deck = tables.model.source.name
    for case in checks.cases:
        rows = [*_element_rows(tables, case), _displacement_row(tables, case)]
        rows += map(_answer_row, answer_records(tables, case))
        yield from ([deck, case.result.name, *row] for row in rows)
    mass, unit = mass_of(tables, checks)
    yield [deck, "", "mass", "", nan if mass is None else mass, nan, unit, nan, ""]


def _element_rows(tables: Tables, case: CaseCheck) -> Iterator[Row]:
    model, forces = tables.model, case.result.response.forces
    _, areas, unit_of_area = areas_needed(tables, forces)
    for name, values, field, ratios in (
        ("stress", forces / model.area, "stress", case.stress),
        ("buckling", forces, "force", case.buckling),
        ("force", forces, "force", case.force),
    ):
        _, shown, unit = tables.column(name, values, field)
        for label, value, ratio, area in zip(
            model.elements,
            np.asarray(shown).tolist(),
            ratios.tolist(),
            np.asarray(areas),
            strict=True,
        ):
            if name == "stress" or (value < 0 if name == "buckling" else not isnan(ratio)):
                status = _STATUS[None if isnan(ratio) else ratio <= FULL]
                row = [name, label, value, abs(value) / (ratio or nan), unit, ratio, status]
                yield [*row, area, unit_of_area] if name == "stress" and not isnan(area) else row


def _displacement_row(tables: Tables, case: CaseCheck) -> Row:
    moved = displacement_record(tables, case) or {"node": "", "status": _STATUS[None]}
    value, limit, ratio = (moved.get(key, nan) for key in ("value", "limit", "utilisation"))
    unit = tables.unit("displacement")
    name = f"displacement {moved.get('direction', '')}".rstrip()
    return [name, moved["node"], value, limit, unit, ratio, moved["status"]]


def _answer_row(answer: dict[str, Any]) -> Row:
    solved = nan if answer["solved"] is None else answer["solved"]
    name, typed, unit, status = (answer[key] for key in ("answer", "given", "unit", "status"))
    return ["answer", name, typed, solved, unit, nan, status]
