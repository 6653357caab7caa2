"""The problem as the deck sets it: its nodes, supports and actions."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from trusssolve.explanation.formulas import sum_of, vector_of
from trusssolve.explanation.free_body import of_whole
from trusssolve.explanation.typed_units import conversion, typed_column
from trusssolve.explanation.working import Working
from trusssolve.model import AXES, counts, labels_at, positions
from trusssolve.support.wording import listed
from trusssolve.typeset.document import Block, Equations, Figure, Formula, Paragraph, Sketch, Symbol
from trusssolve.typeset.table import Column, Table


class ProblemSketch(Sketch):
    """The truss with its dimensions, supports and loads."""


def problem(work: Working, *, with_nodes: bool, by_label: bool = False) -> Iterator[Block]:
    """Members are called as the student calls them, or else `by_label`."""
    model = work.model
    units = (
        f" The units of the working are {work.unit('length')} and {work.unit('force')}."
        if model.units
        else ""
    )
    yield Paragraph(f"{counts(model)}.{units} Tension is positive.")
    if with_nodes:
        if not model.is_exact:
            yield ProblemSketch(partial(_figure, work, by_label=by_label))
        elif by_label:  # a free body can be drawn in symbols; the hand methods have their own
            yield of_whole(work)
        yield _node_table(work)
        yield from _ground(work)
        yield from _on_elements(work, by_label=by_label)
        yield from _masses(work)
        yield from _constraints(work)


def _figure(work: Working, digits: int, *, by_label: bool) -> Figure:
    from trusssolve.figures.problem import problem_view
    from trusssolve.figures.views import drawn

    model = work.whole_model
    if not by_label:
        model = replace(model, elements=tuple(work.member_names.values()))
    figure = drawn(problem_view, model, work.case.name, digits=digits)
    return Figure(figure.picture("svg").data, "The truss, with its dimensions, supports and loads")


def _node_table(work: Working) -> Table:
    model, case = work.model, work.case
    axes, names = AXES[: model.dimension], work.names.reshape(-1, model.dimension)
    supports = []
    for label, own, held, springs in zip(
        model.nodes, names, case.supports.held, case.supports.springs != 0, strict=True
    ):
        directions = axes if held.all() else [name.removeprefix(label) for name in own[held]]
        sprung = [f"spring in {axis}" for axis, has in zip(axes, springs, strict=True) if has]
        supports.append(", ".join([*directions, *sprung]))
    columns = [
        Column("node", list(model.nodes)),
        *work.by_axis("", work.algebra.tidy(model.coordinates, 0), "length"),
        Column("held in", supports),
        *work.by_axis("load ", work.algebra.tidy(case.loads), "force"),
    ]
    return Table("nodes", columns)


def _ground(work: Working) -> Iterator[Block]:
    """The slanting supports and the settlements."""
    model, case = work.model, work.case
    lines: list[tuple[str, Formula]] = []
    for node in positions(work.turned & case.supports.supported):
        if case.supports.axes is not None:
            for direction in work.algebra.tidy(case.supports.held_directions(node), 1):
                lines.append((f"Node {model.nodes[node]} is held along", vector_of(direction)))
    if case.settlements is not None:
        typed = typed_column(work, "", case.settlements, "length")
        for node in positions(np.any(case.settlements != 0, axis=1)):
            moves = [*vector_of(case.settlements[node]), work.unit("length")]
            if typed.unit != work.unit("length"):
                moves = [*vector_of(typed.values[node]), typed.unit, "=", *moves]
            lines.append((f"The ground under node {model.nodes[node]} moves", moves))
    if lines:
        yield Equations(lines)


def _on_elements(work: Working, *, by_label: bool) -> Iterator[Block]:
    model, case, tidy = work.model, work.case, work.algebra.tidy
    in_working_units: list[Block] = []
    columns = []
    if case.temperature is not None:
        columns += [
            work.column("alpha", model.alpha, "expansion"),
            work.column("dT", case.temperature, "temperature"),
        ]
    if case.misfit is not None:
        columns.append(typed_column(work, "misfit", case.misfit, "length"))
        in_working_units = conversion(work, "length", columns[-1])
    terms = ["alpha dT L + misfit"] if columns else []
    if case.prestress is not None:
        columns.append(work.column("prestress", case.prestress, "force"))
        terms.append("- prestress/(AE/L)")
    if (work.gaps != 0).any():
        columns.append(work.column("gap", work.gaps, "length"))
        terms.append("+ gap, which is negative for a strut")
    if columns:
        columns.append(work.column("e0", work.free_elongations, "movement"))
        formula = " ".join(terms).removeprefix("+ ")
        yield Paragraph(f"If it were free, each element would be too long by e0 = {formula}.")
        yield from in_working_units
    if case.gravity is not None:
        pull = np.array([work.algebra.magnitude(vector) for vector in case.gravity])
        columns.append(
            work.column("weight", tidy(model.density * model.area * work.lengths * pull), "force")
        )
    if columns:
        names = model.elements if by_label else map(work.member_name, range(len(model.elements)))
        yield Table("actions", [Column("element", list(names)), *columns])


def _masses(work: Working) -> Iterator[Block]:
    model, case, tidy = work.model, work.case, work.algebra.tidy
    if case.mass_gravity is not None and model.masses is not None:
        yield Paragraph("Each mass weighs on its own node:")
        weights = tidy(model.masses[:, None] * case.mass_gravity)
        columns = [Column("node", list(model.nodes)), work.column("mass", model.masses, "mass")]
        columns += work.by_axis("weight ", weights, "force")
        yield Table("masses", columns).rows(np.flatnonzero(model.masses != 0))


def _constraints(work: Working) -> Iterator[Block]:
    model = work.model
    for name, nodes in model.rigid.items():
        labels = listed(labels_at(model.nodes, nodes), most=30)
        yield Paragraph(f"Nodes {labels} move as one rigid body, {name}.")
    lines: list[tuple[str, Formula]] = []
    for number, (nodes, coefficients, value, _) in enumerate(model.equations, 1):
        terms = [
            (coefficients[at, axis], Symbol("u", model.nodes[nodes[at]] + AXES[axis]))
            for at, axis in np.argwhere(coefficients)
        ]
        unit = work.unit("length") if value else ""
        lines.append((f"Equation {number}:", [*sum_of(terms), "=", value, unit]))
    if lines:
        yield Equations(lines)
