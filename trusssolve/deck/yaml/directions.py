"""Unit vectors, from a slope like [3, -4] or from one point to another."""

import math

import numpy as np

from trusssolve.deck.expressions.arithmetic import Number
from trusssolve.deck.yaml.fields import Fields
from trusssolve.deck.yaml.parse import items_of
from trusssolve.deck.yaml.tree import List, Scalar, Value
from trusssolve.model import Array


def read_slope(fields: Fields, value: Value, what: str, dimension: int) -> Array:
    """Plain ratios, or lengths such as a rise and a run. Empty if they cannot be read."""
    parts = items_of(value) if isinstance(value, List) else [value]
    are_ratios = all(isinstance(it, Scalar) and fields.scope.ratio(it.text) for it in parts)
    field = "number" if are_ratios else "length"
    return np.array(fields.vector(value, field, what, [dimension]), fields.arithmetic.dtype)


def length_of(fields: Fields, vector: Array) -> Number:
    if vector.dtype == object:
        return fields.arithmetic.sqrt(vector @ vector)
    return math.hypot(*vector)
