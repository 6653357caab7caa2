"""Mark one model against the solved key."""

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache

import numpy as np

from trusssolve.analyses.statics import solve_statics, with_only
from trusssolve.errors import DeckError, UnstableError
from trusssolve.grading.comparison.answers import judge_answers
from trusssolve.grading.comparison.best_fit import best_fits
from trusssolve.grading.comparison.cases import action_count
from trusssolve.grading.comparison.doubts import doubts
from trusssolve.grading.comparison.geometry import geometry_findings
from trusssolve.grading.comparison.left_out import has_properties, left_out_findings
from trusssolve.grading.comparison.results import Judged, judge_results
from trusssolve.grading.comparison.side_by_side import spots, usual_ea
from trusssolve.grading.findings import Finding, Mark, abridged, merged
from trusssolve.grading.reading.charges import with_unread
from trusssolve.model import GRADED_ITEMS, Model, case_names
from trusssolve.solution import Solution
from trusssolve.solver.fixed_in_place import with_places_found

WEIGHTS = {
    "geometry": 25,
    "properties": 15,
    "supports": 15,
    "loads": 15,
    "results": 20,
    "answers": 10,
}
_MOST_STRETCH = 100  # times a bar's length
_LEAST_LOSS = 0.1  # of an item, for any finding, however large the truss


def mark_model(
    key: Solution,
    student: Model,
    blank: Mark,
    unread: Sequence[Finding] = (),
    from_form: Judged | None = None,
) -> Mark:
    """`blank` says whose mark it is. Answers `from_form` take the place of the deck's own."""
    with suppress(UnstableError, DeckError):  # which is found again, and marked, below
        student = with_places_found(student, solve_statics)
    with np.errstate(all="ignore"):  # a missing or absurd value just differs
        fits = best_fits(key, student)
        both, paired, *_ = fits[0]
        findings = [*geometry_findings(both), *paired.findings]
        findings += left_out_findings(both, list(paired.names))
        status, solution, results = "graded", None, Judged([], 1, [])
        try:
            _check_stiff_enough(key.model, student)
            solution = solve_statics(_as_asked(student, list(paired.names.values())))
        except (UnstableError, DeckError) as error:
            status = "unstable" if isinstance(error, UnstableError) else status
            results = _unsolved(error, student)
        if solution:
            has_slips = any(finding.faults for finding in findings)
            results = judge_results(both, key, solution, paired.names, has_slips=has_slips)
        answers = from_form or judge_answers(both, key, solution, paired.names)
    findings = [*findings, *results.findings, *answers.findings]
    findings = abridged(with_unread(merged(findings), unread))
    findings.sort(key=lambda finding: GRADED_ITEMS.index(finding.item))
    notes = [*blank.notes, *filter(None, [both.conversion.assumed]), *paired.notes, *answers.notes]
    notes += _slips(key.model, student)
    scores = _scores(key.model, findings, answers.things)
    return blank._replace(
        status=status,
        scores=scores,
        findings=[_placed(finding, student) for finding in findings],
        notes=notes,
        review=[*blank.review, *doubts(fits, () if unread else findings)],
    )


def _slips(key: Model, student: Model) -> list[str]:
    """They cost nothing. What the key allows belongs to the problem, and is no slip."""
    return [text for kind, text in student.source.slips.items() if kind not in key.source.allowed]


def _check_stiff_enough(key: Model, student: Model) -> None:
    """To follow a truss through such a stretch takes so long that the time limit would mark it."""
    if _stretch(student) > _MOST_STRETCH and _stretch(key) < 1:
        message = (
            "its bars are far too soft for its loads, which would stretch them many times over"
        )
        raise DeckError(student.source.problem(message))


def _stretch(model: Model) -> float:
    """The largest load that is followed through large displacements, over the usual EA."""
    loads = [float(np.abs(case.loads).max()) for case in model.cases if case.strain]
    return max(loads) / usual_ea(model) if loads else 0


def _as_asked(student: Model, names: list[str]) -> Model:
    """A case that the problem does not ask for costs nothing, even if it cannot be solved."""
    is_all = not names or len(names) == len(case_names(student))
    return student if is_all else with_only(student, names)


def _unsolved(error: UnstableError | DeckError, student: Model) -> Judged:
    if isinstance(error, DeckError):
        message = error.problems[0].message
        return Judged([Finding("results", "the truss cannot be solved", message, message)], 1, [])
    message = str(error).removeprefix(f"{student.source.name}: ").partition("\n")[0].rstrip(".")
    moving = spots(student.node_index[own] for own in error.nodes if own in student.node_index)
    finding = Finding("results", "the truss is unstable", message, message, nodes=moving)
    return Judged([finding], 1, [])


def _scores(
    key: Model, findings: list[Finding], answer_count: float
) -> dict[str, tuple[float, float]]:
    """Each item earns the share of its things that are right. An empty one has no weight."""
    counts = _thing_counts(key) | {"answers": answer_count}
    weights = {
        item: weight
        for item, weight in (WEIGHTS | dict(key.grading.weights)).items()
        if counts[item]
    }
    if not any(weights.values()):
        weights = {item: WEIGHTS[item] for item in weights}
    scores = {}
    for item, weight in weights.items():
        faults = [finding.faults for finding in findings if finding.item == item]
        loss = min(1.0, max(sum(faults) / counts[item], _LEAST_LOSS * len(faults)))
        possible = key.grading.points * weight / sum(weights.values())
        scores[item] = float(possible * (1 - loss)), float(possible)
    return scores


@lru_cache(maxsize=8)
def _thing_counts(key: Model) -> dict[str, float]:
    return {
        "geometry": len(key.nodes) + len(key.elements) + len(key.rigid),
        "properties": int(has_properties(key).sum()),
        "supports": max(1, int(key.cases[0].supports.supported.sum()) + len(key.equations)),
        "loads": max(1, sum(map(action_count, key.cases)) + len(key.combinations)),
        "results": 1,
    }


def _placed(finding: Finding, student: Model) -> Finding:
    _, file, line = student.source.problem("", finding.line)
    place = (
        ""
        if line is None
        else f"line {line}: "
        if file == student.source.name
        else f"{file}, line {line}: "
    )
    return finding._replace(
        message=place + finding.message, hint=place + finding.hint, line=line or 0
    )
