"""`explain`"""

from collections.abc import Iterable
from functools import cached_property

from trusssolve.analyses.algebra import Algebra, algebra_of
from trusssolve.api.inputs import Deck, Labels, Settings, as_model, narrowed, one_case, solved
from trusssolve.errors import DeckError, UnstableError, UsageError
from trusssolve.explanation.methods import TITLES, Selection, worked_solution
from trusssolve.explanation.stiffness import STEPS
from trusssolve.explanation.stiffness.matrix_csv import stiffness_csv
from trusssolve.explanation.subject import beyond_working, working_of
from trusssolve.explanation.working import Working
from trusssolve.model import DEFAULT_CASE, Model, title_of
from trusssolve.solution import MechanismError, Solution
from trusssolve.support.arguments import labels_in, one_of, whole_number
from trusssolve.support.extras import require_extra
from trusssolve.typeset import render
from trusssolve.typeset.document import Block, Heading, warning_lines
from trusssolve.typeset.numbers import DIGITS, checked_digits
from trusssolve.typeset.parameters import departure_note


class Explanation:
    """A worked solution. `error` is set if it stops at a singular matrix."""

    def __init__(
        self,
        work: Working,
        selection: Selection,
        warnings: tuple[str, ...],
        error: UnstableError | None = None,
    ) -> None:
        selection.check(work.whole_model)
        self._work, self._selection = work, selection
        self.warnings, self.error = warnings, error
        if selection.method not in ("", "stiffness"):
            _ = self._working  # so that a method which does not apply says so at once

    def render(self, format: str = "text", *, digits: int | None = None) -> str:
        """As "text", "markdown", "latex" or "html"; or K alone, as "csv"."""
        style = one_of("format", format, ("text", "markdown", "latex", "html", "csv"))
        digits = checked_digits(digits)
        if style == "html":
            return self._page(digits or DIGITS)
        if style == "csv" and self._selection.method not in ("", "stiffness"):
            raise UsageError(f"CSV is for K, which {TITLES[self._selection.method]} does not use")
        with self._work.algebra.timed():
            if style == "csv":
                return stiffness_csv(self._work, digits)
            return render(self._blocks(self._working), style, digits or DIGITS)

    @cached_property
    def _working(self) -> list[Block]:
        with self._work.algebra.timed():
            return worked_solution(self._work, self._selection)

    def _blocks(self, working: Iterable[Block]) -> list[Block]:
        name = self._work.case.name
        title = title_of(self._work.model) + ("" if name == DEFAULT_CASE else f", case {name}")
        return [Heading(title, 1), *departure_note(self._work.model), *working]

    def _page(self, digits: int) -> str:
        from trusssolve.explanation.notation import with_symbols
        from trusssolve.typeset.html import render_html

        plain = self._work.model.source.without_folders
        title, *rest = self._blocks(with_symbols(self._work, self._working))
        assert isinstance(title, Heading)
        warnings = warning_lines(tuple(map(plain, self.warnings)))
        return render_html([Heading(plain(title.text), 1), *warnings, *rest], digits)

    def __str__(self) -> str:
        return self.render()

    def __repr__(self) -> str:
        return f"<Explanation of {self._work.model!r}>"

    def _repr_markdown_(self) -> str:
        with self._work.algebra.timed():
            return render(
                [*warning_lines(self.warnings), *self._blocks(self._working)], "markdown", DIGITS
            )


def explain(
    model: Deck | Solution,
    *,
    method: str | None = None,
    case: str | None = None,
    step: int | Iterable[int] = (),
    element: Labels = None,
    node: str | int | None = None,
    direction: str | None = None,
    redundant: Labels = None,
    in_full: bool = False,
    parameters: Settings = None,
    symbolic: bool = False,
) -> Explanation:
    """Work one case through, step by step. An unstable truss is worked as far as it goes.

    `method` is "stiffness", "joints", "sections" (for `element`), "virtual-work" (for `node` and
    `direction`) or "force" (`redundant` chooses). Unasked it is the first, or without E and A the
    second.
    """
    if symbolic:
        require_extra("symbolic")
    selection = selection_of(method, element, node, direction, redundant, step, in_full=in_full)
    whole = as_model(model, parameters)
    name, warnings = one_case(model if isinstance(model, Solution) else whole, case)
    _refuse(whole, beyond_working(whole, name))
    if symbolic:
        from trusssolve.analyses.symbolic import refuse_inexact

        refuse_inexact(narrowed(whole, [name]))
    try:
        solution = solved(whole, name)
    except MechanismError as error:
        warnings += error.mechanism.model.warnings
        return Explanation(_unstable(error, name, symbolic=symbolic), selection, warnings, error)
    _refuse(whole, beyond_working(whole, name, solution.case(name)))
    if symbolic:
        from trusssolve.analyses.symbolic import exact_solution

        solution = exact_solution(solution)
    algebra = algebra_of(solution)
    with algebra.timed():
        work = working_of(solution.model, name, solution.case(name), algebra)
    return Explanation(work, selection, warnings + solution.warnings)


def selection_of(
    method: str | None,
    element: Labels,
    node: str | int | None,
    direction: str | None,
    redundant: Labels,
    step: int | Iterable[int] = (),
    *,
    in_full: bool = False,
) -> Selection:
    if len(nodes := labels_in("node", node)) > 1:
        raise TypeError(f"node must be one label, not {node!r}")
    if not isinstance(direction, str | None):
        raise TypeError(f"direction must be text, not {type(direction).__name__}")
    steps = step if isinstance(step, Iterable) else [step]
    selection = Selection(
        [whole_number("step", own, 1, len(STEPS)) for own in steps],
        labels_in("element", element),
        in_full,
        "" if method is None else one_of("method", method, list(TITLES)),
        nodes[0] if nodes else None,
        direction,
        labels_in("redundant", redundant),
    )
    selection.refuse_unused()
    return selection


def _refuse(model: Model, beyond: str) -> None:
    if beyond:
        message = (
            f"explain cannot work through {beyond}, where K changes as the loads grow; "
            "`trusssolve run` solves the deck, and `trusssolve capacity` shows its load path"
        )
        raise DeckError(model.source.problem(message))


def _unstable(error: MechanismError, name: str, *, symbolic: bool) -> Working:
    model, algebra = error.mechanism.model, Algebra()
    if symbolic:
        from trusssolve.analyses.symbolic import exact_model

        model, algebra = exact_model(model)
    try:
        with algebra.timed():
            return working_of(model, name, error.mechanism, algebra)
    except DeckError:  # of the two faults, the mechanism is the one to mend first
        raise error from None
