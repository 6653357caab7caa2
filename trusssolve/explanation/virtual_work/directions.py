"""The direction of the unit load, from what the user typed."""

import re
from fractions import Fraction
from importlib import import_module
from typing import Any, NamedTuple

import numpy as np

from trusssolve.errors import ArgumentError
from trusssolve.explanation.typed_units import as_number
from trusssolve.explanation.working import Working
from trusssolve.model import AXES, Array
from trusssolve.support.wording import listed, quoted

_WORDS = {
    "right": "x", "horizontal": "x", "left": "-x", "up": "y", "vertical": "y", "down": "-y",
}  # fmt: skip
_SENSES = {"x": "to the right", "-x": "to the left", "y": "upward", "-y": "downward"}
_NUMBER = r"[-+]?(?:\d{1,15}(?:\.\d{0,20})?|\.\d{1,20})"


class Direction(NamedTuple):
    way: Array  # (d,) a unit vector
    words: str  # "downward"
    opposite: str  # "upward"
    axis: str = ""  # "y", if it is along +y


def directions_of(work: Working, text: str | None) -> list[Direction]:
    """The one that is named, or else every axis."""
    dimension = work.model.dimension
    if text is None:
        return [_along_axis(work, axis) for axis in AXES[:dimension]]
    typed = text.strip().lower()
    name = _WORDS.get(typed, typed) if dimension < 3 else typed  # in 3D, y or z may be up
    if re.fullmatch(f"[-+]?[{AXES[:dimension]}]", name):
        return [_along_axis(work, name.removeprefix("+"))]
    if dimension == 2 and (angle := re.fullmatch(rf"({_NUMBER}) ?(?:deg|degrees|°)", typed)):
        return [_at_angle(work, angle[1])]
    parts = re.split(r" *, *| +", typed.strip("[]() "))
    is_vector = len(parts) == dimension and all(re.fullmatch(_NUMBER, part) for part in parts)
    if is_vector and any(map(float, parts)):
        vector = np.array([_number(work, part) for part in parts])
        way = work.algebra.tidy(vector / work.algebra.magnitude(vector), 1)
        return [Direction(way, f"along ({', '.join(parts)})", "the opposite way")]
    forms = {
        1: ["x", "-x", "left", "right"],
        2: ["x", "y", "-x", "-y", "up", "down", "left", "right", "an angle like '30 deg'"],
        3: ["x", "y", "z", "-x", "-y", "-z"],
    }[dimension] + {1: [], 2: ["a vector like 3,-4"], 3: ["a vector like 1,2,-2"]}[dimension]
    message = f"{quoted(text)} is no direction in {dimension}D; give {listed(forms, 'or', 12)}"
    raise ArgumentError(work.model.source.problem(message))


def _along_axis(work: Working, name: str) -> Direction:
    is_negative = name.startswith("-")
    way = np.array([_number(work, "0")] * work.model.dimension)
    way[AXES.index(name[-1])] = _number(work, "-1" if is_negative else "1")

    def words(own: str) -> str:
        signed = own if own.startswith("-") else f"+{own}"
        return _SENSES[own] if work.model.dimension == 2 else f"along {signed}"

    if is_negative:
        return Direction(way, words(name), words(name[1:]))
    return Direction(way, words(name), words(f"-{name}"), name)


def _at_angle(work: Working, degrees: str) -> Direction:
    maths = import_module("sympy" if work.model.is_exact else "math")
    angle = _number(work, degrees) * maths.pi / 180
    way = work.algebra.tidy(np.array([maths.cos(angle), maths.sin(angle)]), 1)
    return Direction(way, f"at {degrees} degrees anticlockwise from +x", "the opposite way")


def _number(work: Working, text: str) -> Any:
    return as_number(work.model, Fraction(text))
