"""The report of `run`: counts, tables, extremes and the check of equilibrium."""

from collections.abc import Iterator

import numpy as np

from trusssolve.model import AXES, DEFAULT_CASE, Model, counts, given, title_of
from trusssolve.reports.results.tables import USUAL_TABLES, Tables
from trusssolve.solution import CaseResult, determinacy
from trusssolve.solver.accuracy.tolerances import ACCURATE
from trusssolve.typeset.document import Block, Heading, Lines, Paragraph
from trusssolve.typeset.numbers import rounded, with_unit
from trusssolve.typeset.parameters import departure_note
from trusssolve.typeset.table import Column, Table

MOST_ROWS = 2000  # of nodes or elements, for tables that nobody asked for by name
_SHORT_NAMES = {"node_i": "i", "node_j": "j"}


def results_document(tables: Tables, only: str | None, digits: int) -> Iterator[Block]:
    model, solution = tables.model, tables.solution
    yield Heading(title_of(model), 1)
    degree = f", {determinacy(solution.indeterminacy)}" if solution.cases else ""
    yield Paragraph(counts(model) + degree)
    yield from analysis_note(model)
    yield from departure_note(model)
    if tables.algebra.symbols:
        values = ", ".join(
            f"{name} = {rounded(value, digits)}" for name, value in tables.algebra.symbols.items()
        )
        yield Paragraph(
            f"Symbols are in the deck's units, and angles in radians. States are for {values}."
        )
    too_long = only is None and is_long(model) and bool(solution.cases)
    for case in solution.cases if only != "envelope" else ():
        yield from case_heading(model, case, solution.indeterminacy)
        yield from case_document(
            tables, case, () if too_long else [only] if only else USUAL_TABLES, digits
        )
    if only == "envelope" or (only is None and tables.has_envelope and not too_long):
        yield Heading("Envelope", 2)
        yield for_reading(tables.envelope())
    if too_long:
        yield Paragraph(
            f"Tables of more than {MOST_ROWS:,} rows are left out. For all of them use --out DIR "
            "or --format csv; for one, --table NAME."
        )
    if only is None and solution.eigen_steps:
        from trusssolve.reports.modes.steps import steps_document

        yield from steps_document(solution, digits)


def case_document(
    tables: Tables, case: CaseResult, names: tuple[str, ...] | list[str], digits: int
) -> Iterator[Block]:
    for name in names:
        yield Heading(name.replace("_", " ").capitalize(), 3)
        if name == "displacements" and not given(case.response.displacements).any():
            yield Paragraph("These need E and A for every element.")
        else:
            yield for_reading(tables.table(name, case))
    if len(names) != 1 and case.response.forces.dtype != object:
        lines = [*_extremes(tables, case, digits), _equilibrium(tables, case, digits)]
        if case.nonlinear:
            from trusssolve.reports.results.nonlinear import condition_lines

            lines = [*condition_lines(case, case.nonlinear), *lines]
        yield Lines(lines)


def analysis_note(model: Model) -> Iterator[Block]:
    if model.nonlinearities:
        text = f"The analysis is nonlinear: {'; '.join(model.nonlinearities)}."
        if model.combinations:
            text += " A combination is solved as one case of its factored actions."
        yield Paragraph(text)


def is_long(model: Model) -> bool:
    return max(len(model.nodes), len(model.elements)) > MOST_ROWS


def case_heading(model: Model, case: CaseResult, usual_indeterminacy: int) -> Iterator[Block]:
    yield from case_title(model, case.name)
    if case.indeterminacy != usual_indeterminacy:
        yield Paragraph(f"On these supports the truss is {determinacy(case.indeterminacy)}.")


def case_title(model: Model, name: str) -> Iterator[Block]:
    if name in model.combinations:
        yield Heading(f"Combination {combination_text(model, name)}", 2)
    elif name != DEFAULT_CASE or model.combinations or len(model.cases) > 1:
        yield Heading(f"Case {name}", 2)


def combination_text(model: Model, name: str) -> str:
    factors = model.combinations[name]
    terms = " + ".join(f"{rounded(factor)} x {case}" for case, factor in factors.items())
    return f"{name} = {terms.replace('+ -', '- ')}"


def for_reading(table: Table) -> Table:
    """Short headers, strains in millionths, and no column that is wholly empty."""
    columns = []
    for name, values, unit in table.columns:
        if isinstance(values, np.ndarray) and len(values) and not given(values).any():
            continue
        if name == "strain" and isinstance(values, np.ndarray) and values.dtype != object:
            values, unit = values * 1e6, "x 1e-6"
        columns.append(Column(_SHORT_NAMES.get(name, name.replace("_", " ")), values, unit))
    return Table(table.name, columns)


def _extremes(tables: Tables, case: CaseResult, digits: int) -> Iterator[str]:
    columns = tables.table("extremes", case).columns
    for (what, (value,), unit), (title, (label,), _) in zip(
        columns[::2], columns[1::2], strict=True
    ):
        if label:
            place = "at node" if title.endswith("node") else "in element"
            yield f"Largest {what}: {with_unit(value, unit, digits)} {place} {label}"


def _equilibrium(tables: Tables, case: CaseResult, digits: int) -> str:
    residual, force, moment = case.equilibrium
    axes = AXES if len(moment) == 3 else [""] * len(moment)
    sums = [
        f"F{axis} = {rounded(total, digits)}"
        for axis, total in zip(AXES, tables.column("", force, "force").values, strict=False)
    ]
    sums += [
        f"M{axis} = {rounded(total, digits)}"
        for axis, total in zip(axes, tables.column("", moment, "moment").values, strict=True)
    ]
    verdict = (
        "every joint balances"
        if residual < ACCURATE
        else f"the joints balance only to {residual:.0e} of the largest force"
    )
    shape = " in the deformed shape" if case.nonlinear and case.nonlinear.strain else ""
    return f"Equilibrium{shape}: {verdict}; sum {', '.join(sums)}"
