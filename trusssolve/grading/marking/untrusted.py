"""Take one untrusted hand-in to its marks, within limits of size and time."""

from collections.abc import Iterable, Sequence
from functools import partial

from trusssolve.grading.answer_key import AnswerKey, Variant
from trusssolve.grading.choosing import chosen
from trusssolve.grading.choosing.sorting import Sorter
from trusssolve.grading.choosing.trial import Trial
from trusssolve.grading.findings import Mark, with_sketch
from trusssolve.grading.intake.submission import HandedDeck, Submission
from trusssolve.grading.likeness.fingerprint import fingerprint
from trusssolve.grading.likeness.variants import other_variant, other_variant_of
from trusssolve.grading.marking.trials import Failure, Trials
from trusssolve.grading.marking.truss_or_answers import with_form_alone
from trusssolve.solution import Solution
from trusssolve.support.wording import listed

SECONDS = 5  # for each problem, and once more to choose among several decks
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
    """One mark for each key. That of a problem which no file fits has the status "missing"."""
    marks = _of_decks(keys, task)
    if task[1].answers:
        marks = [_with_form(key, task, mark) for key, mark in zip(keys, marks, strict=True)]
    return list(map(_with_unread_for_review, marks))


def _with_unread_for_review(mark: Mark) -> Mark:
    """A person may well be able to read what earned nothing here."""
    if mark.status == "invalid" and mark.findings and not mark.review:
        return mark._replace(review=[f"nothing could be marked: {mark.findings[0].hint}"])
    if any(finding.slip == "an answer cannot be read" for finding in mark.findings):
        return mark._replace(review=[*mark.review, "an answer cannot be read, and earns nothing"])
    return mark


def _with_form(key: AnswerKey, task: Task, mark: Mark) -> Mark:
    solution, forms = key.solved(task[0]), task[1].answers
    mark = with_form_alone(solution, mark, forms)
    if mark.fits or not mark.findings or not (form := forms.get(key.model.source.name)):
        return mark
    return mark._replace(fits=other_variant_of(form, solution, key))


def _of_decks(keys: Sequence[AnswerKey], task: Task) -> list[Mark]:
    variant, submission = task
    solutions = {key.name or "key": key.solved(variant) for key in keys}
    blank = partial(blank_mark, submission=submission)
    if submission.fault:
        failure = Failure("no usable deck", [submission.fault])
        return [failure.on(blank(solution)) for solution in solutions.values()]
    decks = submission.decks or [
        HandedDeck(submission.deck, submission.file, model=submission.model)
    ]
    trials = Trials(blank, SECONDS, SECONDS * (len(keys) + (len(decks) > 1)), submission.answers)
    try:
        choice, strays = chosen(
            Sorter(trials.standing_alone(decks), solutions, trials.attempt, trials.model_of)
        )
        marks = [
            _finished(choice[problem], key, trials)
            if problem in choice
            else _missing(blank(own), strays, choice.values())
            for key, (problem, own) in zip(keys, solutions.items(), strict=True)
        ]
    except Exception as error:  # whatever one hand-in does, the rest of the class must be marked
        return unmarked(keys, task, type(error).__name__)
    if trials.ran_out and len(decks) > 1:
        doubt = "not every deck could be looked at within the limit of time"
        return [mark._replace(review=[*mark.review, doubt]) for mark in marks]
    return marks


def unmarked(keys: Sequence[AnswerKey], task: Task, reason: str) -> list[Mark]:
    return [Failure.unforeseen(reason).on(blank_mark(key.solved(), task[1])) for key in keys]


def _finished(trial: Trial, key: AnswerKey, trials: Trials) -> Mark:
    mark = trial.mark._replace(fits=other_variant(trial, key, trials.attempt))
    if trial.model is None:
        return mark
    mark = mark._replace(fingerprint=fingerprint(trial.model, trial.deck.data, mark.findings))
    return with_sketch(mark, trial.model) if key.wants_sketches else mark


def _missing(blank: Mark, strays: Sequence[HandedDeck], others: Iterable[Trial]) -> Mark:
    names = listed([deck.path for deck in strays])
    doubts = [f"no deck fits this problem, and {names} went unmarked"] if strays else []
    doubts += [
        f"this problem earns 0, but {own.deck.path} may have answers to it too"
        for own in others
        if own.answers and own.mark.findings
    ]
    return blank._replace(status="missing", review=[*blank.review, *doubts])
