"""The units and parameters in which a deck's expressions are read."""

import math
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction

from trusssolve.deck import bounds
from trusssolve.deck.expressions.arithmetic import Arithmetic, Number
from trusssolve.deck.expressions.mixed_units import Term, bounded, mixed_units
from trusssolve.deck.expressions.quantity import ANGLE, Quantity, wrong_kind
from trusssolve.deck.expressions.tokens import NUMBER as LITERAL
from trusssolve.deck.expressions.tokens import (
    AlreadyReportedError,
    ExpressionError,
    NoUnitsError,
    split,
)
from trusssolve.model import Model
from trusssolve.support.wording import way_out
from trusssolve.units import FIELDS, NUMBER, Dimension, Units, field_of, parse_unit

_PLAIN_NUMBER = re.compile(rf"[-+]?{LITERAL}").fullmatch
_SHORT = 40  # characters
_NOT_FINITE = ("inf", "nan", "infinity")
_TOO_LARGE = "it is too large to be a finite number"


def is_plain_number(text: str) -> bool:
    return len(text) < _SHORT and _PLAIN_NUMBER(text) is not None


def _is_simple(text: str) -> bool:
    """Like `-P`, `2*bay` or `3 ft`, in which no notation can hide."""
    *sizes, name = text.replace("*", " ").split() or [""]
    is_short = len(text) < _SHORT and len(sizes) < 2 and text.isascii()
    return is_short and name.removeprefix("-").isalpha() and all(map(is_plain_number, sizes))


class Scope:
    """Works out expressions. Parameters may be defined in any order."""

    def __init__(self, units: Units, parameters: Mapping[str, str], arithmetic: Arithmetic) -> None:
        self.units = units
        self.arithmetic = arithmetic
        self.faults: dict[str, ExpressionError] = {}  # by parameter
        self.values: dict[str, Number] = {}  # by parameter, in the deck's units
        self.used: set[str] = set()
        self.typed_units: dict[str, None] = {}  # a set, in the deck's order
        self.converts_temperature = False
        self.has_bare_temperature = False
        self.is_at_nodes = False  # lengths read meanwhile are coordinates
        self.assumed_units: tuple[str, ...] = ()  # length or force, where that is only a label
        self.definitions = parameters
        self._known: dict[str, Quantity] = {}
        self._waiting: list[str] = []
        self._depth = 0
        self._cache: dict[tuple[str, str], Number] = {}
        self._sizes: dict[str, Fraction] = {}
        self._bare_uses: dict[tuple[Term, str], None] = {}  # a set, in the deck's order

    def __contains__(self, name: object) -> bool:
        return name in self.definitions

    def value(self, text: str, field: str) -> Number:
        """The expression as a value of the field, in the model's consistent units."""
        if (known := self._cache.get((text, field))) is None:
            try:
                known = self._cache[text, field] = self.in_field(self._quantity(text, field), field)
            except OverflowError:
                raise ExpressionError(_TOO_LARGE) from None
        return known

    def ratio(self, text: str) -> Quantity | None:
        """The expression if it comes to a bare number; None if it has a unit, or a fault."""
        try:
            quantity = self._quantity(text, "number")
        except (ExpressionError, OverflowError):
            return None
        return quantity if quantity.dimension == NUMBER else None

    def is_bare_length(self, quantity: Quantity) -> bool:
        """Whether it is like `L/4`, where the values so far have used L as a length."""
        lengths = {term.lone_parameter for term, field in self._bare_uses if field == "length"}
        return any(
            sum(power for name, power in term.powers if name in lengths) == 1
            for term in quantity.terms
        )

    def parameters_in_mixed_units(self) -> list[str]:
        """A sentence for each bare parameter that the values so far have read in two units."""
        return mixed_units(self._bare_uses, self.units)

    def in_field(self, quantity: Quantity, field: str) -> Number:
        if quantity.dimension == NUMBER:
            if field == "angle" and quantity.pi > 0:
                raise ExpressionError("a bare angle is in degrees; for radians write like pi/6 rad")
            for term in quantity.terms:
                self._bare_uses[term, field] = None
            return self.arithmetic.scale(quantity.value, self.size_of_bare(field))
        if quantity.dimension != FIELDS[field]:
            raise ExpressionError(wrong_kind(quantity.dimension, field))
        for base in self.assumed_units:
            if getattr(quantity.dimension, base):
                raise ExpressionError(
                    f"it has a unit, but the deck names no units and no {base} in it has one; "
                    "give a bare number, or add a line such as `units: {length: m, force: kN}`"
                )
        if quantity.has_bare_length and self.units.size(field) != 1:
            raise ExpressionError(
                f"its parameter has a bare term, which could be in {self.units.length} or in "
                f"{self.units.name(field)}; give that term its unit"
            )
        return quantity.value

    def size_of_bare(self, field: str) -> Fraction:
        """The unit that a number without one is in."""
        if field not in self._sizes:
            self._sizes[field] = self.units.size(field)
            self.typed_units[self.units.name(field)] = None
            self.has_bare_temperature |= bool(FIELDS[field].temperature)
        return self._sizes[field]

    def size_of(self, unit: str) -> Fraction:
        if not self.units:
            raise NoUnitsError(
                f"it has the unit {unit}, but the deck names no units; "
                "add a line such as `units: SI` or `units: {length: m, force: kN}`"
            )
        if power := parse_unit(unit).dimension.temperature:
            own = parse_unit(self.units.temperature).size ** int(power)
            self.converts_temperature |= parse_unit(unit).size != own
        self.typed_units[unit] = None
        return self.units.size_of(unit)

    def parameter(self, name: str) -> Quantity:
        if name not in self.definitions:
            hint = way_out(name, list(self.definitions), "parameters")
            raise ExpressionError(f"parameter {name} is not defined{hint}")
        self.used.add(name)
        self.define(name)
        if name in self.faults:
            raise AlreadyReportedError
        return self._known[name]

    def dimension_of(self, name: str) -> Dimension | None:
        if name not in self._waiting:
            self.define(name)
        return self._known[name].dimension if name in self._known else None

    def define(self, name: str) -> None:
        """Work a parameter out, unless that has been done; a fault goes to `faults`."""
        if name in self._known or name in self.faults:
            return
        if name in self._waiting:
            cycle = " -> ".join([*self._waiting[self._waiting.index(name) :], name])
            raise ExpressionError(f"it depends on itself ({cycle})")
        self._waiting.append(name)
        try:
            quantity = self._quantity(self.definitions[name], None)
            self._known[name] = self._named(name, quantity)
        except ExpressionError as error:
            self.faults[name] = error
        except OverflowError:
            self.faults[name] = ExpressionError(_TOO_LARGE)
        finally:
            self._waiting.pop()

    @contextmanager
    def deeper(self) -> Iterator[None]:
        if self._depth >= bounds.EXPRESSION_DEPTH:
            raise ExpressionError(f"it nests beyond the limit of {bounds.EXPRESSION_DEPTH} levels")
        self._depth += 1
        try:
            yield
        finally:
            self._depth -= 1

    def _named(self, name: str, quantity: Quantity) -> Quantity:
        """A symbol stands for its value in the deck's units, which is how results are shown."""
        size = self.units.size(field_of(quantity.dimension) or "number")
        self.values[name] = self.arithmetic.scale(quantity.value, 1 / size)
        if self.arithmetic.dtype is object and not quantity.value.free_symbols:
            is_angle = quantity.dimension == ANGLE
            symbol = self.arithmetic.parameter(name, self.values[name], is_angle=is_angle)
            quantity = quantity._replace(value=self.arithmetic.scale(symbol, size))
        if quantity.dimension == NUMBER:
            quantity = quantity._replace(terms=bounded([Term(((name, 1),)), *quantity.terms]))
        return quantity._replace(unit=None)

    def _quantity(self, text: str, field: str | None) -> Quantity:
        if is_plain_number(text):
            quantity = Quantity(self.arithmetic.number(text))
        elif text.lower().lstrip("+-.") in _NOT_FINITE and text not in self.definitions:
            raise ExpressionError("it is not a finite number")
        else:
            from trusssolve.deck.expressions.parser import evaluate

            quantity = evaluate(self._tokens(text), self, field)
        if not math.isfinite(self.arithmetic.approximate(quantity.value)):
            raise OverflowError
        return quantity

    def _tokens(self, text: str) -> list[str]:
        if _is_simple(text):
            return split(text)
        from trusssolve.deck.expressions.notation import tokenise

        return tokenise(text, self)


def scope_of(model: Model, arithmetic: Arithmetic) -> Scope:
    """For further values of a model. Nothing can be converted to a unit that is only a label."""
    texts = model.source.definitions or {name: str(it) for name, it in model.parameters.items()}
    scope = Scope(model.units, texts, arithmetic)
    scope.assumed_units = model.source.assumed_units
    return scope
