"""Read a student's decks and mark them against keys, each once, within limits of size and time."""

import posixpath
import time
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple, TypeVar

from trusssolve.deck.options import ReadOptions
from trusssolve.errors import DeckError, Problem
from trusssolve.grading.answer_key import MOST_NODES
from trusssolve.grading.choosing.file_names import are_different_problems
from trusssolve.grading.choosing.trial import Trial
from trusssolve.grading.findings import Finding, Mark
from trusssolve.grading.intake.file_kinds import looks_like_deck
from trusssolve.grading.intake.submission import HandedDeck
from trusssolve.grading.marking.truss_or_answers import mark_read
from trusssolve.grading.reading import Read, in_fitting_units, read_leniently, with_answers_beside
from trusssolve.model import Model
from trusssolve.solution import Solution
from trusssolve.support.deadline import OutOfTime, time_limit

MOST_ROWS = 100_000  # cases times nodes and elements
T = TypeVar("T")


class Failure(NamedTuple):
    slip: str
    messages: list[str]

    @classmethod
    def unforeseen(cls, reason: str) -> "Failure":
        message = f"the deck could not be marked ({reason}); mark it by hand"
        return cls("could not be marked", [message])

    def on(self, blank: Mark) -> Mark:
        findings = [Finding("geometry", self.slip, text, text) for text in self.messages]
        return blank._replace(findings=findings)


class Trials:
    """No one step may take over `seconds`, nor all of them together over `total`."""

    def __init__(
        self,
        blank: Callable[[Solution], Mark],
        seconds: float,
        total: float,
        forms: Mapping[str, Any] | None = None,
    ) -> None:
        """`forms` are the student's answers from a form, by the name of the key's file."""
        self._forms = forms or {}
        self._blank, self._seconds, self._total = blank, seconds, total
        self._end = time.monotonic() + total
        self._read: dict[HandedDeck, Read | Failure] = {}
        self._trials: dict[tuple[HandedDeck, int], Trial] = {}
        self.ran_out = False

    def model_of(self, deck: HandedDeck) -> Model | None:
        read = self._reading(deck)
        return None if isinstance(read, Failure) else read.model

    def standing_alone(self, decks: Sequence[HandedDeck]) -> list[HandedDeck]:
        """Without the files of answers that another deck has taken as its own."""
        if len(decks) == 1 or all(looks_like_deck(deck.data) for deck in decks):
            return list(decks)  # unread, so that slow ones cannot use up the latest one's time
        reads = [self._reading(deck) for deck in decks]
        taken = {read.answers_file for read in reads if isinstance(read, Read)}
        return [deck for deck in decks if deck.path not in taken]

    def attempt(self, deck: HandedDeck, key: Solution) -> Trial:
        if (deck, id(key)) not in self._trials:  # a trial keeps its key, and so its id, alive
            self._trials[deck, id(key)] = self._marked(deck, key)
        return self._trials[deck, id(key)]

    def within_limits(self, step: Callable[[], T]) -> T | Failure:
        left = self._end - time.monotonic()
        try:
            if left <= 0:
                raise OutOfTime
            with time_limit(min(self._seconds, left)):
                return step()
        except DeckError as error:
            return Failure("the deck cannot be read", list(map(str, error.problems[:10])))
        except OutOfTime:
            self.ran_out = True
            limit = self._seconds if left > self._seconds else self._total
            return _too_large(f"is beyond the limit of {limit} s for a submission")
        except MemoryError:
            return _too_large("is too large for memory")
        except Exception as error:  # whatever one deck does, the rest of the class must be marked
            return Failure.unforeseen(type(error).__name__)

    def _reading(self, deck: HandedDeck) -> Read | Failure:
        if deck not in self._read:
            self._read[deck] = self.within_limits(partial(_read, deck))
        return self._read[deck]

    def _marked(self, deck: HandedDeck, key: Solution) -> Trial:
        read, blank = self._reading(deck), self._blank(key)._replace(file=deck.shown)
        if isinstance(read, Read) and read.open_units:
            read = self.within_limits(partial(in_fitting_units, read, key))
        if isinstance(read, Failure):
            return Trial(deck, key, read.on(blank))
        form = self._forms.get(key.model.source.name)
        mark = self.within_limits(partial(mark_read, key, read, blank, form))
        if isinstance(mark, Failure):
            return Trial(deck, key, mark.on(blank))
        return Trial(deck, key, mark, read.model, read.answers)


def _read(deck: HandedDeck) -> Read | Failure:
    if deck.fault:
        return Failure("no usable deck", [deck.fault])
    include = partial(_own_file, deck.files or {})
    options = ReadOptions(include=include, is_submission=True, most_rows=MOST_ROWS)
    read = Read(deck.model) if deck.model else read_leniently(deck.data, deck.path, options)
    if read.model and len(read.model.nodes) > MOST_NODES:
        return _too_large(f"has more than the limit of {MOST_NODES:,} nodes for grading")
    beside = (deck.files or {}).items()
    return with_answers_beside(
        read, {path: data for path, data in beside if not are_different_problems(path, deck.path)}
    )


def _too_large(excess: str) -> Failure:
    return Failure("too large", [f"the deck {excess}"])


def _own_file(files: Mapping[str, bytes], includer: str, path: str) -> tuple[str, bytes]:
    """An include or a table finds only what the same student handed in; the disk is never asked."""
    by_folded = {name.lower(): name for name in files}
    for place in (posixpath.join(posixpath.dirname(includer), path), path):
        if name := by_folded.get(posixpath.normpath(place).lower()):
            return name, files[name]
    raise DeckError(Problem("it is not among the files that this student handed in"))
