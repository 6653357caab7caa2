"""The data lines of *BOUNDARY, *CLOAD, *DLOAD and *TEMPERATURE."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from trusssolve.deck.inp.assembly import Assembly
from trusssolve.deck.inp.blocks import Block, Numbers, Row, RowError, folded, reporting
from trusssolve.deck.inp.mesh import MASS
from trusssolve.deck.inp.table import SCOPE
from trusssolve.model import Array
from trusssolve.support.wording import quoted

# The translations that each named support holds.
_SUPPORTS = {"PINNED": (1, 2, 3), "ENCASTRE": (1, 2, 3)} | {
    "XSYMM": (1,),
    "YSYMM": (2,),
    "ZSYMM": (3,),
    "XASYMM": (2, 3),
    "YASYMM": (1, 3),
    "ZASYMM": (1, 2),
}
_FEW = 20  # nodes
BODY_FORCE = "body force"
_BODY_FORCES = ("BX", "BY", "BZ")


class Entries(NamedTuple):
    """Values for some directions of some nodes or elements, all four of one length."""

    rows: Array
    columns: Array
    values: Array
    lines: Array
    kind: str = ""  # BODY_FORCE, or blank for the keyword's usual kind
    origin: object = None  # of gravity: the set and direction, by which CalculiX tells one apart


Cells = dict[tuple[int, int], tuple[float, int]]  # a value and its line, by row and column


def read_entries(assembly: Assembly, block: Block, density: Array) -> Iterator[Entries]:
    for batch in block.batches():
        if isinstance(batch, Numbers) and (entries := _plain(assembly, block, batch)):
            yield entries
            continue
        rows = batch.rows() if isinstance(batch, Numbers) else batch
        if block.name != "DLOAD":
            yield from _on_nodes(assembly, block.name, rows)
            continue
        for row in rows:
            with reporting(assembly.mesh.problems, row.line):
                yield from _on_elements(assembly, row, density)


def _on_nodes(assembly: Assembly, keyword: str, rows: Iterable[Row]) -> Iterator[Entries]:
    """Lines about a few nodes each are gathered, until one gives a direction a second value."""
    cells: Cells = {}
    for row in rows:
        with reporting(assembly.mesh.problems, row.line):
            values = _READERS[keyword](row, assembly.dimension)
            chosen = assembly.mesh.nodes.select(row.word(0))
            few = chosen.tolist() if len(chosen) <= _FEW else []
            own = {(node, at): (values[at], row.line) for at in values for node in few}
            if cells and (not few or not cells.keys().isdisjoint(own)):
                yield _gathered(cells)
                cells = {}
            cells |= own
            if not few:
                yield from _for_each(chosen, values, row.line)
    if cells:
        yield _gathered(cells)


def _gathered(cells: Cells) -> Entries:
    rows, columns = map(np.array, zip(*cells, strict=True))
    values, lines = map(np.array, zip(*cells.values(), strict=True))
    return Entries(rows, columns, values, lines)


def _on_elements(assembly: Assembly, row: Row, density: Array) -> Iterator[Entries]:
    if folded(row.word(1)) in _BODY_FORCES:
        return _for_each(*_body_force(assembly, row), row.line, BODY_FORCE)
    chosen, values = _gravity(assembly, row, density)
    direction = row.numbers(3, 3, "the direction of gravity")
    origin = folded(row.word(0)), (direction / np.linalg.norm(direction)).round(9).tolist()
    return _for_each(chosen, values, row.line, origin=origin)


def _for_each(
    chosen: Array, values: dict[int, float], line: int, kind: str = "", origin: object = None
) -> Iterator[Entries]:
    size = len(chosen)
    for column, value in values.items() if size else ():
        columns, lines = np.full(size, column), np.full(size, line)
        yield Entries(chosen, columns, np.full(size, value), lines, kind, origin)


def _plain(assembly: Assembly, block: Block, batch: Numbers) -> Entries | None:
    """A batch of `node, direction, load` or of `node, first, last`, if nothing in it is odd."""
    is_load = block.name == "CLOAD"
    if batch.values.shape[1] != 3 or not (is_load or block.name == "BOUNDARY"):
        return None
    if (labels := batch.labels(2 if is_load else 3)) is None:
        return None
    nodes = assembly.mesh.nodes.find(assembly.mesh.nodes.home(0) * SCOPE + labels[:, 0])
    first, last = labels[:, 1], labels[:, -1]
    if np.count_nonzero((nodes < 0) | (first < 1) | (first > last) | (last > assembly.dimension)):
        return None
    if is_load:
        return Entries(nodes, first - 1, batch.values[:, 2].astype(float), batch.lines)
    directions = np.arange(1, assembly.dimension + 1)
    row, column = np.nonzero((first[:, None] <= directions) & (directions <= last[:, None]))
    return Entries(nodes[row], column, np.zeros(len(row)), batch.lines[row])


def _boundary(row: Row, dimension: int) -> dict[int, float]:
    if row.word(1)[:1].isalpha():
        row.at_most(2, "a named support")
        if folded(row.word(1)) not in _SUPPORTS:
            raise RowError(
                f"{quoted(row.word(1))} is not a kind of support (kinds: {', '.join(_SUPPORTS)})"
            )
        return {
            direction - 1: 0.0
            for direction in _SUPPORTS[folded(row.word(1))]
            if direction <= dimension
        }
    row.at_most(4, "*BOUNDARY: node, first direction, last direction, value")
    first = row.whole(1, "the first direction")
    last = row.whole(2, "the last direction", first) or first
    value = row.number(3, "the displacement", 0.0)
    if not 1 <= first <= last <= 6:
        raise RowError(
            f"*BOUNDARY on directions {first} to {last} is not supported; they run from 1 to 6"
        )
    if value and first > dimension:
        raise RowError(_no_direction("a displacement", first, dimension))
    return dict.fromkeys(range(first - 1, min(last, dimension)), value)


def _load(row: Row, dimension: int) -> dict[int, float]:
    row.at_most(3, "*CLOAD: node, direction, load")
    direction, value = row.whole(1, "the direction"), row.number(2, "the load")
    if 1 <= direction <= dimension:
        return {direction - 1: value}
    if value or not 1 <= direction <= 6:
        raise RowError(_no_direction("a load", direction, dimension))
    return {}


def nodal_temperature(row: Row, dimension: int) -> dict[int, float]:
    row.at_most(2, "a temperature: node, value")
    return {0: row.number(1, "the temperature")}


def _body_force(assembly: Assembly, row: Row) -> tuple[Array, dict[int, float]]:
    row.at_most(3, "*DLOAD: elements, BX, BY or BZ, force per volume")
    axis, value = _BODY_FORCES.index(folded(row.word(1))), row.number(2, "the force per volume")
    chosen = assembly.mesh.elements.select(row.word(0))
    if not assembly.is_bar[chosen].all():
        raise RowError("a spring or a mass has no volume for a body force; name only the bars")
    if axis < assembly.dimension:
        return chosen, {axis: value}
    if value:
        raise RowError(_no_direction("a body force", axis + 1, assembly.dimension))
    return chosen, {}


def _gravity(assembly: Assembly, row: Row, density: Array) -> tuple[Array, dict[int, float]]:
    if folded(row.word(1)) != "GRAV":
        raise RowError(
            f"*DLOAD of type {quoted(row.word(1))} is not supported, only GRAV, BX, BY and BZ"
        )
    row.at_most(6, "*DLOAD: elements, GRAV, magnitude, direction")
    size = row.number(2, "the acceleration")
    direction = row.numbers(3, 3, "the direction of gravity")
    if not 0 < np.linalg.norm(direction) < np.inf:
        raise RowError("GRAV needs a direction, like 0., -1., 0.")
    if direction[assembly.dimension :].any():
        raise RowError(_no_direction("gravity", 3, assembly.dimension))
    chosen = (
        assembly.mesh.elements.select(row.word(0))
        if row.word(0)
        else np.flatnonzero(~np.isnan(density) | (assembly.kinds == MASS))
    )
    weightless = np.isnan(density[chosen][assembly.is_bar[chosen]]).any() or not len(chosen)
    if weightless and not assembly.mesh.problems:
        raise RowError("GRAV needs a *DENSITY in the material of each element that it acts on")
    return chosen, dict(
        enumerate((size * direction / np.linalg.norm(direction))[: assembly.dimension])
    )


def _no_direction(what: str, direction: int, dimension: int) -> str:
    why = (
        "a pinned node takes no moment or rotation"
        if 4 <= direction <= 6
        else f"the truss has only 1 to {dimension}"
    )
    return f"this is {what} in direction {direction}, which does not exist: {why}"


_READERS = {"BOUNDARY": _boundary, "CLOAD": _load, "TEMPERATURE": nodal_temperature}
