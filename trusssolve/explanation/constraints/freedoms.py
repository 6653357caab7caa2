"""The freedoms that a student would choose: each body's turn, and the movements that are left."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from trusssolve.analyses.algebra import independent_rows
from trusssolve.explanation.working import Working
from trusssolve.model import AXES, MOMENT_PLANES, Array
from trusssolve.solver.accuracy.tolerances import ACCURATE
from trusssolve.solver.constraints.rigid_bodies import rigid_motions
from trusssolve.solver.partition import all_axes


class Body(NamedTuple):
    name: str
    nodes: Array
    pivot: int  # the node that it turns about, and that moments are taken about


class Reduction(NamedTuple):
    """u = C q + g, with a row for each of K's."""

    names: list[str]  # of the freedoms q
    is_turn: Array  # (q,) bool
    matrix: Array  # C
    offset: Array  # g, from settlements and the equations' values
    follows: Array  # (rows,) bool: neither held nor a freedom


def bodies_of(work: Working) -> list[Body]:
    """Each turns about its best held node."""
    holds = work.case.supports.held.sum(axis=1)
    return [
        Body(name, nodes, int(nodes[holds[nodes].argmax()]))
        for name, nodes in work.model.rigid.items()
    ]


def reduction_of(work: Working) -> Reduction:
    """Write each condition on the displacements and the turns, and eliminate all that they fix."""
    size, bodies = len(work.held), bodies_of(work)
    turns = [(body, *turn) for body in bodies for turn in _turns(work, body)]
    conditions = np.array(list(_conditions(work, bodies, turns))).reshape(-1, size + len(turns) + 1)
    conditions[:, -1] += conditions[:, :size] @ work.system.settlements
    conditions[:, :size] *= ~work.held
    rank = np.ones(work.supports.held.shape)  # the lower, the sooner it is made to follow
    for body in bodies:
        rank[body.nodes] = np.minimum(rank[body.nodes], 0)
    rank[[body.pivot for body in bodies]] = 2
    order = np.argsort(np.append(rank, np.full(len(turns), 3))[::-1], kind="stable")
    followers = _eliminated(conditions, size + len(turns) - 1 - order)

    leads = np.append(~work.held, np.ones(len(turns), bool))
    leads[list(followers)] = False
    matrix = np.eye(size, len(leads))[:, leads]
    offset = work.system.settlements.astype(float)
    for column, row in followers.items():
        if column < size:
            matrix[column], offset[column] = -conditions[row, :-1][leads], -conditions[row, -1]
    reach = np.append(np.ones(size), [reach for *_, reach in turns])
    names = np.array([*work.names, *(name for _, name, *_ in turns)], object)
    return Reduction(
        list(names[leads]),
        (np.arange(len(leads)) >= size)[leads],
        work.algebra.tidy(matrix, 1) * reach[leads] + 0.0,
        work.algebra.tidy(offset),
        ~leads[:size] & ~work.held,
    )


_Turn = tuple[Body, str, Array, float]


def _turns(work: Working, body: Body) -> Iterator[tuple[str, Array, float]]:
    """Its name, how it moves the nodes (N, d) at unit reach, and the reach. A line has no spin."""
    points, dimension = work.model.coordinates[body.nodes], work.model.dimension
    arms, planes = points - work.model.coordinates[body.pivot], MOMENT_PLANES[dimension]
    reach = float(np.abs(arms).max()) or 1.0
    motions = np.zeros((len(planes), *arms.shape))
    for motion, (a, b) in zip(motions, planes, strict=True):
        motion[:, a], motion[:, b] = -arms[:, b] / reach, arms[:, a] / reach
    count = rigid_motions(points).shape[2] - dimension
    for at in independent_rows(motions.reshape(len(planes), -1))[:count] if count else ():
        about = f" about {AXES[3 - sum(planes[at])]}" if dimension == 3 else ""
        yield f"turn of {body.name}{about}", motions[at], reach


def _conditions(work: Working, bodies: list[Body], turns: list[_Turn]) -> Iterator[Array]:
    """Rows over the displacements, the turns and a constant, each of which sums to zero."""
    axes, shape = all_axes(work.supports), work.supports.held.shape

    def row(nodes: Array | list[int], coefficients: Array, rest: list[float]) -> Array:
        terms = np.zeros(shape)
        np.add.at(terms, nodes, np.einsum("kab,kb->ka", axes[nodes], coefficients))
        return np.asarray(np.append(terms, rest) / (np.abs(coefficients).max() or 1))

    for body in bodies:
        for at, node in enumerate(body.nodes.tolist()):
            for way in np.eye(shape[1]) if node != body.pivot else ():
                turned = [-motion[at] @ way if own is body else 0.0 for own, _, motion, _ in turns]
                yield row([node, body.pivot], np.array([way, -way]), [*turned, 0.0])
    for nodes, coefficients, value, _ in work.model.equations:
        yield row(nodes, coefficients, [*np.zeros(len(turns)), -value])


def _eliminated(rows: Array, order: Array) -> dict[int, int]:
    """Gauss-Jordan in place, taking the columns in this order. The row of each that it fixes."""
    pivots: dict[int, int] = {}
    is_open = np.ones(len(rows), bool)
    for column in order[np.any(rows, axis=0)[order]].tolist():
        sizes = np.abs(rows[:, column]) * is_open
        if sizes.max() > ACCURATE:
            pivots[column] = row = int(sizes.argmax())
            is_open[row] = False
            pivot = rows[row] / rows[row, column]
            touched = np.flatnonzero(rows[:, column])
            rows[touched] -= np.outer(rows[touched, column], pivot)
            rows[row] = pivot
    return pivots
