"""Findings about the results that the student worked by hand."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from trusssolve.analyses.checks.answers import TOLERANCE, Expected, described, expected_for
from trusssolve.errors import Problem
from trusssolve.grading.comparison.results import Judged, in_their_terms
from trusssolve.grading.comparison.side_by_side import Comparison
from trusssolve.grading.findings import Finding
from trusssolve.model import Answer, Model
from trusssolve.solution import CaseResult, Solution
from trusssolve.typeset.numbers import with_unit

_SLIP = "an answer has a sign or power-of-ten slip"
_RECOGNISED = 0.5  # of the key's elements, which a model needs for its own results to count


class _Claim(NamedTuple):
    """An answer, with what it may be right for."""

    answer: Answer
    where: str  # "in case wind, ", if there are several
    right: Expected | None
    own: Expected | None = None  # in the student's model, if that is a real attempt


def judge_answers(
    both: Comparison, key: Solution, student: Solution | None, names: Mapping[str, str]
) -> Judged:
    """Where the key requires answers, further ones can cost marks but cannot make up for those."""
    claims: list[_Claim] = []
    missing: list[Finding] = []
    required_count = 0
    their_cases = {case.name: case for case in both.student.cases}
    for ours in both.key.cases:
        theirs = their_cases.get(names.get(ours.name, ""))
        answers = theirs.answers if theirs else ()
        where = f"in case {(theirs or ours).name}, " if len(both.key.cases) > 1 else ""
        required = _distinct([*ours.answers, *both.key.grading.required])
        required_count += len(required)
        missing += _missing(required, answers, where, partial(_translated, both))
        if theirs and answers:
            own = student.case(theirs.name) if student else None
            claims += _claims(both, answers, key.case(ours.name), own, where)
    unread = both.student.unread_answers
    judged = _judged(both.student, claims, both.tolerance("answers"), missing, unread)
    return judged._replace(things=required_count or judged.things)


def judge_numbers(
    key: Solution,
    required: Mapping[str, Sequence[Answer]],
    offered: Mapping[str, Sequence[Answer]],
    unread: Sequence[Problem],
) -> Judged:
    """Answers in the key's own labels and units, by case. There is no model to follow through."""
    claims: list[_Claim] = []
    missing: list[Finding] = []
    for name in (case.name for case in key.model.cases):
        where = f"in case {name}, " if len(key.model.cases) > 1 else ""
        answers = offered.get(name, ())
        missing += _missing(_distinct(required.get(name, ())), answers, where, lambda same: same)
        claims += [_Claim(it, where, expected_for(it, key.case(name))) for it in answers]
    tolerance = key.model.grading.tolerances.get("answers", TOLERANCE)
    judged = _judged(key.model, claims, tolerance, missing, unread)
    return judged._replace(things=sum(len(_distinct(own)) for own in required.values()) or 1)


def _distinct(answers: Iterable[Answer]) -> list[Answer]:
    return list({answer[:3]: answer for answer in answers}.values())


def _judged(
    model: Model,
    claims: Sequence[_Claim],
    tolerance: float,
    missing: Sequence[Finding],
    unread: Sequence[Problem],
) -> Judged:
    verdicts = [_verdict(model, claim, tolerance) for claim in claims]
    findings = [*_unread_or_missing(unread, missing), *_charged_once(claims, verdicts)]
    notes = [verdict for verdict in verdicts if verdict and isinstance(verdict, str)]
    return Judged(findings, len(claims) + len(unread), notes)


def _claims(
    both: Comparison,
    answers: Sequence[Answer],
    key: CaseResult,
    student: CaseResult | None,
    where: str,
) -> list[_Claim]:
    """Follow-through needs a truss like the key's, and an answer that took some working.

    Zeros alone are right for any model that carries nothing.
    """
    claims = [
        _Claim(it, where, _key_value(both, key, it), expected_for(it, student) if student else None)
        for it in answers
    ]
    tolerance = both.tolerance("answers")
    has_worked = any(
        answer.value
        and not own.accepts(0, tolerance)
        and own.accepts(abs(answer.value) * np.sign(own.value), tolerance)
        for answer, _, _, own in claims
        if own
    )
    if len(both.our_elements) < _RECOGNISED * len(both.key.elements):
        return [claim._replace(own=None) for claim in claims]
    return [
        claim
        if has_worked or (claim.answer.value and claim.own and claim.own.value)
        else claim._replace(own=None)
        for claim in claims
    ]


def _missing(
    required: Iterable[Answer],
    answers: Iterable[Answer],
    where: str,
    translated: Callable[[Answer], Answer | None],
) -> Iterator[Finding]:
    offered = {answer[:3] for answer in answers}
    for answer in required:
        theirs = translated(answer)
        if theirs is None:
            part = "element" if answer.axis is None else "node"
            text = f"{where}a {answer.quantity} is asked for at the {part} that your model lacks"
            yield Finding("answers", "an answer is missing", text, text)
        elif theirs[:3] not in offered:
            text = f"{where}your answer for {described(theirs)} is not given"
            part = "element" if theirs.axis is None else "node"
            subject = f"{theirs.quantity} of {part} {theirs.label}"  # as the reader names it
            yield Finding("answers", "an answer is missing", text, text, subject=subject)


def _unread_or_missing(unread: Sequence[Problem], missing: Sequence[Finding]) -> list[Finding]:
    """An answer that cannot be read is not missing too. One of unclear name may be any of them."""
    findings, left = [], list(missing)
    for message, _, line in sorted(unread, key=lambda it: "the answer for" not in it.message):
        is_named = "the answer for" in message
        meant = [
            finding
            for finding in left
            if finding.subject
            and (not is_named or re.search(rf"the {re.escape(finding.subject)}\b", message))
        ]
        if meant:
            left.remove(meant[0])
        findings.append(Finding("answers", "an answer cannot be read", message, message, line or 0))
    return [*findings, *left]


def _charged_once(claims: Sequence[_Claim], verdicts: Sequence[Finding | str]) -> Iterator[Finding]:
    """A slip that runs through every answer of a kind is one: a convention, or a unit."""
    slips: dict[str, list[str]] = {}
    for claim, verdict in zip(claims, verdicts, strict=True):
        if claim.answer.value:
            slip = verdict.cause if isinstance(verdict, Finding) else ""
            slips.setdefault(claim.answer.quantity, []).append(slip)
    charged: set[str] = set()
    for claim, verdict in zip(claims, verdicts, strict=True):
        if isinstance(verdict, Finding):
            is_habit = verdict.cause and set(slips[claim.answer.quantity]) == {verdict.cause}
            yield verdict._replace(faults=0) if is_habit and verdict.cause in charged else verdict
            charged |= {verdict.cause} if is_habit else set()


def _verdict(model: Model, claim: _Claim, tolerance: float) -> Finding | str:
    """A finding, or else a note, which is blank for an answer that is simply right."""
    answer, where, right, own = claim

    def amount(value: float) -> str:
        return with_unit(value * model.factor(answer.field), model.unit(answer.field), 4)

    start = f"{where}your answer for {described(answer)}, {amount(answer.value)},"
    if (expected := right or own) is None:
        return f"{start} cannot be checked, and costs nothing"
    if right and right.accepts(answer.value, tolerance):
        return ""
    if own and own.accepts(answer.value, tolerance):
        return f"{start} is right for your own model, and earns follow-through credit"
    message = f"{start} should be {amount(expected.value)}"
    finding = Finding("answers", "an answer is wrong", message, f"{start} is wrong", answer.line)
    if answer.axis is None:
        finding = finding._replace(elements=(model.element_index[answer.label],))
    else:
        finding = finding._replace(nodes=(model.node_index[answer.label],))
    if slip := expected.slip(answer.value, tolerance) or (
        own and own.slip(answer.value, tolerance)
    ):
        return finding._replace(
            slip=_SLIP, message=f"{message}: {slip}", cause=slip, subject=where + described(answer)
        )
    return finding


def _translated(both: Comparison, answer: Answer) -> Answer | None:
    """An answer that the key asks for, in the student's labels and axes."""
    key, student, match = both.key, both.student, both.match
    if answer.axis is None:
        index = match.elements[key.element_index[answer.label]]
        return (
            Answer(answer.quantity, student.elements[index], None, 0.0, 0) if index >= 0 else None
        )
    index = match.nodes[key.node_index[answer.label]] if answer.label in key.node_index else -1
    axis = int(np.abs(match.frame.turn[:, answer.axis]).argmax())
    return Answer(answer.quantity, student.nodes[index], axis, 0.0, 0) if index >= 0 else None


def _key_value(both: Comparison, case: CaseResult, answer: Answer) -> Expected | None:
    values = in_their_terms(both, case, answer.quantity)
    if answer.axis is None:
        value = values[both.student.element_index[answer.label]]
    else:
        value = values[both.student.node_index[answer.label], answer.axis]
    return Expected(float(value), float(np.nanmax(np.abs(values)))) if value == value else None
