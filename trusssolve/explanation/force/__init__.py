"""The force method: release the redundants, then find the values that close the gaps again."""

from collections.abc import Iterator

import numpy as np

from trusssolve.explanation.counting import count_of_unknowns
from trusssolve.explanation.force.equations import equations
from trusssolve.explanation.force.sums import flexibility_sums
from trusssolve.explanation.methods import Selection, not_applicable
from trusssolve.explanation.primary import tables
from trusssolve.explanation.primary.causes import causes_of
from trusssolve.explanation.primary.compatibility import Compatibility, compatibility
from trusssolve.explanation.primary.statement import by_joints, conventions, redundant, releases
from trusssolve.explanation.primary.truss import Primary
from trusssolve.explanation.primary.unknowns import STATICS, unknowns_of
from trusssolve.explanation.problem import problem
from trusssolve.explanation.working import Working
from trusssolve.solution import states_of
from trusssolve.support.wording import counted, listed
from trusssolve.typeset.document import Block, Equations, Heading, Paragraph, Symbol
from trusssolve.typeset.table import Column

MOST_REDUNDANTS = 30
MOST_WRITTEN_OUT = 4  # redundants, whose every product has a column


def worked(work: Working, selection: Selection) -> Iterator[Block]:
    primary = _primary(work, selection)
    unknowns, in_full = primary.unknowns, selection.in_full
    found = compatibility(primary, causes_of(unknowns))
    by_term = unknowns.degree <= MOST_WRITTEN_OUT
    yield Heading("Step 1. The problem", 2)
    yield from problem(work, with_nodes=in_full or unknowns.members <= tables.MOST_LINES)
    yield from count_of_unknowns(work)
    yield Heading("Step 2. The primary truss", 2)
    yield from _choice(primary, len(selection.redundants))
    yield Heading("Step 3. The forces in the primary truss", 2)
    yield from _states(primary, found, in_full=in_full, by_term=by_term)
    yield Heading("Step 4. The gaps and the flexibilities", 2)
    yield from flexibility_sums(primary, found, in_full=in_full, by_term=by_term)
    yield Heading("Step 5. Compatibility", 2)
    yield from equations(primary, found, by_term=by_term)
    yield Heading("Step 6. The final forces", 2)
    yield from _final_forces(primary, found, in_full=in_full, by_term=by_term)
    results = {
        "forces": (found.forces[: unknowns.members], work.solved.forces),
        "reactions": (unknowns.reactions(found.forces), work.solved.reactions),
    }
    yield tables.comparison(work, results, work.size(found.forces))


def _primary(work: Working, selection: Selection) -> Primary:
    if not (work.indeterminacy or work.model.is_constrained or work.whole):
        why = "the force method needs a redundant, and this truss is statically determinate"
        raise not_applicable(work, why, STATICS)
    unknowns = unknowns_of(work, "force")
    if unknowns.degree > MOST_REDUNDANTS:
        why = (
            f"the force method is worked for up to {MOST_REDUNDANTS} redundants, and this truss "
            f"has {unknowns.degree:,}"
        )
        raise not_applicable(work, why, ["stiffness"])
    return Primary(unknowns, selection.redundants)


def _choice(primary: Primary, asked: int) -> Iterator[Block]:
    unknowns, count = primary.unknowns, len(primary.redundants)
    if not asked:
        whose = "Any choice that does so gives the same forces; --redundant sets your own."
    elif asked < count:
        added = [unknowns.name(at) for at in primary.redundants[asked:]]
        whose = f"You named {asked} of them, and {listed(added)} made up the number."
    else:
        whose = ""
    yield Paragraph(
        f"Release {counted(count, 'redundant')}: {releases(primary)}. That leaves a primary truss "
        f"that is stable and determinate. {whose}".strip()
    )
    yield Equations(
        [
            ("", [redundant(number), "=", unknowns.symbol(at)])
            for number, at in enumerate(primary.redundants)
        ]
    )
    yield from conventions(primary)


def _states(
    primary: Primary, found: Compatibility, *, in_full: bool, by_term: bool
) -> Iterator[Block]:
    work, unknowns = primary.work, primary.unknowns
    yield Heading("N0, under the real loads", 3)
    yield from primary.by_statics(work.joint_loads, found.loaded, in_full=in_full)
    for number, at in enumerate(primary.redundants if by_term else ()):
        yield Heading(f"n{number + 1}, under X{number + 1} = 1 alone", 3)
        if hold := unknowns.holds.get(at):
            yield Paragraph(
                f"A unit force acts on joint {work.model.nodes[hold.node]} along +{hold.axis}, in "
                f"place of the {unknowns.described(at)}."
            )
        else:
            ends = [work.model.nodes[node] for node in work.model.connectivity[at]]
            yield Paragraph(
                f"A unit tension in {unknowns.described(at)} pulls joints {listed(ends)} toward "
                "each other."
            )
        forces = found.units[number].copy()
        forces[at] = 0
        if in_full or hold or (forces[unknowns.supports] != 0).any():
            loads = primary.unit_loads[number]
            yield from primary.by_statics(loads, forces, in_full=in_full, is_unit=True)
        else:
            yield Paragraph("The two pulls balance within the truss, so there are no reactions.")
    yield Heading("All the forces", 3)
    how = by_joints(in_full=in_full or not by_term)
    yield Paragraph(f"{how} Each n is a force per unit of its redundant, so a pure number.")
    columns = [work.column("N0", found.loaded, "force")]
    columns += [Column(f"n{number}", unit) for number, unit in enumerate(found.units, 1)]
    yield from tables.force_tables(unknowns, columns, in_full=in_full)


def _final_forces(
    primary: Primary, found: Compatibility, *, in_full: bool, by_term: bool
) -> Iterator[Block]:
    work, unknowns = primary.work, primary.unknowns
    numbers = [str(number + 1) for number in range(unknowns.degree)] if by_term else ["i"]
    lead = ["+"] if by_term else ["+", "sum"]
    terms = [part for own in numbers for part in (*lead, Symbol("n", own), Symbol("X", own))]
    yield Paragraph("Add the states, for the members and for the supports alike:")
    yield Equations([("", [Symbol("N"), "=", Symbol("N", "0"), *terms])])
    shares = found.units * found.redundants[:, None]
    added = {f"n{own} X{own}": share for own, share in zip(numbers, shares, strict=False)}
    if not by_term:
        added = {"sum n X": work.total(*shares)}
    columns = [
        work.column(name, work.algebra.tidy(values, 0), "force")
        for name, values in {"N0": found.loaded, **added, "N": found.forces}.items()
    ]
    state = Column("state", states_of(np.sign(work.algebra.floats(found.forces))))
    yield from tables.force_tables(unknowns, columns, in_full=in_full, of_members=[state])
    if work.algebra.symbols:
        yield Paragraph("Tension or compression is told for the deck's values.")
