"""Influence lines and their extremes as columns, in the units that were asked for."""

from functools import cached_property

import numpy as np

from trusssolve.analyses.influence import Influence
from trusssolve.analyses.influence.extremes import Extreme, Train, stretches
from trusssolve.model import Array, labels_at
from trusssolve.typeset.numbers import rounded
from trusssolve.typeset.table import Column, Table
from trusssolve.units import Units

TABLES = ("ordinates", "extremes")
QUANTITIES = {"force": "elements", "reaction": "reactions", "displacement": "displacements"}
SIDES = ("max", "min")
_HEADINGS = {1: "forward", -1: "backward", 0: ""}


class InfluenceTables:
    def __init__(self, found: Influence, units: Units) -> None:
        self.found, self.model, self.units = found, found.model, units
        self.distances = self.shown(found.path.distances, "length")
        self._is_movement = np.array([line.field == "displacement" for line in found.lines])
        self._factors = np.where(
            self._is_movement, self.shown(1.0, "displacement"), self.shown(1.0, "force")
        )

    def shown(self, values: Array | float | tuple[float, ...], field: str) -> Array:
        return np.asarray(np.asarray(values) * self.model.factor(field, self.units) + 0.0)

    def unit(self, field: str) -> str:
        return self.model.unit(field, self.units)

    def ordinate_unit(self, field: str) -> str:
        """A force for each unit of force is a plain number."""
        if field == "force" or not self.units:
            return "1/EA" if field != "force" and self.model.has_constant_ea else ""
        if self.model.has_constant_ea:
            return f"{self.unit('length')}/EA"
        return f"{self.unit(field)}/{self.unit('force')}"

    def rows_of(self, quantity: str) -> Array:
        return np.flatnonzero([line.quantity == quantity for line in self.found.lines])

    def ordinates(self, rows: Array) -> Array:
        """(rows, p)"""
        factors = self._factors[rows, None] / self.shown(1.0, "force")
        return np.asarray(self.found.ordinates[rows] * factors + 0.0)

    def table(self, name: str, rows: Array) -> Table:
        return self.extremes.rows(rows) if name == "extremes" else self._long_ordinates(rows)

    def _long_ordinates(self, rows: Array) -> Table:
        """A row for each joint of each of these lines."""
        lines, joints = [self.found.lines[row] for row in rows], self.found.path.joints
        each = np.arange(len(lines)).repeat(len(joints))
        names = [
            Column(name, labels_at([getattr(line, name) for line in lines], each))
            for name in ("quantity", "label", "direction")
        ]
        columns = [
            Column("joint", list(joints) * len(lines)),
            Column("distance", np.tile(self.distances, len(lines))),
            Column("ordinate", self.ordinates(rows).ravel()),
            Column("unit", labels_at([self.ordinate_unit(line.field) for line in lines], each)),
        ]
        return Table("ordinates", names + columns)

    @cached_property
    def extremes(self) -> Table:
        found, lines = self.found, self.found.lines
        values = {side: own.values for side, own in zip(SIDES, found.extremes, strict=True)}
        values |= {"dead": found.dead, "total_max": found.totals[0], "total_min": found.totals[1]}
        columns = [
            *(
                Column(name, [getattr(line, name) for line in lines])
                for name in ("quantity", "label", "direction")
            ),
            *(Column(name, own * self._factors + 0.0) for name, own in values.items()),
            Column("reverses", np.where(found.reverses, "yes", "no").tolist()),
        ]
        for side, extreme in zip(SIDES, found.extremes, strict=True):
            columns += [
                Column(f"{side}_axles", extreme.by_axles * self._factors),
                Column(f"{side}_uniform", extreme.by_uniform * self._factors),
                Column(f"{side}_position", self._positions(extreme)),
                Column(f"{side}_heading", [_HEADINGS[own] for own in extreme.places.heading]),
                Column(f"{side}_at", self._places(extreme)),
            ]
        units = {field: self.unit(field) for field in ("force", "displacement")}
        return Table("extremes", [*columns, Column("unit", [units[own.field] for own in lines])])

    def loaded(self, row: int, side: str) -> Array:
        """(s, 2): the stretches that the uniform load covers for one extreme."""
        if not self.found.load.uniform:
            return np.zeros((0, 2))
        return stretches(self.found.ordinates[row] * (1 if side == "max" else -1), self.distances)

    def loaded_text(self, row: int, side: str, digits: int) -> list[str]:
        ends = self.loaded(row, side).tolist()
        return [f"{rounded(start, digits)} to {rounded(end, digits)}" for start, end in ends]

    def _positions(self, extreme: Extreme) -> Array:
        """(l,): how far along the path the first axle is; NaN if the train is off it."""
        load, (joint, axle, heading, _) = self.found.load, extreme.places
        behind = Train.of(load.axles or [0], load.spacing).behind
        front = self.found.path.distances[joint] + heading * behind[axle]
        return self.shown(np.where(heading != 0, front, np.nan), "length")

    def _places(self, extreme: Extreme) -> list[str]:
        joints, is_train = self.found.path.joints, len(self.found.load.axles) > 1

        def words(joint: int, axle: int, heading: int, nudge: int) -> str:
            if not (heading and is_train):
                return f"at {joints[joint]}" if heading else ""
            where = f"{'just off' if nudge else 'at'} {joints[joint]}"
            return f"axle {axle + 1} {where}, {_HEADINGS[heading]}"

        return list(map(words, *(part.tolist() for part in extreme.places)))
