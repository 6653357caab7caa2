"""A student's problem on paper. It is made from the model alone, so it can hold no result."""

from collections.abc import Iterable, Iterator, Sequence
from html import escape
from pathlib import Path

from trusssolve.export.to_yaml.assessment import answers_form
from trusssolve.export.to_yaml.numbers import units_entry
from trusssolve.export.to_yaml.syntax import scalar
from trusssolve.figures.problem import problem_view
from trusssolve.figures.views import drawn
from trusssolve.grading.assignment.questions import question_table, questions
from trusssolve.model import DEFAULT_CASE, Model
from trusssolve.reports.inputs import truss_document
from trusssolve.reports.page import figure_block
from trusssolve.support.wording import listed, printable
from trusssolve.typeset.document import Block, Figure, Heading, Lines, Message
from trusssolve.typeset.html import html_fragment, html_page
from trusssolve.typeset.numbers import DIGITS, rounded

_MOST_FIGURES = 6  # the tables give the loads of any further cases


def problem_html(model: Model) -> str:
    """All of a sheet that is the same for every student who has these numbers."""
    data = [html_fragment(part, _digits(model)) for part in _parts(truss_document(model))]
    asked = [html_fragment(part, DIGITS) for part in _parts(_questions(model))]
    return "\n".join(
        [
            html_fragment(_figures(model), DIGITS),
            f'<div class="tables">{"".join(data + asked)}</div>',
            html_fragment([Heading("What to hand in", 1), Lines(list(_advice(model)))], DIGITS),
        ]
    )


def headed(title: str, student: str, remark: str, html: str) -> str:
    """Each problem starts a page, with its student's name, since pages come apart."""
    title, student, remark = (escape(printable(text)) for text in (title, student, remark))
    return (
        f"<article>\n<header><h1>{title}</h1><p><strong>{student}</strong></p></header>\n"
        f"<p>{remark}</p>\n{html}\n</article>"
    )


def page(title: str, articles: Sequence[str]) -> str:
    return html_page(title, articles, Path(__file__).with_name("sheet.css").read_text("utf-8"))


def _digits(model: Model) -> int:
    """More than usual where the truss is far from its origin, or its bars would be rounded away."""
    reach = abs(model.coordinates).max() / model.lengths.min(initial=float("inf"))
    return DIGITS if reach < 100 else 12


def _figures(model: Model) -> Iterator[Figure]:
    for case in [case for case in model.cases if not case.is_hidden][:_MOST_FIGURES]:
        figure = drawn(problem_view, model, case.name, digits=DIGITS)
        yield figure_block(figure, "The truss, with its dimensions, supports and loads")


def _parts(blocks: Iterable[Block]) -> list[list[Block]]:
    """Each heading with what is under it, so that small tables can stand side by side."""
    parts: list[list[Block]] = []
    for block in blocks:
        if isinstance(block, Heading):
            parts.append([block._replace(level=1)])
        else:
            parts[-1].append(block)
    return parts


def _questions(model: Model) -> Iterator[Block]:
    for name, asked in questions(model).items():
        yield Heading("Questions" + (f" on case {name}" if len(model.cases) > 1 else ""), 1)
        yield question_table(model, asked)


def _advice(model: Model) -> Iterator[str]:
    points = rounded(model.grading.points)
    yield f"A trusssolve deck of this problem, with all the data above. It is out of {points}."
    if model.units:
        yield Message(
            f"Start it with `units: {units_entry(model.units)}`, and write the unit after any "
            "value that is in another."
        )
    else:
        yield "The numbers are in one consistent system of units; use them as they are."
    names = [case.name for case in model.cases if not case.is_hidden]
    if names != [DEFAULT_CASE]:
        yield Message(f"Under `cases`, give {listed(list(map(scalar, names)), most=len(names))}.")
    if model.has_constant_ea:
        yield Message("Write `defaults: {EA: constant}`; displacements are then times EA.")
    asked = questions(model)
    for name, answers in asked.items():
        where = "In the deck" if names == [DEFAULT_CASE] else f"Within case {scalar(name)}"
        yield Message(f"{where}, with an answer for each ?, write `{answers_form(answers, '?')}`")
    if asked:
        yield (
            "Tension is positive. Displacements, and the reactions of the supports on the truss, "
            "are positive along the axes."
        )
