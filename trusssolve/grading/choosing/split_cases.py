"""Mark a problem whose load cases were handed in as a file each.

Each file is marked against the key cut down to the cases that it holds, so the files need not
share labels, units or format.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from trusssolve.analyses.statics import solve_statics
from trusssolve.grading.choosing.trial import Trial, Try, loadings
from trusssolve.grading.findings import Finding, Mark
from trusssolve.model import GRADED_ITEMS, LoadCase, Model
from trusssolve.solution import Solution
from trusssolve.support.wording import listed


def marked_together(trials: Sequence[Trial], attempt: Try) -> Trial | None:
    """`trials` are the latest first. None unless others hold just what the latest lacks."""
    key = trials[0].key.model
    if len(trials) < 2 or not trials[0].lacks_cases or not (cases := _independent_cases(key)):
        return None

    @cache
    def part(*names: str) -> Solution:
        own = tuple(case for name, case in cases.items() if name in names)
        return solve_statics(replace(key, cases=own, combinations={}))

    shares: list[tuple[Trial, list[str]]] = []
    left = list(cases)
    for trial in trials:
        if left and trial.model and trial.lacks_cases:
            held = _held(trial.model, {name: attempt(trial.deck, part(name)) for name in cases})
            if set(held) <= set(left):  # or else it is an earlier attempt at the same cases
                shares.append((trial, held))
                left = [name for name in left if name not in held]
    if len(shares) < 2:
        return None
    shares[0][1].extend(left)  # where they are found to be missing
    parts = [attempt(trial.deck, part(*names)) for trial, names in shares]
    if not all(own.model for own in parts):
        return None
    return trials[0]._replace(mark=_joined(parts))


def _independent_cases(key: Model) -> dict[str, LoadCase]:
    """With each combination as a case. Empty if one of them cannot be solved by itself."""
    if any(case.after or case.fixed_in_place or case.is_hidden for case in key.cases):
        return {}
    names = [*(case.name for case in key.cases), *key.combinations]
    cases = {name: case for name in names if (case := key.load_case(name))}
    return cases if len(cases) == len(names) else {}


def _held(model: Model, by_case: dict[str, Trial]) -> list[str]:
    """As many of the key's cases as the model has of its own: the nearest, else its namesakes."""
    own = {name.casefold() for name in (*(case.name for case in model.cases), *model.combinations)}
    nearest = sorted(by_case, key=lambda name: (by_case[name].distance, name.casefold() not in own))
    return nearest[: loadings(model)]


def _joined(parts: Sequence[Trial]) -> Mark:
    marks, paths = [part.mark for part in parts], [part.deck.path for part in parts]
    together = f"{listed(paths[::-1])} hold different load cases, and were marked together"
    return marks[0]._replace(
        status=next((mark.status for mark in marks if mark.status != "graded"), "graded"),
        scores=_mean_scores(marks, [len(part.key.model.cases) for part in parts]),
        findings=sorted(_findings(parts), key=lambda finding: GRADED_ITEMS.index(finding.item)),
        notes=[*dict.fromkeys(note for mark in marks for note in mark.notes), together],
        review=[*dict.fromkeys(reason for mark in marks for reason in mark.review)],
    )


def _mean_scores(marks: Sequence[Mark], counts: Sequence[int]) -> dict[str, tuple[float, float]]:
    """Each file counts by its cases, so a slip that is in all of them is charged once."""
    scores = {}
    for item, (_, possible) in max((mark.scores for mark in marks), key=len).items():
        shares = [
            mark.scores[item][0] / mark.scores[item][1]
            for mark, count in zip(marks, counts, strict=True)
            if possible and item in mark.scores
            for _ in range(count)
        ]
        scores[item] = possible * sum(shares) / max(1, len(shares)), possible
    return scores


def _findings(parts: Sequence[Trial]) -> list[Finding]:
    """Each names its files. Only the first file's truss is drawn, so only its own are placed."""
    alike: dict[tuple[str, str], list[tuple[Trial, Finding]]] = {}
    for part in parts:
        for finding in part.mark.findings:
            text = finding.message.removeprefix(f"line {finding.line}: ")
            alike.setdefault((finding.item, text), []).append((part, finding))
    findings = []
    for (part, finding), *others in alike.values():
        start = f"in {part.deck.path}, "
        end = f"; likewise in {listed([own.deck.path for own, _ in others])}" if others else ""
        placed = finding if part is parts[0] else finding._replace(nodes=(), elements=())
        findings.append(
            placed._replace(message=start + finding.message + end, hint=start + finding.hint + end)
        )
    return findings
