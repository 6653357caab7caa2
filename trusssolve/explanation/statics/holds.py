"""The forces of the ground, in the order and with the names that every method gives them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from trusssolve.explanation.working import Working
from trusssolve.model import AXES, Array


class Hold(NamedTuple):
    """One force of the ground on a node."""

    letter: str  # R for a reaction, S for a spring, and blank for what keeps a flat truss flat
    node: int
    axis: str  # with a prime if it is the node's own
    way: Array  # (d,) in global axes


def holds_of(work: Working) -> Iterator[Hold]:
    """The reactions, then the springs."""
    supports, identity = work.case.supports, np.eye(work.model.dimension, dtype=int)
    for node, axis in np.argwhere(supports.held).tolist():
        way = identity[axis]
        if supports.axes is not None:
            way = work.algebra.tidy(supports.axes[node, axis], 1)
        yield Hold("R", node, AXES[axis] + "'" * bool((way != identity[axis]).any()), way)
    for node, axis in np.argwhere(supports.springs != 0).tolist():
        yield Hold("S", node, AXES[axis], identity[axis])
