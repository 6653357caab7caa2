"""Findings about the solved results."""

import sys
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from trusssolve.analyses.checks.answers import values_of
from trusssolve.grading.comparison.side_by_side import Comparison, magnitudes, usual_ea
from trusssolve.grading.findings import Finding
from trusssolve.model import Array, given, in_space
from trusssolve.solution import CaseResult, Solution
from trusssolve.solver.accuracy.tolerances import ACCURATE
from trusssolve.support.wording import listed

_ROUNDING = 0.05  # of the largest result: what rounding may change in a model with no slip
QUANTITIES = {  # each kind of result, and the field of its unit
    "force": "force",
    "stress": "stress",
    "reaction": "force",
    "displacement": "displacement",
}
_PLURALS = {quantity: f"{quantity}s" for quantity in QUANTITIES} | {"stress": "stresses"}


class Judged(NamedTuple):
    findings: list[Finding]
    things: float  # how many were judged
    notes: list[str]


def in_their_terms(both: Comparison, case: CaseResult, quantity: str) -> Array:
    """One kind of the key's results, in the student's order, axes and units; NaN where unpaired."""
    values, field = values_of(case, quantity), QUANTITIES[quantity]
    if quantity == "displacement" and (both.key.has_constant_ea or both.student.has_constant_ea):
        values, field = values * usual_ea(both.key) / usual_ea(both.student), "moment"
    if values.ndim == 1:
        theirs: Array = np.full(len(both.student.elements), np.nan)
        theirs[both.their_elements] = both.scalars(values, field)[both.our_elements]
    else:
        theirs = np.full((len(both.student.nodes), 3), np.nan)
        theirs[both.their_nodes] = both.vectors(values, field)[both.our_nodes]
    return theirs


class _Compared(NamedTuple):
    share: float  # that is right
    example: str
    elements: tuple[int, ...] = ()  # the one in the example


def judge_results(
    both: Comparison, key: Solution, student: Solution, names: Mapping[str, str], *, has_slips: bool
) -> Judged:
    """One finding for all of them, as they only follow from the slips that the others name."""
    strict = has_slips or "results" in both.key.grading.tolerances
    compared = [
        (
            quantity,
            _compare(both, ours, student.case(names[ours.name]), quantity, strict)
            if ours.name in names
            else _Compared(0, ""),
        )
        for ours in key.cases
        for quantity in QUANTITIES
        if given(values_of(ours, quantity)).any()
        and (quantity != "stress" or both.student.rigidity is None)
    ]
    differing = {_PLURALS[quantity]: None for quantity, own in compared if own.share < 1}
    if not differing:
        return Judged([], 1, [])
    cause = "as a result" if has_slips else "as the values are rounded too coarsely"
    hint = f"{cause}, the {listed(list(differing))} differ from the key's"
    _, example, at = next((own for _, own in compared if own.example), _Compared(0, ""))
    loss = 1 - float(np.mean([own.share for _, own in compared]))
    finding = Finding("results", "results differ", hint + example, hint, 0, loss, elements=at)
    return Judged([finding], 1, [])


def _count(values: Array, quantity: str) -> int:
    """How many of the key's results there are to get right."""
    if quantity == "displacement":
        return len(values)
    return int(np.count_nonzero(values.any(axis=1) if quantity == "reaction" else given(values)))


def _is_idle(case: CaseResult) -> bool:
    return not any((np.abs(part) > 0).any() for part in case.response)


def _compare(
    both: Comparison, ours: CaseResult, theirs: CaseResult, quantity: str, strict: bool
) -> _Compared:
    """Strictly, each value is judged on its own size, unless that is small."""
    found, expected = values_of(theirs, quantity), in_their_terms(both, ours, quantity)
    if found.ndim > 1:
        found = in_space(found)
        if len(found) < len(expected):  # the solver has left out nodes that nothing joins
            expected = expected[[both.student.node_index[label] for label in theirs.model.nodes]]
    sizes, gaps = magnitudes(expected), magnitudes(found - expected)
    if quantity == "reaction":  # the zeros at free nodes earn nothing
        sizes[(sizes == 0) & (gaps == 0)] = np.nan
    largest = min(np.fmax.reduce(sizes, initial=0), sys.float_info.max)
    allowed = (
        both.tolerance("results") * np.maximum(sizes, 0.05 * largest)
        if strict
        else _ROUNDING * largest
    )
    is_judged = given(sizes)
    wrong = is_judged & ~(gaps <= allowed)
    faults = np.count_nonzero(wrong)
    if not strict and not faults:
        return _Compared(1, "")
    count = _count(values_of(ours, quantity), quantity)
    share = min(1, (np.count_nonzero(is_judged) - faults) / count) if count else not faults
    if _is_idle(theirs) and not _is_idle(ours):  # its zeros are right by no merit
        share = 0
    if quantity != "force" or not faults:
        return _Compared(float(share), "")
    gaps = np.where(wrong, gaps, -1)  # of the worst, the first, lest round-off choose among them
    at = int(np.minimum(gaps, np.fmax.reduce(gaps) * (1 - ACCURATE)).argmax())
    has, needs = both.amount(found[at], "force"), both.amount(expected[at], "force")
    return _Compared(float(share), f"; {both.elements([at])} carries {has}, not {needs}", (at,))
