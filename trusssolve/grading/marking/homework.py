"""Mark a class on each problem of a homework, and give each student the sum."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from functools import partial

from trusssolve.grading.answer_key import AnswerKey
from trusssolve.grading.findings import Finding, Mark, without_key_values
from trusssolve.grading.likeness import with_likeness
from trusssolve.grading.marking.untrusted import Task, mark_submission, unmarked
from trusssolve.model import GRADED_ITEMS
from trusssolve.support.cores import job_count
from trusssolve.support.parallel import Progress, in_order
from trusssolve.typeset.parameters import parameters_set

_BEST_FIRST = ("graded", "unstable", "invalid")


def marked(
    keys: Sequence[AnswerKey],
    tasks: Sequence[Task],
    jobs: int | None,
    progress: Progress | None,
    *,
    hide_key: bool,
) -> list[Mark]:
    """Each submission's mark, summed over the problems."""
    mark, lost = partial(mark_submission, keys), partial(unmarked, keys)
    with closing(
        in_order(mark, tasks, job_count(jobs, [0] * len(tasks) * len(keys)), lost)
    ) as work:
        by_student = list(progress(work, total=len(tasks)) if progress else work)
    variants = [variant for variant, _ in tasks]
    by_problem = []
    for at, key in enumerate(keys):
        marks = with_likeness([own[at] for own in by_student], key, variants)
        by_problem.append(
            [
                without_key_values(own)
                if hide_key
                else own._replace(settings=parameters_set(key.solved(variant).model))
                for own, variant in zip(marks, variants, strict=True)
            ]
        )
    names = [key.name for key in keys]
    return [summed(dict(zip(names, own, strict=True))) for own in zip(*by_problem, strict=True)]


def summed(parts: Mapping[str, Mark]) -> Mark:
    """One student's marks, by problem, as one. It has the status of the best of them."""
    first, *others = marks = list(parts.values())
    if not others:
        return first
    statuses = {mark.status for mark in marks}
    return first._replace(
        file="; ".join(dict.fromkeys(mark.file for mark in marks if mark.status != "missing")),
        status=next((status for status in _BEST_FIRST if status in statuses), "invalid"),
        max_score=sum(mark.max_score for mark in marks),
        scores={
            item: (sum(earned for earned, _ in own), sum(possible for _, possible in own))
            for item in GRADED_ITEMS
            if (own := [mark.scores[item] for mark in marks if item in mark.scores])
        },
        findings=[found for name, mark in parts.items() for found in _findings_in(name, mark)],
        notes=_by_problem({name: list(mark.notes) for name, mark in parts.items()}),
        review=_by_problem({name: list(mark.review) for name, mark in parts.items()}),
        late=any(mark.late for mark in marks),
        settings={name: value for mark in marks for name, value in mark.settings.items()},
        parts=parts,
    )


def _findings_in(problem: str, mark: Mark) -> Iterator[Finding]:
    if mark.status == "missing" and not mark.findings:
        text = f"{problem}: no deck was handed in for this problem"
        yield Finding("geometry", "a problem is left out", text, text)
    for finding in mark.findings:
        yield finding._replace(
            message=f"{problem}: {finding.message}", hint=f"{problem}: {finding.hint}"
        )


def _by_problem(remarks: Mapping[str, list[str]]) -> list[str]:
    """What is said of every problem is said once, and the rest under its problem's name."""
    return list(
        dict.fromkeys(
            text if all(text in own for own in remarks.values()) else f"{problem}: {text}"
            for problem, texts in remarks.items()
            for text in texts
        )
    )
