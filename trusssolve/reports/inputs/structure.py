"""A deck's nodes, elements and supports, as tables."""

from collections.abc import Iterator

import numpy as np

from trusssolve.model import AXES, Array, Model, Supports, labels_at
from trusssolve.reports.inputs.columns import column, components
from trusssolve.reports.results.summary import for_reading
from trusssolve.solver.partition import all_axes
from trusssolve.support.wording import named
from trusssolve.typeset.document import Block, Heading, Paragraph
from trusssolve.typeset.numbers import rounded
from trusssolve.typeset.table import Column, Table


def nodes(model: Model) -> Iterator[Block]:
    points = components(model, "", model.coordinates, "length")
    yield Heading("Nodes", 3)
    yield Table("nodes", [Column("node", list(model.nodes)), *points])


def elements(model: Model) -> Iterator[Block]:
    ends = [
        Column(name, labels_at(model.nodes, own))
        for name, own in zip("ij", model.connectivity.T, strict=True)
    ]
    properties = [
        column(model, "E", model.modulus, "stress"),
        column(model, "A", model.area, "area"),
        *_rigidity(model),
        column(model, "k", model.spring, "stiffness"),
        column(model, "I", model.inertia, "inertia"),
        column(model, "yield", model.yield_stress, "stress"),
        column(model, "density", model.density, "density"),
        column(model, "alpha", model.alpha, "expansion"),
    ]
    yield Heading("Elements", 3)
    yield for_reading(
        Table("elements", [Column("element", list(model.elements)), *ends, *properties])
    )


def _rigidity(model: Model) -> list[Column]:
    if model.has_constant_ea:
        return [Column("EA", ["constant"] * len(model.elements))]
    return [] if model.rigidity is None else [column(model, "EA", model.rigidity, "force")]


def supports(model: Model) -> Iterator[Block]:
    """A table for each way in which the cases are held."""
    groups: list[tuple[Supports, list[str]]] = []
    for case in model.cases:
        names = next((names for own, names in groups if own.same_as(case.supports)), None)
        if names is None:
            groups.append((case.supports, [case.name]))
        else:
            names.append(case.name)
    for own, names in groups:
        yield Heading("Supports" + (f" in {named('case', names)}" if len(groups) > 1 else ""), 3)
        yield _support_table(model, own) if own.supported.any() else Paragraph("There are none.")


def _support_table(model: Model, own: Supports) -> Table:
    at = np.flatnonzero(own.supported)
    springs = np.where(own.springs[at] != 0, own.springs[at], np.nan)
    columns = [
        Column("node", labels_at(model.nodes, at)),
        Column("held along", [_held(own, node) for node in at.tolist()]),
        *components(model, "spring k", springs, "stiffness"),
    ]
    if own.only is not None:
        ways = [_one_way(own, node, own.only[node]) for node in at.tolist()]
        columns.append(Column("reacts only along", ways))
    return for_reading(Table("supports", columns))


def _one_way(own: Supports, node: int, signs: Array) -> str:
    ways = (signs[:, None] * all_axes(own)[node])[signs != 0]
    return ", ".join(_direction(way, is_signed=True) for way in ways)


def _held(own: Supports, node: int) -> str:
    if own.held[node].all():
        return ", ".join(AXES[: own.held.shape[1]])
    return ", ".join(_direction(way, is_signed=False) for way in own.held_directions(node))


def _direction(way: Array, *, is_signed: bool) -> str:
    """'y' or '+y'; an inclined direction is its unit vector."""
    if np.count_nonzero(way := way.round(12)) != 1:
        return f"({', '.join(map(rounded, way.tolist()))})"
    return ("+" if way.sum() > 0 else "-") * is_signed + AXES[int(np.abs(way).argmax())]
