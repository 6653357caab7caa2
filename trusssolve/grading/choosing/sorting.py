"""Sort a student's decks by the problem that each is an attempt at."""

from collections.abc import Callable, Mapping, Sequence

from trusssolve.grading.choosing.file_names import (
    are_different_problems,
    are_versions,
    is_named_for,
)
from trusssolve.grading.choosing.trial import Trial, Try
from trusssolve.grading.intake.submission import HandedDeck
from trusssolve.model import Model
from trusssolve.solution import Solution

_NAME_WORTH = 0.8  # of distance: a file's name outweighs one slip, but not a flawless fit elsewhere
_SIZE_SLACK = 2  # nodes and elements that a slip or two may add or leave out
_SAME_LINES = 0.7  # the share of their lines that two versions of a deck have in common


class Sorter:
    def __init__(
        self,
        decks: Sequence[HandedDeck],
        keys: Mapping[str, Solution],
        attempt: Try,
        model_of: Callable[[HandedDeck], Model | None],
    ) -> None:
        self.decks, self.keys, self.attempt, self._model_of = decks, keys, attempt, model_of

    def trial(self, deck: HandedDeck, problem: str) -> Trial:
        return self.attempt(deck, self.keys[problem])

    def problems(self) -> dict[HandedDeck, str | None]:
        """For each deck, the latest first; None for one that belongs to no problem."""
        fitting = {deck: self._fitted(deck) for deck in self.decks}
        homes = {deck: fitting[deck] or self._guessed(deck, fitting) for deck in self.decks}
        for problem in self.keys:
            if problem not in homes.values() and (deck := self._to_spare(problem, homes)):
                homes |= {
                    own: problem
                    for own in homes
                    if homes[own] == homes[deck] and are_versions(own.path, deck.path)
                }
        return homes

    def distance(self, deck: HandedDeck, problem: str) -> float:
        distance = self.trial(deck, problem).distance
        return distance - _NAME_WORTH * (is_named_for(deck.path, problem) + (distance == 0) * 1.1)

    def _fitted(self, deck: HandedDeck) -> str | None:
        """Keys of its size or name are tried first, as marking another truss is slow."""
        model = self._model_of(deck)
        gaps = {
            problem: _size_gap(model, key.model) if model else 0
            for problem, key in self.keys.items()
        }
        likely = [
            problem
            for problem, gap in gaps.items()
            if gap <= min(gaps.values()) + _SIZE_SLACK or is_named_for(deck.path, problem)
        ]
        for problems in (likely, self.keys):
            if fitting := [problem for problem in problems if self.trial(deck, problem).fits]:
                return min(fitting, key=lambda problem: self.distance(deck, problem))
        return None

    def _guessed(self, deck: HandedDeck, fitting: Mapping[HandedDeck, str | None]) -> str | None:
        """A deck that fits nothing may still be the latest attempt at a problem."""
        placed = {other: problem for other, problem in fitting.items() if problem}
        kin = [other for other in placed if not are_different_problems(deck.path, other.path)]
        guesses = [placed[other] for other in kin if are_versions(deck.path, other.path)]
        guesses += [
            problem
            for problem in self.keys
            if is_named_for(deck.path, problem)
            and all(other in kin for other in placed if placed[other] == problem)
        ]
        guesses += [placed[other] for other in kin if _share_lines(deck, other)]
        if len(self.keys) == 1:
            guesses += [placed[other] for other in kin if was_sent_after(deck, other)]
        return next(iter(guesses), None)

    def _to_spare(self, problem: str, homes: Mapping[HandedDeck, str | None]) -> HandedDeck | None:
        """For a problem with no deck: a poor attempt, or one taken for a similar problem's."""
        spare = [
            deck
            for deck, home in homes.items()
            if (
                self.trial(deck, problem).resembles
                if home is None
                else self._is_one_of_two(deck, home, homes) and self.trial(deck, problem).fits
            )
        ]
        return min(spare, key=lambda deck: self.distance(deck, problem), default=None)

    def _is_one_of_two(
        self, deck: HandedDeck, home: str, homes: Mapping[HandedDeck, str | None]
    ) -> bool:
        """Another that is no version of it was taken for the same problem, and fits it better."""
        trial = self.trial(deck, home)
        return (
            not trial.lacks_cases
            and not is_named_for(deck.path, home)
            and any(
                self.trial(other, home).distance < trial.distance
                for other in homes
                if homes[other] == home and not are_versions(deck.path, other.path)
            )
        )


def was_sent_after(deck: HandedDeck, other: HandedDeck) -> bool:
    return bool(deck.sent and other.sent and deck.sent > other.sent)


def _size_gap(model: Model, key: Model) -> int:
    return abs(len(model.nodes) - len(key.nodes)) + abs(len(model.elements) - len(key.elements))


def _share_lines(deck: HandedDeck, other: HandedDeck) -> bool:
    first, second = ({line.strip() for line in own.data.splitlines()} for own in (deck, other))
    return len(first & second) > _SAME_LINES * max(len(first), len(second))
