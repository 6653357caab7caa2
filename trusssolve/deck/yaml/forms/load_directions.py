"""Which way a load acts, said by a word, an axis, an angle or a numbered freedom."""

import re

from trusssolve.deck.yaml.forms.reading import Reading, Record
from trusssolve.deck.yaml.forms.values import as_list, map_of, shown, text_of
from trusssolve.deck.yaml.forms.vocabulary import DEGREES, DIRECTIONS, fold
from trusssolve.deck.yaml.tree import Map, Scalar, Value

_TOWARD = re.compile(
    r"(.+?) +\(?((?:to the )?[a-z]{2,10}|[→←↑↓]|in [-+]?[xyz]|(?<=[a-z] )[-+][xyz])\)?", re.I
)
_AT_ANGLE = re.compile(rf"(.+?) *(?: at |@|∠) *([-+]?[\d.]+) *{DEGREES}")


class Directions:
    """Reads the loads at one place. `key` starts each line that a message shows how to write."""

    def __init__(self, reading: Reading, key: str, what: str) -> None:
        self.reading, self.key, self.what = reading, key, what

    def phrase(self, value: Value) -> Value | None:
        """`10 kN down` and `10 kN at 30 deg`."""
        text, line = text_of(value), value.line
        if len(text) > 200:
            return None
        if found := _AT_ANGLE.fullmatch(text):
            return _at_angle(Scalar(found[1], line), Scalar(found[2], line), line)
        found = _TOWARD.fullmatch(text)
        if found and found[2].lstrip("+-") not in self.reading.parameters:
            return self.along(value, Scalar(found[1], line), found[2].removeprefix("in "))
        return None

    def along(self, typed: Value, size: Value, way: str) -> Value | None:
        """A load of some size along an axis or in a direction that a word names; else None."""
        named = re.fullmatch(r"([-+]?)f?([xyz])", way.casefold())
        direction = f"{named[1] or '+'}{named[2]}" if named else DIRECTIONS.get(fold(way))
        if not direction or not isinstance(size, Scalar):
            return None
        sign, axis = direction[0], direction[1:]
        text = size.text if sign == "+" else _negated(size.text)
        if axis == "up" and self.reading.dimension == 3:
            self._unclear(typed, {f"if {up} is up": _component(up, text) for up in "zy"})
        axis = axis.replace("up", "y")
        if sign == "-" and size.text[:1] in ("-", "−"):
            meanings = {
                f"if it acts in -{axis}": _component(axis, size.text),
                "if the signs cancel": _component(axis, size.text[1:]),
            }
            self._unclear(typed, meanings)
        return map_of({f"f{axis}": Scalar(text, size.line)}, typed.line)

    def stated(self, typed: Map, record: Record) -> Value:
        """A record of a `magnitude` and a `direction`."""
        size, direction = record["magnitude"], as_list(record["direction"])
        way, is_plane = text_of(direction), self.reading.dimension == 2
        if re.fullmatch(rf"[-+]?[\d.]+ *{DEGREES}", way):
            return _at_angle(size, direction, typed.line)
        if way in ("0", "1", "2", "3"):
            way = self._freedom(typed, size, int(way))
        elif is_plane and re.fullmatch(r"[-+]?[1-9]\d{1,2}(?:\.\d*)?", way):
            message = "a direction is read in degrees anticlockwise from +x"
            self.reading.problems.warn_once(message, typed.line)
            return _at_angle(size, direction, typed.line)
        elif is_plane and way in ("vertical", "horizontal") and shown(size)[:1] == "-":
            way = "y" if way == "vertical" else "x"  # the sign shows that it is a component
        elif way in ("vertical", "horizontal"):
            ways = ("up", "down") if way == "vertical" else ("right", "left")
            bare = shown(size).lstrip("-")
            return self._unclear(typed, {f"if it acts {one}ward": f"{bare} {one}" for one in ways})
        record["direction"] = direction
        return self.along(typed, size, way) or record.as_map()

    def unstated(self, size: Scalar) -> Value:
        """A number alone is a load only in 1D."""
        is_size = re.fullmatch(r"[-+]?\d[\d.eE]*(?: \w{1,4})?", size.text)
        if self.reading.dimension == 1 or not is_size:
            return size
        sizes = [size.text] if size.text[0] in "+-" else [size.text, f"-{size.text}"]
        meanings = {
            f"along {'-' * (one[0] == '-')}{axis}": _component(axis, one)
            for axis in self.reading.axes
            for one in sizes
        }
        return self._unclear(size, meanings)

    def _freedom(self, typed: Map, size: Value, number: int) -> str:
        """The axis of `dof: 2`. Freedoms count from 1, but perhaps not if nodes count from 0."""
        if number > self.reading.dimension:
            return ""
        axis = "xyz"[max(number - 1, 0)]
        if "0" in self.reading.nodes and 0 < number < self.reading.dimension:
            meanings = {
                f"if x is {first}": _component("xyz"[number - first], shown(size))
                for first in (0, 1)
            }
            self._unclear(typed, meanings)
        self.reading.problems.warn_once(f"in loads, freedom {number} is read as {axis}", typed.line)
        return axis

    def _unclear(self, typed: Value, meanings: dict[str, str]) -> Map:
        """Refuse the load. What is returned raises no second fault in the readers."""
        ways = {meaning: f"{self.key}: {way}" for meaning, way in meanings.items()}
        self.reading.unclear(self.what, typed, ways)
        return Map([], typed.line)


def _at_angle(size: Value, angle: Value, line: int) -> Map:
    return map_of({"magnitude": size, "angle": angle}, line)


def _component(axis: str, size: str) -> str:
    return f"{{f{axis}: {size}}}"


def _negated(text: str) -> str:
    return f"-{text}" if re.fullmatch(r"[\w.]+(?: \w+(?:/\w+)?)?", text) else f"-({text})"
