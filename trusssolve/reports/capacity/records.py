"""The results of `capacity` as tables, and as records for JSON and CSV."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np

from trusssolve.analyses.capacity.result import Capacity, Reached
from trusssolve.model import AXES, given
from trusssolve.reports.checks.gaps import design_gaps, gap_note
from trusssolve.reports.results.records import opening
from trusssolve.typeset import csv, json
from trusssolve.typeset.numbers import to_digits
from trusssolve.typeset.parameters import parameter_columns, parameter_keys, parameters_set
from trusssolve.typeset.table import Column, Table
from trusssolve.units import Units

TABLES = ("limits", "events", "path")


def table_of(case: Capacity, name: str, units: Units) -> Table:
    return (
        _path(case, units) if name == "path" else {"limits": _limits, "events": _events}[name](case)
    )


def _limits(case: Capacity) -> Table:
    governing = case.governing
    limits = [
        governing if governing and governing.limit == own.limit else own for own in case.limits
    ]
    return Table(
        "limits",
        [
            Column("limit", [own.limit for own in limits]),
            Column("factor", np.array([own.factor for own in limits], float)),
            Column("element", [own.element or "" for own in limits]),
            Column("node", [own.node or "" for own in limits]),
            Column("status", [_status(own, governing) for own in limits]),
        ],
    )


def _status(limit: Reached, governing: Reached | None) -> str:
    return "governs" if limit is governing else "not reached" if limit.factor is None else "reached"


def _events(case: Capacity) -> Table:
    events = case.path.events if case.path else ()
    at_support = [(own.label, own.kind in ("lifts", "lands")) for own in events]
    return Table(
        "events",
        [
            Column("factor", np.array([own.factor for own in events], float)),
            Column("element", ["" if is_node else label for label, is_node in at_support]),
            Column("node", [label if is_node else "" for label, is_node in at_support]),
            Column("event", [own.kind for own in events]),
        ],
    )


def _path(case: Capacity, units: Units) -> Table:
    model, curve = case.model, case.curve
    moved = curve.displacements * model.factor("displacement", units) + 0.0
    table = Table(
        "path",
        [
            Column("factor", curve.factors),
            Column("displacement", moved, model.unit("displacement", units)),
            Column("node", [model.nodes[curve.node]] * len(moved)),
            Column("direction", [AXES[curve.axis]] * len(moved)),
            Column("stability", np.where(curve.is_stable, "stable", "unstable").tolist()),
        ],
    )
    return table.rows(np.flatnonzero(given(moved)))  # none without E and A


def not_checked(cases: Sequence[Capacity]) -> list[str]:
    """What could have lowered the factor, had the deck given its data."""
    model = cases[0].model
    gaps = design_gaps(model, [response for case in cases for response in case.ends])
    return [gap_note(model, gap) for gap in gaps if "limit past yield" not in gap.lacks]


def capacity_record(
    cases: Sequence[Capacity],
    units: Units,
    warnings: Sequence[str],
    only: str | None,
    digits: int | None,
) -> dict[str, Any]:
    model = cases[0].model
    return {
        **opening(model, units, warnings),
        "not_checked": not_checked(cases),
        "cases": [_case_record(case, units, only, digits) for case in cases],
    } | parameter_keys(parameters_set(model))


def _case_record(
    case: Capacity, units: Units, only: str | None, digits: int | None
) -> dict[str, Any]:
    limit, factor, element, node = case.governing or (None,) * 4
    record = {
        "name": case.name,
        "factor": to_digits(factor, digits),
        "governs": limit,
        "element": element,
        "node": node,
        "limit_factor": to_digits(case.path.limit_factor, digits) if case.path else None,
        "limit_kind": case.path.limit_kind if case.path else None,
    }
    tables = {
        name: json.rows(table_of(case, name, units), digits)
        for name in ([only] if only else TABLES)
    }
    return record | tables | ({} if case.path or only else {"path": None})


def capacity_sheet(
    cases: Sequence[Capacity], units: Units, name: str, digits: int | None
) -> csv.Sheet:
    model, tables = cases[0].model, [table_of(case, name, units) for case in cases]
    header = ["deck", "case", *(column.name for column in tables[0].columns)]
    rows = chain.from_iterable(
        csv.wide_rows(table, [model.source.name, case.name], digits)
        for case, table in zip(cases, tables, strict=True)
    )
    unit = {"displacement_unit": model.unit("displacement", units)} if name == "path" else {}
    parameters = parameter_columns(parameters_set(model), [*header, *unit])
    return csv.Sheet(header, list(rows), constants={**unit, **parameters})
