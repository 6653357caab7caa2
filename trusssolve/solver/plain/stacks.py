"""Many variants of one small linear truss at once. Those that are not plain are marked.

A few may be marked only for lack of a step that would cost too much for all; try those again.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain, filterfalse
from typing import NamedTuple

import numpy as np

from trusssolve.model import Array, Model, case_names, given
from trusssolve.solver.dense import MOST_DENSE_ROWS
from trusssolve.solver.partition import by_supports
from trusssolve.solver.plain.arrays import ROWS_AT_ONCE, Conditions, everywhere
from trusssolve.solver.plain.balance import Balance
from trusssolve.solver.plain.certificate import Final
from trusssolve.solver.plain.geometry import Geometry, Layout
from trusssolve.solver.plain.linearity import is_linear
from trusssolve.solver.plain.loading import Loading, Stack
from trusssolve.solver.plain.stability import is_firm
from trusssolve.solver.stability.flat import flattened
from trusssolve.solver.stability.verdict import flat_note, missing_stiffness
from trusssolve.solver.structure import Structure

_MOST_ELEMENTS = 600  # beyond this, a dense B costs more than the full solver
_STACK_VALUES = 5_500_000  # in the arrays of one stack, which bounds the memory
_KEPT_VALUES = 4_000_000  # just under the 32 MB up to which glibc adapts


class StackResults(NamedTuple):
    """In the model's consistent units. The numbers of a variant that is not plain mean nothing."""

    forces: Array  # (v, cases, m)
    displacements: Array  # (v, cases, n, d)
    reactions: Array  # (v, cases, n, d)
    is_plain: Array  # (v,) bool


def can_stack(model: Model) -> bool:
    """Whether `StackedSolver` takes the model, which must have no unused nodes."""
    has_stiffness = given(model.ea) | given(model.spring)
    return (
        model.coordinates.size <= MOST_DENSE_ROWS
        and 0 < len(model.elements) <= _MOST_ELEMENTS
        and not (model.nonlinearities or model.is_constrained or model.is_exact)
        and not any(case.fixed_in_place or case.is_hidden or case.is_riks for case in model.cases)
        and not any(case.supports.held.all() for case in model.cases)
        and all(map(model.load_case, model.combinations))
        and bool(has_stiffness.all() or not given(model.ea).any())
    )


class StackedSolver:
    """All that new areas, moduli, coordinates and loads leave as it is, worked out once."""

    def __init__(self, model: Model) -> None:
        self.model, self.names = model, case_names(model)
        # Once it has freed so much, the C library keeps each stack's memory for the next, and does
        # not ask the system for it page by page again, which took a third of the time.
        np.empty(_KEPT_VALUES)
        self.groups, places = [], []
        self.warnings: list[str] = []  # of every plain variant, after its model's own
        for cases in by_supports(filter(None, map(model.load_case, self.names))):
            structure = Structure(model, cases[0].supports)
            flat = flattened(structure)
            layout = Layout(model.connectivity, ~given(model.spring), structure.supports, flat)
            places += [self.names.index(case.name) for case in cases]
            geometry = Geometry(layout, model.coordinates)
            self.groups.append((geometry, Loading(model, layout, cases)))
            self.warnings += [flat_note(model, flat)] if flat else []
            self.warnings += missing_stiffness(model, flat.structure if flat else structure)
        self.order = np.argsort(places)

    def most_variants(self, *, has_coordinates: bool) -> int:
        """How many to take in one stack."""
        size, count = self.model.coordinates.size, len(self.model.elements)
        values = (
            size**2 + 30 * len(self.names) * (size + count) + has_coordinates * 2 * count * size
        )
        most = max(1, _STACK_VALUES // values)
        return most - most % ROWS_AT_ONCE or most

    def solve(self, stack: Stack) -> StackResults:
        is_plain = np.ones(max(len(part) for part in stack if part is not None), bool)
        groups = []
        with np.errstate(all="ignore"):  # what overflows or is NaN fails the conditions
            for geometry, loading in self.groups:
                parts, conditions = _solve_group(geometry, loading, stack)
                groups.append(parts)
                for condition in filterfalse(everywhere, conditions):
                    is_plain &= condition.all(axis=(-2, -1))
        forces, *vectors = (self._in_order(own, len(is_plain)) for own in zip(*groups, strict=True))
        shape = (*forces.shape[:2], *self.model.coordinates.shape)
        return StackResults(forces, vectors[0].reshape(shape), vectors[1].reshape(shape), is_plain)

    def _in_order(self, groups: Sequence[Array], count: int) -> Array:
        """From each group's (v, c, k), or what all variants share, to (v, cases, k)."""
        groups = [np.broadcast_to(own, (count, *own.shape[-2:])) for own in groups]
        return groups[0] if len(groups) == 1 else np.concatenate(groups, axis=1)[:, self.order]


def _solve_group(
    geometry: Geometry, loading: Loading, stack: Stack
) -> tuple[list[Array], Conditions]:
    """The cases that share one set of supports."""
    layout = geometry.layout
    if stack.coordinates is not None:
        geometry = Geometry(layout, stack.coordinates)
    stiffness = loading.stiffness(geometry, stack)
    state = Balance(geometry, stiffness, loading.actions(geometry, stiffness, stack))
    final = Final(state)
    conditions = chain(final.is_certain(), is_firm(state, final))
    if loading.has_stiffness and not loading.model.has_constant_ea:
        conditions = chain(conditions, is_linear(state, final))
    displacements = final.displacements if loading.has_stiffness else np.nan * final.displacements
    return [final.forces[..., layout.elements], displacements, final.reactions], conditions
