"""Solve the variants that arrays describe: in stacks where that will do, else one by one."""

from collections.abc import Callable, Iterator

import numpy as np

from trusssolve.analyses.statics import with_only
from trusssolve.analyses.variants.arrays import Variants, record
from trusssolve.deck.many_changes import Arrays, ManyChanges, is_alike, is_unremarkable
from trusssolve.errors import TrussError
from trusssolve.model import Array, Model, case_names, positions
from trusssolve.solution import Solution
from trusssolve.solver.plain.loading import Stack
from trusssolve.solver.plain.stacks import StackedSolver, StackResults, can_stack
from trusssolve.solver.stability.unused_nodes import without_unused_nodes


def solve_variants(
    changes: ManyChanges, variants: Variants, solve: Callable[[Model], Solution]
) -> None:
    """Fill in the results. `solve` is the ordinary way."""

    def solve_alone(at: int) -> bool:
        try:
            record(variants, at, solve(changes.variant(at)))
        except TrussError as error:
            record(variants, at, error)
        return bool(variants.ok[at])

    waiting: Iterator[int] = iter(range(len(variants)))
    first = next(filter(solve_alone, waiting), len(variants))
    if first + 1 < len(variants):
        pattern = changes.variant(first)
        model = without_unused_nodes(with_only(pattern, variants.cases))
        if can_stack(model) and not pattern.nonlinearities:
            waiting = _Stacks(changes, variants, pattern, model).left_over(first + 1)
    for at in waiting:
        solve_alone(at)


class _Stacks:
    """The variants that are like a `pattern`. `model` is that, without what plays no part."""

    def __init__(
        self, changes: ManyChanges, variants: Variants, pattern: Model, model: Model
    ) -> None:
        self.changes, self.variants, self.pattern, self.model = changes, variants, pattern, model
        self.solver = StackedSolver(model)
        self.nodes = np.array([pattern.node_index[label] for label in model.nodes])
        self.cases = np.array([case_names(pattern).index(case.name) for case in model.cases])
        self.shown = [case_names(model).index(name) for name in variants.cases]
        self.is_loose = np.bincount(pattern.connectivity.ravel(), minlength=len(pattern.nodes)) == 0
        self.notes = (*model.warnings[len(pattern.warnings) :], *self.solver.warnings)

    def left_over(self, first: int) -> Iterator[int]:
        """Solve from this variant on, and yield those that need the ordinary solver."""
        pattern, count, warnings = self.pattern, len(self.variants), self.variants.warnings
        shared = None  # the warnings of every unremarkable variant
        size = self.solver.most_variants(has_coordinates="coordinates" in self.changes.names)
        for start in range(first, count, size):
            rows = slice(start, min(start + size, count))
            arrays = self.changes.arrays(rows)
            results = self.solver.solve(self._stack(arrays))
            is_done = results.is_plain & is_alike(pattern, arrays) & self._uses_same_nodes(arrays)
            is_usual = is_done & is_unremarkable(pattern, arrays)
            if usual := positions(is_usual):
                shared = self._warnings(start + usual[0]) if shared is None else shared
                for at in usual:
                    warnings[start + at] = shared
            for at in positions(is_done & ~is_usual):
                try:
                    warnings[start + at] = self._warnings(start + at)
                except TrussError:
                    is_done[at] = False
            self._keep(rows, results, is_done)
            yield from (start + at for at in positions(~is_done))

    def _stack(self, arrays: Arrays) -> Stack:
        model = self.model
        return Stack(
            arrays.get("area", model.area[None]),
            arrays.get("modulus", model.modulus[None]),
            arrays["loads"][:, self.cases[:, None], self.nodes]
            if "loads" in arrays
            else model.loads[None],
            arrays["coordinates"][:, self.nodes] if "coordinates" in arrays else None,
        )

    def _uses_same_nodes(self, arrays: Arrays) -> Array | bool:
        """A node that no element joins is left out, unless it is loaded."""
        if "loads" not in arrays or not self.is_loose.any():
            return True
        loaded, expected = (
            loads[:, self.cases][:, :, self.is_loose].any(axis=(1, 3))
            for loads in (arrays["loads"], self.pattern.loads[None])
        )
        return np.asarray((loaded == expected).all(axis=1))

    def _warnings(self, at: int) -> tuple[str, ...]:
        """Of a plain variant. Raises TrussError if its model is invalid."""
        return tuple(dict.fromkeys([*self.changes.variant(at).warnings, *self.notes]))

    def _keep(self, rows: slice, results: StackResults, is_done: Array) -> None:
        variants, kept = self.variants, np.where(is_done, 1.0, np.nan)[:, None, None]
        force, length = (
            kept * self.model.factor(field, variants.units) for field in ("force", "displacement")
        )
        forces, displacements, reactions = (part[:, self.shown] for part in results[:3])
        variants.forces[rows] = force * forces
        variants.displacements[rows, :, self.nodes] = length[..., None] * displacements
        variants.reactions[rows, :, self.nodes] = force[..., None] * reactions
        variants.ok[rows] = is_done
