"""What is said of the members that carry nothing, or nearly nothing."""

from collections.abc import Iterator

from trusssolve.explanation.joints.inspection import (
    Finding,
    but_for_a_kink,
    by_inspection,
    members_named,
)
from trusssolve.explanation.statics.equilibrium import Equilibrium, equilibrium_of
from trusssolve.explanation.working import MOST_ROWS, Working
from trusssolve.model import Array, positions
from trusssolve.support.wording import listed
from trusssolve.typeset.document import Block, Equations, Paragraph


def findings_shown(truss: Equilibrium, findings: list[Finding]) -> Equations:
    return Equations(
        [
            (
                f"At {truss.name_of(joint)}, {rule}, so",
                [p for at in members for p in (",", truss.unknowns[at].symbol, "=", 0)][1:],
            )
            for joint, members, rule in findings
        ]
    )


def zero_force_members(work: Working) -> Iterator[Block]:
    """Those of a truss that was not solved by its joints."""
    if len(work.held) > MOST_ROWS:
        yield _zero_list(work, work.solved.forces)
        return
    truss = equilibrium_of(work)
    if findings := by_inspection(truss):
        yield Paragraph("Some members carry no force, by inspection:")
        yield findings_shown(truss, findings)
    yield from zero_and_nearly(truss, work.solved.forces)


def zero_and_nearly(truss: Equilibrium, forces: Array) -> Iterator[Block]:
    """The members that carry nothing, and those that would but for a slight kink."""
    work = truss.work
    findings = but_for_a_kink(truss, forces)
    if (forces == 0).any() or not findings:
        yield _zero_list(work, forces)
    if findings:
        members = [at for own in findings for at in own.members]
        yield Paragraph(
            f"The force is nearly zero in {members_named(work, members)}. That may come of rounded "
            "numbers in the deck: if what is nearly true here was meant exactly, it is zero."
        )
        unit = work.unit("force")
        yield Equations(
            [
                (
                    f"At {truss.name_of(joint)}, {rule}, so it has only",
                    [truss.unknowns[at].symbol, "=", forces[at], unit],
                )
                for joint, own, rule in findings
                for at in own
            ]
        )


def _zero_list(work: Working, forces: Array) -> Paragraph:
    zero = [work.member_name(at) for at in positions(forces == 0)]
    return Paragraph(
        f"Zero-force members: {listed(zero, most=50)}."
        if zero
        else "There are no zero-force members."
    )
