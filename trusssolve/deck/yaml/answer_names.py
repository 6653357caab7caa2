"""Which result a name asks for: `BA`, `F_AB`, `Ay`, `uy at B`, `Force in member 5`."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from trusssolve.deck.yaml.forms.vocabulary import table
from trusssolve.model import AXES
from trusssolve.support.member_names import MembersByJoints

AT_NODES = ("displacement", "reaction")
_QUANTITIES = table(
    force="forces",
    stress="stresses sigma σ",
    reaction="reactions",
    displacement="displacements deflection deflections movement",
)
_SYMBOLS = {"force": "FNTPSf", "stress": "σς", "reaction": "Rr", "displacement": "uUdδΔ"}
_PARTS = ("member", "bar", "element", "rod", "node", "joint", "support", "point")
_FILLERS = ("in", "at", "of", "the", "axial", "component", "direction", *_PARTS)
_LONGEST = 300  # characters


class Asked(NamedTuple):
    quantity: str
    label: str
    axis: int | None = None  # None for a node, if the name leaves that to the value


class AnswerNames:
    def __init__(
        self, nodes: list[str], elements: list[str], ends: list[list[int]], dimension: int
    ) -> None:
        self._nodes, self._elements = set(nodes), elements
        self._is_element = set(elements).__contains__
        self._by_joints = MembersByJoints(nodes, ends)
        self._axes = {axis: at for at, axis in enumerate(AXES[:dimension])}
        self._ways = self._axes | ({"horizontal": 0, "vertical": 1} if dimension == 2 else {})

    def asked(self, name: str, quantity: str = "") -> Asked | None:
        """None unless it has one meaning. `quantity` is known where a heading gives it."""
        words = re.findall(r"[^\W_]+(?:[-–_][^\W_]+)*", name[:_LONGEST])
        said = {_QUANTITIES.get(word.casefold(), "") for word in words} | {quantity}
        said -= {"", "force"} if "reaction" in said else {""}
        if len(said) > 1:
            return None
        quantities = list(said or _SYMBOLS)
        axes = {self._way(word) for word in words} - {None}
        for spelling in self._spellings(words, is_sentence=bool(said) and not quantity):
            found = {
                one if one.axis is not None or not axes else one._replace(axis=min(axes))  # type: ignore[type-var]
                for kind in quantities
                for one in self._meanings(spelling, kind, is_said=bool(said))
            }
            if found:
                return found.pop() if len(found) == 1 and len(axes) < 2 else None
        return None

    def _way(self, word: str) -> int | None:
        is_label = word in self._nodes or self._is_element(word)
        return None if is_label else self._ways.get(word.casefold().partition("-")[0])

    def _spellings(self, words: list[str], *, is_sentence: bool) -> Iterator[str]:
        """What is left when the plain words go; then a sentence's likeliest words."""
        rest = [
            word
            for word in words
            if word.casefold() not in (*_FILLERS, *_QUANTITIES) and self._way(word) is None
        ]
        yield "_".join(rest)
        if is_sentence:
            for leads in (_PARTS, _FILLERS):
                after = [words[at + 1] for at, it in enumerate(words[:-1]) if it.lower() in leads]
                yield from (word for word in after if word in rest)

    def _meanings(self, text: str, quantity: str, *, is_said: bool) -> Iterator[Asked]:
        """Without a symbol, `AB` is a force and `Ay` a reaction."""
        is_usual = is_said or quantity in ("force", "reaction")
        bare = list(self._places(text, quantity)) if is_usual else []
        yield from bare
        symbol = re.match(rf"(?:{'sigma|' * (quantity == 'stress')}[{_SYMBOLS[quantity]}])_?", text)
        if symbol and not bare:
            yield from self._places(text[symbol.end() :], quantity)

    def _places(self, text: str, quantity: str) -> Iterator[Asked]:
        if quantity not in AT_NODES:
            if self._is_element(text):
                yield Asked(quantity, text)
            else:
                joined = self._by_joints.named(text) or self._by_joints.named(text.upper())
                yield from (Asked(quantity, self._elements[at]) for at in joined)
        elif text in self._nodes:
            yield Asked(quantity, text)
        else:
            for axis, node in (
                (text[-1:], text[:-1].rstrip("_")),
                (text[:1], text[1:].lstrip("_")),
            ):
                if axis.lower() in self._axes and node in self._nodes:
                    yield Asked(quantity, node, self._axes[axis.lower()])
