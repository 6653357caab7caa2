"""`capacity`"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from trusssolve.analyses.capacity.linear import linear_capacities
from trusssolve.analyses.capacity.result import Capacity
from trusssolve.analyses.checks.gaps import moving_load_left_out
from trusssolve.analyses.statics import static_names
from trusssolve.api.inputs import Deck, Labels, Settings, model_and_cases, narrowed
from trusssolve.api.mechanisms import advice_for
from trusssolve.api.result import Result
from trusssolve.api.solve import units_named
from trusssolve.errors import DeckError
from trusssolve.model import Array, Model
from trusssolve.reports.capacity.records import (
    TABLES,
    capacity_record,
    capacity_sheet,
    not_checked,
    table_of,
)
from trusssolve.reports.capacity.summary import capacity_document
from trusssolve.reports.checks.gaps import INP_HAS_NO_LIMITS
from trusssolve.solution import Solution
from trusssolve.support.arguments import one_of
from trusssolve.typeset import json, render
from trusssolve.typeset.document import Block
from trusssolve.typeset.numbers import DIGITS, checked_digits
from trusssolve.units import Units

if TYPE_CHECKING:
    from trusssolve.figures.figure import TrussFigure


class CaseCapacity(NamedTuple):
    """`factor` is None if no limit is reached, and `limit_factor` also if the model is linear."""

    name: str
    factor: float | None
    governs: str | None
    element: str | None
    node: str | None
    limit_factor: float | None


class CapacityResult(Result):
    """`cases` has each case's factor, and `factor` the least of them."""

    def __init__(self, model: Model, found: Sequence[Capacity], units: Units) -> None:
        self._model, self._found, self._units = model, found, units
        self.cases = tuple(map(_summary, found))
        self.factor = min(
            (own.factor for own in self.cases if own.factor is not None), default=None
        )
        self.not_checked = tuple(not_checked(found))
        self.warnings = warnings_of(found)

    def case(self, name: str | None = None) -> CaseCapacity:
        """The case or combination of that name, which a deck with just one need not give."""
        for own in self.cases:
            if own.name == name or (name is None and len(self.cases) == 1):
                return own
        raise KeyError(f"name one of the cases {[own.name for own in self.cases]}")

    def table(self, name: str = "limits") -> dict[str, Array | list[str]]:
        """The "limits", "events" or "path" of every case, as a mapping of columns."""
        parts = [
            table_of(own, one_of("the table", name, TABLES), self._units) for own in self._found
        ]
        names = [[own.name] * part.size for own, part in zip(self.cases, parts, strict=True)]
        columns: dict[str, Array | list[str]] = {"case": list(chain(*names))}
        for same in zip(*(part.columns for part in parts), strict=True):
            values = [column.values for column in same]
            is_text = isinstance(values[0], list)
            columns[same[0].name] = list(chain(*values)) if is_text else np.concatenate(values)
        return columns

    def render(
        self, format: str = "text", *, table: str | None = None, digits: int | None = None
    ) -> str:
        """As "text", "csv", "json" or "markdown"."""
        style = one_of("format", format, ("text", "csv", "json", "markdown"))
        table, digits = table and one_of("table", table, TABLES), checked_digits(digits)
        if style == "csv":
            return str(capacity_sheet(self._found, self._units, table or "limits", digits))
        if style == "json":
            record = capacity_record(self._found, self._units, self.warnings, table, digits)
            return json.dumps(record) + "\n"
        return render(self._blocks(table, digits or DIGITS), style, digits or DIGITS)

    def _blocks(self, table: str | None, digits: int) -> list[Block]:
        return list(capacity_document(self._model, self._found, self._units, table, digits))

    def __repr__(self) -> str:
        return f"<CapacityResult of {self._model!r}: factor={self.factor}>"

    def _overview(self) -> Iterable[Block]:
        return self._blocks(None, DIGITS)

    def _figures(self) -> Iterator[tuple[TrussFigure, str]]:
        if self._found[0].path:
            from trusssolve.figures.load_path import path_figure

            yield path_figure(self._found[0]), "The load path"


def capacity(
    model: Deck | Solution,
    *,
    case: Labels = None,
    parameters: Settings = None,
    units: str | None = None,
    allow_mechanisms: bool = False,
) -> CapacityResult:
    """The largest factor on each case's loads under the deck's limits, and what governs.

    Weight, heat and settlement stay as they are. A nonlinear model is followed along its load
    path, to collapse or the first loss of stability.
    """
    whole, names = model_and_cases(model, case, parameters)
    shown = units_named(whole, units)
    with advice_for("capacity"):
        found = capacities(whole, names, allow_mechanisms=allow_mechanisms)
    if not (whole.nonlinearities or any(own.limits for own in found)):
        raise _no_limits(found)
    return CapacityResult(whole, found, shown)


def capacities(model: Model, names: Sequence[str], *, allow_mechanisms: bool) -> list[Capacity]:
    """Of the named cases and combinations, or of all, in the deck's order."""
    model = narrowed(model, names)
    names = static_names(model, names)
    if not names:
        raise DeckError(model.source.problem("the deck has no static case whose loads could grow"))
    linear = [name for name in names if not (narrowed(model, [name]).nonlinearities)]
    found = {}
    if linear:
        own = linear_capacities(narrowed(model, linear), linear, allow_mechanisms=allow_mechanisms)
        found = dict(zip(linear, own, strict=True))
    for name in (name for name in names if name not in linear):
        from trusssolve.analyses.capacity.nonlinear import nonlinear_capacity

        found[name] = nonlinear_capacity(
            narrowed(model, [name]), name, allow_mechanisms=allow_mechanisms
        )
    return [found[name] for name in names]


def warnings_of(found: Sequence[Capacity]) -> tuple[str, ...]:
    texts = [text for own in found for text in own.model.warnings]
    texts += [
        f"case {own.name}: " * (len(found) > 1) + text for own in found for text in own.warnings
    ]
    return tuple(dict.fromkeys([*texts, *moving_load_left_out(found[0].model)]))


def _summary(found: Capacity) -> CaseCapacity:
    limit, factor, element, node = found.governing or (None,) * 4
    ultimate = found.path.limit_factor if found.path else None
    return CaseCapacity(found.name, factor, limit, element, node, ultimate)


def _no_limits(found: Sequence[Capacity]) -> DeckError:
    model = found[0].model
    if model.source.format == "inp":
        way = INP_HAS_NO_LIMITS
    else:
        way = "; or ".join([*not_checked(found), "give `limits: {tension: ..., compression: ...}`"])
    return DeckError(model.source.problem(f"there is no limit to hold the loads against: {way}"))
