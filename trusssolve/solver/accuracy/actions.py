"""What several cases do to a structure and how it responds, side by side in arrays."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from trusssolve.model import Array, LoadCase, Model
from trusssolve.solver.loads import free_elongations, joint_loads
from trusssolve.solver.partition import held_part
from trusssolve.solver.structure import Structure

PROBE = ""  # the name of the load that proves a structure stable, which no case can have


class Actions(NamedTuple):
    loads: Array  # (c, n, d)
    settlements: Array  # (c, n, d) displacements to start from; their held parts stay
    free_elongations: Array  # (c, members); a support spring's is the movement of its base

    @classmethod
    def none(cls, structure: Structure, count: int = 1) -> Actions:
        shape = (count, *structure.coordinates.shape)
        return cls(np.zeros(shape), np.zeros(shape), np.zeros((count, len(structure.stiffness))))

    @classmethod
    def of(cls, model: Model, structure: Structure, cases: Sequence[LoadCase]) -> Actions:
        actions, elements = cls.none(structure, len(cases)), structure.element_count
        for loads, settlements, elongations, case in zip(*actions, cases, strict=True):
            loads[:] = joint_loads(model, case, structure.lengths)
            elongations[:elements] = free_elongations(model, case, structure.lengths)
            if case.settlements is not None:
                settlements[:] = held_part(case.settlements, case.supports)
                elongations[elements:] = case.settlements.ravel()[structure.spring_rows]
        if structure.freedoms:  # the probe is only a load
            fitting = [case.name != PROBE for case in cases]
            actions.settlements[fitting] = structure.freedoms.fitted(actions.settlements[fitting])
        return actions

    def picked(self, cases: int | slice | Array) -> Actions:
        return Actions(*(part[cases] for part in self))

    def only_loads(self) -> Actions:
        return Actions(self.loads, *map(np.zeros_like, self[1:]))


class State(NamedTuple):
    displacements: Array  # (c, n, d)
    forces: Array  # (c, members)
    error: Array  # (c,) estimate, relative to the largest displacement and force

    def picked(self, cases: int | slice | Array) -> State:
        """Some of the cases; or one, without the leading axis."""
        return State(*(part[cases] for part in self))
