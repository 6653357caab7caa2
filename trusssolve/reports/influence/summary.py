"""The report of `influence` for people to read."""

from collections.abc import Iterator

import numpy as np

from trusssolve.analyses.influence.quantities import Line
from trusssolve.model import ACTIONS, Array, positions, title_of
from trusssolve.reports.influence.tables import QUANTITIES, SIDES, InfluenceTables
from trusssolve.reports.results.summary import MOST_ROWS
from trusssolve.solver.accuracy.tolerances import ROUND_OFF
from trusssolve.support.wording import counted, listed
from trusssolve.typeset.document import Block, Heading, Lines, Paragraph
from trusssolve.typeset.numbers import rounded, with_unit
from trusssolve.typeset.parameters import departure_note
from trusssolve.typeset.table import Column, Table

_MOST_ORDINATES = 5000  # unless their table is asked for
_MOST_ACROSS = 10  # joints, beyond which a few lines read better down the page
_TITLES = {"force": "Element forces", "reaction": "Reactions", "displacement": "Displacements"}


def influence_document(tables: InfluenceTables, only: str | None, digits: int) -> Iterator[Block]:
    found = tables.found
    yield Heading(title_of(tables.model), 1)
    yield from departure_note(tables.model)
    yield Lines(list(_premises(tables, digits)))
    fits = {
        "ordinates": found.ordinates.size <= _MOST_ORDINATES,
        "extremes": len(found.lines) <= MOST_ROWS,
    }
    names = [only] if only else [name for name in fits if fits[name]]
    for quantity in QUANTITIES:
        if names and len(rows := tables.rows_of(quantity)):
            yield Heading(_TITLES[quantity], 2)
            yield from _ordinates(tables, rows) if "ordinates" in names else ()
            yield from _extremes(tables, rows, digits) if "extremes" in names else ()
    if only != "ordinates":
        yield Lines(list(_conclusions(tables, digits)))
    if left_out := [name for name in fits if not (only or fits[name])]:
        yield Paragraph(
            f"The {listed(left_out)} are left out, as they are many. For all of them use --table "
            "NAME or --format csv; for some elements, --element."
        )


def _premises(tables: InfluenceTables, digits: int) -> Iterator[str]:
    def sizes(values: tuple[float, ...], field: str) -> str:
        texts = [rounded(own, digits) for own in tables.shown(values, field)]
        return f"{listed(texts, most=24)} {tables.unit(field)}".rstrip()

    found, path, load = tables.found, tables.found.path, tables.found.load
    yield (
        f"Path: {counted(len(path.joints), 'node')}, forward from {path.joints[0]} to "
        f"{path.joints[-1]}, {sizes((path.distances[-1],), 'length')} long; loads act in {path.way}"
    )
    if load.spacing:
        apart = sizes(load.spacing, "length")
        yield f"Axles: {sizes(load.axles, 'force')}, {apart} apart, both ways"
    elif load.axles:
        yield f"Moving load: {sizes(load.axles, 'force')}"
    if load.uniform:
        yield f"Uniform load: {sizes((load.uniform,), 'stiffness')}, wherever it does most harm"
    if found.case:
        yield f"Dead load: {'combination' if tables.model.combinations else 'case'} {found.case}"
    elif any(np.any(getattr(case, part)) for case in tables.model.cases for part in ACTIONS):
        yield f"Dead load: none; --case adds one of the deck's, like {tables.model.cases[0].name}"


def _name(line: Line) -> str:
    return f"{line.label} {line.direction}".rstrip()


def _names(tables: InfluenceTables, rows: Array) -> Column:
    lines = [tables.found.lines[row] for row in rows]
    return Column("element" if lines[0].quantity == "force" else "node", list(map(_name, lines)))


def _ordinates(tables: InfluenceTables, rows: Array) -> Iterator[Block]:
    joints, names, values = tables.found.path.joints, _names(tables, rows), tables.ordinates(rows)
    unit = tables.ordinate_unit(tables.found.lines[rows[0]].field)
    yield Heading("With a unit load at each node" + (f" ({unit})" if unit else ""), 3)
    if len(joints) <= max(_MOST_ACROSS, len(rows)):
        yield Table("ordinates", [names, *map(Column, joints, values.T)])
    else:
        distances = Column("distance", tables.distances, tables.unit("length"))
        lines = map(Column, map(str, names.values), values)
        yield Table("ordinates", [Column("node", list(joints)), distances, *lines])


def _extremes(tables: InfluenceTables, rows: Array, digits: int) -> Iterator[Block]:
    found, names = tables.found, _names(tables, rows)
    values = {column.name: column.values for column in tables.extremes.rows(rows).columns}
    unit, is_brief = values["unit"][0], not (found.load.spacing or found.load.uniform)
    columns = [names]
    for side in SIDES:
        columns.append(Column(side, values[side], unit))
        columns += [Column("load", values[f"{side}_at"])] if is_brief else []
    for name in ("dead", "total_max", "total_min") if found.case else ():
        columns.append(Column(name.replace("_", " "), values[name], unit))
    columns.append(Column("reverses", np.where(found.reverses[rows], "yes", "").tolist()))
    yield from (Heading("Extremes", 3), Table("extremes", columns))
    if not is_brief and (places := _places(tables, rows, digits)).size:
        yield from (Heading("Where the load stands", 3), places)


def _places(tables: InfluenceTables, rows: Array, digits: int) -> Table:
    """A row for each extreme that is not zero."""
    load, names = tables.found.load, _names(tables, rows)
    values = {column.name: column.values for column in tables.extremes.rows(rows).columns}
    at, sides = np.nonzero(np.column_stack([values[side] for side in SIDES]))
    pairs, unit = list(zip(at, (SIDES[side] for side in sides), strict=True)), values["unit"][0]

    def part(name: str) -> list[str]:
        return [values[f"{side}_{name}"][row] for row, side in pairs]

    columns = [
        Column(names.name, [names.values[row] for row in at]),
        Column("for", [side for _, side in pairs]),
    ]
    if load.axles:
        columns += [Column("axles", np.array(part("axles")), unit), Column("place", part("at"))]
    if load.uniform:
        loaded = [
            listed(tables.loaded_text(rows[row], side, digits), most=3) for row, side in pairs
        ]
        columns.append(Column("uniform", np.array(part("uniform")), unit))
        columns.append(Column("over", loaded, tables.unit("length")))
    return Table("places", columns)


def _conclusions(tables: InfluenceTables, digits: int) -> Iterator[str]:
    found, members = tables.found, tables.rows_of("force")
    if len(members) < len(tables.model.elements):
        yield "Among the chosen elements:"
    for what, sign, totals in zip(("tension", "compression"), (1, -1), found.totals, strict=True):
        if (most := (sizes := sign * totals[members]).max(initial=0)) > 0:
            label = found.lines[members[(sizes >= most * (1 - ROUND_OFF)).argmax()]].label
            size = with_unit(
                float(tables.shown(sign * most, "force")), tables.unit("force"), digits
            )
            yield f"Largest {what}: {size} in element {label}"
    reversing = [found.lines[row] for row in positions(found.reverses)]
    for what, quantity in (("Elements", "force"), ("Reactions", "reaction")):
        names = [_name(line) for line in reversing if line.quantity == quantity]
        if names or quantity == "force":
            yield f"{what} that reverse: {listed(names, most=20) or 'none'}"
