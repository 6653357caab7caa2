"""The keys that give an element its properties, each with the field that its value fills."""

import math
from collections.abc import Container
from typing import NamedTuple

from trusssolve.deck.expressions.arithmetic import Number
from trusssolve.model.assessment import ELEMENT_LIMITS

MATERIAL = {"E": "stress", "density": "density", "alpha": "expansion", "yield": "stress"}
DIMENSIONS = ("diameter", "thickness", "width", "height")
SECTION = {"A": "area", "I": "inertia", "EA": "force"} | dict.fromkeys(DIMENSIONS, "length")
ONE_WAY = {"only": "", "gap": "length"}  # given with the section
YIELDING = {"plastic": "", "tangent_modulus": "stress", "hardening": ""}  # with the material
LIMITS = {"limits": ""}
OWN_LIMITS = tuple(f"limits: {key}" for key in ELEMENT_LIMITS)  # as properties of an element
SHAPES = ({"A"}, {"diameter", "thickness"}, {"width", "height"}, {"EA"})
FIELD_OF = MATERIAL | SECTION | {"k": "stiffness"} | ONE_WAY | YIELDING
LAWS = (*ONE_WAY, *YIELDING)
PROPERTY_KEYS = ("material", "section", *FIELD_OF, "limits")


class Given(NamedTuple):
    value: Number
    line: int
    owner: int = 0  # the number of the material or section that gives it
    is_constant: bool = False  # `EA: constant`, whose value is 1


Properties = dict[str, Given]
MISSING = Given(math.nan, 0)


def picked(properties: Properties, keys: Container[str]) -> Properties:
    return {key: given for key, given in properties.items() if key in keys}
