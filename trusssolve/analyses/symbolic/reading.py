"""Read a deck into exact numbers and symbols."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np
import sympy

from trusssolve.analyses.symbolic.conditions import Conditions
from trusssolve.analyses.symbolic.simplify import simplest
from trusssolve.deck import read_again
from trusssolve.deck.expressions.arithmetic import Arithmetic, Number
from trusssolve.deck.expressions.tokens import ExpressionError
from trusssolve.deck.options import ReadOptions
from trusssolve.model import ACTIONS, PROPERTIES, Array, LoadCase, Model, Supports
from trusssolve.solver.stability.unused_nodes import without_unused_nodes

_MOST_BITS = 20_000  # of an exact power


class ExactArithmetic(Arithmetic):
    dtype = object
    pi = sympy.pi

    def __init__(self) -> None:
        self.values: dict[Any, Any] = {}  # what the deck gives each symbol
        self.conditions = Conditions(self.values)

    def number(self, literal: str) -> Number:
        return sympy.Rational(str(Fraction(literal))) if float(literal) else sympy.S.Zero

    def scale(self, value: Number, ratio: Fraction) -> Number:
        return value * sympy.Rational(ratio.numerator, ratio.denominator)

    def power(self, base: Number, exponent: Number) -> Number:
        bits = sum(int(part.p * part.q).bit_length() for part in base.atoms(sympy.Rational))
        if bits * abs(self.approximate(exponent)) > _MOST_BITS:
            raise ExpressionError("the power has too many digits to keep exact")
        if not exponent.is_integer:
            self.conditions.keep_signs(base)
        return base**exponent

    def sqrt(self, value: Number) -> Number:
        """A parameter is taken to stay on the side of zero where the deck has it, so no |a - b|."""
        value = sympy.sympify(value)
        if value.has(sympy.sin, sympy.cos):
            value = sympy.trigsimp(sympy.expand(value))
        self.conditions.keep_signs(value)
        root = sympy.sqrt(sympy.factor(value) if value.free_symbols else sympy.expand(value))
        root = sympy.sqrtdenest(root) if root.is_number else root
        return root.replace(
            sympy.Abs, lambda inner: inner if self.approximate(inner) >= 0 else -inner
        )

    def sin(self, degrees: Number) -> Number:
        return sympy.sin(sympy.expand(degrees * sympy.pi / 180))

    def inverse(self, function: str, value: Number) -> Number:
        # Its sine or cosine is a root.
        self.conditions.keep_signs(1 + value**2 if function == "atan" else 1 - value**2)
        return getattr(sympy, function)(value) * 180 / sympy.pi

    def parameter(self, name: str, value: Number, *, is_angle: bool) -> Number:
        """A symbol for an angle is in radians, as sympy's functions expect."""
        kind = {1: "positive", -1: "negative", 0: "real"}[int(sympy.sign(value))]
        symbol = sympy.Symbol(name, **{kind: True})
        self.values.setdefault(symbol, value * sympy.pi / 180 if is_angle else value)
        return symbol * 180 / sympy.pi if is_angle else symbol

    def take_as_zero(self, value: Number, reason: str) -> None:
        self.conditions.keep_zero([simplest(value)], reason)

    def approximate(self, value: Number) -> float:
        return float(sympy.sympify(value).xreplace(self.values))


def read_exactly(numeric: Model, arithmetic: ExactArithmetic) -> Model:
    """The same model as `numeric`, with the same cases. An INP deck has numbers only."""
    model = numeric
    if numeric.source.format == "yaml" and numeric.source.content is not None:
        options = ReadOptions({}, arithmetic, is_submission=True)
        model = read_again(numeric.source, options)
        names = {case.name for case in numeric.cases}
        combinations = {name: model.combinations[name] for name in numeric.combinations}
        cases = tuple(case for case in model.cases if case.name in names)
        left_out = np.isin(model.nodes, numeric.nodes, invert=True)
        for case in cases:
            _clear_left_out_nodes(case, left_out, arithmetic)
        model = without_unused_nodes(replace(model, cases=cases, combinations=combinations))
    arrays = {name: _exact(getattr(model, name)) for name in ("coordinates", *PROPERTIES)}
    for name in ("rigidity", "masses"):
        if (values := getattr(model, name)) is not None:
            arrays[name] = _exact(values)
    return replace(model, cases=tuple(map(_exact_case, model.cases)), **arrays)  # type: ignore[arg-type]


def _clear_left_out_nodes(case: LoadCase, left_out: Array, arithmetic: ExactArithmetic) -> None:
    """A node with no element was left out because its load is zero, though perhaps a symbol."""
    arithmetic.conditions.keep_zero(case.loads[left_out].flat, "a node with no element is unloaded")
    case.loads[left_out] = 0


def _exact_case(case: LoadCase) -> LoadCase:
    held, springs, axes, lines, _ = case.supports
    if axes is not None and axes.dtype != object:
        axes = np.array([[_exact_unit_vector(axis) for axis in own] for own in axes])
    supports = Supports(held, _exact(springs), axes if axes is None else _exact(axes), lines)
    actions = {
        name: _exact(getattr(case, name))
        for name in (*ACTIONS, "mass_gravity")
        if getattr(case, name) is not None
    }
    return case._replace(supports=supports, **actions)  # type: ignore[arg-type]


def _exact_unit_vector(vector: Array) -> Array:
    ratios = _exact(vector / np.abs(vector).max())
    return np.asarray(ratios / sympy.sqrt(ratios @ ratios))


def _exact(values: Array) -> Array:
    """Every entry but NaN as a sympy expression. A float is the decimal that was typed."""

    def convert(value: Any) -> Any:
        if isinstance(value, float):
            return value if value != value else sympy.Rational(f"{value:.15g}")
        return sympy.sympify(value)

    return np.asarray(np.frompyfunc(convert, 1, 1)(values))
