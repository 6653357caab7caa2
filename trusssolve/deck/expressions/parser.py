"""Work out an expression with units, by recursive descent. Nothing is ever executed.

sum     = product (("+" | "-") product)*
product = signed (("*" | "/") signed)*
signed  = ("+" | "-")* power [unit [number smaller-unit]]
power   = atom ["^" ("+" | "-")* power]
atom    = number | parameter | "pi" | "g" | function "(" sum ")" | "(" sum ")"
"""

import math
from collections.abc import Sequence

from trusssolve.deck import bounds
from trusssolve.deck.expressions.angles import DEGREES, RADIANS, refuse_conversion, trigonometric
from trusssolve.deck.expressions.arithmetic import Number
from trusssolve.deck.expressions.cursor import FUNCTIONS, GRAVITY, Cursor, is_unit
from trusssolve.deck.expressions.products import Factor, multiplied, unit_on_fraction
from trusssolve.deck.expressions.quantity import ANGLE, Context, Quantity
from trusssolve.deck.expressions.readings import Route, only_reading
from trusssolve.deck.expressions.sums import added
from trusssolve.deck.expressions.tokens import ExpressionError, is_name, is_number, unexpected
from trusssolve.units import FIELDS, NUMBER, STANDARD_GRAVITY, UnitError, parse_unit

_LARGEST_EXPANSION = 1e-3  # per degree; no solid comes near it


def evaluate(tokens: Sequence[str], scope: Context, field: str | None) -> Quantity:
    """The one value that the tokens can have in this field, or in a parameter if that is None."""

    def read(route: Route) -> Quantity:
        try:
            return _Expression(tokens, scope, field, route).evaluate()
        except ExpressionError:
            raise
        except UnitError as error:
            raise ExpressionError(str(error)) from None
        except ZeroDivisionError:
            raise ExpressionError("it divides by zero") from None
        except ValueError:
            raise ExpressionError("it has no real value") from None

    return only_reading(read, field, scope.arithmetic)


class _Expression:
    """One reading of one expression."""

    def __init__(
        self, tokens: Sequence[str], scope: Context, field: str | None, route: Route
    ) -> None:
        self._text = Cursor(tokens, scope, route)
        self._scope, self._field, self._route = scope, field, route
        self._maths = scope.arithmetic
        self._squares = "sqrt" in tokens

    def evaluate(self) -> Quantity:
        result = self._sum()
        if self._text.peek():
            raise unexpected(self._text.peek())
        return result

    def _sum(self) -> Quantity:
        total = self._product()
        while self._text.peek() in ("+", "-"):
            sign = -1 if self._text.take() == "-" else 1
            total = self._add(total, self._product(), sign)
        return total

    def _add(self, left: Quantity, right: Quantity, sign: int) -> Quantity:
        return added(left, right, sign, self._scope, self._field, squares=self._squares)

    def _product(self) -> Quantity:
        factors = [self._factor(1)]
        while self._text.peek() in ("*", "/"):
            factor = self._factor(1 if self._text.take() == "*" else -1)
            if factor.power < 0 and self._maths.approximate(factor.quantity.value) == 0:
                raise ExpressionError("it divides by zero")
            factors += unit_on_fraction(factors, factor, self._route)
        if len(factors) == 1:
            return factors[0].quantity
        product = multiplied(factors, self._maths)
        self._finite(product.value)
        if product.dimension == ANGLE:
            refuse_conversion([factor[:2] for factor in factors], self._maths)
        return product

    def _factor(self, power: int) -> Factor:
        start = self._text.at
        return Factor(self._signed(), power, self._text.since(start))

    def _sign(self) -> int:
        sign = 1
        while self._text.peek() in ("+", "-"):
            sign *= -1 if self._text.take() == "-" else 1
        return sign

    def _signed(self) -> Quantity:
        sign = self._sign()
        result = self._with_unit(self._power())
        if result.unit is not None and is_number(self._text.peek()):
            result = self._add(result, self._remainder(result), 1)
        return result._replace(value=sign * result.value)

    def _remainder(self, whole: Quantity) -> Quantity:
        """The inches of `3 ft 6 1/2 in`."""
        first = self._text.peek()
        number = Quantity(self._fraction()) if self._text.is_at_fraction() else self._atom()
        rest = self._with_unit(number) if is_unit(self._text.peek()) else number
        if rest.unit is None or self._maths.approximate(rest.unit - whole.unit) >= 0:
            raise unexpected(first)
        return rest

    def _power(self) -> Quantity:
        with self._scope.deeper():
            base = self._atom()
            if self._text.peek() != "^":
                return base
            self._text.take()
            sign, exponent = self._sign(), self._power()
        size = sign * self._maths.approximate(exponent.value)
        if exponent.dimension != NUMBER:
            raise ExpressionError("an exponent cannot have a unit")
        if abs(size) > bounds.EXPONENT:
            raise ExpressionError(f"its exponent is beyond the limit of {bounds.EXPONENT}")
        self._squares |= base.dimension == NUMBER and size == 2
        return _raised(
            base, size, self._finite(self._maths.power(base.value, sign * exponent.value))
        )

    def _atom(self) -> Quantity:
        token = self._text.take()
        if is_number(token):
            value = self._finite(self._maths.number(token))
            is_mixed = token.isdigit() and self._text.is_at_fraction()  # 1 1/2
            return Quantity(value + self._fraction() if is_mixed else value)
        if token == "(":
            inner = self._sum()
            if self._text.take() != ")":
                raise ExpressionError("a bracket is not closed")
            return inner._replace(unit=None)
        if not is_name(token):
            raise unexpected(token)
        if token.lower() in FUNCTIONS and self._text.peek() == "(":
            return self._call(token.lower())
        return self._scope.parameter(token) if token in self._scope else self._constant(token)

    def _fraction(self) -> Number:
        above, _, below = self._text.take(), self._text.take(), self._text.take()
        return self._maths.number(above) / self._maths.number(below)

    def _constant(self, name: str) -> Quantity:
        if self._text.peek() == "(":
            raise ExpressionError(f"{name} is not a function (functions: {', '.join(FUNCTIONS)})")
        if name.lower() == "pi":
            return Quantity(self._maths.pi, pi=1)
        if name == GRAVITY and self._scope.units:
            size = STANDARD_GRAVITY * self._scope.size_of("m/s^2")
            return Quantity(
                self._maths.scale(self._maths.number("1"), size), FIELDS["acceleration"]
            )
        return self._scope.parameter(name)

    def _call(self, function: str) -> Quantity:
        start = self._text.at
        argument = self._atom()
        if function == "sqrt":
            return _raised(argument, 0.5, self._maths.sqrt(argument.value))
        return trigonometric(function, argument, self._text.since(start)[1:-1], self._maths)

    def _with_unit(self, number: Quantity) -> Quantity:
        name = self._text.unit(may_be_expansion=self._may_be_expansion(number))
        if not name:
            return number
        if number.dimension != NUMBER:
            raise ExpressionError(f"the value before {name} already has a unit")
        one = self._maths.number("1")
        if name in DEGREES:
            return Quantity(number.value, ANGLE, unit=one, scale="deg")
        if name in RADIANS:
            radian = 180 / self._maths.pi
            return Quantity(number.value * radian, ANGLE, unit=radian, scale="rad")
        size, dimension = self._scope.size_of(name), parse_unit(name).dimension
        value = self._finite(self._maths.scale(number.value, size))
        scale = name[-1] if dimension == FIELDS["temperature"] else ""
        return Quantity(value, dimension, unit=self._maths.scale(one, size), scale=scale)

    def _may_be_expansion(self, number: Quantity) -> bool:
        if self._field or self._text.peek() != "/":
            return self._field == "expansion"
        return abs(self._maths.approximate(number.value)) < _LARGEST_EXPANSION

    def _finite(self, value: Number) -> Number:
        if not math.isfinite(self._maths.approximate(value)):
            raise OverflowError
        return value


def _raised(base: Quantity, exponent: float, value: Number) -> Quantity:
    terms = tuple(term**exponent for term in base.terms)
    return Quantity(value, NUMBER.times(base.dimension, exponent), base.pi * exponent, terms=terms)
