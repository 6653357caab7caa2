"""The kind of number that a deck is read into."""

import math
from decimal import Decimal
from fractions import Fraction
from typing import Any

Number = Any  # a float, or an exact expression when reading for symbolic work


class Arithmetic:
    """Floating point. Symbolic solving overrides each method with its exact counterpart."""

    dtype: type = float
    pi: Number = math.pi

    def number(self, literal: str) -> Number:
        return float(literal)

    def scale(self, value: Number, ratio: Fraction) -> Number:
        """`value` times an exact ratio, rounded once, so that 3 ft is just 36 in."""
        if ratio == 1 or not math.isfinite(value):
            return value
        above, below = Decimal(repr(float(value))).as_integer_ratio()
        return above * ratio.numerator / (below * ratio.denominator)

    def power(self, base: Number, exponent: Number) -> Number:
        return math.pow(base, exponent)

    def sqrt(self, value: Number) -> Number:
        return math.sqrt(value)

    def sin(self, degrees: Number) -> Number:
        """Exact at multiples of 30 degrees where a float can be, so that sin(180 deg) is 0."""
        exact: dict[float, float] = {
            0: 0.0,
            30: 0.5,
            90: 1.0,
            150: 0.5,
            180: 0.0,
            210: -0.5,
            270: -1.0,
            330: -0.5,
        }
        turned = math.fmod(degrees, 360)
        return exact.get(round(turned % 360, 13) % 360, math.sin(math.radians(turned)))

    def cos(self, degrees: Number) -> Number:
        return self.sin(90 - degrees)

    def inverse(self, function: str, value: Number) -> Number:
        """`asin`, `acos` or `atan`, in degrees."""
        return math.degrees(getattr(math, function)(value))

    def parameter(self, name: str, value: Number, *, is_angle: bool) -> Number:
        """What stands in expressions for a parameter that depends on no other."""
        return value

    def take_as_zero(self, value: Number, reason: str) -> None:
        """Be told of a choice that rests on this being zero; `reason` says what is then true."""

    def approximate(self, value: Number) -> float:
        """The value as a float, for checks of sign and size."""
        return float(value)
