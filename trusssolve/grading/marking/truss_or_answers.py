"""From what was read to its mark, whether that is a truss, answers alone, or both."""

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING

from trusssolve.grading.answer_key import required_answers
from trusssolve.grading.comparison.answers import judge_numbers
from trusssolve.grading.comparison.results import Judged
from trusssolve.grading.findings import Finding, Mark, abridged, merged
from trusssolve.grading.marking.scoring import mark_model
from trusssolve.grading.reading import Read, in_fitting_units
from trusssolve.grading.reading.charges import unread_doubts
from trusssolve.model import Answer
from trusssolve.solution import Solution

if TYPE_CHECKING:
    from trusssolve.grading.reading.answers_only import Numbers

_OF_ANSWERS = r"^(line \d+: )?(read as answers|(\w+ of )?the answer for)"  # the reader's warnings


def mark_read(key: Solution, read: Read, blank: Mark, form: "Numbers | None" = None) -> Mark:
    """A form's answers take the place of any in the deck, unless the form was left empty."""
    read = in_fitting_units(read, key)
    has_own = read.answers or (read.model and any(case.answers for case in read.model.cases))
    form = None if form and form.is_empty and has_own else form
    if read.model is None:
        numbers = form or read.answers
        assert numbers
        return mark_answers(key, numbers, blank)
    said = [text for text in read.model.warnings if re.search(_OF_ANSWERS, text)]
    said += ["the form's answers were marked, and not the deck's"] if form and has_own else []
    blank = blank._replace(
        notes=[*blank.notes, *read.notes, *said],
        review=[*blank.review, *read.review, *unread_doubts(read.findings)],
    )
    from_form = _without_places(judged_alone(key, form)) if form else None
    return mark_model(key, read.model, blank, read.findings, from_form)


def with_form_alone(key: Solution, mark: Mark, forms: Mapping[str, "Numbers"]) -> Mark:
    """A student with no deck to mark is marked on the form."""
    form = forms.get(key.model.source.name)
    if mark.scores or not form or form.is_empty:
        return mark
    doubts = [f"marked on the form alone: {own.message}" for own in mark.findings[:1]]
    is_expected = all(own.slip == "no usable deck" for own in mark.findings)
    return mark_answers(
        key, form, mark._replace(review=[*mark.review, *doubts * (not is_expected)])
    )


def mark_answers(key: Solution, numbers: "Numbers", blank: Mark) -> Mark:
    """All the points, shared equally among the answers that are asked for."""
    judged, points = judged_alone(key, numbers), key.model.grading.points
    findings = abridged(merged(judged.findings))
    share = max(0.0, 1 - sum(finding.faults for finding in findings) / judged.things)
    review = []
    if numbers.asked is None:
        review.append("only answers were handed in, with no truss; they carry all the points")
    notes = [*blank.notes, *judged.notes]
    if not numbers.asked and not any(required_answers(key.model).values()):
        notes.append("the key requires no answers, so the force in every element is asked for")
    return blank._replace(
        status="graded",
        scores={"answers": (points * share, points)},
        findings=list(map(_placed, findings)),
        notes=notes,
        review=[*blank.review, *review],
    )


def judged_alone(key: Solution, numbers: "Numbers") -> Judged:
    """What is asked for is what the key requires; else a form's questions; else every force."""
    from trusssolve.grading.reading.answers_only import offered

    model, required = key.model, required_answers(key.model)
    if not any(required.values()):
        forces = tuple(Answer("force", label, None, 0.0, 0) for label in model.elements)
        required = {
            case: numbers.asked.get(case, ()) if numbers.asked else forces for case in required
        }
    by_case, unread, notes = offered(numbers, model)
    judged = judge_numbers(key, required, by_case, unread)
    return judged._replace(notes=[*notes, *judged.notes])


def _placed(finding: Finding) -> Finding:
    place = f"line {finding.line}: " if finding.line else ""
    return finding._replace(message=place + finding.message, hint=place + finding.hint)


def _without_places(judged: Judged) -> Judged:
    """They are the key's, and would mark other bars on the student's truss."""
    return judged._replace(findings=[it._replace(nodes=(), elements=()) for it in judged.findings])
