"""The results of one load case."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from trusssolve.model import Array, Model, Supports, given, labels_at
from trusssolve.units import Units

_STATES = np.array(["compression", "zero", "tension"], object)
_CONDITIONS = np.array(["", "slack", "yielded"], object)


class Response(NamedTuple):
    """One case in the model's consistent units. NaN marks what needs a missing E or A."""

    displacements: Array  # (n, d)
    reactions: Array  # (n, d), zero where there is no support
    forces: Array  # (m,)
    elongations: Array  # (m,) the whole change of length
    loads: Array  # (n, d) as applied, with the elements' weight


class Equilibrium(NamedTuple):
    """How well a case's forces balance."""

    residual: float  # the largest imbalance, of any joint or the whole, over the largest force
    force: Array  # (d,) sum of loads and reactions
    moment: Array  # of the same about the first node: none in 1D, (1,) in 2D, (3,) in 3D


class NonlinearState(NamedTuple):
    """How a nonlinear case leaves the truss, in the model's consistent units."""

    is_slack: Array  # (m,) bool: a one-way member that carries nothing, as its gap is open
    has_yielded: Array  # (m,) bool: in this case, or in one that it comes after
    strains: Array  # (m,) elastic and plastic, in the case's measure
    plastic_strains: Array  # (m,)
    stiffness: Array  # (m,) dN/dl as the member is going: 0 if slack, less if it is at yield
    elastic_stiffness: Array  # (m,) the same for a small vibration, which a yielded member resists
    lifted: Array  # (n, d) bool, along each node's own axes: the supports that have let go
    supports: Supports  # those that act: without the lifted ones, with a flat truss's holds
    points: Array  # (n, d) where the joints balance: as drawn, unless the displacement is large
    strain: str | None  # with large displacement, its measure


class Restraint(NamedTuple):
    """How a case was held while it was solved."""

    supports: Supports  # the deck's, with any holds that keep a flat truss flat
    indeterminacy: int
    is_mechanism: bool = False  # which was solved on request


@dataclass(frozen=True, eq=False, repr=False)
class CaseResult:
    """The results of one load case or combination, in the solution's units.

    Rows follow `Solution.nodes` and `Solution.elements`. NaN marks what needs a missing E or A.
    """

    name: str
    model: Model
    response: Response
    supports: Supports  # the deck's own, which have the reactions
    restraint: Restraint
    equilibrium: Equilibrium
    units: Units
    nonlinear: NonlinearState | None = None  # None for a linear result

    @property
    def indeterminacy(self) -> int:
        return self.restraint.indeterminacy

    @property
    def conditions(self) -> list[str] | None:
        """(elements,): "slack", "yielded" or "" for neither. None for a linear result."""
        if (state := self.nonlinear) is None:
            return None
        return list(_CONDITIONS[np.where(state.is_slack, 1, 2 * state.has_yielded)].tolist())

    @property
    def lifted(self) -> list[str]:
        """The nodes that have left a one-way support."""
        if self.nonlinear is None:
            return []
        return labels_at(self.model.nodes, np.asarray(self.nonlinear.lifted.any(axis=1)))

    @property
    def cosines(self) -> Array:
        """(elements, dimension): the line of each force, which large displacement turns."""
        if self.nonlinear is None:
            return self.model.cosines.copy()
        start, end = self.nonlinear.points[self.model.connectivity.T]
        return np.asarray((end - start) / np.linalg.norm(end - start, axis=1, keepdims=True))

    @property
    def displacements(self) -> Array:
        """(nodes, dimension)"""
        return self._shown(self.response.displacements, "displacement")

    @property
    def reactions(self) -> Array:
        """(nodes, dimension): the force of each support on the structure, else zero."""
        return self._shown(self.response.reactions, "force")

    @property
    def forces(self) -> Array:
        """(elements,)"""
        return self._shown(self.response.forces, "force")

    @property
    def stresses(self) -> Array:
        """(elements,)"""
        return self._shown(self.response.forces / self.model.area, "stress")

    @property
    def strains(self) -> Array:
        """(elements,): elastic and plastic, so without the part due to heat, misfit or slack."""
        model, state = self.model, self.nonlinear
        elastic = np.asarray(self.response.forces / model.area / model.modulus)
        if state is None:
            return elastic
        return np.where(given(elastic), state.strains, elastic)

    @property
    def elongations(self) -> Array:
        """(elements,): the whole change of length."""
        return self._shown(self.response.elongations, "displacement")

    def displacement(self, node: str | int) -> Array:
        return self._shown(self.response.displacements[self._node(node)], "displacement")

    def reaction(self, node: str | int) -> Array:
        return self._shown(self.response.reactions[self._node(node)], "force")

    def force(self, element: str | int) -> float:
        force: float = self._shown(self.response.forces[[self._element(element)]], "force").item()
        return force

    def stress(self, element: str | int) -> float:
        at = [self._element(element)]
        stress: float = self._shown(self.response.forces[at] / self.model.area[at], "stress").item()
        return stress

    def _node(self, label: str | int) -> int:
        return self.model.node_index[str(label)]

    def _element(self, label: str | int) -> int:
        if (index := self.model.find_element(str(label))) is None:
            raise KeyError(str(label))
        return index

    def _shown(self, values: Array, field: str) -> Array:
        """Always a new array, so that the result itself cannot be changed through it."""
        return np.asarray(values * self.model.factor(field, self.units))

    def __repr__(self) -> str:
        return f"<CaseResult {self.name!r}>"


def determinacy(degree: int) -> str:
    return f"statically indeterminate to degree {degree:,}" if degree else "statically determinate"


def states_of(forces: Array) -> list[str]:
    return list(_STATES[np.sign(forces).astype(int) + 1].tolist())
