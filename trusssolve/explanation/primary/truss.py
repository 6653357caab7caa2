"""The primary truss: what is left without the redundants, and its forces by statics alone."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from trusssolve.explanation.joints.solution import ByJoints
from trusssolve.explanation.primary.redundants import redundants_of
from trusssolve.explanation.primary.unknowns import Unknowns
from trusssolve.explanation.statics.equilibrium import equilibrium_of
from trusssolve.explanation.statics.reactions import from_hinges, from_whole
from trusssolve.explanation.working import Working
from trusssolve.model import AXES, PROPERTIES, Array, LoadCase, Supports, labels_at
from trusssolve.solution import CaseResult, Equilibrium, Response, Restraint
from trusssolve.typeset.document import Block, Paragraph

_WITH_THE_JOINTS = (
    "The whole truss has too few equations for its reactions, so each comes from its own joint, "
    "once the members there are known."
)


class _PerUnitLoad(Working):
    """Its forces are pure numbers."""

    def unit(self, field: str) -> str:
        return "" if field == "force" else super().unit(field)


class Primary:
    """A determinate truss is its own primary truss."""

    def __init__(self, unknowns: Unknowns, names: Sequence[str]) -> None:
        self.unknowns, self.work = unknowns, unknowns.work
        self.redundants = redundants_of(unknowns, names)
        self.kept = np.setdiff1d(np.arange(unknowns.count), self.redundants)

    def forces(self, loads: Array) -> Array:
        """(k, u): every force under each of the (k, n, d) loads; the redundants are zero."""
        unknowns, algebra = self.unknowns, self.work.algebra
        right = -loads.reshape(len(loads), -1).T
        found = np.zeros((len(loads), unknowns.count), unknowns.scale.dtype)
        found[:, self.kept] = algebra.solve(unknowns.matrix[:, self.kept], right).T
        return np.array([algebra.tidy(own * unknowns.scale) for own in found])

    @property
    def unit_loads(self) -> Array:
        """(r, n, d): what each redundant puts on the primary truss when it is 1."""
        pulls = self.unknowns.matrix[:, self.redundants] / self.unknowns.scale[self.redundants]
        return self.work.algebra.tidy(pulls.T.reshape(-1, *self.work.joint_loads.shape), 1)

    def by_statics(
        self, loads: Array, forces: Array, *, in_full: bool, is_unit: bool = False
    ) -> Iterator[Block]:
        """How the reactions to some loads are found; in full, the members' forces too."""
        if not (loads != 0).any():
            yield Paragraph("No load acts on a joint, so every force is zero.")
            return
        work = self._working(loads, forces, _PerUnitLoad if is_unit else Working)
        truss = equilibrium_of(work)
        solution = ByJoints(work, range(truss.member_count)) if in_full else None
        reactions = solution.first if solution else from_whole(truss) or from_hinges(truss)
        yield from reactions or [Paragraph(_WITH_THE_JOINTS)]
        if solution:
            yield from solution.inspection() if solution.findings else ()
            yield from solution.joints()

    def _working(self, loads: Array, forces: Array, kind: type[Working]) -> Working:
        """As a problem of its own, with no stiffness."""
        work, unknowns = self.work, self.unknowns
        members = self.kept[self.kept < unknowns.members]
        blank = np.full(len(members), np.nan)
        case = LoadCase(work.case.name, self._released(work.case.supports), loads)
        model = replace(
            work.model,
            elements=labels_at(work.model.elements, members),
            connectivity=work.model.connectivity[members],
            rigidity=None,
            cases=(case,),
            combinations={},
            **dict.fromkeys(PROPERTIES, blank),  # type: ignore[arg-type]
        )
        unmoved = np.full(loads.shape, np.nan)
        response = Response(unmoved, unknowns.reactions(forces), forces[members], blank, loads)
        restraint = Restraint(self._released(work.supports), 0)
        balance = Equilibrium(0.0, np.zeros(0), np.zeros(0))
        result = CaseResult(
            case.name, model, response, case.supports, restraint, balance, model.units
        )
        return kind(model, case, restraint.supports, result, work.algebra)

    def _released(self, supports: Supports) -> Supports:
        held, springs = supports.held.copy(), supports.springs.copy()
        for at in self.redundants:
            if hold := self.unknowns.holds.get(at):
                (held if hold.letter == "R" else springs)[hold.node, AXES.index(hold.axis[0])] = 0
        return supports._replace(held=held, springs=springs)
