"""Results and errors as JSON, one line for each deck."""

from collections.abc import Mapping, Sequence
from typing import Any

from trusssolve.errors import DeckError, TrussError, UnstableError
from trusssolve.model import Model
from trusssolve.reports.results.tables import USUAL_TABLES, Tables
from trusssolve.typeset.json import SCHEMA, rows
from trusssolve.typeset.parameters import parameter_keys
from trusssolve.units import Units


def units_record(units: Units) -> dict[str, str] | None:
    if not units:
        return None
    record = {"length": units.length, "force": units.force, "stress": units.stress}
    return (
        record
        if units.displacement == units.length
        else record | {"displacement": units.displacement}
    )


def opening(model: Model, units: Units, warnings: Sequence[str], **facts: Any) -> dict[str, Any]:
    """The keys that a deck's record starts with."""
    return {
        "schema": SCHEMA,
        "deck": model.source.name,
        "title": model.title,
        **facts,
        "units": units_record(units),
        "warnings": list(warnings),
    }


def heading(tables: Tables) -> dict[str, Any]:
    model, solution = tables.model, tables.solution
    units = tables.units
    if units and model.has_constant_ea:
        units = units._replace(displacement=tables.unit("displacement"))
    degree = solution.indeterminacy if solution.cases else None
    return (
        opening(model, units, solution.warnings, dimension=model.dimension, indeterminacy=degree)
        | ({"displacements_times_EA": True} if model.has_constant_ea else {})
        | ({"nonlinear": _nonlinear(model)} if model.nonlinearities else {})
    )


def results(tables: Tables, only: str | None, digits: int | None) -> dict[str, Any]:
    cases = tables.solution.cases
    names: Sequence[str] = USUAL_TABLES if only is None else [] if only == "envelope" else [only]
    record = heading(tables)
    record["cases"] = [
        {"name": case.name}
        | (
            {"indeterminacy": case.indeterminacy}
            if case.indeterminacy != record["indeterminacy"]
            else {}
        )
        | {name: rows(tables.table(name, case), digits) for name in names}
        | {"equilibrium": {"residual": case.equilibrium.residual}}
        | ({"strain_measure": case.nonlinear.strain} if case.nonlinear else {})
        for case in cases
    ]
    if only == "envelope" or (only is None and tables.has_envelope):
        record["envelope"] = rows(tables.envelope(), digits)
    if only is None and tables.solution.eigen_steps:
        from trusssolve.reports.modes.steps import steps_record

        record |= steps_record(tables.solution, digits)
    record |= parameter_keys(tables.settings)
    if tables.algebra.symbols:  # their values are those that the expressions take
        record["parameters"] = {**record.get("parameters", {}), **tables.algebra.symbols}
    return record


def failure(deck: str, error: TrussError, settings: Mapping[str, str]) -> dict[str, Any]:
    detail: dict[str, Any] = {"kind": error.kind, "message": str(error)}
    if isinstance(error, UnstableError):
        detail["nodes"] = error.nodes
    elif isinstance(error, DeckError):
        detail["line"] = error.line
    return {"schema": SCHEMA, "deck": deck, "error": detail} | (
        {"set": settings} if settings else {}
    )


def _nonlinear(model: Model) -> list[str]:
    """Programs match these, so they keep the textbook's word."""
    return [words.replace("elements", "members") for words in model.nonlinearities]
