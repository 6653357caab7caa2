"""The numbers of the stiffness method: K, F and the given displacements."""

from functools import cached_property

import numpy as np

from trusssolve.errors import DeckError
from trusssolve.explanation.working import MOST_ROWS, Working
from trusssolve.model import Array
from trusssolve.solver.assembly import assemble, degrees_of_freedom
from trusssolve.solver.elements import element_matrices


class System:
    """With a row for each direction, in the nodes' own axes."""

    def __init__(self, work: Working) -> None:
        self.work = work
        self.element_rows = degrees_of_freedom(work.model.connectivity, work.model.dimension)

    @cached_property
    def matrix(self) -> Array:
        work = self.work
        if len(work.held) > MOST_ROWS:
            message = (
                f"K has {len(work.held):,} rows, and only {MOST_ROWS:,} can be shown; --format "
                "csv exports it"
            )
            raise DeckError(work.model.source.problem(message))
        return work.algebra.tidy(self._assembled, self.node_scales)

    @cached_property
    def _assembled(self) -> Array:
        return assemble(self.work.model.connectivity, self.element_matrices, self.work.supports)

    @cached_property
    def node_scales(self) -> Array:
        """The size beside which an entry of K is round-off, in global axes or the nodes' own."""
        work = self.work
        sizes = np.sqrt(np.abs(work.algebra.floats(self._assembled.diagonal())))
        sizes = sizes.reshape(work.supports.held.shape)
        sizes = np.where(work.turned[:, None], sizes.max(axis=1, keepdims=True), sizes).ravel()
        return np.outer(sizes, sizes)

    @cached_property
    def element_matrices(self) -> Array:
        work = self.work
        return element_matrices(
            work.model.connectivity, work.cosines, work.stiffness, work.supports.axes
        )

    @cached_property
    def load_parts(self) -> dict[str, Array]:
        """Each cause's share of F, in global axes. Only the applied loads are there when zero."""
        work, model, case = self.work, self.work.model, self.work.case
        parts = {"applied": case.loads, "weight": work.weight}
        for name, elongations in work.elongation_parts.items():
            push = (work.stiffness * elongations)[:, None] * work.cosines
            parts[name] = np.zeros_like(case.loads)
            np.add.at(parts[name], model.connectivity[:, 1], push)
            np.subtract.at(parts[name], model.connectivity[:, 0], push)
        if case.settlements is not None:
            parts["spring base"] = work.supports.springs * case.settlements
        vectors = {name: work.algebra.tidy(part.ravel()) for name, part in parts.items()}
        return {
            name: vector
            for name, vector in vectors.items()
            if name == "applied" or (vector != 0).any()
        }

    @cached_property
    def loads(self) -> Array:
        total = self.work.total(*self.load_parts.values())
        return self.work.by_row(total.reshape(self.work.case.loads.shape))

    @cached_property
    def settlements(self) -> Array:
        return np.where(self.work.held, self.work.by_row(self.work.ground), 0)
