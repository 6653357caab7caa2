"""The method of sections: a member's force from the balance of one side of a cut."""

from collections.abc import Iterator, Sequence
from itertools import count, groupby

import numpy as np

from trusssolve.errors import ArgumentError
from trusssolve.explanation.counting import count_of_unknowns
from trusssolve.explanation.methods import Selection, not_applicable
from trusssolve.explanation.problem import problem
from trusssolve.explanation.sections.equation import Equation
from trusssolve.explanation.sections.options import Step
from trusssolve.explanation.sections.pieces import described, title
from trusssolve.explanation.sections.plan import FIRST_THE_REACTIONS, Planner
from trusssolve.explanation.sections.reasons import reason
from trusssolve.explanation.sections.unknowns import Piece, Unknowns
from trusssolve.explanation.statics.reactions import (
    conventions,
    from_hinges,
    from_whole,
    joint_loads,
)
from trusssolve.explanation.working import Working
from trusssolve.model import Array
from trusssolve.solver.accuracy.tolerances import DOUBTFUL
from trusssolve.typeset.document import Block, Heading, Paragraph
from trusssolve.typeset.table import Column, Table

MOST_MEMBERS = 30  # that are found at once
MOST_LISTED_JOINTS = 40
STATES = {1: "tension", -1: "compression", 0: "zero force"}


def worked(work: Working, selection: Selection) -> Iterator[Block]:
    _refuse_what_cannot_be_cut(work)
    asked = _asked(work, selection)
    unknowns, reactions, steps = _planned(work, asked)
    headings = (f"Step {number}. " for number in count(1))
    yield Heading(next(headings) + "The problem", 2)
    yield from problem(work, with_nodes=len(work.model.nodes) <= MOST_LISTED_JOINTS)
    yield from count_of_unknowns(work)
    yield from _approach(unknowns, asked, steps)
    drawn: set[Piece] = set()
    for piece, own in groupby(steps, key=lambda step: step.piece):
        if piece is FIRST_THE_REACTIONS:
            yield Heading(next(headings) + "The reactions", 2)
            yield from conventions(unknowns.truss)
            yield from reactions
            continue
        yield Heading(next(headings) + title(unknowns, piece) + ", again" * (piece in drawn), 2)
        if piece not in drawn:
            yield from described(unknowns, piece)
        drawn.add(piece)
        for step in own:
            yield from _solved(unknowns, step)
    yield Heading(next(headings) + "Results", 2)
    yield from _results(unknowns, asked)


def cuts_for(work: Working, elements: Sequence[str]) -> list[Array]:
    """The kept nodes of each free body that the working for these elements cuts out."""
    _refuse_what_cannot_be_cut(work)
    selection = Selection(elements=elements)
    selection.check(work.model)
    pieces = dict.fromkeys(step.piece for step in _planned(work, _asked(work, selection))[2])
    return [np.array(sorted(piece.nodes)) for piece in pieces if piece.members]


def _refuse_what_cannot_be_cut(work: Working) -> None:
    if work.mechanism:
        why = "the truss is unstable, so the method of sections cannot balance its parts"
    elif work.whole:
        why = "the method of sections cannot tell which one-way members and supports act"
    elif work.model.is_constrained:
        why = "the method of sections cuts only bars, and not rigid bodies or equations"
    else:
        return
    raise not_applicable(work, why, ["stiffness"])


def _asked(work: Working, selection: Selection) -> list[int]:
    asked = selection.chosen(work.model)
    if not (selection.elements or selection.in_full):
        message = (
            "the method of sections finds the members that you name; add, say, --element "
            f"{work.member_name(len(asked) // 2)}"
        )
        raise ArgumentError(work.model.source.problem(message))
    if len(asked) > MOST_MEMBERS:
        message = (
            f"the method of sections finds at most {MOST_MEMBERS} members at once, and not "
            f"{len(asked):,}; name fewer with --element, or use --method joints"
        )
        raise ArgumentError(work.model.source.problem(message))
    return asked


def _planned(work: Working, asked: list[int]) -> tuple[Unknowns, list[Block], list[Step]]:
    """With the working of the reactions, if they can be found before the members."""
    unknowns = Unknowns(work)
    if redundant := unknowns.beyond_statics(asked):
        why = (
            "the method of sections uses statics alone, and the truss is statically indeterminate "
            f"in {unknowns.names(redundant)}"
        )
        raise not_applicable(work, why, ["force", "stiffness"])
    reactions = from_whole(unknowns.truss) or from_hinges(unknowns.truss)
    planner = Planner(unknowns, asked, has_reactions=bool(reactions))
    steps = planner.plan()
    if planner.missing:
        why = (
            "the method of sections finds no short chain of cuts and joints that isolates "
            f"{unknowns.names(planner.missing)}"
        )
        raise not_applicable(work, why, ["force" if work.indeterminacy else "joints", "stiffness"])
    return unknowns, reactions, steps


def _approach(unknowns: Unknowns, asked: list[int], steps: list[Step]) -> Iterator[Block]:
    work, pieces = unknowns.work, {step.piece for step in steps}
    sense = {2: " Anticlockwise moments are positive.", 3: " Moments follow the right-hand rule."}
    yield Paragraph(
        f"Find the force in {unknowns.names(asked)} by the method of sections. Take the force "
        "N of each cut member as tension, pulling away from the part that is kept."
        + sense.get(work.model.dimension, "")
    )
    remarks = {
        "Statics alone still gives the forces asked for.": work.indeterminacy,
        "Heat, misfit, prestress and settlement put no force in a member that statics gives.": (
            work.elongation_parts or work.case.settlements is not None
        ),
        "No support acts on what is kept, so the reactions are not needed.": not any(
            piece.reactions for piece in pieces
        ),
    }
    if text := " ".join(remark for remark, applies in remarks.items() if applies):
        yield Paragraph(text)
    yield from joint_loads(work)
    if FIRST_THE_REACTIONS not in pieces and any(piece.reactions for piece in pieces):
        yield from conventions(unknowns.truss)


def _solved(unknowns: Unknowns, step: Step) -> Iterator[Block]:
    equations = [Equation(unknowns, step.piece, own) for own in step.sums]
    yield from reason(step, equations, unknowns.truss.values.keys())
    yield unknowns.truss.solve([own.balance for own in equations])


def _results(unknowns: Unknowns, asked: list[int]) -> Iterator[Block]:
    work = unknowns.work
    found = np.array([unknowns.truss.values[own] for own in asked], work.joint_loads.dtype)
    solved = work.solved.forces[asked]
    columns = [
        Column("member", [work.member_name(own) for own in asked]),
        work.column("N", found, "force"),
        Column("state", [STATES[sign] for sign in np.sign(work.algebra.floats(found))]),
    ]
    gap = work.size(work.algebra.floats(found) - work.algebra.floats(solved))
    agrees = gap <= DOUBTFUL * work.size(work.joint_loads, work.solved.forces)
    if not agrees:
        columns.append(work.column("solver's N", solved, "force"))
    yield Table("forces", columns)
    yield Paragraph(
        "The method of sections agrees with the solver."
        if agrees
        else f"The method of sections differs from the solver by up to {gap:.3g}."
    )
