"""`check`"""

from dataclasses import replace
from typing import Any

from trusssolve.analyses.checks.gaps import moving_load_left_out
from trusssolve.analyses.checks.verdict import check_solution
from trusssolve.api.inputs import Deck, Labels, Settings, opened, solved
from trusssolve.api.result import Result
from trusssolve.api.solve import in_units
from trusssolve.model import title_of
from trusssolve.reports.checks.gaps import not_checked
from trusssolve.reports.checks.records import check_record, check_rows, mass_of
from trusssolve.reports.checks.summary import check_document
from trusssolve.reports.results.tables import Tables
from trusssolve.solution import Solution
from trusssolve.support.arguments import one_of
from trusssolve.typeset import csv, json, render
from trusssolve.typeset.document import Block, Heading
from trusssolve.typeset.numbers import DIGITS
from trusssolve.typeset.parameters import departure_note


class CheckResult(Result):
    """`passed` is None if nothing could be checked. `mass` is in kg, or in lbm for US units."""

    def __init__(self, solution: Solution, *, strict: bool = False) -> None:
        warnings = (*solution.warnings, *moving_load_left_out(solution.model))
        solution = replace(solution, warnings=tuple(dict.fromkeys(warnings)))
        self._tables, self._checks = Tables(solution), check_solution(solution, strict=strict)
        self.solution, self.warnings = solution, solution.warnings
        self.passed = self._checks.passed
        self.not_checked = tuple(not_checked(self._tables, self._checks))
        self.mass = mass_of(self._tables, self._checks)[0]

    def table(self) -> dict[str, list[Any]]:
        """A row for each thing that was, or could not be, checked, as a mapping of columns."""
        columns = zip(*check_rows(self._tables, self._checks), strict=True)
        return {name: values for name, *values in columns}

    def render(self, format: str = "text") -> str:
        """As "text", "csv" or "json"."""
        style = one_of("format", format, ("text", "csv", "json"))
        if style == "json":
            return json.dumps(check_record(self._tables, self._checks)) + "\n"
        if style == "csv":
            return "".join(map(csv.line, check_rows(self._tables, self._checks)))
        return render(self._overview(), style, DIGITS)

    def _overview(self) -> list[Block]:
        model = self.solution.model
        opening = [Heading(title_of(model), 1), *departure_note(model)]
        return [*opening, *check_document(self._tables, self._checks, DIGITS)]

    def __repr__(self) -> str:
        return f"<CheckResult of {self.solution.model!r}: passed={self.passed}>"


def check(
    model: Deck | Solution,
    *,
    case: Labels = None,
    parameters: Settings = None,
    units: str | None = None,
    allow_mechanisms: bool = False,
    strict: bool = False,
) -> CheckResult:
    """Hold the results against yield, buckling, the deck's limits and its hand answers.

    With `strict`, a limit that the deck states fails if it cannot be checked.
    """
    solution = solved(opened(model, parameters), case, allow_mechanisms=allow_mechanisms)
    return CheckResult(in_units(solution, units), strict=strict)
