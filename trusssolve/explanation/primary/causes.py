"""What changes a length or moves a support, each as a term in the sum of virtual work."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from trusssolve.explanation.primary.unknowns import Unknowns
from trusssolve.explanation.typed_units import typed_column
from trusssolve.explanation.working import Working
from trusssolve.model import AXES, Array, given
from trusssolve.typeset.document import Formula, Symbol
from trusssolve.typeset.table import Column, Table

_L, _K = Symbol("L"), Symbol("k")


class Cause(NamedTuple):
    """A virtual force does work n × value, or n × N × value if the cause is elastic."""

    name: str
    rows: Array  # (k,) the unknowns that it concerns
    values: Array  # (k,) flexibilities if it is elastic, else movements
    data: list[Column]  # that the values come from
    factor: str  # the value, as it follows the forces in a column's heading
    formula: Formula  # the same in an equation
    note: str = ""
    is_elastic: bool = False

    def terms(self, virtual: Array, real: Array) -> Array:
        """(k,), from (u,) forces."""
        terms = virtual[self.rows] * self.values
        return np.asarray(terms * real[self.rows] if self.is_elastic else terms)

    def without(self, rows: list[int]) -> "Cause":
        kept = np.flatnonzero(~np.isin(self.rows, rows))
        data = Table("", self.data).rows(kept).columns
        return self._replace(rows=self.rows[kept], values=self.values[kept], data=data)


def sum_formula(causes: list[Cause], virtual: Symbol, real: Symbol) -> Formula:
    """Σ n N L/AE + Σ n alpha dT L + ..."""
    parts: list[Any] = []
    for cause in causes:
        parts += ["+", "sum", virtual, *([real] if cause.is_elastic else []), *cause.formula]
    return parts[1:]


def causes_of(unknowns: Unknowns) -> list[Cause]:
    free = [_free_elongation(unknowns.work, name) for name in unknowns.work.elongation_parts]
    every = [*_elastic(unknowns), *free, *_settlement(unknowns)]
    return [cause for cause in every if len(cause.rows)]


def _elastic(unknowns: Unknowns) -> Iterator[Cause]:
    work, model, tidy = unknowns.work, unknowns.work.model, unknowns.work.algebra.tidy
    bars = np.flatnonzero(~given(model.spring))
    data = [work.column("L", tidy(work.lengths[bars], 0), "length")]
    if not model.has_constant_ea:
        data.append(work.column("AE", tidy(model.ea[bars], 0), "force"))
    formula = [_L, "/", Symbol("AE")]
    yield Cause("bars", bars, 1 / work.stiffness[bars], data, " L/AE", formula, is_elastic=True)

    members = np.flatnonzero(given(model.spring))
    holds = {at: hold for at, hold in unknowns.holds.items() if hold.letter == "S"}
    grounded = [
        work.case.supports.springs[own.node, AXES.index(own.axis)] for own in holds.values()
    ]
    stiffness = np.array([*model.spring[members], *grounded], work.stiffness.dtype)
    rows, data = np.array([*members, *holds], int), [work.column("k", stiffness, "stiffness")]
    note = "A spring has 1/k in place of L/AE."
    yield Cause("springs", rows, 1 / stiffness, data, "/k", ["/", _K], note, is_elastic=True)


def _free_elongation(work: Working, name: str) -> Cause:
    case, elongations = work.case, work.elongation_parts[name]
    rows = np.flatnonzero(elongations != 0)
    given_as: list[tuple[str, Any, str]]
    if name == "heat":
        given_as = [
            ("alpha", work.model.alpha, "expansion"),
            ("dT", case.temperature, "temperature"),
            ("L", work.lengths, "length"),
        ]
        factor, formula = " alpha dT L", ["alpha", Symbol("dT"), _L]
        note = "A member that warms by dT grows by alpha dT L."
    elif name == "misfit":
        given_as, factor, formula = [("dL", elongations, "length")], " dL", [Symbol("dL")]
        note = "A member with a misfit was made too long by dL, or too short if dL is negative."
    else:
        given_as = [(name, case.prestress, "force"), ("e0", elongations, "movement")]
        factor, formula = " e0", [Symbol("e", "0")]
        note = "A prestressed member is as if too long by e0 = -prestress/(AE/L)."
    data = [
        work.column(heading, work.algebra.tidy(values[rows], 0), field)
        for heading, values, field in given_as
    ]
    data = _lengths(work, "dL", elongations[rows]) if name == "misfit" else data
    return Cause(name, rows, elongations[rows], data, factor, formula, note)


def _lengths(work: Working, name: str, values: Array) -> list[Column]:
    """As typed, and in the working's unit if that is another."""
    typed, own = typed_column(work, name, values, "length"), work.algebra.tidy(values, 0)
    return [
        *([typed] if typed.unit != work.unit("length") else []),
        work.column(name, own, "length"),
    ]


def _settlement(unknowns: Unknowns) -> Iterator[Cause]:
    work, ground = unknowns.work, unknowns.work.case.settlements
    if ground is None or not unknowns.supports:
        return
    holds = [unknowns.holds[at] for at in unknowns.supports]
    along = np.array([ground[hold.node] @ hold.way for hold in holds], ground.dtype)
    along = work.algebra.tidy(along, work.size(ground))
    rows, along = np.array(unknowns.supports)[along != 0], along[along != 0]
    note = (
        "A support that moves by s along its reaction lets the virtual reaction do work. That is "
        "external work, so on this side of the equation it has a minus sign."
    )
    data = _lengths(work, "s", along)
    yield Cause("settlement", rows, -along, data, " (-s)", ["(", Symbol("-s"), ")"], note)
