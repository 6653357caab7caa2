"""Solve the variants that arrays describe: in stacks where that will do, else one by one."""

from collections.abc import Callable, Iterator

import numpy as np

from trusssolve.analyses.statics import with_only
from trusssolve.analyses.variants import Variants, record
from trusssolve.deck.many_changes import Arrays, ManyChanges, is_alike, is_unremarkable
from trusssolve.errors import TrussError
from trusssolve.model import Array, Model, case_names, positions
from trusssolve.solution import Solution
from trusssolve.solver.stability.unused_nodes import without_unused_nodes
from trusssolve.solver.stacked import StackedSolver, StackResults, can_stack
from trusssolve.solver.stacked.actions import Stack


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
        if can_stack(model):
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
        self.usual_warnings: tuple[str, ...] | None = None

    def left_over(self, first: int) -> Iterator[int]:
        """Solve from this variant on, and yield those that need the ordinary solver."""
        pattern, count = self.pattern, len(self.variants)
        size = self.solver.most_variants(has_coordinates="coordinates" in self.changes.names)
        for start in range(first, count, size):
            arrays = self.changes.arrays(slice(start, start + size))
            results = self.solver.solve(self._stack(arrays))
            is_done = results.is_plain & is_alike(pattern, arrays) & self._uses_same_nodes(arrays)
            is_usual = is_unremarkable(pattern, arrays).tolist()
            for at in positions(is_done):
                is_done[at] = self._warn(start + at, is_usual=is_usual[at])
            self._keep(start + np.flatnonzero(is_done), results, is_done)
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

    def _warn(self, at: int, *, is_usual: bool) -> bool:
        """Give a plain variant its warnings. False if its model is invalid."""
        warnings = self.usual_warnings if is_usual else None
        if warnings is None:
            try:
                warnings = tuple(dict.fromkeys([*self.changes.variant(at).warnings, *self.notes]))
            except TrussError:
                return False
            if is_usual:
                self.usual_warnings = warnings
        self.variants.warnings[at] = warnings
        return True

    def _keep(self, rows: Array, results: StackResults, chosen: Array) -> None:
        variants = self.variants
        force, length = (
            self.model.factor(own, variants.units) for own in ("force", "displacement")
        )
        forces, displacements, reactions = (part[chosen][:, self.shown] for part in results[:3])
        variants.forces[rows] = force * forces
        at_nodes = np.ix_(rows, np.arange(len(self.shown)), self.nodes)
        variants.displacements[at_nodes] = length * displacements
        variants.reactions[at_nodes] = force * reactions
        variants.ok[rows] = True
