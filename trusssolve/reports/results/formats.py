"""A solution in each format that `run` has."""

from __future__ import annotations

from itertools import chain
from typing import TYPE_CHECKING

import numpy as np

from trusssolve.errors import ArgumentError, UsageError
from trusssolve.model import AXES, Array
from trusssolve.reports.results.tables import CONDITION, NORMAL, TABLES, USUAL_TABLES, Tables
from trusssolve.solution import Solution
from trusssolve.support.arguments import one_of
from trusssolve.typeset import render
from trusssolve.typeset.numbers import DIGITS, checked_digits
from trusssolve.typeset.parameters import parameter_columns
from trusssolve.typeset.table import Table

if TYPE_CHECKING:
    from trusssolve.typeset.csv import Sheet

FORMATS = ("text", "csv", "json", "markdown")
_UNIT_COLUMNS = {  # for each table, the field whose unit each of these columns gives
    "displacements": {"displacement_unit": "displacement"},
    "reactions": {"force_unit": "force"},
    "elements": {
        "length_unit": "length",
        "force_unit": "force",
        "stress_unit": "stress",
        "elongation_unit": "displacement",
    },
    "end_forces": {"force_unit": "force"},
    "envelope": {"force_unit": "force"},
    "extremes": {f"{field}_unit": field for field in ("displacement", "force", "stress")},
}
# Another deck of a batch may have these columns, so no parameter may take their names.
_COMPONENTS = [vector + axis for vector in "urf" for axis in AXES]


def rendered(solution: Solution, style: str, table: str | None, digits: int | None) -> str:
    style, digits = one_of("format", style, FORMATS), checked_digits(digits)
    if style == "csv":
        return str(sheet_of(solution, table, digits))
    tables = _tables(solution, table)
    with tables.algebra.timed():
        if style == "json":
            from trusssolve.reports.results.records import results
            from trusssolve.typeset.json import dumps

            return dumps(results(tables, table, digits)) + "\n"
        from trusssolve.reports.results.summary import results_document

        return render(results_document(tables, table, digits or DIGITS), style, digits or DIGITS)


def sheet_of(solution: Solution, table: str | None, digits: int | None) -> Sheet:
    """One table as it is, or else every number of the usual ones in a row of its own."""
    tables = _tables(solution, table)
    with tables.algebra.timed():
        sheet = _wide_sheet(tables, table, digits) if table else _long_sheet(tables, digits)
        return sheet._replace(rows=list(sheet.rows)) if solution.model.is_exact else sheet


def columns_of(solution: Solution, name: str, case: str | None) -> dict[str, Array | list[str]]:
    tables = _tables(solution, one_of("the table", name, TABLES))
    cases = {own.name: own for own in solution.cases}
    if case is not None:
        cases = {case: cases[one_of("case", case, list(cases))]}
    with tables.algebra.timed():
        if name == "envelope":
            return {title: values for title, values, _ in tables.envelope().columns}
        parts = {title: tables.table(name, own) for title, own in cases.items()}
    columns: dict[str, Array | list[str]] = {}
    if len(parts) > 1:
        columns["case"] = [title for title, part in parts.items() for _ in range(part.size)]
    for same in zip(*(part.columns for part in parts.values()), strict=True):
        values = [column.values for column in same]
        are_numbers = isinstance(values[0], np.ndarray)
        columns[same[0].name] = np.concatenate(values) if are_numbers else list(chain(*values))
    return columns


def _tables(solution: Solution, table: str | None) -> Tables:
    if table is not None:
        one_of("table", table, TABLES)
        if not solution.cases:
            message = f"the deck has no static step, so no table of {table}; `modes` has its own"
            raise ArgumentError(solution.model.source.problem(message))
    if table == "envelope" and solution.model.is_exact:
        raise UsageError("an envelope needs numbers; leave out --symbolic")
    if table == "extremes" and solution.model.is_exact:
        raise UsageError("extremes need numbers; leave out --symbolic")
    return Tables(solution)


def _wide_sheet(tables: Tables, name: str, digits: int | None) -> Sheet:
    from trusssolve.typeset import csv

    first, *others = tables.solution.cases
    if name == "envelope":
        case, table, others = name, tables.envelope(), []
    else:
        case, table = first.name, _in_axes(tables.table(name, first))
    by_case = chain(
        [(case, table)], ((other.name, _in_axes(tables.table(name, other))) for other in others)
    )
    deck = tables.model.source.name
    rows = chain.from_iterable(csv.wide_rows(own, [deck, case], digits) for case, own in by_case)
    names = [column.name for column in table.columns]
    last = names.pop() if names[-1] == CONDITION else ""
    header = ["deck", "case", *names]
    lacks_axes = name not in ("elements", "envelope", "extremes") and tables.model.dimension < 3
    may_widen = lacks_axes or (name in ("elements", "reactions") and not last)
    units = {title: tables.unit(field) for title, field in _UNIT_COLUMNS[name].items()}
    parameters = parameter_columns(tables.settings, [*header, *units, *_COMPONENTS, CONDITION])
    return csv.Sheet(header, rows, may_widen, {**units, **parameters}, last)


def _in_axes(table: Table) -> Table:
    """Programs add up the rows of CSV, and decks share its header, so it has no normal reaction."""
    return Table(table.name, [column for column in table.columns if column.name != NORMAL])


def _long_sheet(tables: Tables, digits: int | None) -> Sheet:
    from trusssolve.typeset import csv

    deck = tables.model.source.name
    rows = chain.from_iterable(
        csv.long_rows(_in_axes(tables.table(name, case)), [deck, case.name], digits)
        for case in tables.solution.cases
        for name in USUAL_TABLES
    )
    if tables.solution.eigen_steps:
        from trusssolve.reports.modes.steps import steps_rows

        rows = chain(rows, steps_rows(tables.solution, digits))
    parameters = parameter_columns(tables.settings, csv.LONG_HEADER)
    return csv.Sheet(csv.LONG_HEADER, rows, constants=parameters)
