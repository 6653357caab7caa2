"""The unknowns against the equations."""

from collections.abc import Iterator

from trusssolve.explanation.working import Working
from trusssolve.solution import determinacy
from trusssolve.support.wording import counted
from trusssolve.typeset.document import Block, Equations, Paragraph, Symbol


def count_of_unknowns(work: Working) -> Iterator[Block]:
    model = work.model
    m, r = len(model.elements), int(work.held.sum()) + work.spring_count
    d, j = model.dimension, len(model.nodes)
    flat = r - work.spring_count - int(work.case.supports.held.sum())
    yield Paragraph(
        f"The unknowns are m = {counted(m, 'element force')} and r = {counted(r, 'reaction')}"
        + (
            f" ({flat} of them only keep the flat truss from leaving its plane or line, and carry "
            "nothing)"
            if flat
            else ""
        )
        + (f", with c = {counted(work.ties, 'force')} of constraint" if work.ties else "")
        + f". Each of the j = {j:,} joints gives d = {counted(d, 'equation')} of equilibrium."
    )
    symbols = [Symbol("m"), "+", Symbol("r"), *(["+", Symbol("c")] if work.ties else [])]
    unknowns = m + r + work.ties
    yield Equations([("", [*symbols, "=", unknowns, ",", Symbol("d"), Symbol("j"), "=", d * j])])
    if work.is_loose:
        yield Paragraph(
            "What acts could move by itself, as far as the slack allows, but these loads do not "
            "move it."
        )
    elif work.mechanism is None:
        yield Paragraph(
            f"The equations have full rank, {d * j:,}, so the truss is stable. "
            + (
                f"With {counted(work.indeterminacy, 'unknown')} to spare, it is "
                if work.indeterminacy
                else "With no unknown to spare, it is "
            )
            + f"{determinacy(work.indeterminacy)}."
        )
    else:
        rank = "" if work.mechanism.ways is None else f" {d * j - work.mechanism.ways:,},"
        count = (
            "There are too few unknowns"
            if unknowns < d * j
            else "The count looks sufficient, but counting is not proof"
        )
        yield Paragraph(
            f"{count}: the equations have rank{rank} less than {d * j:,}, so the truss is unstable."
        )
