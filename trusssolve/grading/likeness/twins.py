"""Decks with the same model that also share what neither the problem nor a template explains.

Each trait is looked up in an index of who has it, so no two decks are ever compared.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from typing import NamedTuple

from trusssolve.grading.likeness.fingerprint import Fingerprint, Slip
from trusssolve.grading.likeness.givens import Givens
from trusssolve.solution import Solution
from trusssolve.support.wording import listed, quoted

FEW = 5  # students; what more have in common is a template, or a usual slip
_LARGE_CLASS = 100  # in which two may well make one odd slip, so it takes more to be named


class Twins(NamedTuple):
    others: list[int]
    shared: str  # in words


class _Clue(NamedTuple):
    holders: list[int]
    weight: int
    text: str


def twins(
    prints: Mapping[int, Fingerprint], key: Solution, key_of: Callable[[int], Solution]
) -> dict[int, Twins]:
    """By each student's place in the class. `key_of` gives the key with their own numbers."""
    sizes = Counter(own.model for own in prints.values())
    suspects = [at for at, own in prints.items() if sizes[own.model] > 1]
    if not suspects:
        return {}
    index, enough = _Index(prints, key), 2 + (len(prints) > _LARGE_CLASS)
    found = {}
    for at in suspects:
        clues = list(index.clues(at, key_of(at)))
        weights: Counter[int] = Counter()
        for clue in clues:
            weights.update(dict.fromkeys(clue.holders, clue.weight))
        if others := sorted(own for own in weights if own != at and weights[own] >= enough):
            texts = [clue.text for clue in clues if not set(others).isdisjoint(clue.holders)]
            found[at] = Twins(others, listed([*dict.fromkeys(texts)], most=3))
    return found


class _Index:
    def __init__(self, prints: Mapping[int, Fingerprint], key: Solution) -> None:
        self._prints, self._givens = prints, Givens(key.model)
        self._holders: dict[str | Slip, list[int]] = defaultdict(list)
        for at, own in prints.items():
            traits: list[str | Slip] = [*own.comments, *own.words, *own.slips]
            for trait in traits:
                self._holders[trait].append(at)
        self._sole_holders = cache(self._find_sole_holders)

    def clues(self, at: int, key: Solution) -> Iterator[_Clue]:
        own, givens = self._prints[at], self._givens
        for comment in own.comments:
            if (holders := self._sole_holders(comment)) and not givens.has_comment(comment):
                yield _Clue(holders, 3, f"the comment {quoted(comment)}")
        words = [word for word in own.words if self._sole_holders(word)]
        if len(words := [word for word in words if not givens.has_word(word)]) >= 3:
            holders = min(map(self._sole_holders, words), key=len)
            yield _Clue(holders, 3, f"the labels {listed(words[:3])}")
        for slip, line in own.slips.items():
            if 1 < len(holders := self._holders[slip]) <= FEW and not givens.has_line(line):
                holders = [other for other in holders if self._prints[other].model == own.model]
                yield from self._slip_clues(own, slip, holders, key)

    def _find_sole_holders(self, trait: str) -> list[int]:
        """Empty if a template may be its source: many have it, or their models differ."""
        holders = self._holders[trait]
        is_rare = 1 < len(holders) <= min(FEW, len(self._prints) // 3)
        return holders if is_rare and len({self._prints[at].model for at in holders}) == 1 else []

    def _slip_clues(
        self, own: Fingerprint, slip: Slip, holders: list[int], key: Solution
    ) -> Iterator[_Clue]:
        """A number from nowhere counts as a second slip; one of two digits, only in equal files."""
        text = f"the slip in {quoted(own.slips[slip])}"
        yield _Clue(holders, 1, text)
        if all(own.units) and own.units != tuple(key.model.units[:2]):
            return  # its numbers have been converted
        digits = max(
            _digits(number) * (not self._givens.has_number(number, key, is_answer=slip.is_answer))
            for number in slip.numbers
        )
        if digits > 2:
            yield _Clue(holders, 1, text)
        elif digits == 2:
            yield _Clue([at for at in holders if self._prints[at].text == own.text], 1, text)


def _digits(number: float) -> int:
    return len(f"{number:.9e}".partition("e")[0].replace(".", "").rstrip("0"))
