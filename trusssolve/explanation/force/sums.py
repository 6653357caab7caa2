"""The sums of virtual work that give the gaps d and the flexibilities f."""

from collections.abc import Iterator
from itertools import combinations_with_replacement

import numpy as np

from trusssolve.explanation.primary.causes import Cause, sum_formula
from trusssolve.explanation.primary.compatibility import Compatibility
from trusssolve.explanation.primary.tables import added_up, labels, listing, rigidities, sum_table
from trusssolve.explanation.primary.truss import Primary
from trusssolve.explanation.statics.balances import total
from trusssolve.explanation.working import Working
from trusssolve.model import Array
from trusssolve.typeset.document import Block, Equations, Formula, Matrix, Paragraph, Symbol
from trusssolve.typeset.table import Column, Table

_LOADED = Symbol("N", "0")


def flexibility_sums(
    primary: Primary, found: Compatibility, *, in_full: bool, by_term: bool
) -> Iterator[Block]:
    is_cut = min(primary.redundants) < primary.unknowns.members
    yield Paragraph(
        "By virtual work, the gap d_i is how far the primary truss moves along X_i while the "
        "redundants are zero, and the flexibility f_ij is how far X_j = 1 moves it there."
        + is_cut
        * (
            " At a cut, that is how far its two faces overlap. The cut member counts in the sums, "
            "since its own force stretches it."
        )
    )
    yield from rigidities(primary.unknowns, in_full=in_full)
    for cause in found.causes:
        if cause.note:
            yield Paragraph(cause.note)
        if by_term:
            for data, terms in _tables(primary.work, cause, found):
                yield from sum_table(primary.unknowns, cause, data, terms, in_full=in_full)
        else:
            table = Table(cause.name, [labels(primary.unknowns, cause.rows), *cause.data])
            yield from listing(table, in_full=in_full)
    if by_term:
        yield Equations([("", formula) for formula in _sums(primary.work, found)])
    else:
        yield from _as_matrix(primary.work, found)


def _as_matrix(work: Working, found: Compatibility) -> Iterator[Block]:
    elastic = [cause for cause in found.causes if cause.is_elastic]
    gap = sum_formula(found.causes, Symbol("n", "i"), _LOADED)
    flexibility = sum_formula(elastic, Symbol("n", "i"), Symbol("n", "j"))
    yield Equations(
        [("", [Symbol("d", "i"), "=", *gap]), ("", [Symbol("f", "ij"), "=", *flexibility])]
    )
    names = [f"X{number + 1}" for number in range(len(found.units))]
    yield Table("gaps", [Column("redundant", names), work.column("d", found.gaps, "movement")])
    if unit := _flexibility_unit(work):
        yield Paragraph(f"The flexibilities are in {unit}.")
    factor, values = work.algebra.common_factor(found.flexibility)
    yield Matrix([Symbol("f")], values, names, names, factor)


def _tables(
    work: Working, cause: Cause, found: Compatibility
) -> Iterator[tuple[list[Column], list[Column]]]:
    """The data of each table, and what is summed in it."""
    units = {f"n{number}": unit for number, unit in enumerate(found.units, 1)}
    data = [*(Column(name, unit[cause.rows]) for name, unit in units.items()), *cause.data]

    def product(name: str, virtual: Array, real: Array, unit: str) -> Column:
        return Column(name + cause.factor, work.algebra.tidy(cause.terms(virtual, real), 0), unit)

    gaps = [
        product(name + " N0" * cause.is_elastic, unit, found.loaded, work.unit("movement"))
        for name, unit in units.items()
    ]
    if not cause.is_elastic:
        yield data, gaps
        return
    flexibilities = [
        product(f"{i}^2" if i == j else f"{i} {j}", units[i], units[j], _flexibility_unit(work))
        for i, j in combinations_with_replacement(units, 2)
    ]
    loaded = work.column("N0", found.loaded[cause.rows], "force")
    if not (found.loaded != 0).any():
        yield data, flexibilities
    elif len(units) == 1:
        yield [loaded, *data], gaps + flexibilities
    else:
        yield [loaded, *data], gaps
        yield [], flexibilities


def _sums(work: Working, found: Compatibility) -> Iterator[Formula]:
    for i, parts in enumerate(found.gap_parts):
        formula = sum_formula(found.causes, Symbol("n", str(i + 1)), _LOADED)
        result = [*added_up(parts), "=", found.gaps[i], work.unit("movement")]
        yield [Symbol("d", str(i + 1)), "=", *formula, *result]
    elastic = [cause for cause in found.causes if cause.is_elastic]
    for i, j in combinations_with_replacement(range(len(found.units)), 2):
        parts = [total(work, cause.terms(found.units[i], found.units[j])) for cause in elastic]
        names = dict.fromkeys([f"{i + 1}{j + 1}", f"{j + 1}{i + 1}"])
        yield [
            *(part for name in names for part in (Symbol("f", name), "=")),
            *sum_formula(elastic, Symbol("n", str(i + 1)), Symbol("n", str(j + 1))),
            *added_up(np.array(parts)),
            *["=", found.flexibility[i, j], _flexibility_unit(work)],
        ]


def _flexibility_unit(work: Working) -> str:
    length = work.unit("length")
    if work.model.has_constant_ea:
        return f"{length or 1}/EA"
    return f"{length}/{work.unit('force')}" if length else ""
