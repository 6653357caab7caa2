"""Findings about how the nodes are held."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from trusssolve.grading.comparison.side_by_side import Comparison, differs, spots
from trusssolve.grading.findings import Finding
from trusssolve.model import AXES, Array, Supports, in_space, positions
from trusssolve.solver.partition import held_projectors
from trusssolve.support.wording import listed

EXCHANGED = "supports are exchanged"
_finding = partial(Finding, "supports")


class _Wrong(NamedTuple):
    node: int
    line: int
    has: str  # "a pin", "free"
    needs: str


def support_findings(both: Comparison, ours: Supports, theirs: Supports) -> Iterator[Finding]:
    """Only the directions in which the key's truss extends or is loaded are judged."""
    if _are_plainly_alike(both, ours, theirs):
        return
    key, nodes, tolerance = both.key, both.their_nodes, both.tolerance("supports")
    acts = np.ptp(key.coordinates, axis=0) > 0
    for case in key.cases:
        acts |= case.loads.any(axis=0) | (case.gravity is not None and case.gravity.any(axis=0))
    judged = np.abs(both.vectors(acts * 1.0)) > 0

    def in_three(projectors: Array) -> Array:
        return in_space(in_space(projectors).swapaxes(1, 2))

    turn = both.match.frame.turn
    expected = (turn @ in_three(held_projectors(ours)[both.our_nodes]) @ turn.T) * np.outer(
        judged, judged
    )
    found = in_three(held_projectors(theirs)[nodes]) * np.outer(judged, judged)
    our_springs = np.abs(both.vectors(ours.springs[both.our_nodes], "stiffness")) * judged
    their_springs = in_space(theirs.springs[nodes]) * judged
    wrong = np.flatnonzero(
        (np.abs(found - expected).max(axis=(1, 2)) > tolerance)
        | differs(their_springs, our_springs, tolerance)
    )
    if ours.only is not None or theirs.only is not None:
        yield from _lift_off(both, ours, theirs, wrong)
    yield from _named(
        both,
        [
            _Wrong(
                int(nodes[at]),
                0 if theirs.lines is None else int(theirs.lines[nodes[at]]),
                _kind(both, found[at], their_springs[at], judged),
                _kind(both, expected[at], our_springs[at], judged),
            )
            for at in wrong
        ],
    )


def _are_plainly_alike(both: Comparison, ours: Supports, theirs: Supports) -> bool:
    """A quick test that errs towards no: both hold the same global axes, and do nothing else."""
    for own in (ours, theirs):
        if own.axes is not None or own.only is not None or own.springs.any():
            return False
    expected = np.abs(both.vectors(ours.held[both.our_nodes]))
    return bool((expected == in_space(theirs.held[both.their_nodes])).all())


def _named(both: Comparison, left: list[_Wrong]) -> Iterator[Finding]:
    """A support at the wrong node is one fault, whatever its kind, as leaving it out is."""
    while left:
        one = left.pop(0)
        partners = [other for other in left if (other.has, other.needs) == (one.needs, one.has)]
        partners += [other for other in left if "free" == one.has == other.needs]
        partners += [other for other in left if "free" == one.needs == other.has]
        if not partners:
            yield _wrong_kind(both, one)
            continue
        left.remove(other := partners[0])
        if "free" not in (one.has, one.needs):
            yield _exchanged(both, one, other)
        else:
            yield _misplaced(both, *((other, one) if one.has == "free" else (one, other)))


def _wrong_kind(both: Comparison, wrong: _Wrong) -> Finding:
    node, line, has, needs = wrong
    here = both.nodes([node])
    slip = "an extra support" if needs == "free" else "the wrong kind of support"
    hint = f"the support at {here} is wrong"
    if has == "free":
        slip = hint = "a support is missing"
    if needs == "a roller" and has.startswith(needs):
        needs = "a roller on level ground"
    return _finding(slip, f"{here} is {has}, but should be {needs}", hint, line, nodes=(node,))


def _misplaced(both: Comparison, source: _Wrong, target: _Wrong) -> Finding:
    start = f"the support at {both.nodes([source.node])}"
    message = f"{start} belongs at {both.nodes([target.node])}"
    if source.has != target.needs:
        message += f", and should be {target.needs}"
    slip, hint = "a support is at the wrong node", f"{start} is at the wrong node"
    return _finding(slip, message, hint, source.line, nodes=(source.node,))


def _exchanged(both: Comparison, one: _Wrong, other: _Wrong) -> Finding:
    nodes = spots(one.node, other.node)
    start = f"the supports at {both.nodes(nodes)}"
    message = f"{start} are exchanged: {both.nodes([one.node])} should be {one.needs}"
    hint = f"{start} are wrong"
    return _finding(EXCHANGED, message, hint, one.line, 2, nodes=nodes)


def _lift_off(
    both: Comparison, ours: Supports, theirs: Supports, named: Array
) -> Iterator[Finding]:
    """Supports that hold the right directions, but not in the right sense."""
    expected = both.vectors(_pushes(ours))[both.our_nodes]
    found = in_space(_pushes(theirs))[both.their_nodes]
    wrong = np.abs(found - expected).max(axis=1) > both.tolerance("supports")
    wrong[named] = False
    for at in positions(wrong):
        node, push = both.their_nodes[at], expected[at]
        start, fault = f"the support at {both.nodes([node])}", "should both push and pull"
        if axes := positions(np.abs(push) > 1e-9):
            way = (
                both.way(axes[0], push[axes[0]])
                if len(axes) == 1
                else f"along {both.vector(push, 'number')}"
            )
            fault = f"should only push {way}, and let go the other way"
        line = 0 if theirs.lines is None else int(theirs.lines[node])
        slip, hint = "a one-way support is wrong", f"{start} is wrong"
        yield _finding(slip, f"{start} {fault}", hint, line, 1, fault, start, spots(node))


def _pushes(supports: Supports) -> Array:
    """(n, d): the sum of the unit vectors along which alone each node's reactions act."""
    if supports.only is None:
        return np.zeros(supports.held.shape)
    if supports.axes is None:
        return supports.only.astype(float)
    return np.asarray(np.einsum("na,nad->nd", supports.only, supports.axes))


def _kind(both: Comparison, held: Array, springs: Array, judged: Array) -> str:
    """'a pin', 'a roller', 'held in x and z'."""
    count, size = round(float(held.trace())), int(judged.sum())
    axes = [AXES[axis] for axis in positions(held.diagonal() > 1e-6)]
    if count == size:
        kind = "a pin"
    elif len(axes) == count:
        kind = (
            "a roller"
            if size == 2 and axes == ["y"]
            else f"a roller that holds {axes[0]}"
            if size == 2 and axes
            else f"held in {listed(axes)}"
            if axes
            else ""
        )
    elif both.student.dimension == 2:
        slope = (np.degrees(np.arctan2(-held[0, 1], held[1, 1])) + 90) % 180 - 90
        kind = f"a roller on a {slope:.3g} degree slope"
    else:
        direction = np.linalg.eigh(held)[1][:, -1 if count == 1 else 0]
        kind = (
            f"{'held' if count == 1 else 'free only'} along "
            f"{both.vector(direction * np.sign(direction[np.abs(direction).argmax()]), 'number')}"
        )
    sprung = [
        f"on a spring of {both.amount(springs[axis], 'stiffness')} in {AXES[axis]}"
        for axis in positions(springs)
    ]
    return listed(([kind] if kind else []) + sprung) or "free"
