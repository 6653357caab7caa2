"""Draw a student's numbers from who they are, and from nothing else about the class."""

import hashlib
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from trusssolve.analyses.checks.answers import described, expected_for
from trusssolve.errors import DeckError, TrussError
from trusssolve.grading.answer_key import AnswerKey, Variant
from trusssolve.grading.assignment.questions import questions
from trusssolve.solution import Solution

MOST_DRAWS = 100  # for one student
_MOST_WARNED = 12  # so many draws with a warning show that it does not come of their values


class Drawn(NamedTuple):
    variant: Variant
    passed_over: tuple[tuple[Variant, str], ...] = ()  # earlier draws, each with what was wrong
    warnings: tuple[str, ...] = ()  # those that the key itself does not have


class NoVariant(Exception):
    """No draw can be solved. This is the first, and its error."""

    def __init__(self, variant: Variant, error: TrussError) -> None:
        self.variant, self.error = variant, error


def pick(values: Sequence[str], *words: str) -> str:
    """A hash, as no generator of random numbers promises the same stream in every version.

    Instructors draw again in the middle of a term, so this must never change.
    """
    text = "\n".join([*words, values[0], values[-1]])
    digest = hashlib.sha256(text.encode("utf-8", "backslashreplace")).digest()
    return values[int.from_bytes(digest, "big") % len(values)]


def plain_identity(text: str) -> str:
    """The same however it is typed, and after a spreadsheet has dropped an id's leading zeros."""
    text = " ".join(unicodedata.normalize("NFKC", text).casefold().split())
    return text.lstrip("0") or "0" if text.isdigit() else text


def draw(key: AnswerKey, identity: str, seed: str, given: Mapping[str, str]) -> Drawn:
    """The first draw that solves as cleanly as the key does; else the first that solves."""
    passed_over: list[tuple[Variant, str]] = []
    warned: list[Drawn] = []
    failure: NoVariant | None = None
    for variant in _draws(key, identity, seed, given):
        try:
            warnings = _new_warnings(key, answerable(key.solved(variant)))
        except TrussError as error:
            failure = failure or NoVariant(variant, error)
            passed_over.append((variant, str(error)))
            continue
        drawn = Drawn(variant, tuple(passed_over), warnings)
        if not warnings:
            return drawn
        warned.append(drawn)
        passed_over.append((variant, warnings[0]))
        if len(warned) == _MOST_WARNED:
            break
    if warned:
        return warned[0]
    assert failure is not None
    raise failure


def answerable(solution: Solution) -> Solution:
    """Refuse a key that asks what its own data cannot tell."""
    model = solution.model
    for case, asked in questions(model).items():
        for answer in asked:
            if expected_for(answer, solution.case(case)) is None:
                message = (
                    f"the key asks for {described(answer)}, which its data do not give; add the "
                    "E, A or elements that it lacks, or do not ask"
                )
                raise DeckError(model.source.problem(message, answer.line))
    return solution


def _draws(key: AnswerKey, identity: str, seed: str, given: Mapping[str, str]) -> Iterator[Variant]:
    """Each parameter is drawn by itself, so that varying one more leaves the others alone."""
    vary, tried = key.model.grading.vary, set()
    for attempt in range(MOST_DRAWS):
        values = {
            name: pick(own, seed, plain_identity(identity), name, str(attempt))
            for name, own in vary.items()
        }
        if (variant := tuple({**values, **given}.items())) not in tried:
            tried.add(variant)
            yield variant


def _new_warnings(key: AnswerKey, solution: Solution) -> tuple[str, ...]:
    """A warning quotes numbers, so the key's own are known by their words."""
    known = set(map(_words, key.solved().warnings))
    return tuple(text for text in solution.warnings if _words(text) not in known)


def _words(warning: str) -> tuple[str, ...]:
    return tuple(word for word in warning.split() if word.isalpha())[:6]
