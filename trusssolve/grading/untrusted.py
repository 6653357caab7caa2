"""Take one untrusted submission to its mark, within limits of size and time."""

import posixpath
from collections.abc import Mapping, Sequence
from functools import partial

from trusssolve.deck import read_bytes
from trusssolve.deck.options import ReadOptions
from trusssolve.errors import DeckError, Problem
from trusssolve.grading.answer_key import MOST_NODES, AnswerKey, Variant
from trusssolve.grading.findings import Finding, Mark, with_sketch
from trusssolve.grading.intake.submission import Submission
from trusssolve.grading.scoring import mark_model
from trusssolve.model import Model
from trusssolve.solution import Solution
from trusssolve.support.deadline import OutOfTime, time_limit

SECONDS = 5
MOST_ROWS = 100_000  # cases times nodes and elements
Task = tuple[Variant, Submission]


def blank_mark(key: Solution, submission: Submission, status: str = "invalid") -> Mark:
    name, identifier, kind = submission.student
    return Mark(
        name,
        submission.file,
        status,
        key.model.grading.points,
        notes=submission.notes,
        identifier=identifier,
        late=submission.late,
        kind=kind,
        days_late=submission.days_late,
        review=submission.review,
    )


def mark_submission(keys: Sequence[AnswerKey], task: Task) -> list[Mark]:
    """One mark for each key."""
    return [_mark(key, task) for key in keys]


def _mark(key: AnswerKey, task: Task) -> Mark:
    solution, submission = key.solved(task[0]), task[1]
    blank = blank_mark(solution, submission)
    if submission.fault:
        return _unusable(blank, "no usable deck", [submission.fault])
    try:
        with time_limit(SECONDS):
            model = submission.model or _read(submission)
            if len(model.nodes) <= MOST_NODES:
                mark = mark_model(solution, model, blank)
                return with_sketch(mark, model) if key.wants_sketches else mark
        excess = f"has more than the limit of {MOST_NODES:,} nodes for grading"
    except DeckError as error:
        return _unusable(blank, "the deck cannot be read", list(map(str, error.problems[:10])))
    except OutOfTime:
        excess = f"is beyond the limit of {SECONDS} s for a submission"
    except MemoryError:
        excess = "is too large for memory"
    except Exception as error:  # whatever one deck does, the rest of the class must be marked
        return unmarked([key], task, type(error).__name__)[0]
    return _unusable(blank, "too large", [f"the deck {excess}"])


def unmarked(keys: Sequence[AnswerKey], task: Task, reason: str) -> list[Mark]:
    message = f"the deck could not be marked ({reason}); mark it by hand"
    blanks = [blank_mark(key.solved(), task[1]) for key in keys]
    return [_unusable(blank, "could not be marked", [message]) for blank in blanks]


def _read(submission: Submission) -> Model:
    include = partial(_own_file, submission.files)
    options = ReadOptions(include=include, is_submission=True, most_rows=MOST_ROWS)
    return read_bytes(submission.files[submission.deck], submission.deck, options)


def _unusable(blank: Mark, slip: str, messages: list[str]) -> Mark:
    return blank._replace(
        findings=[Finding("geometry", slip, message, message) for message in messages]
    )


def _own_file(files: Mapping[str, bytes], includer: str, path: str) -> tuple[str, bytes]:
    """An include or a table finds only what the same student handed in; the disk is never asked."""
    by_folded = {name.lower(): name for name in files}
    for place in (posixpath.join(posixpath.dirname(includer), path), path):
        if name := by_folded.get(posixpath.normpath(place).lower()):
            return name, files[name]
    raise DeckError(Problem("it is not among the files that this student handed in"))
