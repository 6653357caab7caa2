"""Findings about where the nodes are and what the elements join."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from trusssolve.grading.comparison.frames import TOLERANCE
from trusssolve.grading.comparison.matching import alike_rows
from trusssolve.grading.comparison.side_by_side import Comparison, spots
from trusssolve.grading.comparison.whole_truss import whole_findings
from trusssolve.grading.findings import Finding
from trusssolve.model import Array, given, in_space, positions
from trusssolve.support.wording import listed

_finding = partial(Finding, "geometry")


def geometry_findings(both: Comparison) -> list[Finding]:
    misplaced = _misplaced(both) if both.match.offsets.any() else ()
    connections = () if both.is_all_paired else _connections(both)
    return [*whole_findings(both), *misplaced, *connections]


def _misplaced(both: Comparison) -> Iterator[Finding]:
    offsets = both.places(both.match.offsets)
    for group in alike_rows(offsets, TOLERANCE * np.abs(offsets).max()):
        theirs, offset = both.match.nodes[group], offsets[group[0]]
        ways = [
            f"{both.amount(abs(offset[axis]), 'length')} too far "
            f"{both.way(int(axis), offset[axis])}"
            for axis in positions(offset)
        ]
        who = f"{both.nodes(theirs)} {'is' if len(group) == 1 else 'are'}"
        line = both.student.source.line("node", theirs.min())
        yield _finding(
            "a node is misplaced",
            f"{who} {listed(ways)}",
            f"{who} in the wrong place",
            line,
            len(group),
            nodes=spots(theirs),
        )


def _connections(both: Comparison) -> Iterator[Finding]:
    """Each step takes the elements that it accounts for out of those missing and extra."""
    missing = set(positions(both.match.elements < 0))
    extra = set(range(len(both.student.elements))) - set(both.their_elements.tolist())
    yield from _missing_nodes(both, missing, extra)
    yield from _extra_nodes(both, missing, extra)
    yield from _wrong_bars(both, missing, extra)


def _missing_nodes(both: Comparison, missing: set[int], extra: set[int]) -> Iterator[Finding]:
    ours, theirs, nodes = both.key.connectivity, both.student.connectivity, both.match.nodes
    for node in positions(nodes < 0):
        bars = [bar for bar in missing if node in ours[bar]]
        neighbours = set(nodes[ours[bars]].ravel().tolist()) - {-1}
        running_past = [bar for bar in extra if neighbours.issuperset(theirs[bar])]
        missing.difference_update(bars)
        extra.difference_update(running_past)
        message = f"the node at {_place(both, node)} is missing"
        if neighbours:
            message += f", with its bars to {both.nodes(neighbours)}"
        slip = "a node is missing"
        yield _finding(slip, message, slip, 0, 1 + len(bars), nodes=spots(neighbours))


def _extra_nodes(both: Comparison, missing: set[int], extra: set[int]) -> Iterator[Finding]:
    student, ours = both.student, both.match.nodes[both.key.connectivity]
    for node in sorted(set(range(len(student.nodes))) - set(both.their_nodes.tolist())):
        bars = [bar for bar in extra if node in student.connectivity[bar]]
        if not bars and not any(case.loads[node].any() for case in student.cases):
            continue
        neighbours = set(student.connectivity[bars].ravel().tolist())
        split = [bar for bar in missing if neighbours.issuperset(ours[bar])]
        extra.difference_update(bars)
        missing.difference_update(split)
        hint = f"{both.nodes([node])} should not be there"
        if bars:
            hint += f", nor {both.elements(bars)}"
        message = hint + "".join(f"; one bar runs from {_ends(both, ours[bar])}" for bar in split)
        line = student.source.line("node", node)
        finding = _finding("an extra node", message, hint, line, 1 + len(bars))
        yield finding._replace(nodes=(node,), elements=spots(bars))


def _wrong_bars(both: Comparison, missing: set[int], extra: set[int]) -> Iterator[Finding]:
    student, ours = both.student, both.match.nodes[both.key.connectivity]
    theirs, is_one_for_one = student.connectivity, len(missing) == len(extra) == 1
    for bar in sorted(missing):
        wanted = _ends(both, ours[bar])
        meant = [other for other in extra if is_one_for_one or {*ours[bar]} & {*theirs[other]}]
        if meant:
            extra.remove(other := min(meant))
            start = f"element {student.elements[other]} joins {_ends(both, theirs[other])}"
            message, hint = f"{start}, but should join {wanted}", f"{start}, which is wrong"
            line = student.source.line("element", other)
            yield _finding("a bar joins the wrong nodes", message, hint, line, elements=(other,))
        else:
            noun = "spring" if given(both.key.spring)[bar] else "bar"
            message = f"the {noun} from {wanted} is missing"
            yield _finding("a bar is missing", message, "a bar is missing", nodes=spots(ours[bar]))
    for other in sorted(extra):
        ends = _ends(both, theirs[other])
        message = f"element {student.elements[other]}, from {ends}, should not be there"
        line = student.source.line("element", other)
        yield _finding("an extra bar", message, message, line, elements=(other,))


def _ends(both: Comparison, ends: Array) -> str:
    return " to ".join(both.student.nodes[end] for end in sorted(ends))


def _place(both: Comparison, node: int) -> str:
    """Where a node of the key would be in the student's coordinates."""
    ours = both.places(both.key.coordinates)
    shift = (
        np.median(
            in_space(both.student.coordinates)[both.their_nodes] - ours[both.our_nodes], axis=0
        )
        if len(both.our_nodes)
        else 0
    )
    return both.vector(ours[node] + shift, "length")
