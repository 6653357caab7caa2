"""Sums and vectors as the parts of a formula, in numbers or symbols."""

from collections.abc import Iterable, Sequence
from typing import Any

from trusssolve.model import Array
from trusssolve.solver.accuracy.tolerances import CONVERGED
from trusssolve.typeset.document import Symbol


def sum_of(terms: Sequence[tuple[Any, Symbol | None]]) -> list[Any]:
    """2 a - b + 5, from its coefficients and symbols."""
    parts: list[Any] = []
    for value, symbol in terms:
        if value == 0:
            continue
        negative = is_negative(value)
        size = -value if negative else value
        written = ["(", size, ")"] if getattr(size, "is_Add", False) else [size]
        if symbol is not None:
            written = [symbol] if is_one(size) else [*written, symbol]
        parts += ["-" if negative else "+", *written]
    return parts[1:] if parts[:1] == ["+"] else parts or [0]


def sum_of_products(firsts: Array, seconds: Array) -> list[Any]:
    """(a) x (b) + (c) x (d)"""
    pairs = zip(firsts, seconds, strict=True)
    return [part for a, b in pairs for part in ("+", "(", a, ")", "x", "(", b, ")")][1:]


def vector_of(components: Iterable[Any]) -> list[Any]:
    """(a, b)"""
    return ["(", *[part for value in components for part in (",", value)][1:], ")"]


def is_negative(value: Any) -> bool:
    """Whether it is written with a minus sign."""
    is_exact = hasattr(value, "could_extract_minus_sign")
    return bool(value.could_extract_minus_sign() if is_exact else value < 0)


def is_one(value: Any) -> bool:
    return bool(value == 1 or (isinstance(value, float) and abs(value - 1) < CONVERGED))
