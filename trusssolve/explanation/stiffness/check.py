"""Step 8: the results checked by statics."""

from collections.abc import Iterator

import numpy as np

from trusssolve.explanation import free_body
from trusssolve.explanation.joints import as_check
from trusssolve.explanation.joints.zero_forces import zero_force_members
from trusssolve.explanation.statics.balances import (
    SENSE,
    Force,
    force_sums,
    moment_sums,
    total,
    written,
)
from trusssolve.explanation.statics.constrained import ConstrainedEquilibrium
from trusssolve.explanation.working import MOST_ROWS, Working
from trusssolve.model import Array, positions
from trusssolve.typeset.document import Block, Equations, Formula, Paragraph, Symbol

_MOST_DRAWN = 100  # elements


def check_by_statics(work: Working) -> Iterator[Block]:
    if work.indeterminacy and len(work.model.elements) <= _MOST_DRAWN:
        yield free_body.of_whole(work)  # the method of joints draws its own
    yield from _overall(work)
    if work.is_loose:
        yield Paragraph("What acts could move unloaded, so its joints are not taken one by one.")
    elif work.indeterminacy:
        yield Paragraph(
            "The truss is indeterminate, so the method of joints cannot give its forces."
        )
    elif len(work.held) > MOST_ROWS:
        yield Paragraph("The truss has too many joints to take one by one.")
    else:
        yield from as_check(work)
        return
    if work.model.rigid and (work.is_loose or work.indeterminacy):
        yield from ConstrainedEquilibrium(work).checks()
    yield from zero_force_members(work)


def _of_equations(work: Working) -> Array:
    forces = np.zeros_like(work.joint_loads)
    sizes = ConstrainedEquilibrium(work).equation_forces()
    for equation, size in zip(work.model.equations, sizes, strict=True):
        np.add.at(forces, equation.nodes, size * equation.coefficients)
    return forces


def _overall(work: Working) -> Iterator[Block]:
    parts, what = [work.joint_loads, work.solved.reactions], "The loads and the reactions"
    if work.model.equations:
        parts.append(_of_equations(work))
        what = "The loads, the reactions and the forces of the equations"
    centre = int(work.case.supports.held.sum(axis=1).argmax())  # which has the most reactions
    sense = SENSE[work.model.dimension]
    about = f" Each moment is a force times its arm about node {work.model.nodes[centre]}, {sense}."
    yield Paragraph(f"{what} must balance.{about if sense else ''}")
    scale = 1000 * work.size(*parts, work.solved.forces)
    groups = [[Force(at, own[at]) for at in positions((own != 0).any(axis=1))] for own in parts]
    sums = [[*force_sums(work, own), *moment_sums(work, own, centre)] for own in groups]
    lines: list[tuple[str, Formula]] = []
    for shares in zip(*sums, strict=True):
        name = shares[0].name.split()[1]
        terms = written([term for own in shares for term in own.terms], {})
        left = total(work, [own.load for own in shares], scale * max(own.size for own in shares))
        tail = ["=", left] if len(terms) > 1 else []
        lines.append(("", ["sum", Symbol(name[0], name[1:]), "=", *terms, *tail]))
    yield Equations(lines)
