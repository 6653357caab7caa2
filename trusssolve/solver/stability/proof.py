"""Prove a structure stable while solving it.

Neither counting members nor the size of a pivot decides it. A structure is stable when member
forces can balance any load; one arbitrary load, the probe, shows that. It rides along with the
real cases.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from trusssolve.model import LoadCase, Model
from trusssolve.solver.accuracy.actions import PROBE, Actions, State
from trusssolve.solver.accuracy.balance import ByStatics, ByStiffness, suits_statics
from trusssolve.solver.accuracy.tolerances import ACCURATE, MARGIN, PROBE_IMBALANCE
from trusssolve.solver.factorisation import factorise, factorise_nearby
from trusssolve.solver.structure import Structure, pseudo_random

_BATCH_VALUES = 4_000_000  # members times cases refined side by side, which bounds the memory
_FEW_CASES = 4  # with more, the steps that a rough factor adds cost more than it saves


class Balanced(NamedTuple):
    """Cases in equilibrium on the supports that they share."""

    method: ByStiffness
    probe: State  # of the one load, so without the leading axis
    batches: list[tuple[Actions, State]]


def balance_if_stable(
    model: Model, structure: Structure, cases: Sequence[LoadCase]
) -> Balanced | None:
    """The usual way: one factorisation. None if that does not prove the structure stable."""
    by_statics = suits_statics(structure, cases)
    if structure.indeterminacy < 0:
        return None
    factorised = structure.uniform() if by_statics else structure
    solver = factorise(factorised, may_be_rough=len(cases) <= _FEW_CASES)
    if solver is None:
        return None
    method = (ByStatics if by_statics else ByStiffness)(structure, solver)
    return _balanced(model, method, cases, needs_proof=True)


def balance_stable(model: Model, structure: Structure, cases: Sequence[LoadCase]) -> Balanced:
    """The patient way, for a structure that is known to be stable but is hard to solve."""
    by_statics = suits_statics(structure, cases)
    solver = factorise_nearby(structure.uniform() if by_statics else structure)
    method = (ByStatics if by_statics else ByStiffness)(structure, solver)
    balanced = _balanced(model, method, cases, needs_proof=False)
    assert balanced is not None
    return balanced


def _balanced(
    model: Model, method: ByStiffness, cases: Sequence[LoadCase], *, needs_proof: bool
) -> Balanced | None:
    structure = method.structure
    size = max(1, _BATCH_VALUES // len(structure.stiffness))
    probe_load = LoadCase(PROBE, structure.supports, pseudo_random(*structure.coordinates.shape))
    actions = Actions.of(model, structure, [probe_load, *cases[:size]])
    begun = method.begin(actions)
    probe = begun.picked(0)
    if needs_proof and not _proves_stable(method.factorised, probe):
        return None
    actions = actions.picked(slice(1, None))
    batches = [(actions, method.finish(actions, begun.picked(slice(1, None))))]
    for first in range(size, len(cases), size):
        actions = Actions.of(model, structure, cases[first : first + size])
        batches.append((actions, method.finish(actions, method.begin(actions))))
    return Balanced(method, probe, batches)


def _proves_stable(structure: Structure, probe: State) -> bool:
    """Whether the response to the probe balances it, and not by grace of round-off.

    Two bars in a skew straight line "balance" a load across them with forces of 1e15, because their
    rounded coordinates leave a kink. The work of such forces hangs wholly on that round-off.
    """
    size = np.abs(probe.forces)
    work = size @ (size / structure.stiffness)
    doubt = size @ structure.elongation_noise(probe.displacements)
    balanced = probe.error < ACCURATE and probe.error * size.max() < PROBE_IMBALANCE
    return bool(balanced and 10 * MARGIN * doubt <= work < np.inf)
