"""The quantities of one case's worked solution, from the solver's own functions."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from trusssolve.analyses.algebra import Algebra
from trusssolve.errors import UnstableError
from trusssolve.model import AXES, Array, LoadCase, Model, Supports, given
from trusssolve.solution import CaseResult, Mechanism, Response
from trusssolve.solver import solve_model
from trusssolve.solver.elements import axial_stiffness
from trusssolve.solver.loads import free_elongations, weight_loads
from trusssolve.solver.partition import to_node_axes
from trusssolve.support.member_names import names_by_joints
from trusssolve.typeset.table import Column

if TYPE_CHECKING:
    from trusssolve.explanation.stiffness.system import System
    from trusssolve.solver.constraints.freedoms import Freedoms

MOST_ROWS = 2000  # of a K that is formed in full


class Working:
    """Vectors with a row for each direction are in the nodes' own axes, as K is."""

    def __init__(
        self,
        model: Model,
        case: LoadCase,
        supports: Supports,
        outcome: CaseResult | Mechanism,
        algebra: Algebra,
    ) -> None:
        """`supports` include any that keep a flat truss flat."""
        self.model, self.case, self.supports, self.algebra = model, case, supports, algebra
        self.mechanism = outcome if isinstance(outcome, Mechanism) else None
        self.response = None if isinstance(outcome, Mechanism) else outcome.response
        self.lengths, self.cosines = algebra.geometry(model)
        self.stiffness = algebra.tidy(axial_stiffness(model, self.lengths), 0)
        self.has_stiffness = bool(given(self.stiffness).all())
        self.held = supports.held.ravel()
        self.spring_count = int(np.count_nonzero(supports.springs != 0))
        self.weight = weight_loads(model, case, self.lengths)
        # Where one-way members and supports have been left out: the whole truss's result, and the
        # length that each closed gap adds to its member.
        self.whole: CaseResult | None = None
        self.gaps = np.zeros_like(self.lengths)

    @property
    def whole_model(self) -> Model:
        """With the slack members too."""
        return self.whole.model if self.whole else self.model

    @cached_property
    def system(self) -> System:
        from trusssolve.explanation.stiffness.system import System

        return System(self)

    @cached_property
    def freedoms(self) -> Freedoms:
        from trusssolve.solver.constraints.freedoms import Freedoms

        return Freedoms(self.model, self.supports)

    @cached_property
    def ties(self) -> int:
        """How many directions follow others, through the rigid bodies and the equations."""
        if not self.model.is_constrained:
            return 0
        return int((~self.held).sum() - self.freedoms.free.sum())

    @property
    def indeterminacy(self) -> int:
        return len(self.lengths) + self.spring_count + self.ties - int((~self.held).sum())

    @cached_property
    def is_loose(self) -> bool:
        """Whether what acts of a one-way truss could move, though its loads do not move it."""
        if self.whole is None:
            return False
        bare = LoadCase(self.case.name, self.supports, np.zeros_like(self.case.loads))
        alike = np.ones_like(self.lengths)
        ties = tuple(own._replace(value=0.0) for own in self.model.equations)
        model = replace(self.model, cases=(bare,), combinations={}, spring=alike, equations=ties)
        try:
            kept = solve_model(model).nodes
        except UnstableError:
            return True
        return bool((~self.supports.held[np.isin(model.nodes, kept, invert=True)]).any())

    @cached_property
    def turned(self) -> Array:
        """(n,) bool: the nodes that have axes of their own."""
        return self.supports.inclined

    @cached_property
    def names(self) -> Array:
        """Of K's rows: 2x, 2y, and 3x', 3y' at a node with its own axes."""
        nodes = zip(self.model.nodes, self.turned, strict=True)
        return np.array(
            [
                label + axis + ("'" if turned else "")
                for label, turned in nodes
                for axis in AXES[: self.model.dimension]
            ],
            object,
        )

    def member_name(self, at: int) -> str:
        """What the student calls a member: its label, or its joints if the deck gives it none."""
        return self.member_names[self.model.elements[at]]

    @cached_property
    def member_names(self) -> dict[str, str]:
        model = self.whole_model
        names = model.elements
        if model.source.has_unlabelled_elements:
            names = names_by_joints(model.nodes, model.connectivity.tolist(), model.elements)
        return dict(zip(model.elements, names, strict=True))

    @cached_property
    def joint_loads(self) -> Array:
        """(n, d) in global axes, with the weight."""
        return self.algebra.tidy(self.case.loads + self.weight)

    @cached_property
    def free_elongations(self) -> Array:
        return self.algebra.tidy(
            free_elongations(self.model, self.case, self.lengths) + self.gaps, 0
        )

    @cached_property
    def elongation_parts(self) -> dict[str, Array]:
        """Each cause's share of the free elongations, where it has one."""
        case = self.case
        bare = case._replace(temperature=None, misfit=None, prestress=None)
        alone = {
            "heat": bare._replace(temperature=case.temperature),
            "misfit": bare._replace(misfit=case.misfit),
            "prestress": bare._replace(prestress=case.prestress),
        }
        parts = {
            name: free_elongations(self.model, own, self.lengths) for name, own in alone.items()
        }
        return {name: own for name, own in (parts | {"gap": self.gaps}).items() if (own != 0).any()}

    @property
    def ground(self) -> Array:
        """(n, d): how the ground moves, in global axes."""
        case = self.case
        return np.zeros_like(case.loads) if case.settlements is None else case.settlements

    @property
    def spring_forces(self) -> Array:
        """(n, d): the support springs' share of the reactions."""
        stretch = np.nan_to_num(self.solved.displacements - self.ground)
        return np.asarray(-self.case.supports.springs * stretch)

    @property
    def solved(self) -> Response:
        assert self.response is not None
        return self.response

    def by_row(self, vectors: Array) -> Array:
        return self.algebra.tidy(to_node_axes(vectors, self.supports.axes).ravel())

    def total(self, *terms: Any) -> Array:
        """A sum, in which what cancels to round-off is zero."""
        return self.algebra.tidy(np.asarray(sum(terms)), self.size(*terms))

    def size(self, *terms: Any) -> float:
        return max(
            float(np.abs(self.algebra.floats(np.asarray(term))).max(initial=0)) for term in terms
        )

    def unit(self, field: str) -> str:
        """A "movement" is in the unit of length, or of force times length over a constant EA."""
        model = self.model
        if field == "movement":
            return model.unit("displacement" if model.has_constant_ea else "length")
        if field == "stiffness" and model.has_constant_ea:
            return f"EA/{model.units.length}".rstrip("/")
        return model.units.name(field)

    def column(self, name: str, values: Array, field: str) -> Column:
        """In the units of the working, which are those of length and force alone."""
        return Column(name, values, self.unit(field))

    def by_axis(self, prefix: str, vectors: Array, field: str) -> list[Column]:
        """A column for each component of (k, d) vectors."""
        components = zip(AXES, vectors.T, strict=False)
        return [self.column(prefix + axis, values, field) for axis, values in components]
