"""What `influence` gives."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from trusssolve.analyses.influence import Influence
from trusssolve.analyses.influence.quantities import Line
from trusssolve.api.result import Result
from trusssolve.model import Array
from trusssolve.reports.influence.records import influence_record, influence_sheet
from trusssolve.reports.influence.summary import influence_document
from trusssolve.reports.influence.tables import TABLES, InfluenceTables
from trusssolve.support.arguments import one_of
from trusssolve.support.machine import require_memory
from trusssolve.support.wording import way_out
from trusssolve.typeset import json, render
from trusssolve.typeset.document import Block
from trusssolve.typeset.numbers import DIGITS, checked_digits
from trusssolve.units import Units

if TYPE_CHECKING:
    from trusssolve.figures.figure import TrussFigure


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
            raise KeyError(self._missing(line))
        rows = np.array([self._rows[line]])
        own = self._tables.extremes.rows(rows)
        greatest, least, dead = (float(own.numbers(name)[0]) for name in ("max", "min", "dead"))
        reverses = bool(self._found.reverses[rows[0]])
        return InfluenceLine(self._tables.ordinates(rows)[0], greatest, least, dead, reverses)

    def _missing(self, line: Line) -> str:
        name, *known = (
            f"{own.label} {own.direction}".rstrip()
            for own in (line, *self._rows)
            if own.quantity == line.quantity
        )
        way = way_out(name, known, "lines") if known else ""
        if line.quantity == "displacement":
            way += "; `influence` gives them for each `node` that it is given"
        return f"there is no line of the {line.quantity} {name}{way}"

    def __repr__(self) -> str:
        return f"<InfluenceResult of {self._found.model!r}: {self.path[0]} to {self.path[-1]}>"

    def _overview(self) -> Iterable[Block]:
        return influence_document(self._tables, None, DIGITS)

    def _figures(self) -> Iterator[tuple[TrussFigure, str]]:
        from trusssolve.figures.influence import influence_figure, telling_rows

        yield influence_figure(self._found, telling_rows(self._found)), "Influence lines"
