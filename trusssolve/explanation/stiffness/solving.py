"""Steps 5 and 6: the reduced system, and the reactions."""

from collections.abc import Iterator

import numpy as np

from trusssolve.explanation.formulas import sum_of_products
from trusssolve.explanation.stiffness.own_axes import resolved_settlements
from trusssolve.explanation.stiffness.setting_up import factored
from trusssolve.explanation.typed_units import conversion, deck_column
from trusssolve.explanation.working import Working
from trusssolve.model import AXES, Array, labels_at
from trusssolve.solver.normal_reactions import inclined_rollers, normal_reactions
from trusssolve.support.wording import listed
from trusssolve.typeset.document import Block, Equations, Formula, Paragraph, Symbol
from trusssolve.typeset.table import Column, Table

_K_FF, _K_FH, _K_H = Symbol("K", "ff"), Symbol("K", "fh"), Symbol("K", "h")
_U_F, _U_H, _F_F, _F_H = Symbol("u", "f"), Symbol("u", "h"), Symbol("F", "f"), Symbol("F", "h")
NOT_UNIQUE = (
    "The matrix is singular, as the truss could move unloaded, so this is one solution of many."
)


def reduced_system(work: Working) -> Iterator[Block]:
    held, free, names = work.held, ~work.held, work.names
    yield from resolved_settlements(work)
    if not free.any():
        yield Paragraph("Every direction is held, so there is nothing to solve: u is given.")
        return
    settles = bool((work.system.settlements != 0).any())
    yield Paragraph(
        f"The held directions (h) are {listed(list(names[held]), most=30) or 'none'}. Set their "
        "rows aside. "
        + (
            "Their displacements are known, so their columns move to the right-hand side."
            if settles
            else "They do not move, so their columns drop out too."
        )
        + f" That leaves {int(free.sum())} free (f):"
    )
    yield Equations([("", [_K_FF, _U_F, "=", _F_F, *(["-", _K_FH, _U_H] if settles else [])])])
    yield factored(work, _K_FF, work.system.matrix[np.ix_(free, free)], names[free], names[free])
    columns = [
        Column("row", list(names[free])),
        work.column("F_f", work.system.loads[free], "force"),
    ]
    if settles:
        pull = work.algebra.tidy(work.system.matrix[free] @ work.system.settlements)
        yield from _settlement_term(work, pull)
        columns.append(work.column("K_fh u_h", pull, "force"))
        columns.append(
            work.column("right side", work.total(work.system.loads[free], -pull), "force")
        )
    if work.response is None:
        yield Table("right side", columns)
        yield Paragraph("K_ff is singular: it has no inverse, so the method stops here.")
        return
    yield Paragraph("The right-hand side, and the solution:")
    yield Table(
        "solution",
        [*columns, work.column("u_f", work.by_row(work.solved.displacements)[free], "movement")],
    )
    if work.is_loose:
        yield Paragraph(NOT_UNIQUE)
    if work.turned.any():
        yield Paragraph("Turned back into global axes, u = Q^T u':")
        yield by_node(work, work.turned, "u", work.solved.displacements, "movement")
    yield from in_unit_of_displacement(work)


def _settlement_term(work: Working, pull: Array) -> Iterator[Block]:
    free, moving, unit = ~work.held, work.system.settlements != 0, work.unit("movement")
    coupling, given_ones = work.system.matrix[np.ix_(free, moving)], work.system.settlements[moving]
    yield Paragraph("Only the columns of K_fh for the supports that move are needed.")
    yield factored(work, _K_FH, coupling, work.names[free], work.names[moving])
    known = zip(work.names[moving], given_ones, strict=True)
    yield Equations([("", [Symbol("u", name), "=", value, unit]) for name, value in known])
    lines: list[tuple[str, Formula]] = []
    for name, row, total in zip(work.names[free], coupling, pull, strict=True):
        if (used := row != 0).any():
            terms = sum_of_products(row[used], given_ones[used])
            lines.append((f"Row {name}:", [*terms, "=", total, work.unit("force")]))
    if lines:
        yield Paragraph("K_fh u_h is the force that would keep the free directions still:")
        yield Equations(lines)


def in_unit_of_displacement(work: Working) -> Iterator[Block]:
    """The displacements again, if the deck reports them in another unit than its lengths."""
    model, moved = work.model, work.solved.displacements
    if model.factor("displacement") == 1 or not (nodes := (moved != 0).any(axis=1)).any():
        return
    columns = [
        deck_column(work, f"u{axis}", values, "displacement")
        for axis, values in zip(AXES, moved.T, strict=False)
    ]
    yield Paragraph("In the deck's unit for displacements:")
    yield from conversion(work, "length", columns[0])
    yield Table("displacements", [Column("node", list(model.nodes)), *columns]).rows(nodes)


def reactions(work: Working) -> Iterator[Block]:
    held, names, response = work.held, work.names, work.solved
    if held.any():
        yield Paragraph(
            "The rows that were set aside give the force that each held direction needs. "
            "Less any load that acts there, that is the reaction."
        )
        yield Equations([("", [Symbol("R"), "=", _K_H, Symbol("u"), "-", _F_H])])
        displacements = work.by_row(response.displacements)
        if (moving := displacements != 0).any():
            yield Paragraph("Only the columns of K_h for the directions that move are needed.")
            yield factored(
                work, _K_H, work.system.matrix[np.ix_(held, moving)], names[held], names[moving]
            )
        terms = work.system.matrix[held] * displacements
        needed = work.algebra.tidy(terms.sum(axis=1), work.size(terms))
        columns = {
            "K_h u": needed,
            "F_h": work.system.loads[held],
            "R": work.total(needed, -work.system.loads[held]),
        }
        yield Table(
            "reactions",
            [
                Column("row", list(names[held])),
                *(work.column(name, values, "force") for name, values in columns.items()),
            ],
        )
    if work.spring_count:
        yield from _spring_reactions(work)
    if work.spring_count or work.turned.any():
        yield Paragraph("All the reactions, in global axes:")
        yield reaction_table(work)


def _spring_reactions(work: Working) -> Iterator[Block]:
    springs = work.supports.springs
    sprung = springs != 0
    stretch = (work.solved.displacements - work.ground)[sprung]
    yield Paragraph(
        "A support spring pushes back with its stiffness times its stretch, which is the movement "
        "of its node less any settlement of its base."
    )
    names = [work.model.nodes[node] + AXES[axis] for node, axis in np.argwhere(sprung)]
    columns = [
        work.column("k", springs[sprung], "stiffness"),
        work.column("stretch", work.algebra.tidy(stretch), "movement"),
        work.column("force", work.algebra.tidy(-springs[sprung] * stretch), "force"),
    ]
    yield Table("springs", [Column("spring", names), *columns])


def reaction_table(work: Working) -> Table:
    supports, forces = work.case.supports, work.solved.reactions
    table = by_node(work, supports.supported, "R", forces, "force")
    if not inclined_rollers(supports).any():
        return table
    along = work.algebra.tidy(normal_reactions(supports, forces)[supports.supported])
    return Table(table.name, [*table.columns, work.column("normal", along, "force")])


def by_node(work: Working, nodes: Array, prefix: str, vectors: Array, field: str) -> Table:
    labels = labels_at(work.model.nodes, nodes)
    return Table(prefix, [Column("node", labels), *work.by_axis(prefix, vectors[nodes], field)])
