"""What vibration and buckling share: which roots are wanted, and their final values and shapes."""

from typing import NamedTuple

import numpy as np

from trusssolve.analyses.modes.pencil import Pencil, Roots, Shifted
from trusssolve.model import Array
from trusssolve.solver.accuracy.tolerances import ACCURATE, NO_STIFFNESS, ROUND_OFF


class Wanted(NamedTuple):
    modes: int
    lowest: float | None = None  # λ
    highest: float | None = None
    is_asked: bool = True  # so that it is worth a warning if there are fewer


def wanted_roots(pencil: Pencil, shifted: Shifted, wanted: Wanted) -> tuple[Roots, float]:
    """The roots by Rayleigh's quotient, and the most by which that changed any of them."""
    skipped = pencil.count_below(wanted.lowest * (1 - ACCURATE)) if wanted.lowest else 0
    count = skipped + wanted.modes
    if wanted.highest:
        count = min(count, pencil.count_below(wanted.highest * (1 + ACCURATE)))
    first, shapes = (part[skipped:] for part in pencil.lowest(shifted, count))
    if not len(first):
        return Roots(first, shapes), 0.0
    work, gross = pencil.stiffness.work(shapes)
    values = work / np.einsum("cnd,cnd->c", shapes, pencil.times_other(shapes))
    noise = ROUND_OFF * (gross - min(shifted.shift, 0)) + NO_STIFFNESS * pencil.own_work(shapes)
    values = np.where(np.abs(values) <= noise, 0.0, values)
    drift = np.abs(first[values != 0] / values[values != 0] - 1).max(initial=0)
    order = np.argsort(values, kind="stable")
    return Roots(values[order], shapes[order]), float(drift)


def scaled(shapes: Array) -> Array:
    """So that the largest component of each is 1; of several that tie, the first."""
    rows = shapes.reshape(len(shapes), shapes.shape[1] * shapes.shape[2])
    is_largest = np.abs(rows) >= np.abs(rows).max(axis=1, keepdims=True) * (1 - ACCURATE)
    first = is_largest.argmax(axis=1)
    return np.asarray(shapes / rows[np.arange(len(rows)), first, None, None])


def without_round_off(shapes: Array) -> Array:
    return np.where(np.abs(shapes) < ACCURATE, 0.0, shapes)
