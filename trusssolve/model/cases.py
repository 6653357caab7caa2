"""How a truss is held and what acts on it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from trusssolve.model.arrays import Array

DEFAULT_CASE = "default"


ACTIONS = ("loads", "settlements", "temperature", "misfit", "gravity", "prestress")
STRAINS = ("engineering", "logarithmic", "green")


class Supports(NamedTuple):
    """How the ground holds the nodes. Cases on the same supports should share one of these."""

    held: Array  # (n, d) bool, along each node's own axes
    springs: Array  # (n, d) stiffness to the ground along the global axes; 0 for none
    axes: Array | None = None  # (n, d, d), a unit vector in each row; None if all are global
    lines: Array | None = None  # (n,)
    only: Array | None = (
        None  # (n, d): ±1 if a reaction along the node's own axis has that sign only
    )

    @property
    def supported(self) -> Array:
        """(n,) bool: the nodes that have a reaction."""
        return np.asarray((self.held | (self.springs != 0)).any(axis=1))

    @property
    def inclined(self) -> Array:
        """(n,) bool: the nodes that have axes of their own."""
        if self.axes is None:
            return np.zeros(len(self.held), bool)
        return np.asarray((self.axes != np.eye(self.held.shape[1], dtype=int)).any(axis=(1, 2)))

    def is_inclined(self, node: int) -> bool:
        identity = np.eye(self.held.shape[1], dtype=int)
        return self.axes is not None and not np.array_equal(self.axes[node], identity)

    def same_as(self, other: Supports) -> bool:
        return self is other or all(map(np.array_equal, self.parts, other.parts))  # type: ignore[arg-type]

    @property
    def parts(self) -> tuple[Array | None, ...]:
        """All but the lines."""
        return self.held, self.springs, self.axes, self.only

    def held_directions(self, node: int) -> Array:
        """The unit vectors, in global axes, along which one node is held."""
        axes = np.eye(self.held.shape[1]) if self.axes is None else self.axes[node]
        return np.asarray(axes[self.held[node]])


class Answer(NamedTuple):
    """One result that the deck's author worked out by hand."""

    quantity: str  # "displacement", "reaction", "force" or "stress"
    label: str  # of the node or element
    axis: int | None  # of a displacement or reaction
    value: float
    line: int

    @property
    def field(self) -> str:
        """The kind of unit that the value has."""
        return "force" if self.quantity == "reaction" else self.quantity


class LoadCase(NamedTuple):
    """Everything that acts on the truss at one time. None stands for all zeros."""

    name: str
    supports: Supports
    loads: Array  # (n, d)
    settlements: Array | None = None  # (n, d) movement of the ground, in global axes
    temperature: Array | None = None  # (m,) change
    misfit: Array | None = None  # (m,) excess length
    gravity: Array | None = None  # (m, d) acceleration of each element
    answers: tuple[Answer, ...] = ()
    lines: Mapping[str, Array] = {}  # by the names of the actions: (n,) or (m,) lines
    # Supports that hold a node where an earlier case left it. By that case's name, the (n, d, d)
    # matrices that turn its displacements into further settlements.
    fixed_in_place: Mapping[str, Array] = {}
    prestress: Array | None = None  # (m,) the force of each element if the nodes were held
    mass_gravity: Array | None = None  # (n, d) acceleration of each node's own mass
    after: str | None = None  # the case whose final state it starts from; its actions are totals
    strain: str | None = None  # with large displacement, one of STRAINS; None for small
    is_hidden: bool = False  # it is only there for an eigenvalue step, and has no static results
    is_riks: bool = False  # its loads grow with no set end, so only `capacity` takes it


def combined(name: str, parts: Sequence[tuple[LoadCase, float]]) -> LoadCase:
    """The sum of cases times their factors, on the supports of the first."""
    strain = next((case.strain for case, _ in parts if case.strain), None)
    totals: dict[str, Any] = {}
    for action in (*ACTIONS, "mass_gravity"):
        terms = [
            factor * own for case, factor in parts if (own := getattr(case, action)) is not None
        ]
        totals[action] = _total(terms) if terms else None
    return LoadCase(name, parts[0][0].supports, **totals, strain=strain)


def _total(terms: Sequence[Array]) -> Array:
    """A sum in which what cancels, as 3 × 0.1 does with 0.3, is exactly zero."""
    total = np.asarray(sum(terms))
    if total.dtype == object:
        return total
    return np.where(np.abs(total) <= 2 * np.finfo(float).eps * sum(map(np.abs, terms)), 0.0, total)
