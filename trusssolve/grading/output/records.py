"""The marks of a class, for a spreadsheet or a program."""

from collections.abc import Sequence
from math import nan
from typing import Any

from trusssolve.grading.findings import Mark, points_text, set_by_hand
from trusssolve.model import GRADED_ITEMS
from trusssolve.typeset.json import SCHEMA
from trusssolve.typeset.parameters import parameter_columns, parameter_keys

_HEADER = (
    *("student", "id", "file", "status", "late", "score", "max_score"),
    *(*GRADED_ITEMS, "findings", "notes"),
)
_ADDED = ("review", "earned", "late_penalty", "override", "comment")


def gradebook_rows(marks: Sequence[Mark]) -> list[Sequence[str | float]]:
    parameters = [parameter_columns(mark.settings, (*_HEADER, *_ADDED)) for mark in marks]
    names = list(dict.fromkeys(name for own in parameters for name in own))
    problems = _problem_columns(marks)
    rows = [
        [
            *_row(mark),
            *(own.get(name, nan) for name in names),
            *_added(mark),
            *(points_text(mark.parts[name].earned) if mark.parts else "" for name in problems),
        ]
        for mark, own in zip(marks, parameters, strict=True)
    ]
    return [[*_HEADER, *names, *_ADDED, *problems.values()], *rows]


def numeric_columns(marks: Sequence[Mark]) -> list[str]:
    fixed = ("score", "max_score", *GRADED_ITEMS, "earned", "late_penalty")
    return [*fixed, *_problem_columns(marks).values()]


def _problem_columns(marks: Sequence[Mark]) -> dict[str, str]:
    return {name: f"score:{name}" for mark in marks for name in mark.parts}


def _row(mark: Mark) -> list[str]:
    return [
        mark.student,
        mark.identifier,
        mark.file,
        mark.status,
        "yes" if mark.late else "no",
        "" if mark.override == "excused" else points_text(mark.score),
        points_text(mark.max_score),
        *(
            points_text(mark.scores[item][0]) if item in mark.scores else ""
            for item in GRADED_ITEMS
        ),
        "; ".join(finding.message for finding in mark.findings),
        "; ".join(mark.notes),
    ]


def _added(mark: Mark) -> list[str]:
    return [
        "; ".join(mark.review),
        points_text(mark.earned),
        points_text(mark.penalty),
        set_by_hand(mark),
        mark.comment,
    ]


def class_record(
    marks: Sequence[Mark], ignored: Sequence[str], layout: str, changes: Sequence[str]
) -> dict[str, Any]:
    return {
        "schema": SCHEMA,
        "submissions": [_submission(mark) for mark in marks if mark.status != "missing"],
        "missing": [mark.student for mark in marks if mark.status == "missing"],
        "ignored": list(ignored),
        "layout": layout or None,
        "changes": list(changes),
    }


def _submission(mark: Mark) -> dict[str, Any]:
    problems = [
        {"name": name, "file": part.file, "status": part.status, **_work(part)}
        for name, part in mark.parts.items()
    ]
    return {
        "student": mark.student,
        "id": mark.identifier or None,
        "file": mark.file,
        "status": mark.status,
        "late": mark.late,
        **_work(mark),
        **parameter_keys(mark.settings),
        "review": list(mark.review),
        "earned": mark.earned,
        "late_penalty": mark.penalty,
        "adjustment": mark.adjustment,
        "override": mark.override,
        "comment": mark.comment or None,
        **({"problems": problems} if problems else {}),
    }


def _work(mark: Mark) -> dict[str, Any]:
    return {
        "score": None if mark.override == "excused" else mark.score,
        "max_score": mark.max_score,
        "items": {
            item: {"score": round(earned, 2), "max_score": round(possible, 2)}
            for item, (earned, possible) in mark.scores.items()
        },
        "findings": [
            {"item": finding.item, "message": finding.message, "line": finding.line or None}
            for finding in mark.findings
        ],
        "notes": list(mark.notes),
    }
