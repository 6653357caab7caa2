"""The quantities that have an influence line, and how each is read from a solution."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from trusssolve.model import AXES, Array, LoadCase, Model, Supports, positions
from trusssolve.solution import CaseResult, Response
from trusssolve.solver.normal_reactions import inclined_rollers


class Line(NamedTuple):
    quantity: str  # "force", "reaction" or "displacement"
    label: str  # of the element or the node
    direction: str = ""  # an axis, or "normal" for the whole reaction of an inclined roller

    @property
    def field(self) -> str:
        """The kind of unit that the quantity has."""
        return "force" if self.quantity == "reaction" else self.quantity


class Quantities:
    """Of l lines: the forces, then the reactions, then the displacements."""

    def __init__(
        self, model: Model, supports: Supports, elements: Sequence[int], nodes: Sequence[str]
    ) -> None:
        axes = list(zip(AXES, np.eye(model.dimension), strict=False))
        parts = [
            *_reactions(model, supports),
            *((Line("displacement", node, name), axis) for node in nodes for name, axis in axes),
        ]
        self.lines = [Line("force", model.elements[at]) for at in elements]
        self.lines += [line for line, _ in parts]
        self._model, self._elements = model, np.array(elements, int)
        self._nodes = np.array([model.node_index[line.label] for line, _ in parts], int)
        self._is_reaction = np.array([[line.quantity == "reaction"] for line, _ in parts])
        self._along = np.array([along for _, along in parts])

    def of(self, response: Response) -> Array:
        """(l,)"""
        at = self._nodes
        vectors = np.where(self._is_reaction, response.reactions[at], response.displacements[at])
        components = (vectors * self._along).sum(axis=1)
        return np.concatenate([response.forces[self._elements], components])

    def of_case(self, result: CaseResult) -> Array:
        """The same for a case, which may have left out other unused nodes than the lines did."""
        rows = np.array([result.model.node_index.get(node, -1) for node in self._model.nodes])
        moved, held = (np.where(rows[:, None] < 0, 0.0, own[rows]) for own in result.response[:2])
        return self.of(result.response._replace(displacements=moved, reactions=held))

    def reciprocal_cases(self, supports: Supports) -> Iterator[LoadCase]:
        """For each line, the case whose displacements along the load are its ordinates.

        By Müller-Breslau and Maxwell, that is a member too long by 1, a support moved back by 1, or
        a unit load in the direction of the displacement.
        """
        idle = LoadCase("reciprocal", supports, np.zeros(supports.held.shape))
        for element in self._elements:
            yield idle._replace(misfit=1.0 * (np.arange(len(self._model.elements)) == element))
        for node, along, is_reaction in zip(
            self._nodes, self._along, self._is_reaction, strict=True
        ):
            unit = np.zeros_like(idle.loads)
            unit[node] = along
            yield idle._replace(settlements=-unit) if is_reaction else idle._replace(loads=unit)


def _reactions(model: Model, supports: Supports) -> Iterator[tuple[Line, Array]]:
    """Each component that a support can have, with its unit vector."""
    rollers, identity = inclined_rollers(supports), np.eye(model.dimension)
    for node in positions(supports.supported):
        label, held = model.nodes[node], supports.held_directions(node)
        for axis in positions(held.any(axis=0) | (supports.springs[node] != 0)):
            yield Line("reaction", label, AXES[axis]), identity[axis]
        if rollers[node]:
            yield Line("reaction", label, "normal"), held[0]
