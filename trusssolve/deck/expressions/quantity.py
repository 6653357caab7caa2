"""A value with its dimension, and what an expression asks of the deck around it."""

from contextlib import AbstractContextManager
from fractions import Fraction
from typing import NamedTuple, Protocol

from trusssolve.deck.expressions.arithmetic import Arithmetic, Number
from trusssolve.deck.expressions.mixed_units import Terms
from trusssolve.units import FIELDS, NUMBER, Dimension, Units, field_of

ANGLE = FIELDS["angle"]


class Quantity(NamedTuple):
    """A value in the model's consistent units, or in degrees; or else a bare number."""

    value: Number
    dimension: Dimension = NUMBER
    pi: float = 0  # the power of pi in it: a bare angle that pi multiplies is plainly in radians
    unit: Number = None  # the size of the unit, if this is just a number and its unit
    scale: str = ""  # of an angle or a temperature, as typed: rad, deg, K, C or F
    terms: Terms = ()  # how a bare number is made of parameters
    has_bare_length: bool = False  # a parameter such as `5 + 2 mm`


class Context(Protocol):
    arithmetic: Arithmetic
    units: Units

    def __contains__(self, name: object) -> bool: ...
    def parameter(self, name: str) -> Quantity: ...
    def size_of(self, unit: str) -> Fraction: ...
    def in_field(self, quantity: Quantity, field: str) -> Number: ...
    def deeper(self) -> AbstractContextManager[None]: ...


def described(dimension: Dimension) -> str:
    """'a length', 'an area'."""
    name = field_of(dimension) or "quantity of another kind"
    name = {
        "inertia": "second moment of area",
        "expansion": "strain per degree",
        "stiffness": "force per length",  # which a distributed load is too
    }.get(name, name)
    return f"{'an' if name[0] in 'aeiou' else 'a'} {name}"


def wrong_kind(dimension: Dimension, field: str) -> str:
    weight = "for a weight, multiply a mass by gravity, like 50 kg * g or 50 kg * 9.81 m/s^2"
    hints = {
        ("mass", "force"): weight,
        ("acceleration", "force"): weight,
        ("mass", "acceleration"): "g after a number is grams; for gravity write like 2*g",
        ("force", "mass"): "divide a weight by gravity, like 500 N / g; a pound of mass is lbm",
        ("angle", "temperature"): "write degC or degF",
    }
    hint = hints.get((field_of(dimension) or "", field), "")
    if field == "density":
        hint = "density is mass per volume, like 7850 kg/m^3"
    elif dimension == FIELDS[field].times(FIELDS["acceleration"]) and field == "force":
        hint = "a force such as lb or kgf is a weight already, so leave out gravity"
    fault = f"it is {described(dimension)}, but {described(FIELDS[field])} is needed here"
    return f"{fault}; {hint}" if hint else fault
