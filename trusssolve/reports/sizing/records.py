"""The results of `size` as a table, and as records for JSON and CSV."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from trusssolve.analyses.sizing.design import Design, objective
from trusssolve.analyses.sizing.groups import Groups, dimensions
from trusssolve.deck.yaml.properties import DIMENSIONS
from trusssolve.model import Array, Model
from trusssolve.reports.checks.gaps import design_gaps, gap_note
from trusssolve.reports.results.records import opening
from trusssolve.solution import Solution
from trusssolve.typeset import csv, json
from trusssolve.typeset.numbers import to_digits
from trusssolve.typeset.parameters import parameter_columns, parameter_keys, parameters_set
from trusssolve.typeset.table import Column, Table
from trusssolve.units import Units, section_unit


class Sized(NamedTuple):
    """A design, with what it was made from and how it is to be shown."""

    model: Model  # as the deck has it
    groups: Groups
    design: Design
    solution: Solution  # of the design
    units: Units

    @property
    def objective(self) -> str:
        return objective(self.model)[0]

    def unit(self, kind: str) -> str:
        """Of "mass" or "volume"."""
        if not self.units:
            return ""
        mass = self.units.everyday_mass
        return mass if kind == "mass" else f"{self.units.length}^3"

    def amounts(self, kind: str, areas: Array) -> Array:
        """(g,): the "mass" or "volume" of each group with these areas; NaN without its density."""
        model, unit = self.model, self.unit(kind)
        per_area = model.lengths * (model.density if kind == "mass" else 1)
        size = float(model.units.size_of(unit)) if unit else 1
        return np.asarray(self.groups.total(per_area) * areas / size)

    def total(self, kind: str) -> float | None:
        """None for a mass that was not the objective."""
        is_known = kind in ("volume", self.objective)
        return float(self.amounts(kind, self.design.areas).sum()) if is_known else None


def group_table(sized: Sized, *, for_people: bool = False) -> Table:
    """A row for each group. People get a section's sizes in mm or inches, not in m or ft."""
    model, groups, design, _, units = sized

    def sizes(name: str, values: Any, field: str) -> Column:
        unit = section_unit(units, field) if for_people else units.name(field)
        size = float(model.units.size_of(unit)) if unit else 1
        return Column(name, np.array(values, float) / size, unit)

    limit, case, element, node, used = zip(*design.governing, strict=True)
    shapes = [{}] * len(limit) if design.chosen else dimensions(model, groups, design.areas)
    inertias = np.where(design.areas > 0, -groups.largest(-design.model.inertia), np.nan)
    return Table(
        "groups",
        [
            Column("group", list(groups.names)),
            Column("choice", [own.name for own in design.chosen] or [""] * len(limit)),
            sizes("area", design.areas, "area"),
            sizes("start_area", groups.start, "area"),
            sizes("inertia", inertias, "inertia"),
            *(sizes(key, [own.get(key) for own in shapes], "length") for key in DIMENSIONS),
            Column("governs", list(limit)),
            Column("case", [own or "" for own in case]),
            Column("element", [own or "" for own in element]),
            Column("node", [own or "" for own in node]),
            Column("utilisation", np.array(used, float)),
        ],
    )


def not_checked(sized: Sized) -> list[str]:
    """What could have asked for more, had the deck given its data."""
    model = sized.solution.model
    gaps = design_gaps(model, [case.response for case in sized.solution.cases])
    return [gap_note(model, gap) for gap in gaps]


def size_record(sized: Sized, warnings: Sequence[str], digits: int | None) -> dict[str, Any]:
    shown = partial(to_digits, digits=digits)
    model, groups, table = sized.model, sized.groups, group_table(sized)
    members = ([model.elements[at] for at in own] for own in groups.members())
    return {
        **opening(model, sized.units, warnings),
        "not_checked": not_checked(sized),
        "objective": sized.objective,
        "optimum": "global" if sized.design.is_global else "local",
        "mass": shown(sized.total("mass")),
        "mass_unit": sized.unit("mass") or None,
        "volume": shown(sized.total("volume")),
        "volume_unit": sized.unit("volume") or None,
        "area_unit": sized.units.name("area") or None,
        "areas": dict(zip(groups.names, map(shown, table.numbers("area").tolist()), strict=True)),
        "governing": json.rows(table, digits),
        "groups": dict(zip(groups.names, members, strict=True)),
    } | parameter_keys(parameters_set(model))


def size_sheet(sized: Sized, digits: int | None) -> csv.Sheet:
    amounts = [Column(kind, sized.amounts(kind, sized.design.areas)) for kind in ("mass", "volume")]
    table = Table("groups", [*group_table(sized).columns, *amounts])
    header = ["deck", *(column.name for column in table.columns)]
    units = {f"{field}_unit": sized.units.name(field) for field in ("length", "area")}
    units["mass_unit"] = sized.unit("mass")
    parameters = parameter_columns(parameters_set(sized.model), [*header, *units])
    rows = csv.wide_rows(table, [sized.model.source.name], digits)
    return csv.Sheet(header, list(rows), constants={**units, **parameters})
