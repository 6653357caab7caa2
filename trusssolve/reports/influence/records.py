"""The results of `influence` for JSON and CSV."""

from itertools import chain
from typing import Any

import numpy as np

from trusssolve.model import Array
from trusssolve.reports.influence.tables import QUANTITIES, SIDES, InfluenceTables
from trusssolve.reports.results.records import opening
from trusssolve.typeset import csv, json
from trusssolve.typeset.numbers import in_full
from trusssolve.typeset.parameters import parameter_columns, parameter_keys, parameters_set

_ORDINATES_AT_ONCE = 100_000


def influence_record(
    tables: InfluenceTables, only: str | None, digits: int | None
) -> dict[str, Any]:
    found, model, load = tables.found, tables.model, tables.found.load
    return {
        **opening(model, tables.units, found.warnings),
        "path": list(found.path.joints),
        "distances": _list(tables.distances, digits),
        "direction": _list(found.path.direction + 0.0, digits),
        "axles": _list(tables.shown(load.axles, "force"), digits),
        "spacing": _list(tables.shown(load.spacing, "length"), digits),
        "uniform": _numbers(tables.shown((load.uniform,), "stiffness"), digits)[0],
        "case": found.case,
        **{key: _rows(tables, own, only, digits) for own, key in QUANTITIES.items()},
    } | parameter_keys(parameters_set(model))


def influence_sheet(tables: InfluenceTables, name: str, digits: int | None) -> csv.Sheet:
    model = tables.model
    lines, lead = np.arange(len(tables.found.lines)), [model.source.name, tables.found.case or ""]
    header = ["deck", "case", *(column.name for column in tables.table(name, lines[:0]).columns)]
    rows = chain.from_iterable(
        csv.wide_rows(tables.table(name, part), lead, digits) for part in _parts(tables, lines)
    )
    unit = {"length_unit": tables.unit("length")}
    parameters = parameter_columns(parameters_set(model), [*header, *unit])
    return csv.Sheet(header, rows, constants={**unit, **parameters})


def _parts(tables: InfluenceTables, rows: Array) -> list[Array]:
    size = max(1, _ORDINATES_AT_ONCE // len(tables.distances))
    return [rows[first : first + size] for first in range(0, len(rows), size)]


def _rows(
    tables: InfluenceTables, quantity: str, only: str | None, digits: int | None
) -> list[dict[str, Any]]:
    rows = tables.rows_of(quantity)
    _, labels, directions, *extremes, _ = tables.extremes.rows(rows).columns
    columns: dict[str, Any] = {"element": labels.values}
    if quantity != "force":
        columns = {"node": labels.values, "direction": directions.values}
    if only != "extremes":
        columns["ordinates"] = [
            json.Raw(f"[{line}]")
            for part in _parts(tables, rows)
            for line in in_full(tables.ordinates(part), "null", digits)
        ]
    if only != "ordinates":
        for name, values, _ in extremes:
            is_text = isinstance(values, list)
            columns[name] = (
                [own or None for own in values] if is_text else _numbers(np.asarray(values), digits)
            )
        columns["reverses"] = tables.found.reverses[rows].tolist()
        for side in SIDES:
            columns[f"{side}_loaded"] = [_pairs(tables.loaded(row, side), digits) for row in rows]
    return [dict(zip(columns, own, strict=True)) for own in zip(*columns.values(), strict=True)]


def _numbers(values: Array, digits: int | None) -> list[json.Raw]:
    return list(map(json.Raw, in_full(values[:, None], "null", digits)))


def _list(values: Array, digits: int | None) -> json.Raw:
    return json.Raw(f"[{in_full(values[None], 'null', digits)[0]}]")


def _pairs(rows: Array, digits: int | None) -> json.Raw:
    return json.Raw(f"[{','.join(f'[{row}]' for row in in_full(rows, 'null', digits))}]")
