"""The tables of forces and of their products, and the comparison that ends a method."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from trusssolve.explanation.formulas import sum_of
from trusssolve.explanation.primary.causes import Cause
from trusssolve.explanation.primary.unknowns import Unknowns
from trusssolve.explanation.statics.balances import total
from trusssolve.explanation.typed_units import conversion, typed_column
from trusssolve.explanation.working import Working
from trusssolve.model import Array, given, positions
from trusssolve.solver.accuracy.tolerances import DOUBTFUL
from trusssolve.support.wording import counted
from trusssolve.typeset.document import Block, Equations, Paragraph, Symbol
from trusssolve.typeset.table import Column, Table

MOST_LINES = 30  # of a table, unless all is asked for


def added_up(parts: Array) -> list[Any]:
    """'= 2 - 5 + 1', if there is more than one part to add."""
    terms = sum_of([(part, None) for part in parts])
    return ["=", *terms] if np.count_nonzero(parts != 0) > 1 else []


def labels(unknowns: Unknowns, rows: Sequence[int] | Array) -> Column:
    kinds = dict.fromkeys("support" if at in unknowns.holds else "member" for at in rows)
    return Column(" or ".join(kinds), [unknowns.name(at) for at in rows])


def force_tables(
    unknowns: Unknowns, columns: list[Column], *, in_full: bool, of_members: Sequence[Column] = ()
) -> Iterator[Block]:
    """Of the members, then of the supports, from columns with a row for each unknown."""
    for rows, own in ((range(unknowns.members), of_members), (unknowns.supports, ())):
        values = Table("", [*columns, *own]).rows(np.array(rows, int)).columns
        yield from listing(Table("forces", [labels(unknowns, rows), *values]), in_full=in_full)


def listing(table: Table, *, in_full: bool) -> Iterator[Block]:
    if in_full or table.size <= MOST_LINES:
        yield table
    else:
        yield table.rows(np.arange(MOST_LINES))
        yield Paragraph(f"These are the first {MOST_LINES} of {table.size:,}; --all lists all.")


def sum_table(
    unknowns: Unknowns, cause: Cause, data: list[Column], terms: list[Column], *, in_full: bool
) -> Iterator[Block]:
    """A cause's rows, and a last with the sums of `terms`. A long table keeps its largest rows."""
    work = unknowns.work
    table = Table(cause.name, [labels(unknowns, cause.rows), *data, *terms])
    # Long expressions are listed one to a line, where a row with blanks would make no sense.
    if table.size == 1 or work.model.is_exact:
        yield table
        return
    sums = {"sum": np.arange(table.size)}
    if table.size > MOST_LINES and not in_full:
        order = np.argsort(
            -np.abs(work.algebra.floats(np.asarray(terms[-1].values))), kind="stable"
        )
        table, rest = table.rows(np.sort(order[:MOST_LINES])), order[MOST_LINES:]
        sums = {counted(len(rest), "other"): rest} | sums
        yield Paragraph(f"The {MOST_LINES} largest terms are listed; --all lists all.")
    ends = [np.full(len(sums), np.nan) for _ in data]
    ends += [
        np.array([total(work, np.asarray(own.values)[rows]) for rows in sums.values()])
        for own in terms
    ]
    first, *others = table.columns
    columns = [
        own._replace(values=np.append(own.values, end))
        for own, end in zip(others, ends, strict=True)
    ]
    yield table._replace(columns=[first._replace(values=[*first.values, *sums]), *columns])


def rigidities(unknowns: Unknowns, *, in_full: bool) -> Iterator[Block]:
    """AE from A and E as they were typed, once for each kind of bar."""
    work, model = unknowns.work, unknowns.work.model
    bars = positions(given(model.area * model.modulus) & ~given(model.spring))
    if model.has_constant_ea or not len(bars):
        return
    area = typed_column(work, "A", model.area[bars], "area")
    modulus = typed_column(work, "E", model.modulus[bars], "stress")
    product = work.column("AE", work.algebra.tidy(model.ea[bars], 0), "force")
    if any(getattr(own, "free_symbols", None) for own in product.values):
        return  # the product shows its factors
    kinds = set(zip(area.values, modulus.values, strict=True))
    if len(kinds) == 1 and len(bars) == np.count_nonzero(~given(model.spring)):
        factors = [area.values[0], area.unit, "x", modulus.values[0], modulus.unit]
        result = ["=", product.values[0], product.unit]
        yield Equations([("", [Symbol("AE"), "=", *factors, *result])])
    elif in_full or len(bars) <= MOST_LINES:
        yield from conversion(work, "force", area, modulus)
        yield Table("rigidities", [labels(unknowns, bars), area, modulus, product])


def comparison(
    work: Working, results: Mapping[str, tuple[Array, Array]], scale: float
) -> Paragraph:
    """Of what was found with what the solver has, by name. `scale` is the size of their terms."""
    floats = work.algebra.floats
    for name, (found, solved) in results.items():
        gap = np.abs(floats(found) - floats(solved)).max()
        if not gap <= DOUBTFUL * max(scale, work.size(solved)):
            return Paragraph(f"The solver differs from this by up to {gap:.3g} in the {name}.")
    return Paragraph(
        f"The solver, which uses the stiffness method, agrees on the {' and the '.join(results)}."
    )
