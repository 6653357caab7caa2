"""Modes as tables of named columns."""

import numpy as np

from trusssolve.model import AXES, Array
from trusssolve.solution import ModeSet
from trusssolve.typeset.table import Column, Table
from trusssolve.units import Units

MODE_TABLES = ("modes", "shapes")


def mode_table(found: ModeSet, units: Units) -> Table:
    values, numbers = found.values, Column("mode", mode_labels(found))
    if found.participation is None or found.modal_masses is None:
        return Table("modes", [numbers, Column("factor", values)])
    columns = [
        Column("frequency", values, "Hz"),
        Column("period", 1 / np.where(values, values, np.nan), "s"),
        Column("angular_frequency", 2 * np.pi * values, "rad/s"),
        _mass_column("modal_mass", found.modal_masses, found, units),
        *(
            Column(f"participation_{axis}", own)
            for axis, own in zip(AXES, found.participation.T, strict=False)
        ),
    ]
    return Table("modes", [numbers, *columns])


def shape_table(found: ModeSet, shape: Array) -> Table:
    columns = [Column(f"u{axis}", own) for axis, own in zip(AXES, shape.T, strict=False)]
    return Table("shapes", [Column("node", list(found.model.nodes)), *columns])


def all_shapes(found: ModeSet) -> Table:
    """One under another."""
    nodes = list(found.model.nodes)
    modes = Column("mode", [label for label in mode_labels(found) for _ in nodes])
    components = shape_table(found, found.shapes.reshape(-1, found.model.dimension)).columns[1:]
    return Table("shapes", [modes, Column("node", nodes * len(found.values)), *components])


def mode_labels(found: ModeSet) -> list[str]:
    return [str(number + 1) for number in range(len(found.values))]


def _mass_column(name: str, masses: Array, found: ModeSet, units: Units) -> Column:
    """In kg, or in lbm for US units."""
    if not units:
        return Column(name, masses)
    unit = units.everyday_mass
    return Column(name, masses / float(found.model.units.size_of(unit)), unit)


def total_mass(found: ModeSet, units: Units) -> tuple[float, str]:
    _, values, unit = _mass_column("", np.array([found.total_mass]), found, units)
    return float(values[0]), unit


def columns_of(found: ModeSet, units: Units, name: str) -> dict[str, Array | list[str]]:
    table = mode_table(found, units) if name == "modes" else all_shapes(found)
    numbers = np.array(table.columns[0].values, int)
    return {own.name: own.values.copy() for own in table.columns} | {"mode": numbers}
