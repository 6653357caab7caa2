"""The units in which a deck's values were typed, which its arrays no longer show."""

import math
from fractions import Fraction
from typing import Any

import numpy as np

from trusssolve.explanation.working import Working
from trusssolve.model import Array, Model
from trusssolve.typeset.document import Block, Equations
from trusssolve.typeset.table import Column
from trusssolve.units import FIELDS, parse_unit


def deck_column(work: Working, name: str, values: Array, field: str) -> Column:
    """In the deck's unit for a field such as stress, which may not be that of the working."""
    return work.column(name, work.algebra.tidy(values * work.model.factor(field), 0), field)


def typed_column(work: Working, name: str, values: Array, field: str) -> Column:
    """An input such as an "area", a "stress" or a "length", in the unit it was typed in."""
    model = work.model
    if not model.units:
        return Column(name, work.algebra.tidy(values, 0))
    unit = _typed_unit(model, values, field)
    shown = values * as_number(model, 1 / model.units.size_of(unit))
    return Column(name, work.algebra.tidy(shown, 0), unit)


def conversion(work: Working, field: str, *columns: Column) -> list[Block]:
    """What takes the product of typed columns into the working's unit for `field`, if needed.

    For "force" and the columns of A and E it may be: 1 in^2 x 1 ksi = 1 kip.
    """
    units = work.model.units
    sizes = [units.size_of(column.unit) for column in columns] if units else []
    if all(size == 1 for size in sizes):
        return []
    if len(sizes) == 1 and sizes[0].numerator == 1:  # 12 in = 1 ft
        factors, size = [f"{sizes[0].denominator} {columns[0].unit}"], 1
    else:
        factors = [part for column in columns for part in ("x", f"1 {column.unit}")][1:]
        size = as_number(work.model, math.prod(sizes, start=Fraction(1)))
    return [Equations([("Units:", [*factors, "=", size, units.name(field)])])]


def _typed_unit(model: Model, values: Array, field: str) -> str:
    """Of several, the largest that leaves a whole part: E in GPa, beside a strength in MPa."""
    units = model.units
    if model.is_exact and any(getattr(value, "free_symbols", None) for value in values.flat):
        return units.name(field)  # a symbol stands for a value in the deck's unit
    choices = _typed_for(model, field)
    if FIELDS[field] == FIELDS["length"]:
        choices.append(units.name(field))
    elif field == "stress" and "GPa" in choices:
        choices.append("MPa")
    elif field == "area" and not choices and units.size(field) == 1:  # from a diameter, perhaps
        choices = [f"{unit}^2" for unit in _typed_for(model, "length") if unit.isalpha()]
    size = np.abs(np.nan_to_num(values.astype(float))).max(initial=0)
    if fitting := [unit for unit in choices if float(units.size_of(unit)) <= size]:
        return max(fitting, key=units.size_of)
    return min(choices, key=units.size_of, default=units.name(field))


def _typed_for(model: Model, field: str) -> list[str]:
    typed = model.source.typed_units
    return [unit for unit in typed if parse_unit(unit).dimension == FIELDS[field]]


def as_number(model: Model, ratio: Fraction) -> Any:
    """Of the kind that the model's arrays hold."""
    if not model.is_exact:
        return float(ratio)
    from sympy import Rational

    return Rational(ratio.numerator, ratio.denominator)
