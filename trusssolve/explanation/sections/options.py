"""What each piece can give, and from what."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from trusssolve.analyses.algebra import independent_rows
from trusssolve.explanation.sections.sums import Sum, leverage, likely_sums, standard_sums
from trusssolve.explanation.sections.unknowns import Piece, Unknowns
from trusssolve.solver.accuracy.tolerances import ACCURATE, DOUBTFUL

# Efforts, beside that of one more member in a cut, which is 2.
EARLIER_RESULT, SIMULTANEOUS = 1.25, 25
MOST_IN_EQUATION = 3  # unknowns; a cut that leaves more is no help
MOST_ON_CUT, MOST_ON_JOINT = 12, 24  # unknowns


class Step(NamedTuple):
    """Equations of a piece that give as many unknowns, once some others are known."""

    piece: Piece
    sums: tuple[Sum, ...]
    gives: tuple[int, ...]
    needs: frozenset[int]
    effort: float


def steps_of(unknowns: Unknowns, piece: Piece, *, reactions_first: bool) -> list[Step]:
    """Where the reactions can be had first, no equation is contrived to avoid them."""
    if reactions_first and piece.reactions:
        return [
            step._replace(piece=piece, needs=step.needs.union(piece.reactions))
            for step in steps_of(unknowns, piece._replace(reactions=()), reactions_first=False)
        ]
    if not 0 < len(piece.unknowns) <= (MOST_ON_JOINT if piece.is_joint else MOST_ON_CUT):
        return []
    found = list(_single(unknowns, piece))
    if unknowns.work.model.dimension == 3 and not piece.is_joint:
        found += _simultaneous(unknowns, piece)
    return found


def _single(unknowns: Unknowns, piece: Piece) -> Iterator[Step]:
    """For each unknown, the equations that no other betters in both effort and needs."""
    sums = sorted(likely_sums(unknowns, piece), key=lambda own: own.effort)
    sizes = np.abs(leverage(unknowns, piece, sums))
    easiest: dict[tuple[bool, ...], int] = {}
    for row, has in enumerate((sizes > ACCURATE).tolist()):
        if piece.is_joint or sum(has) <= MOST_IN_EQUATION:
            easiest.setdefault(tuple(has), row)
    offered: dict[int, list[frozenset[int]]] = {own: [] for own in piece.unknowns}
    for pattern, row in easiest.items():
        present = frozenset(own for own, has in zip(piece.unknowns, pattern, strict=True) if has)
        for unknown, size in zip(piece.unknowns, sizes[row].tolist(), strict=True):
            if size > DOUBTFUL and not any(other <= present for other in offered[unknown]):
                offered[unknown].append(present)
                needs = present - {unknown}
                earlier = len(needs.intersection(piece.members))
                effort = sums[row].effort + EARLIER_RESULT * earlier
                yield Step(piece, (sums[row],), (unknown,), needs, effort)


def _simultaneous(unknowns: Unknowns, piece: Piece) -> Iterator[Step]:
    """Six skew bars can be determined, though no line meets five of them."""
    for gives in dict.fromkeys([piece.members, piece.unknowns]):
        if 1 < len(gives) <= 6:
            joints = [unknowns.pull(unknowns.sample, piece, own)[0] for own in gives]
            sums = standard_sums(3, max(joints, key=joints.count))
            rows = independent_rows(leverage(unknowns, piece, sums)[:, : len(gives)])
            if len(rows) == len(gives):
                needs = frozenset(piece.unknowns[len(gives) :])
                yield Step(piece, tuple(sums[row] for row in rows), gives, needs, SIMULTANEOUS)
