"""A student's page: the mark, and each slip numbered both in words and on their own truss."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from trusssolve.grading.findings import Finding, Mark
from trusssolve.grading.output.feedback.drawing import marked_truss
from trusssolve.grading.output.feedback.text import (
    comment_lines,
    headline,
    marked_for,
    problem_headline,
    score_changes,
    verdict,
)
from trusssolve.grading.sketch import TrussSketch, names_case
from trusssolve.support.wording import listed
from trusssolve.typeset.document import Block, Figure, Heading, Lines, Message, Paragraph
from trusssolve.typeset.html import render_html
from trusssolve.typeset.numbers import DIGITS
from trusssolve.typeset.table import Column, Table


def feedback_page(title: str, mark: Mark) -> str:
    return render_html(_blocks(title, mark), DIGITS)


def _blocks(title: str, mark: Mark) -> Iterator[Block | Figure]:
    yield Heading(title or "Feedback", 1)
    yield Heading(headline(mark), 3)
    yield from map(Paragraph, score_changes(mark))
    if comment := comment_lines(mark):
        yield Heading("Your instructor's comment", 4)
        yield from map(Paragraph, comment)
    for problem, part in mark.parts.items():
        yield Heading(problem_headline(problem, part), 2)
        yield from _work(part)
    if not mark.parts:
        yield from _work(mark)
    if mark.notes:
        yield Heading("Notes", 3 if mark.parts else 4)
        yield Lines(mark.notes)


def _work(mark: Mark) -> Iterator[Block | Figure]:
    yield from map(Paragraph, marked_for(mark))
    numbered = dict(enumerate(mark.findings, 1))
    if mark.sketch:
        yield from _figures(mark.sketch, numbered)
    if numbered:
        for number, slip in numbered.items():
            yield Paragraph(Message(f"({number}) {slip.message}"))
    else:
        yield Paragraph(verdict(mark))
    if mark.scores:
        earned, possible = np.round(list(mark.scores.values()), 2).T
        items = [item.capitalize() for item in mark.scores]
        columns = [Column("item", items), Column("points", earned), Column("out of", possible)]
        yield Table("points", columns)


def _figures(sketch: TrussSketch, findings: Mapping[int, Finding]) -> Iterator[Block | Figure]:
    names, placed = [case.name for case in sketch.cases], _worth_marking(findings)
    for case in sketch.cases:
        slips = {
            number: finding
            for number, finding in placed.items()
            if case.name in _cases_of(finding, names)
        }
        caption = "Your truss as it was read" + (f", in case {case.name}" if case.name else "")
        caption += ". The red numbers are those of the list below." if slips else "."
        caption += f" Not drawn: {listed(case.undrawn)}." if case.undrawn else ""
        yield Paragraph(caption)
        yield Figure(marked_truss(sketch, case, slips).encode(), "Your truss")


def _worth_marking(findings: Mapping[int, Finding]) -> dict[int, Finding]:
    """Results only follow from the other slips, and would turn what is right red beside them."""
    placed = {number: slip for number, slip in findings.items() if slip.nodes or slip.elements}
    return {number: slip for number, slip in placed.items() if slip.item != "results"} or placed


def _cases_of(finding: Finding, drawn: Sequence[str]) -> Sequence[str]:
    """A slip that belongs to no case is shown once, on the first."""
    named = [name for name in drawn if name and names_case(finding.message, name)]
    is_of_another = drawn[0] and "in case " in finding.message
    return named or ([] if is_of_another else drawn[:1])
