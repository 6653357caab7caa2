"""The numbers of the force method: d + f X = s, and then N = N0 + Σ n X."""

from typing import NamedTuple

import numpy as np

from trusssolve.explanation.primary.causes import Cause
from trusssolve.explanation.primary.truss import Primary
from trusssolve.explanation.statics.balances import total
from trusssolve.explanation.working import Working
from trusssolve.model import Array


class Compatibility(NamedTuple):
    loaded: Array  # (u,) N0, the primary truss under the loads
    units: Array  # (r, u) n, under each redundant at 1
    causes: list[Cause]  # of the gaps
    gap_parts: Array  # (r, causes)
    gaps: Array  # (r,) d
    flexibility: Array  # (r, r) f
    settlements: Array  # (r,) s, of the released supports themselves
    redundants: Array  # (r,) X
    forces: Array  # (u,) N


def compatibility(primary: Primary, causes: list[Cause]) -> Compatibility:
    work, count = primary.work, len(primary.redundants)
    states = primary.forces(np.concatenate([work.joint_loads[None], primary.unit_loads]))
    loaded, units = states[0], states[1:]
    units[np.arange(count), primary.redundants] = 1
    causes, settlements = _own_settlements_apart(primary, causes)
    parts = [total(work, cause.terms(unit, loaded)) for unit in units for cause in causes]
    gap_parts = np.array(parts, states.dtype).reshape(count, len(causes))
    gaps = np.array([total(work, own) for own in gap_parts], states.dtype)
    flexibility = _flexibility(work, causes, units)
    right = [total(work, [s, -d]) for s, d in zip(settlements, gaps, strict=True)]
    redundants = work.algebra.tidy(work.algebra.solve(flexibility, np.array(right, states.dtype)))
    forces = work.total(loaded, *(units * redundants[:, None]))
    return Compatibility(
        loaded, units, causes, gap_parts, gaps, flexibility, settlements, redundants, forces
    )


def _flexibility(work: Working, causes: list[Cause], units: Array) -> Array:
    matrix = sum(
        (units[:, cause.rows] * cause.values) @ units[:, cause.rows].T
        for cause in causes
        if cause.is_elastic
    )
    sizes = np.sqrt(np.abs(work.algebra.floats(np.diagonal(matrix))))
    return work.algebra.tidy(np.asarray(matrix), np.outer(sizes, sizes))


def _own_settlements_apart(primary: Primary, causes: list[Cause]) -> tuple[list[Cause], Array]:
    """A released support's settlement does not move the primary truss: it is to be matched."""
    moved, kept = np.zeros_like(primary.unknowns.scale), []
    for cause in causes:
        if cause.name == "settlement":
            moved[cause.rows] = -cause.values
        kept.append(cause.without(primary.redundants) if cause.name == "settlement" else cause)
    return [cause for cause in kept if len(cause.rows)], moved[primary.redundants]
