"""One student's mark as Gradescope's `results.json`."""

from collections.abc import Iterable, Iterator
from typing import Any

from trusssolve.grading.findings import Mark
from trusssolve.grading.output.feedback.text import (
    comment_lines,
    marked_for,
    score_changes,
    verdict,
)
from trusssolve.support.wording import printable


def gradescope_record(mark: Mark) -> dict[str, Any]:
    """Its own score overrules the sum of its tests, and so takes in a penalty or an override."""
    excused = ["You are excused from this homework."] * (mark.override == "excused")
    lines = [*excused, *score_changes(mark), *comment_lines(mark), *marked_for(mark), *mark.notes]
    problems = {f"{name}: ": part for name, part in mark.parts.items()} or {"": mark}
    tests = [test for prefix, part in problems.items() for test in _tests(prefix, part)]
    return {"score": mark.score, **_output(lines), "tests": tests}


def _tests(prefix: str, mark: Mark) -> Iterator[dict[str, Any]]:
    """One for each item, and one for the deck if anything is said of no item that has points."""
    scores = dict(mark.scores) or {"deck": (mark.earned, mark.max_score)}
    messages: dict[str, list[str]] = {item: [] for item in scores}
    for finding in mark.findings:
        item = finding.item if finding.item in scores else "deck"
        messages.setdefault(item, []).append(finding.message)
    if mark.status == "missing" and not mark.findings:
        messages["deck"] = [verdict(mark)]
    for item, said in messages.items():
        earned, possible = scores.get(item, (0.0, 0.0))
        yield {
            "name": printable(prefix) + item.capitalize(),
            "score": round(earned, 2),
            "max_score": round(possible, 2),
            "status": "failed" if said else "passed",
            **_output(said),
            "visibility": "visible",
        }


def _output(lines: Iterable[str]) -> dict[str, str]:
    """Marked as text, or Gradescope would show it as HTML."""
    return {"output": "\n".join(map(printable, lines)), "output_format": "text"}
