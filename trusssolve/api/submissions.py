"""What `grade` is handed: paths of decks, folders and zips, or models from a program."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from trusssolve.api.inputs import Deck, as_model
from trusssolve.errors import DeckError, UsageError
from trusssolve.grading.intake.download import Collection, collect
from trusssolve.grading.intake.layout import LAYOUTS
from trusssolve.grading.intake.people import Student
from trusssolve.grading.intake.submission import Submission
from trusssolve.support.arguments import one_of


def listed_decks(submissions: Deck | Iterable[Deck]) -> list[Deck]:
    is_several = isinstance(submissions, Iterable) and not hasattr(submissions, "keys")
    return list(submissions) if is_several and not isinstance(submissions, str) else [submissions]  # type: ignore[arg-type, list-item]


def collected(
    decks: Sequence[Deck],
    ours: Sequence[object],
    student: str | None,
    layout: str | None,
    *,
    alone: bool,
) -> Collection:
    """`ours` are the key and the like, which may lie among the submissions."""
    paths = _paths_among(decks)
    for path in paths:
        if not path.exists():
            raise UsageError(f"there is no submission, folder or zip {path}")
    layout = None if layout is None else one_of("layout", layout, LAYOUTS)
    found = collect(paths, _paths_among(ours), layout, one_student=alone)
    submissions = found.submissions
    for number, deck in enumerate(decks, 1):
        if not isinstance(deck, str | os.PathLike):
            submissions.append(_in_memory(deck, number))
    if not alone:
        return found
    if len(submissions) > 1:
        raise UsageError("one student hands in one model")
    nothing = "no deck was handed in; a deck is a .yaml or .inp file"
    only = submissions[0] if submissions else Submission(Student(""), "", fault=nothing)
    if student or not only.student.name:
        only = only._replace(student=Student(student or Path(only.deck).stem))
    return found._replace(submissions=[only])


def _paths_among(items: Sequence[object]) -> list[Path]:
    return [Path(item) for item in items if isinstance(item, str | os.PathLike)]


def _in_memory(deck: Deck, number: int) -> Submission:
    """Its student is named by its file if it had one, else by its place in the list."""
    try:
        model = as_model(deck)
    except DeckError as error:
        return Submission(Student(str(number)), "", fault=str(error))
    name = model.source.name
    return Submission(Student(Path(name).stem or str(number)), name, model=model)
