"""`influence`"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from trusssolve.analyses.influence import Influence, influence_of
from trusssolve.analyses.influence.quantities import Line
from trusssolve.api.inputs import (
    Deck,
    Labels,
    Settings,
    as_model,
    narrowed,
    one_case,
    refuse_eigen_steps,
)
from trusssolve.api.result import Result
from trusssolve.api.solve import units_named
from trusssolve.deck.yaml.moving_load import with_moving_load
from trusssolve.errors import ArgumentError
from trusssolve.model import Array, Model
from trusssolve.model.moving_load import MovingLoad
from trusssolve.reports.influence.records import influence_record, influence_sheet
from trusssolve.reports.influence.summary import influence_document
from trusssolve.reports.influence.tables import TABLES, InfluenceTables
from trusssolve.solution import Solution
from trusssolve.support.arguments import labels_in, one_of
from trusssolve.support.machine import require_memory
from trusssolve.support.wording import quoted, way_out
from trusssolve.typeset import json, render
from trusssolve.typeset.document import Block
from trusssolve.typeset.numbers import DIGITS, checked_digits
from trusssolve.units import Units

if TYPE_CHECKING:
    from trusssolve.figures.figure import TrussFigure

Values = float | str | Iterable[float | str] | None


class InfluenceLine(NamedTuple):
    """`max` and `min` are of the moving load alone; `reverses` counts the dead load too."""

    ordinates: Array
    max: float
    min: float
    dead: float
    reverses: bool


class InfluenceResult(Result):
    """The lines along the joints in `path`, which are `distances` from its start."""

    def __init__(self, found: Influence, units: Units) -> None:
        self._found, self._tables = found, InfluenceTables(found, units)
        self._rows = {line: row for row, line in enumerate(found.lines)}
        self.path, self.distances = found.path.joints, self._tables.distances.copy()
        self.warnings = found.warnings

    def force(self, element: str | int) -> InfluenceLine:
        model = self._found.model
        at = model.find_element(str(element))
        return self._line(Line("force", str(element) if at is None else model.elements[at]))

    def reaction(self, node: str | int, direction: str) -> InfluenceLine:
        return self._line(Line("reaction", str(node), direction))

    def displacement(self, node: str | int, direction: str) -> InfluenceLine:
        return self._line(Line("displacement", str(node), direction))

    def table(self, name: str = "extremes") -> dict[str, Array | list[str]]:
        """The "extremes" or the "ordinates" of every line, as a mapping of columns."""
        table = self._tables.table(one_of("the table", name, TABLES), np.arange(len(self._rows)))
        return {column.name: column.values for column in table.columns}

    def render(
        self, format: str = "text", *, table: str | None = None, digits: int | None = None
    ) -> str:
        """As "text", "csv", "json" or "markdown"."""
        style = one_of("format", format, ("text", "csv", "json", "markdown"))
        table, digits = table and one_of("table", table, TABLES), checked_digits(digits)
        if table != "extremes" and (table or style in ("csv", "json")):
            bytes_each = 60 if style == "json" else 300  # as text, with its copies
            require_memory(bytes_each * self._found.ordinates.size)
        if style == "csv":
            return str(influence_sheet(self._tables, table or "ordinates", digits))
        if style == "json":
            return json.dumps(influence_record(self._tables, table, digits)) + "\n"
        digits = digits or DIGITS
        return render(influence_document(self._tables, table, digits), style, digits)

    def _line(self, line: Line) -> InfluenceLine:
        if line not in self._rows:
            raise KeyError(f"there is no line of the {' '.join(line).rstrip()}")
        rows = np.array([self._rows[line]])
        own = self._tables.extremes.rows(rows)
        greatest, least, dead = (float(own.numbers(name)[0]) for name in ("max", "min", "dead"))
        reverses = bool(self._found.reverses[rows[0]])
        return InfluenceLine(self._tables.ordinates(rows)[0], greatest, least, dead, reverses)

    def __repr__(self) -> str:
        return f"<InfluenceResult of {self._found.model!r}: {self.path[0]} to {self.path[-1]}>"

    def _overview(self) -> Iterable[Block]:
        return influence_document(self._tables, None, DIGITS)

    def _figures(self) -> Iterator[tuple[TrussFigure, str]]:
        from trusssolve.figures.influence import influence_figure, telling_rows

        yield influence_figure(self._found, telling_rows(self._found)), "Influence lines"


def influence(
    model: Deck | Solution,
    *,
    path: Labels = None,
    axles: Values = None,
    spacing: Values = None,
    uniform: float | str | None = None,
    load_direction: Values = None,
    element: Labels = None,
    node: Labels = None,
    case: str | None = None,
    parameters: Settings = None,
    units: str | None = None,
    allow_mechanisms: bool = False,
) -> InfluenceResult:
    """Influence lines, and the exact extremes under a train of axles and a uniform load.

    `path`, `axles`, `spacing`, `uniform` and `load_direction` replace those of the deck's
    `moving_load`. The lines are of every member, or of `element`; of the reactions; and of the
    displacements of `node`. `case` is the dead load.
    """
    whole = as_model(model, parameters)
    shown = units_named(whole, units)
    load = {"axles": axles, "spacing": spacing, "uniform": uniform, "direction": load_direction}
    found = _found(whole, {"path": path, **load}, element, node, case, shown, allow_mechanisms)
    return InfluenceResult(found, shown)


def influence_picture(
    model: Model,
    path: Labels,
    elements: Sequence[str],
    nodes: Sequence[str],
    case: str | None,
    digits: int | None,
    allow_mechanisms: bool,
) -> TrussFigure:
    """A support stands for its reactions, and any other node for its displacements."""
    from trusssolve.figures.influence import chosen_rows, influence_figure

    held = narrowed(model, [one_case(model, case)[0]]).cases[-1].supports.supported
    free = [label for label in _nodes(model, nodes) if not held[model.node_index[label]]]
    found = _found(model, {"path": path}, elements, free, case, model.units, allow_mechanisms)
    figure = influence_figure(found, chosen_rows(found, nodes, with_members=bool(elements)), digits)
    figure.warnings = found.warnings
    return figure


def _found(
    model: Model,
    changes: Mapping[str, Any],
    element: Labels,
    node: Labels,
    case: str | None,
    shown: Units,
    allow_mechanisms: bool,
) -> Influence:
    """`changes` are keys of `moving_load`, or None for those that stay."""
    if changes := {key: own for key, own in changes.items() if own is not None}:
        model = with_moving_load(model, changes)
    load = model.moving_load or MovingLoad()
    if not any(load.axles):
        unit_load = () if load.uniform else (1 / model.factor("force", shown),)
        load = load._replace(axles=unit_load, spacing=())
    name, _ = one_case(model, case)
    refuse_eigen_steps(model, [name])
    own = narrowed(model, [name])
    if case is None and not all(it.supports.same_as(own.cases[-1].supports) for it in model.cases):
        warning = f"the supports are those of case {name}; --case chooses another's, with its loads"
        own = replace(own, warnings=(*own.warnings, warning))
    return influence_of(
        own,
        load,
        name,
        _elements(model, labels_in("element", element)),
        _nodes(model, labels_in("node", node)),
        has_dead_load=case is not None,
        allow_mechanisms=allow_mechanisms,
    )


def _elements(model: Model, names: Sequence[str]) -> Sequence[int]:
    found = {}
    for name in names:
        if (at := model.find_element(name)) is None:
            raise _unknown(model, "element", name, model.elements)
        found[at] = name
    return list(found) or range(len(model.elements))


def _nodes(model: Model, names: Sequence[str]) -> list[str]:
    for name in names:
        if name not in model.node_index:
            raise _unknown(model, "node", name, model.nodes)
    return list(dict.fromkeys(names))


def _unknown(model: Model, noun: str, name: str, known: Sequence[str]) -> ArgumentError:
    message = f"the deck has no {noun} {quoted(name)}{way_out(name, known, f'{noun}s')}"
    return ArgumentError(model.source.problem(message))
