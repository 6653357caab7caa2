"""The whole story of a deck in one document: model, results, checks and worked solution."""

from collections.abc import Iterator
from pathlib import Path

from trusssolve.analyses.algebra import Algebra
from trusssolve.analyses.checks.verdict import check_solution
from trusssolve.explanation.methods import NotApplicable, Selection, worked_solution
from trusssolve.explanation.notation import with_symbols
from trusssolve.explanation.problem import ProblemSketch
from trusssolve.explanation.subject import beyond_working, working_of
from trusssolve.figures.figure import TrussFigure
from trusssolve.figures.modes import mode_figure
from trusssolve.figures.views import RESULT_VIEWS, drawn, mechanism_view, model_view
from trusssolve.model import DEFAULT_CASE, Model, counts, given
from trusssolve.reports.checks.summary import check_document
from trusssolve.reports.inputs import input_document
from trusssolve.reports.modes.summary import modes_document
from trusssolve.reports.results.summary import (
    analysis_note,
    case_document,
    case_heading,
    for_reading,
    is_long,
)
from trusssolve.reports.results.tables import USUAL_TABLES, Tables
from trusssolve.solution import CaseResult, Mechanism, Solution, determinacy
from trusssolve.support.version import __version__
from trusssolve.typeset.document import (
    Block,
    Figure,
    Heading,
    Message,
    Paragraph,
    messages,
    warning_lines,
)
from trusssolve.typeset.parameters import departure_note

MOST_WORKED_ELEMENTS = 15
MOST_DRAWN_CASES = 12
Page = Iterator[Block | Figure]


def solved_page(solution: Solution, digits: int, selection: Selection) -> Page:
    if not solution.cases:
        _refuse_method(solution.model, selection, "the deck has no static step")
        yield from _opening(solution.model, "no static step", solution.warnings)
        yield from _model(solution.model, solution.model.cases[0].name)
        yield from _modes(solution, digits)
        return
    model, tables, first = solution.model, Tables(solution), solution.cases[0]
    worked = list(worked_case(model, first.name, first, selection))  # first, as it may refuse
    yield from _opening(model, determinacy(solution.indeterminacy), solution.warnings)
    yield from _model(model, first.name)
    for number, case in enumerate(solution.cases):
        yield from list(case_heading(model, case, solution.indeterminacy)) or [
            Heading("Results", 2)
        ]
        for view in ("forces", "deformed") if number < MOST_DRAWN_CASES else ():
            if view == "forces" or given(case.response.displacements).all():
                yield figure_block(
                    drawn(RESULT_VIEWS[view], case), f"The {view} view of case {case.name}"
                )
        yield from case_document(tables, case, () if is_long(model) else USUAL_TABLES, digits)
    if tables.has_envelope and not is_long(model):
        yield Heading("Envelope", 2)
        yield for_reading(tables.envelope())
    yield from _modes(solution, digits)
    yield Heading("Checks", 2)
    theory = "the analysis" if model.nonlinearities else "linear theory"
    yield Paragraph(f"These test the assumptions of {theory}. They are no design-code check.")
    yield from check_document(tables, check_solution(solution), digits)
    yield from worked


def _modes(solution: Solution, digits: int) -> Page:
    for found in solution.eigen_steps:
        yield from modes_document(found, solution.units, "modes", digits)
        if len(found.values):
            yield figure_block(mode_figure(found, 1, None), f"The first mode of {found.step}")


def unstable_page(mechanism: Mechanism, selection: Selection) -> Page:
    model, name = mechanism.model, mechanism.case
    yield from _opening(model, "unstable", model.warnings)
    yield Heading("The mechanism", 2)
    yield messages(mechanism.diagnosis)
    yield figure_block(drawn(mechanism_view, mechanism), "How the truss can move")
    yield from _model(model, name)
    yield from worked_case(model, name, mechanism, selection)


def _opening(model: Model, verdict: str, warnings: tuple[str, ...]) -> Page:
    name = Path(model.source.name).name
    yield Heading(model.title or name or "Truss", 1)
    yield Paragraph(
        f"{counts(model)}, {verdict}. Made from {name or 'a model'} by trusssolve "
        f"{__version__}. Tension is positive."
    )
    yield from analysis_note(model)
    yield from departure_note(model)
    yield from warning_lines(tuple(map(model.source.without_folders, warnings)))


def _model(model: Model, case: str) -> Page:
    yield Heading("The model", 2)
    yield figure_block(drawn(model_view, model, case), "The model, with its supports and loads")
    yield from input_document(model)
    if is_long(model):
        text = "The results are too long for a page; `trusssolve run --out DIR` writes them as CSV."
        yield Paragraph(Message(text))


def worked_case(
    model: Model,
    name: str,
    outcome: CaseResult | Mechanism,
    selection: Selection,
    most_elements: int = MOST_WORKED_ELEMENTS,
) -> Page:
    if len(model.elements) > most_elements and not any(selection):
        return
    if why := _why_not_worked(model, name, outcome):
        _refuse_method(model, selection, why)
        yield Heading("Worked solution", 2)
        yield Paragraph(f"There is none, as {why}.")
        return
    yield Heading("Worked solution" + (f" of case {name}" if name != DEFAULT_CASE else ""), 2)
    work = working_of(model, name, outcome, Algebra())
    for block in with_symbols(work, worked_solution(work, selection)):
        if isinstance(block, Heading):
            yield block._replace(level=block.level + 1)
        elif not isinstance(block, ProblemSketch):  # the page has drawn the truss already
            yield block


def _why_not_worked(model: Model, name: str, outcome: CaseResult | Mechanism) -> str:
    if model.load_case(name) is None:
        return f"the cases of combination {name} have different supports"
    if beyond := beyond_working(model, name, outcome):
        return f"the case has {beyond}"
    if isinstance(outcome, Mechanism):
        return ""
    if outcome.restraint.is_mechanism:
        return "the truss is a mechanism"
    is_slack = outcome.nonlinear and len(model.elements) and outcome.nonlinear.is_slack.all()
    return "every element is slack" if is_slack else ""


def _refuse_method(model: Model, selection: Selection, why: str) -> None:
    if any(selection):
        options = "leave out --method and its options"
        message = f"there is no worked solution, as {why}; {options}"
        raise NotApplicable(model.source.problem(message))


def figure_block(figure: TrussFigure, description: str) -> Figure:
    return Figure(figure.picture("svg").data, description)
