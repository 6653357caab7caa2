"""A student's problem solved: the answers, the results, and the working that leads to them."""

from collections.abc import Iterator, Sequence

from trusssolve.analyses.checks.answers import expected_for
from trusssolve.errors import DeckError
from trusssolve.explanation.methods import Selection
from trusssolve.figures.views import RESULT_VIEWS, drawn
from trusssolve.grading.assignment.questions import question_table, questions
from trusssolve.model import AXES, Answer
from trusssolve.reports.page import Page, figure_block, worked_case
from trusssolve.reports.results.summary import case_document, case_title
from trusssolve.reports.results.tables import USUAL_TABLES, Tables
from trusssolve.solution import CaseResult, Solution
from trusssolve.typeset.document import Heading, Message, Paragraph
from trusssolve.typeset.html import html_body
from trusssolve.typeset.numbers import DIGITS

_MOST_WORKED_ELEMENTS, _MOST_FIGURES = 60, 12
_LEFT_OUT = Message("The working is left out; `trusssolve explain` gives what there is of it.")


def solution_html(solution: Solution, method: str) -> str:
    return "\n".join(html_body(_blocks(solution, method), DIGITS))


def _blocks(solution: Solution, method: str) -> Page:
    model, tables = solution.model, Tables(solution)
    asked = questions(model)
    for number, case in enumerate(solution.cases):
        yield from case_title(model, case.name)
        if own := asked.get(case.name, []):
            values = [found.value for answer in own if (found := expected_for(answer, case))]
            yield Heading("Answers", 3)
            yield question_table(model, own, values)
        if number < _MOST_FIGURES:
            yield figure_block(drawn(RESULT_VIEWS["forces"], case), "The elements' forces")
        yield from case_document(tables, case, USUAL_TABLES, DIGITS)
        if case.name not in model.combinations or model.nonlinearities:  # else just a sum
            yield from _working(case, method, own)


def _working(case: CaseResult, method: str, asked: Sequence[Answer]) -> Page:
    model = case.model
    for selection in _selections(method, asked):
        try:
            blocks = list(worked_case(model, case.name, case, selection, _MOST_WORKED_ELEMENTS))
        except DeckError:
            if method:
                raise
            blocks = []  # nobody asked for a method, so the results will do
        yield from blocks or [Paragraph(_LEFT_OUT)]


def _selections(method: str, asked: Sequence[Answer]) -> Iterator[Selection]:
    """The methods that aim at one result aim at those that are asked for."""
    if method == "sections":
        members = dict.fromkeys(answer.label for answer in asked if answer.axis is None)
        yield Selection(method=method, elements=list(members))
    elif method == "virtual-work" and (
        movements := [answer for answer in asked if answer.quantity == "displacement"]
    ):
        for answer in movements:
            yield Selection(method=method, node=answer.label, direction=AXES[answer.axis or 0])
    else:
        yield Selection(method=method)
