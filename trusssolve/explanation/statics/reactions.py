"""The reactions from equilibrium alone, before any member's force is known."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from trusssolve.explanation import free_body
from trusssolve.explanation.formulas import vector_of
from trusssolve.explanation.statics.balances import (
    MOST_LOADS,
    SENSE,
    Balance,
    force_sums,
    moment_sums,
)
from trusssolve.explanation.statics.equilibrium import Equilibrium
from trusssolve.explanation.statics.parts import hinged_sides
from trusssolve.explanation.working import MOST_ROWS, Working
from trusssolve.model import positions
from trusssolve.support.wording import counted, named
from trusssolve.typeset.document import Block, Equations, Formula, Paragraph
from trusssolve.typeset.table import Column, Table

_WHOLE_EQUATIONS = 6  # at most, in 3D
_MOST_REACTIONS = 40  # beyond these, no one would look for hinges by hand


class Side(NamedTuple):
    """What a hinge alone joins to the rest of the truss."""

    hinge: int
    nodes: set[int]
    balances: list[Balance]


def from_whole(truss: Equilibrium) -> list[Block]:
    """The working, which is empty if the whole truss's equations do not give every reaction."""
    if len(truss.external) > _WHOLE_EQUATIONS or not (groups := _plan(truss, of_whole(truss))):
        return []
    lead = Paragraph(f"Take the whole truss as a free body.{_moments_note(truss.work)}")
    return [lead, free_body.of_whole(truss.work), *map(truss.solve, groups)]


def from_hinges(truss: Equilibrium) -> list[Block]:
    """The same, with the moments about each hinge as further equations."""
    work = truss.work
    if len(truss.external) > _MOST_REACTIONS or len(work.held) > MOST_ROWS:
        return []
    sides = list(_sides(truss))
    groups = _plan(truss, [*of_whole(truss), *(own for side in sides for own in side.balances)])
    if not groups:
        return []
    blocks: list[Block] = [
        Paragraph(
            "The whole truss, as a free body, has too few equations for its "
            f"{counted(len(truss.external), 'reaction')}.{_moments_note(work)}"
        ),
        free_body.of_whole(work),
    ]
    for group in groups:
        names = {own.name for own in group}
        for side in [side for side in sides if any(own.name in names for own in side.balances)]:
            sides = [other for other in sides if other is not side]
            blocks += _hinge(work, side)
        blocks.append(truss.solve(group))
    return blocks


def _hinge(work: Working, side: Side) -> list[Block]:
    label = work.model.nodes[side.hinge]
    labels = [work.model.nodes[at] for at in sorted(side.nodes)]
    text = (
        f"Joint {label} is a hinge: nothing else holds the side with {named('joint', labels)} to "
        f"the rest. A hinge passes no moment, so the moments about {label} of the forces on that "
        "side alone add up to zero."
    )
    return [Paragraph(text), free_body.of_cut(work, sorted({side.hinge, *side.nodes}))]


def of_whole(truss: Equilibrium) -> list[Balance]:
    """Moments about the best held support, the sums of forces, then moments about the others."""
    work = truss.work
    forces, supports = truss.forces_on(range(len(work.model.nodes))), work.case.supports
    centres = positions(supports.supported) or [0]
    centres.sort(key=lambda node: -supports.held[node].sum())
    first, *others = (moment_sums(work, forces, node) for node in centres[:_MOST_REACTIONS])
    return [*first, *force_sums(work, forces), *(own for sums in others for own in sums)]


def _sides(truss: Equilibrium) -> Iterator[Side]:
    work = truss.work
    supported = set(positions(work.case.supports.supported))
    for hinge, nodes in hinged_sides(work.model):
        if feet := nodes & supported:
            pulls = truss.forces_on(nodes)  # the members among them all pass through the hinge
            forces = [
                own for own in pulls if own.unknown is None or own.unknown >= truss.member_count
            ]
            where = f", on the side of {work.model.nodes[min(feet)]}"
            sums = moment_sums(work, forces, hinge)
            yield Side(hinge, nodes, [own._replace(name=own.name + where) for own in sums])


def _plan(truss: Equilibrium, balances: list[Balance]) -> list[list[Balance]]:
    groups = list(truss.groups(balances, ()))
    return groups if sum(map(len, groups)) == len(truss.external) else []


def _moments_note(work: Working) -> str:
    sense = SENSE[work.model.dimension]
    note = f" Each moment is a force times its arm, {sense}." if sense else ""
    if (work.joint_loads != 0).sum() > MOST_LOADS:
        note += f" Where an equation has more than {MOST_LOADS} loads, their sum is shown."
    return note


def joint_loads(work: Working) -> Iterator[Block]:
    """The loads, where weight makes them differ from the deck's."""
    loaded = np.flatnonzero((work.joint_loads != 0).any(axis=1))
    if (work.weight != 0).any() and len(loaded) <= MOST_LOADS:
        yield Paragraph("Half of a member's weight goes to each end. With weight, the loads are:")
        columns = work.by_axis("load ", work.joint_loads, "force")
        yield Table("loads", [Column("joint", list(work.model.nodes)), *columns]).rows(loaded)


def conventions(truss: Equilibrium) -> Iterator[Block]:
    """What the reactions' symbols stand for."""
    springs = " S is the force of a support spring." if truss.work.spring_count else ""
    yield Paragraph(
        f"Take each reaction R as positive along its axis.{springs}{truss.symbols_note}"
    )
    lines: list[tuple[str, Formula]] = []
    for symbol, pulls in (truss.unknowns[at] for at in truss.reactions):
        if symbol.subscript.endswith("'"):
            ((node, way),) = pulls.items()
            words = f"The support at {truss.work.model.nodes[node]} is inclined:"
            lines.append((words, [symbol, "acts along", *vector_of(way)]))
    if lines:
        yield Equations(lines)
