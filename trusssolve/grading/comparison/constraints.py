"""Findings about rigid bodies and equations, which are judged by the movements that they allow.

A body may be written as equations, or equations as other sums of each other.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from trusssolve.grading.comparison.side_by_side import Comparison, spots
from trusssolve.grading.findings import Finding
from trusssolve.model import Array, in_space
from trusssolve.solver.constraints.rigid_bodies import rigid_motions
from trusssolve.support.wording import listed
from trusssolve.typeset.equations import equation_terms

_MOST_ROWS = 900  # that are compared as a whole; beyond them, each must have its like
_REPEATED = 1e-3  # of a unit row: what rounding leaves of one that follows from others


class _Tie(NamedTuple):
    """A body or an equation, on the student's nodes and in the student's axes and units."""

    name: str  # of a body
    nodes: Array  # (k,) in order
    line: int
    coefficients: Array | None = None  # (k, 3) of an equation
    value: float = 0.0


def constraint_findings(both: Comparison) -> Iterator[Finding]:
    space = _Space(both)
    ours, theirs = space.ties_of(is_key=True), space.ties_of(is_key=False)
    missing, unlike = space.without_like(ours, theirs), space.without_like(theirs, ours)
    missing, extra = space.not_implied(missing, theirs), space.not_implied(unlike, ours)
    is_one_for_one = len(missing) == len(extra) == 1
    for tie in missing:
        kin = [own for own in unlike if _is_body(own) == _is_body(tie)]
        meant = max(kin, key=lambda own: len({*own.nodes} & {*tie.nodes}), default=None)
        if meant is not None and not is_one_for_one and {*meant.nodes}.isdisjoint(tie.nodes):
            meant = None
        unlike, extra = ([own for own in ties if own is not meant] for ties in (unlike, extra))
        describe = _wrong_body if _is_body(tie) else _wrong_equation
        yield describe(both, tie, meant)._replace(nodes=spots((meant or tie).nodes))
    for tie in extra:
        nodes = spots(tie.nodes)
        meant = max(
            filter(_is_body, ours), key=lambda own: len({*own.nodes} & {*tie.nodes}), default=None
        )
        if _is_body(tie) and meant is not None and {*meant.nodes} < {*tie.nodes}:
            yield _wrong_body(both, meant, tie)._replace(nodes=nodes)
        elif _is_body(tie):
            text = f"rigid body {tie.name} should not be there"
            yield Finding("geometry", "an extra rigid body", text, text, tie.line, nodes=nodes)
        else:
            text = f"the equation {_written(both, tie)} should not be there"
            yield Finding("supports", "an extra equation", text, text, tie.line, nodes=nodes)


def _is_body(tie: _Tie) -> bool:
    return tie.coefficients is None


class _Space:
    """The movements of the paired nodes, on the key's geometry, along the axes of both decks."""

    def __init__(self, both: Comparison) -> None:
        self.both, self.tolerance = both, both.tolerance("supports")
        ours = np.abs(both.vectors(np.ones(both.key.dimension))) > 0
        self.axes = ours & (np.arange(3) < both.student.dimension)
        self.points = np.zeros((len(both.student.nodes), 3))
        self.points[both.their_nodes] = both.vectors(both.key.coordinates, "length")[both.our_nodes]
        self.own = np.full(len(both.student.nodes), -1)
        self.own[both.their_nodes] = both.their_nodes
        sizes = [abs(own.value) / np.linalg.norm(own.coefficients) for own in both.key.equations]
        largest = float(both.scalars(np.array(max(sizes, default=0)), "length"))
        self.scale = largest or 1e-9 * float(
            both.student.lengths.max(initial=0) or 1
        )  # of the values

    def ties_of(self, *, is_key: bool) -> list[_Tie]:
        """A node that has no pair has a finding of its own, so it is left out."""
        both, model = self.both, self.both.key if is_key else self.both.student
        paired = both.match.nodes if is_key else self.own
        ties = []
        for at, (name, nodes) in enumerate(model.rigid.items()):
            if len(kept := np.setdiff1d(paired[nodes], [-1])) > 1:
                ties.append(_Tie(name, kept, model.source.line("rigid", at)))
        for nodes, coefficients, value, line in model.equations:
            terms = (both.vectors(coefficients) if is_key else in_space(coefficients)) * self.axes
            value = float(both.scalars(np.array(value), "length")) if is_key else value
            if paired[nodes].min() >= 0 and terms.any():
                order = paired[nodes].argsort()
                ties.append(_Tie("", paired[nodes][order], line, terms[order], value))
        return ties

    def without_like(self, ties: Sequence[_Tie], others: Sequence[_Tie]) -> list[_Tie]:
        """Those that no one of the others, on the same nodes, says too."""
        by_nodes: dict[tuple[object, ...], list[_Tie]] = {}
        for other in others:
            by_nodes.setdefault((_is_body(other), *other.nodes), []).append(other)
        return [
            tie
            for tie in ties
            if not any(
                _is_body(tie) or not self.not_implied([tie], [other])
                for other in by_nodes.get((_is_body(tie), *tie.nodes), ())
            )
        ]

    def not_implied(self, ties: list[_Tie], others: Sequence[_Tie]) -> list[_Tie]:
        """Those that do not follow from all the others together."""
        if not ties or not others:
            return ties
        nodes = np.unique(np.concatenate([tie.nodes for tie in (*ties, *others)]))
        if sum(3 * len(tie.nodes) if _is_body(tie) else 1 for tie in (*ties, *others)) > _MOST_ROWS:
            return ties
        rows = np.concatenate([self._rows(other, nodes) for other in others])
        _, sizes, basis = np.linalg.svd(rows, full_matrices=False)
        basis = basis[sizes > _REPEATED]

        def is_implied(tie: _Tie) -> bool:
            own = self._rows(tie, nodes)
            return bool(np.abs(own - own @ basis.T @ basis).max() <= self.tolerance)

        return [tie for tie in ties if not is_implied(tie)]

    def _rows(self, tie: _Tie, nodes: Array) -> Array:
        """What it asks of the movements of these nodes, with the value in a last column."""
        count = int(self.axes.sum())
        if tie.coefficients is None:
            motions = rigid_motions(self.points[tie.nodes][:, self.axes])
            free, _ = np.linalg.qr(motions.reshape(-1, motions.shape[2]))
            own = np.column_stack([np.eye(len(free)) - free @ free.T, np.zeros(len(free))])
        else:
            own = np.append(tie.coefficients[:, self.axes], tie.value / self.scale)[None]
            own = own / np.linalg.norm(own)
        columns = count * nodes.searchsorted(tie.nodes)[:, None] + np.arange(count)
        rows = np.zeros((len(own), count * len(nodes) + 1))
        rows[:, np.append(columns, -1)] = own
        return rows


def _wrong_body(both: Comparison, ours: _Tie, theirs: _Tie | None) -> Finding:
    if theirs is None:
        slip = "a rigid body is missing"
        return Finding("geometry", slip, f"{both.nodes(ours.nodes)} should be one rigid body", slip)
    absent, spare = {*ours.nodes} - {*theirs.nodes}, {*theirs.nodes} - {*ours.nodes}
    faults = [
        f"{verb} {both.nodes(nodes)}"
        for verb, nodes in (("should include", absent), ("should not include", spare))
        if nodes
    ]
    start = f"rigid body {theirs.name}"
    message, hint = f"{start} {listed(faults)}", f"{start} has the wrong nodes"
    return Finding("geometry", "a rigid body is wrong", message, hint, theirs.line)


def _wrong_equation(both: Comparison, ours: _Tie, theirs: _Tie | None) -> Finding:
    if theirs is None:
        message = f"the equation {_written(both, ours)} is missing"
        return Finding("supports", "an equation is missing", message, "an equation is missing")
    start = f"the equation {_written(both, theirs)}"
    message, hint = f"{start} should be {_written(both, ours)}", f"{start} is wrong"
    return Finding("supports", "an equation is wrong", message, hint, theirs.line)


def _written(both: Comparison, tie: _Tie) -> str:
    assert tie.coefficients is not None
    terms = equation_terms(both.student.nodes, tie.nodes, tie.coefficients)
    return f"{terms} = {both.amount(tie.value, 'displacement') if tie.value else 0}"
