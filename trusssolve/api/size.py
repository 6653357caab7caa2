"""`size`"""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from trusssolve.analyses.checks.gaps import moving_load_left_out
from trusssolve.analyses.checks.limits import allowed_forces, allowed_movements
from trusssolve.analyses.sizing import lightest
from trusssolve.analyses.sizing.closed_form import closed_form
from trusssolve.analyses.sizing.groups import Groups, groups_of, with_areas, with_sections
from trusssolve.analyses.statics import solve_statics
from trusssolve.api.inputs import Deck, Labels, Settings, model_and_cases, narrowed
from trusssolve.api.mechanisms import advice_for
from trusssolve.api.result import Result
from trusssolve.api.solve import units_named
from trusssolve.errors import DeckError, UsageError
from trusssolve.model import Array, Model, given, snapshot
from trusssolve.reports.checks.gaps import INP_HAS_NO_LIMITS
from trusssolve.reports.sizing.records import (
    Sized,
    group_table,
    not_checked,
    size_record,
    size_sheet,
)
from trusssolve.reports.sizing.summary import size_document
from trusssolve.solution import Solution
from trusssolve.support.arguments import one_of
from trusssolve.support.atomic_write import write_file
from trusssolve.support.extras import require_extra
from trusssolve.typeset import json, render
from trusssolve.typeset.document import Block
from trusssolve.typeset.numbers import DIGITS, checked_digits, with_unit

if TYPE_CHECKING:
    from trusssolve.figures.figure import TrussFigure


class SizeResult(Result):
    """`model` is the sized truss. `mass` is in kg, or in lbm for US units; None without density."""

    def __init__(self, sized: Sized) -> None:
        self._sized = sized
        names, design = sized.groups.names, sized.design
        self.model = snapshot(design.model)
        self.mass, self.volume = sized.total("mass"), sized.total("volume")
        self.areas = dict(zip(names, group_table(sized).numbers("area").tolist(), strict=True))
        self.governing = dict(zip(names, design.governing, strict=True))
        self.not_checked = tuple(not_checked(sized))
        warnings = [*sized.solution.warnings, *design.warnings, *moving_load_left_out(sized.model)]
        self.warnings = tuple(dict.fromkeys(warnings))

    def table(self) -> dict[str, Array | list[str]]:
        """A row for each group, as a mapping of columns."""
        return {name: values for name, values, _ in group_table(self._sized).columns}

    def render(self, format: str = "text", *, digits: int | None = None) -> str:
        """As "text", "csv", "json" or "markdown"."""
        style = one_of("format", format, ("text", "csv", "json", "markdown"))
        digits = checked_digits(digits)
        if style == "csv":
            return str(size_sheet(self._sized, digits))
        if style == "json":
            return json.dumps(size_record(self._sized, self.warnings, digits)) + "\n"
        return render(list(size_document(self._sized, digits or DIGITS)), style, digits or DIGITS)

    def write(self, path: str | os.PathLike[str]) -> tuple[str, ...]:
        """Write the deck with its new sizes, rounded so that it passes. Returns the warnings."""
        from trusssolve.export.sized import sized_deck

        model, groups, design, *_ = self._sized
        path = checked_output(Path(path), model.source.name)
        text, warnings = sized_deck(model, groups, design, os.fspath(path))
        write_file(path, text)
        return tuple(warnings)

    def plot(self, *, digits: int | None = None) -> TrussFigure:
        """A matplotlib Figure of the sizes, and of what governs each."""
        require_extra("plot")
        from trusssolve.figures.sizes import sizes_view
        from trusssolve.figures.views import FIGURE_DIGITS, drawn

        sized, digits = self._sized, checked_digits(digits) or FIGURE_DIGITS
        kind = sized.objective
        total = f"the {kind} is {with_unit(sized.total(kind), sized.unit(kind), digits)}"
        model, groups, design, _, units = sized
        return drawn(sizes_view, model, groups, design, units, total, digits=digits)

    def __repr__(self) -> str:
        kind = self._sized.objective
        return f"<SizeResult of {self.model!r}: {kind}={self._sized.total(kind)}>"

    def _overview(self) -> Iterable[Block]:
        return size_document(self._sized, DIGITS)

    def _figures(self) -> Iterator[tuple[TrussFigure, str]]:
        yield self.plot(), "The sized truss"


def size(
    model: Deck | Solution,
    *,
    case: Labels = None,
    parameters: Settings = None,
    units: str | None = None,
    allow_mechanisms: bool = False,
) -> SizeResult:
    """The lightest areas that pass `check`. Elements that share a named section share a size.

    Raises NoDesignError, which names the limit, if none is found.
    """
    whole, names = model_and_cases(model, case, parameters)
    shown, needed = units_named(whole, units), narrowed(whole, names)
    # Hand answers are for the old sizes.
    needed = replace(needed, cases=tuple(own._replace(answers=()) for own in needed.cases))
    groups = groups_of(needed)
    _require_a_problem(needed, groups)
    with advice_for("size"):
        design = closed_form(needed, groups, allow_mechanisms=allow_mechanisms)
        design = design or lightest(needed, groups, allow_mechanisms=allow_mechanisms)
    solution = solve_statics(design.model, allow_mechanisms=allow_mechanisms)
    return SizeResult(Sized(whole, groups, design, solution, shown))


def checked_output(path: Path, deck: str) -> Path:
    if path.suffix.lower() not in (".yaml", ".yml"):
        raise UsageError(f"{path.name} must end in .yaml")
    if Path(deck).resolve() == path.resolve():
        raise UsageError(f"that would overwrite the deck {path.name}; name another file")
    return path


def _require_a_problem(model: Model, groups: Groups) -> None:
    if not groups.names:
        message = "there is no bar to size: a spring has no area; give a bar E in place of its EA"
        raise DeckError(model.source.problem(message))
    count, choices = len(groups.names), model.sizing.choices
    trials = (with_sections(model, groups, [own] * count) for own in choices)
    limits = map(allowed_forces, trials if choices else [with_areas(model, groups, np.ones(count))])
    if allowed_movements(model) or any(given(np.array([*own.values()])).any() for own in limits):
        return
    way = "give `yield`, or `limits: {stress: ...}`"
    if model.source.format == "inp":
        way = INP_HAS_NO_LIMITS
    raise DeckError(model.source.problem(f"there is no limit to size the bars against: {way}"))
