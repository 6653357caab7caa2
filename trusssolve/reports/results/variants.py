"""What each format says of a variant beyond its results, and the summary of a sweep."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from trusssolve.analyses.variants.variant import Variant
from trusssolve.reports.results.records import failure
from trusssolve.reports.results.tables import Tables
from trusssolve.typeset import csv, render
from trusssolve.typeset.document import Block, Heading, Lines, Message, Paragraph
from trusssolve.typeset.json import dumps
from trusssolve.typeset.numbers import DIGITS
from trusssolve.typeset.parameters import Setting, assignments, parameter_columns
from trusssolve.typeset.table import Column, Table

_OWN_COLUMNS = ("variant", "error")


class SummaryRow(NamedTuple):
    """The extremes of one case. A variant that failed has one of these too, without a case."""

    variant: Variant
    case: str = ""
    table: Table | None = None


def variant_text(deck: str, variant: Variant, results: str, style: str) -> str:
    """A variant's results under its name, or else its error."""
    if style == "json":
        if variant.error:
            record = failure(deck, variant.error, variant.settings)
            results = dumps(record | {"parameters": variant.parameters})
        return f'{results.rstrip()[:-1]}, "variant": {dumps(variant.name)}}}\n'
    if not variant.error:
        return f"{render([Paragraph(f'Variant {variant.name}')], style, DIGITS)}\n{results}"
    blocks: list[Block] = [
        Heading(f"Variant {variant.name} failed", 1),
        Paragraph(f"Parameters set: {assignments(variant.settings)}"),
        Lines([Message(line.strip()) for line in str(variant.error).split("\n")]),
    ]
    return render(blocks, style, DIGITS)


def variant_sheet(sheet: csv.Sheet, variant: Variant) -> csv.Sheet:
    """With the columns that follow the parameters in a sweep."""
    constants = {
        f"set:{title}" if title.casefold() in _OWN_COLUMNS else title: value
        for title, value in sheet.constants.items()
    }
    error = " ".join(f"{variant.error.kind}: {variant.error}".split()) if variant.error else ""
    return sheet._replace(constants=constants | {"variant": variant.name, "error": error})


def failure_sheet(deck: str, variant: Variant, like: csv.Sheet | None) -> csv.Sheet:
    """One row without results, in the columns of a variant that was solved, if any was."""
    if like is None:
        typed = {name: Setting(text, text) for name, text in variant.settings.items()}
        like = csv.Sheet(["deck"], (), constants=parameter_columns(typed, ["deck"]))
    values = list(variant.parameters.values())
    units = [""] * (len(like.constants) - len(values))
    row = csv.line([deck, *[""] * (len(like.header) - 1 + bool(like.last))])
    return like._replace(
        rows=[row], constants=dict(zip(like.constants, [*units, *values], strict=True))
    )


def summary_rows(variant: Variant) -> list[SummaryRow]:
    bare, solution = variant._replace(solution=None), variant.solution
    if not solution:
        return [SummaryRow(bare)]
    tables = Tables(solution)
    return [SummaryRow(bare, case.name, tables.table("extremes", case)) for case in solution.cases]


def summary(deck: str, rows: Sequence[SummaryRow]) -> Iterator[Block]:
    """A row for each variant and case, with its extremes or the kind of its failure."""
    variants, cases = [row.variant for row in rows], [row.case for row in rows]
    columns = [Column("variant", [own.name for own in variants])]
    if any(errors := [own.error.kind if own.error else "" for own in variants]):
        columns.append(Column("error", errors))
    for name in variants[0].settings:
        columns.append(Column(name, [own.settings[name] for own in variants]))
    if len(set(cases) - {""}) > 1:
        columns.append(Column("case", cases))
    yield Heading(f"Extremes of each variant of {deck}", 1)
    yield Table("extremes", [*columns, *_stacked([row.table for row in rows])])


def _stacked(tables: Sequence[Table | None]) -> Iterator[Column]:
    """The values and places of each kind that occurs, blank for a variant that failed."""
    for at in range(0, len(next(filter(None, tables), Table("", [])).columns), 2):
        columns = [own.columns[at] if own else Column("", np.array([np.nan])) for own in tables]
        places = [own.columns[at + 1].values[0] if own else "" for own in tables]
        if not any(places):
            continue
        # A deck that names no units takes them from its values, so variants may differ in them.
        for name, unit in {(own.name, own.unit): None for own in columns if own.name}:
            values = [own.values[0] if own.unit == unit else np.nan for own in columns]
            yield Column(name, np.array(values), unit)
        yield Column("at" if name == "displacement" else "in", places)
