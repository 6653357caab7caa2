"""Inclined supports: from K in global axes to the nodes' own axes, and their settlements."""

from collections.abc import Iterator

import numpy as np

from trusssolve.explanation.formulas import sum_of_products
from trusssolve.explanation.working import Working
from trusssolve.model import AXES, Array, positions
from trusssolve.solver.assembly import assemble
from trusssolve.solver.elements import element_matrices
from trusssolve.support.wording import named
from trusssolve.typeset.document import Block, Equations, Formula, Matrix, Paragraph, Symbol


def global_names(work: Working) -> Array:
    axes = AXES[: work.model.dimension]
    return np.array([label + axis for label in work.model.nodes for axis in axes], object)


def global_matrix(work: Working) -> Array:
    """K before any node is given axes of its own."""
    turned = work.system.matrix  # first, as it refuses one that is too large
    if not work.turned.any():
        return turned
    ends = work.model.connectivity
    matrices = element_matrices(ends, work.cosines, work.stiffness, None)
    matrix = assemble(ends, matrices, work.supports._replace(axes=None))
    return work.algebra.tidy(matrix, work.system.node_scales)


def rotations(work: Working) -> Iterator[Block]:
    model, axes, nodes = work.model, work.supports.axes, positions(work.turned)
    assert axes is not None
    yield Paragraph(
        f"The support at {named('node', [model.nodes[node] for node in nodes])} holds a slanting "
        "direction, so no row of K can be set aside for it yet. Give such a node axes of its own, "
        "marked ', in which each direction is wholly held or wholly free. The rows of its Q are "
        "those axes."
    )
    names, columns = work.names.reshape(-1, model.dimension), list(AXES[: model.dimension])
    for node in nodes:
        rotation = work.algebra.tidy(axes[node], 1)
        yield Matrix([Symbol("Q", model.nodes[node])], rotation, list(names[node]), columns)
    yield Paragraph(
        "The whole Q has these on its diagonal, and leaves the other nodes as they are. It turns "
        "the equations into those axes:"
    )
    q, back = Symbol("Q"), Symbol("Q", transposed=True)
    formulas = [
        [Symbol("u'"), "=", q, Symbol("u")],
        [Symbol("K'"), "=", q, Symbol("K"), back],
        [Symbol("F'"), "=", q, Symbol("F")],
    ]
    yield Equations([("", formula) for formula in formulas])


def resolved_settlements(work: Working) -> Iterator[Block]:
    model, ground, axes = work.model, work.case.settlements, work.supports.axes
    if ground is None or axes is None:
        return
    lines: list[tuple[str, Formula]] = []
    for node, axis in np.argwhere(work.supports.held & work.turned[:, None]):
        if (ground[node] != 0).any():
            row = node * model.dimension + axis
            terms = sum_of_products(ground[node], work.algebra.tidy(axes[node, axis], 1))
            result = [work.system.settlements[row], work.unit("movement")]
            lines.append(("", [Symbol("u", work.names[row]), "=", *terms, "=", *result]))
    if lines:
        yield Paragraph(
            "An inclined support passes on only the part of the ground's movement that is along "
            "its held axis: the dot product of that movement and the axis's row of Q."
        )
        yield Equations(lines)
