"""A model's arrays as columns, in the units that people give them in."""

import re

import numpy as np

from trusssolve.model import AXES, Array, Model
from trusssolve.typeset.table import Column
from trusssolve.units import Units


def column(model: Model, name: str, values: Array, field: str) -> Column:
    unit = _usual_unit(model.units, field)
    return Column(name, np.asarray(values / float(model.units.size_of(unit) if unit else 1)), unit)


def components(model: Model, prefix: str, vectors: Array, field: str) -> list[Column]:
    return [column(model, prefix + AXES[axis], own, field) for axis, own in enumerate(vectors.T)]


def _usual_unit(units: Units, field: str) -> str:
    """The deck's own, but that a density in kN*s^2/m^4 would tell nobody anything."""
    if field == "density" and units:
        return f"lbm/{units.length}^3" if units.is_imperial else "kg/m^3"
    if field == "mass" and units:
        return units.everyday_mass
    if field == "inertia" and (side := re.fullmatch(r"([^\W\d]+)\^?2", units.area)):
        return f"{side[1]}^4"
    return units.name(field)
