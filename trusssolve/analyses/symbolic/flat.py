"""A truss that lies in a plane or on a line, perhaps only at the deck's own values."""

import numpy as np

from trusssolve.analyses.symbolic.exact_algebra import ExactAlgebra
from trusssolve.errors import DeckError
from trusssolve.model import Array, Model


def loose_movements(
    model: Model,
    equilibrium: Array,
    rows: list[int],
    primary: list[int],
    applied: Array,
    algebra: ExactAlgebra,
) -> Array:
    """(free, k): the movements that stretch nothing, given the independent rows and columns.

    The rows that were left out balance only while no member and no load works on these.
    """
    others = [row for row in range(len(equilibrium)) if row not in rows]
    loose = np.zeros((len(equilibrium), len(others)), object)
    if not others:
        return loose
    columns = equilibrium[:, primary]
    loose[rows] = algebra.tidy(algebra.solve(columns[rows].T, -columns[others].T))
    loose[others, np.arange(len(others))] = 1
    work = algebra.tidy(applied @ loose)
    if algebra.floats(work).any():
        message = (
            "in exact terms a load leaves the plane or line of the truss; hold it there with "
            "supports"
        )
        raise DeckError(model.source.problem(message))
    conditions = algebra.arithmetic.conditions
    stretches = algebra.tidy(equilibrium.T @ loose)
    conditions.keep_zero([*stretches.flat, *work], "the truss and its loads lie in a plane or line")
    return loose


def within_flat(movement: Array, loose: Array, algebra: ExactAlgebra) -> Array:
    """Take out of the movement whatever leaves the plane or line that the truss lies in."""
    if not loose.size:
        return movement
    return np.asarray(
        movement - loose @ algebra.solve(algebra.tidy(loose.T @ loose), movement @ loose)
    )
