"""Many variants of one small linear truss, solved at once as stacks of matrices.

Only the plain ones are: those that pass the certificate with digits to spare, and of which the
ordinary solver would have nothing to say. The rest are marked, and are left to it.

Arrays have leading axes of v variants and c cases. What all variants share has 1 in place of v.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from trusssolve.model import Array, Model, case_names, given
from trusssolve.solver import by_supports
from trusssolve.solver.dense import MOST_DENSE_ROWS
from trusssolve.solver.stability.verdict import flat_note, missing_stiffness
from trusssolve.solver.stacked.actions import Loading, Stack
from trusssolve.solver.stacked.balance import balanced
from trusssolve.solver.stacked.certificate import certified
from trusssolve.solver.stacked.geometry import ROWS_AT_ONCE, Geometry, Layout
from trusssolve.solver.stacked.linearity import is_linear
from trusssolve.solver.stacked.stability import is_firm

_MOST_ELEMENTS = 600  # beyond this, a dense B costs more than the ordinary solver
_STACK_VALUES = 3_500_000  # in the arrays of one stack, which bounds the memory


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
        self.groups = []
        self.warnings: list[str] = []  # of every plain variant, after its model's own
        for cases in by_supports(filter(None, map(model.load_case, self.names))):
            layout = Layout(model, cases[0].supports)
            places = [self.names.index(case.name) for case in cases]
            geometry = Geometry(layout, model.coordinates[None])
            self.groups.append((places, geometry, Loading(model, layout, cases)))
            self.warnings += [flat_note(model, layout.flat)] if layout.flat else []
            self.warnings += missing_stiffness(model, layout.structure)

    def most_variants(self, *, has_coordinates: bool) -> int:
        """How many to take in one stack."""
        size, count = self.model.coordinates.size, len(self.model.elements)
        values = (
            size**2 + 30 * len(self.names) * (size + count) + has_coordinates * 2 * count * size
        )
        most = max(1, _STACK_VALUES // values)
        return most - most % ROWS_AT_ONCE or most

    def solve(self, stack: Stack) -> StackResults:
        rows = (max(len(part) for part in stack if part is not None), len(self.names))
        vectors = (*rows, *self.model.coordinates.shape)
        results = StackResults(
            np.empty((*rows, len(self.model.elements))),
            np.empty(vectors),
            np.empty(vectors),
            np.ones(rows[0], bool),
        )
        with np.errstate(all="ignore"):  # what overflows or is NaN fails the checks
            for places, geometry, loading in self.groups:
                *parts, is_plain = _solve_group(geometry, loading, stack)
                for whole, part in zip(results, parts, strict=False):
                    whole[:, places] = part.reshape(*part.shape[:2], *whole.shape[2:])
                results.is_plain[:] &= is_plain
        return results


def _solve_group(geometry: Geometry, loading: Loading, stack: Stack) -> StackResults:
    """The cases that share one set of supports."""
    layout = geometry.layout
    if stack.coordinates is not None:
        geometry = Geometry(layout, stack.coordinates)
    stiffness = loading.stiffness(geometry, stack)
    state = balanced(geometry, stiffness, loading.actions(geometry, stiffness, stack))
    final = certified(state)
    is_plain = final.is_certain & is_firm(state, final, loading.has_only_loads)
    if layout.has_stiffness and not layout.model.has_constant_ea:
        is_plain &= is_linear(state, final, loading.has_only_loads)
    displacements = final.displacements if layout.has_stiffness else np.nan * final.displacements
    return StackResults(
        final.forces[..., layout.elements], displacements, final.reactions, is_plain
    )
