"""Steps 1, 5 and 6, where some directions follow others."""

from collections.abc import Iterator

import numpy as np

from trusssolve.explanation.constraints.freedoms import Reduction, bodies_of, reduction_of
from trusssolve.explanation.statics.constrained import ConstrainedEquilibrium
from trusssolve.explanation.stiffness.own_axes import resolved_settlements
from trusssolve.explanation.stiffness.solving import (
    NOT_UNIQUE,
    by_node,
    in_unit_of_displacement,
    reaction_table,
)
from trusssolve.explanation.working import Working
from trusssolve.support.wording import counted, listed
from trusssolve.typeset.document import Block, Equations, Matrix, Paragraph, Symbol
from trusssolve.typeset.table import Column, Table

_C, _K, _K_Q, _F_Q = Symbol("C"), Symbol("K"), Symbol("K", "q"), Symbol("F", "q")
_C_T, _Q, _G, _U, _F = Symbol("C", transposed=True), *map(Symbol, "qguF")


def reduced_system(work: Working) -> Iterator[Block]:
    stiffness, reduction = work.system.matrix, reduction_of(work)  # K first, which may be too large
    names, _, matrix, offset, follows = reduction
    yield from resolved_settlements(work)
    yield from _freedoms(work, reduction)
    if not names:
        yield Paragraph("No freedom is left, so there is nothing to solve: u is given.")
        return
    shifted = bool(offset.any())
    if follows.any():
        yield Paragraph("These are the rows of C for the directions that follow:")
        yield Matrix([_C], matrix[follows], list(work.names[follows]), names)
    yield Paragraph(
        "The supports, bodies and equations do no work in these freedoms, so multiplying by C^T "
        "removes their unknown forces."
        + (" The row of a turn is the body's sum of moments." if reduction.is_turn.any() else "")
    )
    right = ["(", _F, "-", _K, _G, ")"] if shifted else [_F]
    formulas = [[_K_Q, "=", _C_T, _K, _C], [_F_Q, "=", _C_T, *right], [_K_Q, _Q, "=", _F_Q]]
    yield Equations([("", formula) for formula in formulas])
    sizes, tidy = np.abs(matrix), work.algebra.tidy
    reduced = tidy(matrix.T @ stiffness @ matrix, sizes.T @ np.abs(stiffness) @ sizes)
    # With a turn the entries differ in their units, so no one factor suits them.
    factor, rest = (
        (None, reduced) if reduction.is_turn.any() else work.algebra.common_factor(reduced)
    )
    yield Matrix([_K_Q], rest, names, names, factor)
    loads = work.total(work.system.loads, -stiffness @ offset)
    yield from _solution(work, reduction, tidy(matrix.T @ loads, sizes.T @ np.abs(loads)))


def _freedoms(work: Working, reduction: Reduction) -> Iterator[Block]:
    model, shifted = work.model, bool(reduction.offset.any())
    held = listed(list(work.names[work.held]), most=30) or "none"
    sentences = [f"The held directions are {held}."]
    for name, _, pivot in bodies_of(work):
        turning = " and turns about it" if model.dimension > 1 else ""
        sentences.append(f"Rigid body {name} goes with node {model.nodes[pivot]}{turning}.")
    if model.rigid and model.dimension > 1:
        sentences.append(
            "A small anticlockwise turn t moves a point at (x, y) from that node by (-y t, x t)."
            if model.dimension == 2
            else "Small turns t, by the right-hand rule, move a point at r from that node by t x r."
        )
    if model.equations:
        sentences.append("Each independent equation makes one direction follow others.")
    if reduction.names:
        freedoms = (
            f"{counted(len(reduction.names), 'freedom')} q ({listed(reduction.names, most=30)})"
        )
        sentences.append(f"That leaves {freedoms}, from which every displacement comes:")
    yield Paragraph(" ".join(sentences))
    if reduction.names:
        yield Equations([("", [_U, "=", _C, _Q, *(["+", _G] if shifted else [])])])
    if shifted:
        moving = reduction.offset != 0
        yield Paragraph("g is what the settlements and the equations' values give when q is 0:")
        column = work.column("g", reduction.offset[moving], "movement")
        yield Table("offsets", [Column("row", list(work.names[moving])), column])


def _solution(work: Working, reduction: Reduction, loads: np.ndarray) -> Iterator[Block]:
    names, is_turn, matrix, offset, _ = reduction

    def units(of_turn: str, other: str) -> list[Column]:
        if not work.model.units:
            return []
        return [Column("in", np.where(is_turn, of_turn, other).tolist())]

    columns = [Column("row", names), Column("F_q", loads)]
    columns += units(work.unit("moment"), work.unit("force"))
    if work.response is None:
        yield Table("right side", columns)
        yield Paragraph("K_q is singular: it has no inverse, so the method stops here.")
        return
    moved, reach = work.by_row(work.solved.displacements), np.abs(matrix).max(axis=0)
    solution = work.algebra.tidy(np.linalg.lstsq(matrix / reach, moved - offset, rcond=None)[0])
    angle = f"{work.unit('force')}/EA" if work.model.has_constant_ea else "rad"
    yield Paragraph("The right-hand side, and the solution:")
    columns += [Column("q", solution / reach), *units(angle, work.unit("movement"))]
    yield Table("solution", columns)
    yield from [Paragraph(NOT_UNIQUE)] if work.is_loose else ()
    yield Paragraph("So the nodes move, in global axes, by:")
    every = np.ones(len(work.model.nodes), bool)
    yield by_node(work, every, "u", work.solved.displacements, "movement")
    yield from in_unit_of_displacement(work)


def reactions(work: Working) -> Iterator[Block]:
    terms = work.system.matrix * work.by_row(work.solved.displacements)
    needed = work.algebra.tidy(terms.sum(axis=1), work.size(terms))
    rows = work.held | np.repeat(work.freedoms.tied, work.model.dimension)
    yield Paragraph(
        "K u - F is the force that each direction needs from its support, rigid body or equation. "
        "A body passes its share on to its supports, so their reactions balance it as a whole; "
        "step 8 shows how."
        if work.model.rigid
        else "K u - F is the force that each direction needs from its support or its equations."
    )
    columns = {
        "K u": needed,
        "F": work.system.loads,
        "K u - F": work.total(needed, -work.system.loads),
    }
    yield Table(
        "needed",
        [
            Column("row", list(work.names[rows])),
            *(work.column(name, values[rows], "force") for name, values in columns.items()),
        ],
    )
    if work.model.equations:
        yield Paragraph("Each equation acts on its directions with Q times their coefficients:")
        forces = enumerate(ConstrainedEquilibrium(work).equation_forces(), 1)
        yield Equations(
            [("", [Symbol("Q", str(at)), "=", value, work.unit("force")]) for at, value in forces]
        )
    springs = ", with those of the springs" if work.spring_count else ""
    yield Paragraph(f"The reactions{springs}, in global axes:")
    yield reaction_table(work)
