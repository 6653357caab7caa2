"""What a support holds, said by a word, by axes, by flags or by numbered freedoms."""

import re
from typing import NamedTuple

from trusssolve.deck.yaml.forms.reading import Reading
from trusssolve.deck.yaml.forms.values import cells, entries, map_of, text_of, texts_of
from trusssolve.deck.yaml.forms.vocabulary import DEGREES, HELD, SUPPORT, SUPPORTS, SURFACES, fold
from trusssolve.deck.yaml.tree import Entry, Scalar, Value

_PLANE_AXES = {"horizontal": "x", "vertical": "y", "horizontally": "x", "vertically": "y"}
_AXIS = r"(?:fix(?:ed)?|restrain(?:ed)?|along|[udt])?([xyz]{1,3})(?:fixed|only|axis|direction)?"
_ON_SURFACE = r"roller[ _](?:on|against)[ _](?:an? |the )?(.+)|(wall|floor|ground)[ _]roller"
_SLOPE = rf"([-+]?\d+\.?\d*) ?{DEGREES} (?:slope|incline|plane|surface)"


class Numerals(NamedTuple):
    """What the numbers in a block's lists stand for, as all of them together show."""

    has_ones: bool  # which shows that a 0 means free
    first: int | None  # the number of x, if they count freedoms and are not flags


def numerals_of(supports: list[Entry], dimension: int) -> Numerals:
    stated = [
        texts_of(item)
        for _, value in supports
        for key, item in entries(value)
        if SUPPORT.get(fold(key.text)) == "hold"
    ]
    lists = [row for row in stated if set(row) <= set("0123")]
    used = {number for row in lists for number in row}
    bare = {cell.text for _, value in supports for cell in cells(value)}
    are_flags = used <= {"0", "1"} and all(len(row) >= dimension for row in lists)
    firsts = [at for at in (0, 1) if used <= {str(at + axis) for axis in range(dimension)}]
    is_counted = not are_flags and len(firsts) == 1 and all(len({*it}) == len(it) for it in lists)
    return Numerals("1" in used | bare, firsts[0] if is_counted else None)


def is_yes(flag: str) -> bool:
    return flag == "1" or HELD.get(flag) == "yes"


def reaction_axes(node: str, words: list[str]) -> list[str]:
    """The axes of `[Rx, Ry]` or `[Ax, Ay]`; none unless every word names a reaction."""
    name = re.escape(fold(node))
    found = [re.fullmatch(f"(?:r|r?{name})([xyz])", fold(word)) for word in words]
    return [it[1] for it in found if it] if all(found) else []


class Holds:
    """Reads the values of one node's support."""

    def __init__(self, reading: Reading, node: Scalar, value: Value, numerals: Numerals) -> None:
        self.reading, self.node, self.value, self.numerals = reading, node, value, numerals
        self.what = f"the support at node {node.text}"

    def _axes(self, axes: str) -> Scalar:
        return Scalar(axes or "free", self.value.line)

    def _unclear(self, meanings: dict[str, str]) -> Scalar:
        ways = {meaning: f"{self.node.text}: {way}" for meaning, way in meanings.items()}
        self.reading.unclear(self.what, self.value, ways)
        return self._axes("pin")

    def _held(self, value: Value) -> Value:
        word = fold(text_of(value))
        if word in ("true", "yes", "all", "false", "no"):
            return self._axes("free" if word in ("false", "no") else "pin")
        if word in SUPPORTS:
            return self._axes(SUPPORTS[word])
        if standing := self._on_surface(text_of(value)):
            return standing
        if "roller" in word and (axis := self._axis(word.replace("roller", ""))):
            return self._roller_in(axis)
        words = [cell.text.casefold() for cell in cells(value)] or [word]
        if len(words) == self.reading.dimension and set(words) <= {*HELD, "0", "1"}:
            return self._flags(words)
        axes = reaction_axes(self.node.text, words) or [self._axis(fold(word)) for word in words]
        return self._axes("".join(axes)) if all(axes) else value

    def _on_surface(self, text: str) -> Value | None:
        """`roller on a wall` and `roller on a 30 deg slope`."""
        found = re.fullmatch(_ON_SURFACE, text[:100], re.I)
        if not found or self.reading.dimension != 2:
            return None
        surface = found[1] or found[2]
        if slope := re.fullmatch(_SLOPE, surface, re.I):
            self._note_slope()
            return map_of({"roller": Scalar(slope[1], self.value.line)}, self.value.line)
        axis = SURFACES.get(fold(surface)) if len(surface) > 1 else None
        return self._axes(axis) if axis else None

    def _note_slope(self) -> None:
        message = "a roller's angle is read as the slope of its surface, anticlockwise from +x"
        self.reading.problems.warn_once(message, self.value.line)

    def _axis(self, word: str) -> str:
        found = re.fullmatch(_AXIS, word)
        return found[1] if found else _PLANE_AXES.get(word, "") * (self.reading.dimension == 2)

    def _others(self, axes: str) -> str:
        return "".join(axis for axis in self.reading.axes if axis not in axes)

    def _roller_in(self, axis: str) -> Scalar:
        if held := self.reading.needed_holds.get(self.node.text):
            message = (
                f"the roller at node {self.node.text} is read as holding {held}, since the other "
                "way it would let the truss turn about its pin"
            )
            self.reading.problems.warn(message, self.value.line)
            return self._axes(held)
        rolls = f"[{', '.join(self._others(axis))}]"
        return self._unclear(
            {f"if the roller moves along {axis}": rolls, f"if it holds {axis}": f"[{axis}]"}
        )

    def _flags(self, words: list[str]) -> Scalar:
        pairs = list(zip(self.reading.axes, words, strict=True))
        if "0" in words and not self.numerals.has_ones:
            zeros = ", ".join(axis for axis, word in pairs if HELD.get(word) != "no")
            return self._unclear({"if 0 is how far it moves": f"[{zeros}]", "if 0 is free": "free"})
        if "1" in words:
            message = "in a support's list, 1 is read as held and 0 as free"
            self.reading.problems.warn_once(message, self.value.line)
        return self._axes("".join(axis for axis, word in pairs if is_yes(word)))

    def _counted(self, value: Value) -> Scalar | None:
        """`dofs: [1, 2]`."""
        numbers, first = texts_of(value), self.numerals.first
        if first is None or not set(numbers) <= set("0123"):
            return None
        message = f"in supports, freedom {first} is read as x and {first + 1} as y"
        self.reading.problems.warn_once(message, value.line)
        return self._axes("".join("xyz"[int(number) - first] for number in numbers))
