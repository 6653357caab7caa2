"""What a notebook shows of a model or a solution: its tables, and a picture if it can be drawn."""

from trusssolve.analyses.algebra import ExactSolution
from trusssolve.model import Model, counts, title_of
from trusssolve.reports.inputs import input_document
from trusssolve.reports.results.summary import is_long, results_document
from trusssolve.reports.results.tables import Tables
from trusssolve.solution import Solution
from trusssolve.support.extras import has_extra
from trusssolve.typeset.document import Block, Figure, Heading, Paragraph, warning_lines
from trusssolve.typeset.html import html_fragment
from trusssolve.typeset.numbers import DIGITS
from trusssolve.typeset.parameters import departure_note


def model_html(model: Model) -> str:
    blocks: list[Block | Figure] = [Heading(title_of(model), 1), Paragraph(counts(model))]
    blocks += [*departure_note(model), *warning_lines(model.warnings)]
    if has_extra("plot"):
        from trusssolve.figures.views import drawn, model_view

        figure = drawn(model_view, model, model.cases[0].name)
        blocks.append(Figure(figure.picture("svg").data, "The model, with its supports and loads"))
    blocks += () if is_long(model) else input_document(model)
    return html_fragment(blocks, DIGITS)


def solution_html(solution: Solution) -> str:
    tables = Tables(solution)
    with tables.algebra.timed():
        blocks: list[Block | Figure] = [*results_document(tables, None, DIGITS)]
    opening: list[Block | Figure] = [*warning_lines(solution.warnings)]
    if has_extra("plot") and solution.cases:
        from trusssolve.figures.views import RESULT_VIEWS, drawn

        numeric = solution.numeric if isinstance(solution, ExactSolution) else solution
        figure = drawn(RESULT_VIEWS["forces"], numeric.cases[0])
        opening.append(Figure(figure.picture("svg").data, "The axial forces"))
    return html_fragment([*blocks[:2], *opening, *blocks[2:]], DIGITS)
