"""Symbolic analysis: the shape of the factor, from the pattern of K alone.

A front's border is the later nodes that its own are coupled to, by a bar or through nodes already
eliminated. Eliminating the front leaves a dense update on its border. That goes to its parent, the
front that owns the first node of the border, whose own border therefore takes in the rest.
"""

from typing import NamedTuple

import numpy as np

from trusssolve.model import Array
from trusssolve.solver.sparse.ordering import Ordering


class Plan(NamedTuple):
    """All in nodes. A front's matrix has the rows of its own nodes, then those of its border.

    Each `*_bounds` array says where each front's stretch of the arrays after it begins.
    """

    bounds: Array
    parents: Array  # -1 for a front with no border
    border_bounds: Array
    borders: Array
    block_bounds: Array
    block_rows: Array  # where each block of K goes in its front's matrix
    block_columns: Array
    run_bounds: Array
    run_splits: Array  # runs before this go to the parent's own rows, and the rest to its border
    runs: Array  # (r, 3): rows that stay together, as (in the update, in the parent, how many)


def analyse(ordering: Ordering, rows: Array, columns: Array) -> Plan:
    """Plan the factorisation of a matrix with these lower blocks, sorted by column."""
    bounds, count = ordering.bounds, len(ordering.nodes)
    widths = np.diff(bounds)
    fronts = np.arange(len(widths))
    owner = np.repeat(fronts, widths)
    pairs, parents = _borders(ordering, owner, owner[columns] * count + rows)
    border_front, borders = np.divmod(pairs, count)
    border_bounds = np.searchsorted(border_front, np.arange(len(bounds)))

    def row_in(front: Array, node: Array) -> Array:
        row = node - bounds[front]
        outside = np.flatnonzero(row >= widths[front])
        front = front[outside]
        found = np.searchsorted(pairs, front * count + node[outside])
        row[outside] = widths[front] + found - border_bounds[front]
        return np.asarray(row)

    in_update = np.arange(len(borders)) - border_bounds[border_front]
    in_parent = row_in(parents[border_front], borders)
    past_own = in_parent - widths[parents[border_front]]
    breaks = (in_update == 0) | (past_own == 0) | (np.diff(in_parent, prepend=0) != 1)
    first = np.flatnonzero(breaks)
    places = np.where(past_own < 0, in_parent, past_own)[first]
    runs = np.column_stack([in_update[first], places, np.diff(first, append=len(borders))])
    run_bounds = np.searchsorted(first, border_bounds)
    own_runs = np.bincount(border_front[first[past_own[first] < 0]], minlength=len(widths))
    return Plan(
        bounds=bounds,
        parents=parents,
        border_bounds=border_bounds,
        borders=borders,
        block_bounds=np.searchsorted(columns, bounds),
        block_rows=row_in(owner[columns], rows),
        block_columns=columns - bounds[owner[columns]],
        run_bounds=run_bounds,
        run_splits=run_bounds[:-1] + own_runs,
        runs=runs,
    )


def _borders(ordering: Ordering, owner: Array, pairs: Array) -> tuple[Array, Array]:
    """Every (front, border node), coded front·n + node and sorted, and each front's parent.

    A parent is on a higher level than its children, so the levels are finished from the lowest.
    """
    count = len(owner)
    parents = np.full(len(ordering.levels), -1)
    waiting = pairs[owner[pairs % count] != pairs // count]
    finished = []
    for level in range(int(ordering.levels.max()), -1, -1):
        ready = ordering.levels[waiting // count] == level
        found = np.sort(waiting[ready])
        found = found[np.diff(found, prepend=-1) != 0]
        finished.append(found)
        front, node = np.divmod(found, count)
        first = np.diff(front, prepend=-1) != 0
        parents[front[first]] = owner[node[first]]
        passed_up = (parents[front] * count + node)[owner[node] != parents[front]]
        waiting = np.concatenate([waiting[~ready], passed_up])
    return np.sort(np.concatenate(finished)), parents
