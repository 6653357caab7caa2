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
    """Fill in the results. `solve` is the usual way."""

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
        self.shown = np.array([case_names(model).index(name) for name in variants.cases])
        self.is_loose = np.bincount(pattern.connectivity.ravel(), minlength=len(pattern.nodes)) == 0
        self.notes = (*model.warnings[len(pattern.warnings) :], *self.solver.warnings)
        self._usual_warnings: tuple[str, ...] | None = None  # of every unremarkable variant

    def left_over(self, first: int) -> Iterator[int]:
        """Solve from this variant on, and yield those that need the full solver."""
        waiting = np.arange(first, len(self.variants))
        size = self.solver.most_variants(has_coordinates="coordinates" in self.changes.names)
        for _ in range(2):  # as the solver asks
            for start in range(0, len(waiting), size):
                self._solve(waiting[start : start + size])
            waiting = waiting[~self.variants.ok[waiting]]
        yield from waiting.tolist()

    def _solve(self, rows: Array) -> None:
        arrays, warnings = self.changes.arrays(rows), self.variants.warnings
        results = self.solver.solve(self._stack(arrays))
        is_done = results.is_plain & is_alike(self.pattern, arrays) & self._uses_same_nodes(arrays)
        is_usual = is_done & is_unremarkable(self.pattern, arrays)
        for at in rows[is_usual].tolist():
            if self._usual_warnings is None:
                self._usual_warnings = self._warnings(at)
            warnings[at] = self._usual_warnings
        for at in positions(is_done & ~is_usual):
            try:
                warnings[rows[at]] = self._warnings(rows[at])
            except TrussError:
                is_done[at] = False
        self._keep(rows, results, is_done)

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

    def _keep(self, rows: Array, results: StackResults, is_done: Array) -> None:
        variants, fields = self.variants, ("force", "displacement", "force")
        wholes = variants.forces, variants.displacements, variants.reactions
        for whole, values, field in zip(wholes, results, fields, strict=False):
            part = values * self.model.factor(field, variants.units)
            part[~is_done] = np.nan
            if part.shape[1:] == whole.shape[1:]:
                whole[rows] = part
            else:  # some cases are not shown, or some nodes are left out
                columns = self.nodes if part.ndim == 4 else np.arange(part.shape[2])
                whole[np.ix_(rows, np.arange(len(self.shown)), columns)] = part[:, self.shown]
        variants.ok[rows] = is_done
