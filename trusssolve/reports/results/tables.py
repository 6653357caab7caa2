"""A solution as tables of named columns, in the units that were asked for."""

from functools import cached_property

import numpy as np

from trusssolve.analyses.algebra import ExactSolution, algebra_of
from trusssolve.model import AXES, Array, given, labels_at
from trusssolve.solution import CaseResult, Solution, states_of
from trusssolve.solver.accuracy.tolerances import ROUND_OFF
from trusssolve.solver.normal_reactions import inclined_rollers, normal_reactions
from trusssolve.typeset.parameters import parameters_set
from trusssolve.typeset.table import Column, Table

USUAL_TABLES = ("displacements", "reactions", "elements")
TABLES = (*USUAL_TABLES, "end_forces", "envelope", "extremes")
NORMAL = "normal"  # the column of an inclined roller's whole reaction
CONDITION = "condition"  # the column that marks what is slack, has yielded or has lifted


class Tables:
    """Makes the tables of one solution."""

    def __init__(self, solution: Solution) -> None:
        self.solution, self.model, self.units = solution, solution.model, solution.units
        self.algebra = algebra_of(solution)
        numeric = solution.numeric if isinstance(solution, ExactSolution) else solution
        self.settings = parameters_set(numeric.model)
        self.has_envelope = len(solution.cases) > 1 and not self.model.is_exact

    def table(self, name: str, case: CaseResult) -> Table:
        return Table(name, getattr(self, f"_{name}")(case))

    def envelope(self) -> Table:
        """Each element's largest tension and compression, with the case that causes it."""
        cases = self.solution.cases
        names = np.array([case.name for case in cases], object)
        columns = [Column("element", list(self.model.elements))]
        for state, sign in (("tension", 1), ("compression", -1)):
            worst = np.zeros(len(self.model.elements), int)
            most = np.zeros(len(worst))
            for index, case in enumerate(cases):
                forces = sign * case.response.forces
                worst[forces > most * (1 + ROUND_OFF)] = index
                most = np.maximum(most, forces)
            columns.append(self.column(f"max_{state}", sign * most, "force"))
            columns.append(Column(f"{state}_case", np.where(most > 0, names[worst], "").tolist()))
        return Table("envelope", columns)

    def column(self, name: str, values: Array, field: str) -> Column:
        """Values of the model's, converted. Adding zero turns -0.0 into 0.0."""
        factor = self.model.factor(field, self.units)
        if self.model.is_exact:
            return Column(name, self.algebra.tidy(values * factor), self.unit(field))
        return Column(name, (values if factor == 1 else values * factor) + 0.0, self.unit(field))

    def conditions(self, case: CaseResult) -> list[Column]:
        """A column for a model with members that can go slack or yield, and none for any other."""
        if self.model.only is None and self.model.plasticity is None:
            return []
        return [Column(CONDITION, case.conditions or [""] * len(self.model.elements))]

    def unit(self, field: str) -> str:
        return self.model.unit(field, self.units)

    @cached_property
    def geometry(self) -> tuple[Array, Array]:
        return self.algebra.geometry(self.model)

    def _displacements(self, case: CaseResult) -> list[Column]:
        vectors = self._vectors("u", case.response.displacements, "displacement")
        return [Column("node", list(self.model.nodes)), *vectors]

    def _reactions(self, case: CaseResult) -> list[Column]:
        nodes = np.flatnonzero(case.supports.supported)
        vectors = self._vectors("r", case.response.reactions[nodes], "force")
        if any(inclined_rollers(own.supports).any() for own in self.model.cases):
            vectors.append(self.column(NORMAL, self._normal_reactions(case)[nodes], "force"))
        labels = labels_at(self.model.nodes, nodes)
        if any(own.supports.only is not None for own in self.model.cases):
            lifted = set(case.lifted)
            vectors.append(Column(CONDITION, ["lifted" * (own in lifted) for own in labels]))
        return [Column("node", labels), *vectors]

    def _normal_reactions(self, case: CaseResult) -> Array:
        """A combination of cases on different supports has no one normal."""
        reactions = case.response.reactions
        if own := self.model.load_case(case.name):
            return normal_reactions(own.supports, reactions)
        return np.full(len(reactions), np.nan, reactions.dtype)

    def _elements(self, case: CaseResult) -> list[Column]:
        model, forces = self.model, case.response.forces
        stresses = forces / model.area
        strains = case.strains if case.nonlinear else stresses / model.modulus
        starts, ends = np.array(model.nodes, object)[model.connectivity.T].tolist()
        return [
            Column("element", list(model.elements)),
            Column("node_i", starts),
            Column("node_j", ends),
            self.column("length", self.geometry[0], "length"),
            self.column("force", forces, "force"),
            self.column("stress", stresses, "stress"),
            self.column("strain", strains, "number"),
            self.column("elongation", case.response.elongations, "displacement"),
            Column("state", states_of(self.algebra.floats(forces))),
            *self.conditions(case),
        ]

    def _end_forces(self, case: CaseResult) -> list[Column]:
        """What each node applies to the element: along it from i to j, and in global axes."""
        axial = (case.response.forces[:, None] * np.array([-1, 1])).ravel()
        cosines = case.cosines if case.nonlinear else self.geometry[1]
        components = axial[:, None] * np.repeat(cosines, 2, axis=0)
        return [
            Column("element", labels_at(self.model.elements, np.arange(len(axial)) // 2)),
            Column("node", labels_at(self.model.nodes, self.model.connectivity.ravel())),
            self.column("axial", axial, "force"),
            *self._vectors("f", components, "force"),
        ]

    def _extremes(self, case: CaseResult) -> list[Column]:
        """One row: the largest of each kind, and where it is, which is blank if there is none."""
        model, forces = self.model, case.response.forces
        moved = np.linalg.norm(case.response.displacements, axis=1)
        columns = []
        for what, field, values, sizes in (
            ("displacement", "displacement", moved, moved),
            ("tension", "force", forces, forces),
            ("compression", "force", forces, -forces),
            ("stress", "stress", forces / model.area, np.abs(forces / model.area)),
        ):
            noun, labels = ("node", model.nodes) if values is moved else ("element", model.elements)
            value, label = 0.0 if given(sizes).all() else np.nan, ""
            if (most := np.nan_to_num(sizes).max(initial=0)) > 0:
                worst = int((sizes >= most * (1 - ROUND_OFF)).argmax())
                value, label = values[worst], labels[worst]
            columns.append(self.column(what, np.array([value]), field))
            columns.append(Column(f"{what}_{noun}", [label]))
        return columns

    def _vectors(self, prefix: str, vectors: Array, field: str) -> list[Column]:
        return [
            self.column(prefix + AXES[axis], values, field) for axis, values in enumerate(vectors.T)
        ]
