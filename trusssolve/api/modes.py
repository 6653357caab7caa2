"""`modes`"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from trusssolve.analyses.modes import buckling_factors, frequencies, step_modes
from trusssolve.analyses.modes.mass import MASS_FORMS
from trusssolve.api.inputs import Deck, Labels, Settings, as_model, narrowed, one_case, solved
from trusssolve.api.result import Result
from trusssolve.api.solve import units_named
from trusssolve.errors import UsageError
from trusssolve.model import Array, Model
from trusssolve.reports.modes.tables import MODE_TABLES, columns_of
from trusssolve.solution import ModeSet, Solution
from trusssolve.support.arguments import labels_in, one_of, whole_number
from trusssolve.support.wording import listed
from trusssolve.typeset.numbers import DIGITS, checked_digits
from trusssolve.units import Units

if TYPE_CHECKING:
    from trusssolve.figures.figure import TrussFigure
    from trusssolve.typeset.document import Block

MOST_MODES = 100_000


class Modes(Result):
    """`frequencies` (Hz) is None for buckling, and `factors` is None for vibration."""

    def __init__(self, found: ModeSet, units: Units) -> None:
        self._found, self._units = found, units
        self.nodes = found.model.nodes
        self.warnings = tuple(dict.fromkeys([*found.model.warnings, *found.warnings]))
        self.frequencies = None if found.is_buckling else found.values.copy()
        self.factors = found.values.copy() if found.is_buckling else None
        self.shapes = found.shapes.copy()
        self.participation = None if found.participation is None else np.array(found.participation)

    def table(self, name: str = "modes") -> dict[str, Array | list[str]]:
        """The "modes" or their "shapes", as a mapping of columns."""
        return columns_of(self._found, self._units, one_of("the table", name, MODE_TABLES))

    def render(
        self, format: str = "text", *, table: str | None = None, digits: int | None = None
    ) -> str:
        """What `trusssolve modes` prints, as "text", "csv", "json" or "markdown"."""
        style = one_of("format", format, ("text", "csv", "json", "markdown"))
        found, units, digits = self._found, self._units, checked_digits(digits)
        if table is not None:
            one_of("table", table, MODE_TABLES)
        if style in ("text", "markdown"):
            from trusssolve.typeset import render

            return render(self._blocks(table, digits or DIGITS), style, digits or DIGITS)
        from trusssolve.reports.modes.records import modes_record, modes_sheet
        from trusssolve.typeset.json import dumps

        if style == "csv":
            return str(modes_sheet([found], units, table or "modes", digits))
        record = modes_record(found, units, self.warnings, digits, has_shapes=table != "modes")
        return dumps(record) + "\n"

    def as_solution(self) -> Solution:
        """A solution with these as its one eigenvalue step, which `write_vtu` takes."""
        return Solution(self._found.model, (), self.warnings, eigen_steps=(self._found,))

    def _blocks(self, table: str | None, digits: int) -> list[Block]:
        from trusssolve.reports.modes.summary import modes_document, opening

        return [
            *opening(self._found.model),
            *modes_document(self._found, self._units, table, digits),
        ]

    def __repr__(self) -> str:
        return f"<Modes of {self._found.model!r}: {len(self.shapes)}>"

    def _overview(self) -> Iterable[Block]:
        return self._blocks("modes", DIGITS)

    def _figures(self) -> Iterator[tuple[TrussFigure, str]]:
        from trusssolve.figures.modes import mode_figure

        for number in range(1, min(len(self.shapes), 3) + 1):
            yield mode_figure(self._found, number, None), f"The shape of mode {number}"


def modes(
    model: Deck | Solution,
    *,
    n: int | None = None,
    mass: str | None = None,
    case: str | None = None,
    buckling: bool = False,
    parameters: Settings = None,
    units: str | None = None,
) -> Modes:
    """The `n` lowest natural frequencies, or with `buckling` load factors: 6 by default.

    `mass` is "consistent" (the default) or "lumped". `case` is the one that stresses the truss, or
    whose loads grow. An INP deck's own step of that kind gives the defaults.
    """
    model = as_model(model, parameters)
    shown = units_named(model, units)
    return Modes(mode_set(model, n, mass, case, buckling=buckling), shown)


def mode_set(
    model: Model, count: int | None, mass: str | None, case: str | None, *, buckling: bool
) -> ModeSet:
    if buckling and mass is not None:
        raise UsageError("buckling does not depend on the mass matrix; leave out --mass")
    form = "consistent" if mass is None else one_of("mass", mass, list(MASS_FORMS))
    count = None if count is None else whole_number("n", count, 1, MOST_MODES)
    name, warnings = one_case(model, case)
    steps = [own for own in model.eigen_steps if own.is_buckling == buckling]
    if steps := [own for own in steps if case is None or own.case == name]:
        first, *others = (own.name for own in steps)
        found = step_modes(model, steps[0], count, form)
        warnings = (f"this is {first}; --case chooses {listed(others, 'or')}",) if others else ()
    elif buckling:
        found = buckling_factors(model, name, count)
    else:
        found, warnings = frequencies(model, None if case is None else name, count, form), ()
    return found._replace(warnings=(*warnings, *found.warnings))


def solved_with_steps(model: Model, cases: Labels, *, allow_mechanisms: bool) -> Solution:
    """The static cases and the eigenvalue steps that are named, or all if none is."""
    names = labels_in("case", cases)
    hidden = {case.name for case in narrowed(model, names).cases if case.is_hidden}
    steps = tuple(
        step_modes(model, step, None, "consistent")
        for step in model.eigen_steps
        if not names or step.case in names
    )
    static = [name for name in names or [case.name for case in model.cases] if name not in hidden]
    if static or not steps:
        solution = solved(model, static if names else None, allow_mechanisms=allow_mechanisms)
    else:
        solution = Solution(steps[0].model, (), steps[0].model.warnings)
    said = set(solution.warnings)  # a step solves its base state again, with the same remarks
    warnings = [f"{own.step}: {text}" for own in steps for text in own.warnings if text not in said]
    return replace(solution, eigen_steps=steps, warnings=(*solution.warnings, *warnings))
