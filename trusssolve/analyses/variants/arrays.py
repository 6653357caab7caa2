"""The results of many variants of one truss, side by side in arrays."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np

from trusssolve.analyses.statics import static_names
from trusssolve.deck import bounds
from trusssolve.errors import ArgumentError, DeckError, TrussError, UsageError
from trusssolve.model import Array, Model
from trusssolve.solution import Solution
from trusssolve.support.machine import require_memory, too_large
from trusssolve.support.wording import counted
from trusssolve.units import Units


def check_variant_count(count: int) -> None:
    if count > bounds.VARIANTS:
        raise UsageError(f"{count:,} variants are more than the limit of {bounds.VARIANTS:,}")


class Variants:
    """The results of v variants. Those of a variant that is not `ok` are NaN."""

    def __init__(
        self, model: Model, count: int, names: Collection[str] = (), units: Units | None = None
    ) -> None:
        """Room for the results of the cases with these `names`, or of all, yet to be recorded."""
        check_variant_count(count)
        self._model, self.units = model, model.units if units is None else units
        self.nodes, self.elements = model.nodes, model.elements
        self.cases = static_names(model, names)
        rows, vectors = (count, len(self.cases)), model.coordinates.shape
        try:
            require_memory(8 * count * rows[1] * (len(self.elements) + 2 * model.coordinates.size))
            self.forces: Array = np.full((*rows, len(self.elements)), np.nan)
            self.displacements: Array = np.full((*rows, *vectors), np.nan)
            self.reactions: Array = np.full((*rows, *vectors), np.nan)
        except MemoryError as error:
            message = f"with {count:,} variants {too_large(error)}; solve fewer at a time"
            raise DeckError(model.source.problem(message)) from None
        self.ok: Array = np.zeros(count, bool)
        self.errors: list[TrussError | None] = [None] * count
        self.warnings: list[tuple[str, ...]] = [()] * count

    def __len__(self) -> int:
        return len(self.ok)

    def __repr__(self) -> str:
        failed = len(self) - int(self.ok.sum())
        return f"<Variants of {self._model!r}: {counted(len(self), 'variant')}, {failed:,} failed>"


def record(variants: Variants, at: int, outcome: Solution | TrussError) -> None:
    """Keep one variant's results, in the units of the whole, or else its error."""
    if isinstance(outcome, Solution):
        outcome = _mismatch(variants, outcome) or outcome
    if isinstance(outcome, TrussError):
        outcome.__context__ = None  # its frames would keep each variant's arrays alive
        variants.errors[at] = outcome.with_traceback(None)
        return
    model = outcome.model
    rows = [variants._model.node_index[label] for label in model.nodes]
    force, length = (model.factor(field, variants.units) for field in ("force", "displacement"))
    for case, name in enumerate(variants.cases):
        response = outcome.case(name).response
        variants.forces[at, case] = force * response.forces
        variants.displacements[at, case, rows] = length * response.displacements
        variants.reactions[at, case, rows] = force * response.reactions
    variants.ok[at], variants.warnings[at] = True, outcome.warnings


def _mismatch(variants: Variants, solution: Solution) -> TrussError | None:
    """Parameters can change how many nodes and elements a deck generates."""
    if (
        list(solution.elements) == list(variants.elements)
        and set(solution.nodes) <= variants._model.node_index.keys()
        and set(variants.cases) <= {case.name for case in solution.cases}
    ):
        return None
    message = "this variant has other nodes, elements or cases than the deck; solve it by itself"
    return ArgumentError(solution.model.source.problem(message))
