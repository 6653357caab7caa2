"""The parts of a solution by joints, which uses the geometry and the loads, and never K."""

from collections.abc import Iterator, Sequence

import numpy as np

from trusssolve.explanation.joints.inspection import by_inspection
from trusssolve.explanation.joints.order import Order, Stage
from trusssolve.explanation.joints.zero_forces import findings_shown, zero_and_nearly
from trusssolve.explanation.statics.equilibrium import equilibrium_of
from trusssolve.explanation.statics.reactions import (
    conventions,
    from_hinges,
    from_whole,
    joint_loads,
)
from trusssolve.explanation.working import Working
from trusssolve.model import AXES, labels_at
from trusssolve.solution import states_of
from trusssolve.solver.accuracy.tolerances import DOUBTFUL
from trusssolve.support.wording import counted
from trusssolve.typeset.document import Block, Equations, Paragraph
from trusssolve.typeset.table import Column, Table


class ByJoints:
    """It is all solved at once; the methods show as much as leads to the chosen members."""

    def __init__(self, work: Working, chosen: Sequence[int]) -> None:
        self.work, self.chosen, self.truss = work, list(chosen), equilibrium_of(work)
        truss, self.order = self.truss, Order(self.truss)
        self.first = from_whole(truss) or ([] if self.order.goes_through() else from_hinges(truss))
        self.findings = by_inspection(truss)
        zero = work.algebra.tidy(np.zeros(1, work.joint_loads.dtype))[0]
        self.idle = {at for own in self.findings for at in own.members}
        truss.values |= dict.fromkeys(self.idle, zero)
        self.stages = list(self.order.stages())
        self.is_whole = len(chosen) == truss.member_count
        self.forces = truss.member_forces()

    def reactions(self) -> Iterator[Block]:
        yield from joint_loads(self.work)
        yield from conventions(self.truss)
        yield from self.first or [
            Paragraph(
                "The whole truss has too few equations for the "
                f"{counted(len(self.truss.external), 'unknown force')} on it, so they are found "
                "with the members' forces."
            )
        ]

    def inspection(self) -> Iterator[Block]:
        if self.findings:
            yield Paragraph(
                "A member carries no force if nothing else at one of its joints could balance it."
            )
            yield findings_shown(self.truss, self.findings)
        else:
            yield Paragraph("No joint shows a zero-force member by inspection.")

    def geometry(self) -> Iterator[Block]:
        work, model = self.work, self.work.model
        involved = {at for stage in self._needed() for at in stage.involved}
        rows = np.array(
            sorted(at for at in involved if at < self.truss.member_count and at not in self.idle),
            int,
        )
        slanting = (np.abs(work.algebra.floats(work.cosines)) > DOUBTFUL).sum(axis=1) > 1
        if not len(rows := rows[slanting[rows]]):
            return
        yield Paragraph(
            "A sloping member's force has components in proportion to its projections. These run "
            "from the joint named; at the other end the signs are reversed."
        )
        spans = work.algebra.tidy(model.spans, np.abs(work.algebra.floats(work.lengths))[:, None])
        cosines = work.algebra.tidy(work.cosines, 1)
        columns = [
            self._names(),
            Column("from", labels_at(model.nodes, model.connectivity[:, 0])),
            *work.by_axis("d", spans, "length"),
            work.column("L", work.lengths, "length"),
            *(Column(f"d{a}/L", own) for a, own in zip(AXES, cosines.T, strict=False)),
        ]
        yield Table("geometry", columns).rows(rows)

    def joints(self) -> Iterator[Block]:
        if not (stages := self._needed()):
            yield Paragraph("No force is left to find.")
            return
        yield Paragraph(
            "Take each force N as tension, pulling away from the joint, so that a negative result "
            "is compression." + " Zero-force members are left out." * bool(self.idle)
        )
        for stage in stages:
            yield from stage.blocks

    def _needed(self) -> list[Stage]:
        if self.is_whole:
            return self.stages
        wanted, needed = set(self.chosen), []
        for stage in reversed(self.stages):
            if stage.found & wanted:
                wanted |= stage.involved
                needed.append(stage)
        return needed[::-1]

    def check(self) -> Iterator[Block]:
        inspected = {own.joint for own in self.findings}
        if self.is_whole and (spare := self.order.spare(inspected)):
            yield Paragraph("The equations that were not needed check the work:")
            yield Equations([self.truss.checked(own) for own in spare])

    def results(self) -> Iterator[Block]:
        work = self.work
        supported = np.flatnonzero(work.case.supports.supported)
        columns = work.by_axis("R", self.truss.support_forces(), "force")
        if self.is_whole:
            yield Table("R", [Column("joint", list(work.model.nodes)), *columns]).rows(supported)
        states = Column("state", states_of(work.algebra.floats(self.forces).astype(float)))
        forces = Table("forces", [self._names(), work.column("N", self.forces, "force"), states])
        yield forces.rows(np.array(self.chosen, int))

    def zero_forces(self) -> Iterator[Block]:
        return zero_and_nearly(self.truss, self.forces)

    def verdict(self, source: str) -> Paragraph:
        work, solved = self.work, self.work.solved
        pairs = (self.forces, solved.forces), (self.truss.support_forces(), solved.reactions)
        gap = work.size(*(ours - theirs for ours, theirs in pairs))
        if gap <= DOUBTFUL * max(self.truss.scale, work.size(solved.forces)):
            return Paragraph(f"These agree with {source}.")
        amount = f"{gap:.3g} {work.unit('force')}".rstrip()
        return Paragraph(f"These differ from {source} by up to {amount}.")

    def _names(self) -> Column:
        return Column(
            "member", [self.work.member_name(at) for at in range(self.truss.member_count)]
        )
