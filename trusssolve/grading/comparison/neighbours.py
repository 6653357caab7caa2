"""Pair the nodes that their places alone do not tell, by the neighbours that they share."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from trusssolve.grading.comparison.shape import Shape, distances
from trusssolve.model import Array

_AT_ONCE = 60  # of the key's nodes, that are weighed against each other
_IN_PLACE = 1.5  # lying in the right place tells more than one shared neighbour, and less than two


class _Options(NamedTuple):
    """For one of the key's nodes."""

    weighed: set[int]  # the student's nodes
    evidence: float  # for the best of them, or -1
    best: list[tuple[float, int]]  # how far away each is, and which


class Pairing:
    """Fills in `nodes`, the student's node for each of the key's, where it is -1."""

    def __init__(
        self, ours: Shape, theirs: Shape, nodes: Array, placed: Array, slack: Array
    ) -> None:
        self.ours, self.theirs, self.nodes = ours, theirs, nodes
        self.placed, self.slack = np.asfortranarray(placed), slack  # read one axis at a time
        self.is_free = np.ones(len(placed), bool)
        self.is_free[nodes[nodes >= 0]] = False
        self._known: dict[int, _Options] = {}  # until a new pair bears on them
        self._gaps: dict[int, Array] = {}  # from a waiting node to each of the student's

    def complete(self) -> None:
        """The surest first, since each pair is evidence for its neighbours."""
        for least_evidence in (2, 1, 0):
            while pairs := self._surest(least_evidence):
                self._accept(pairs)

    def _surest(self, least_evidence: float) -> list[tuple[float, int, int]]:
        """The gap, the key's node and the student's, the nearest first."""
        if not self.is_free.any():
            return []
        waiting = np.flatnonzero(self.nodes < 0)[:_AT_ONCE].tolist()
        self._known = {node: self._known.get(node) or self._options(node) for node in waiting}
        most = max([least_evidence, *(own.evidence for own in self._known.values())])
        return sorted(
            (gap, node, other)
            for node, own in self._known.items()
            if own.evidence == most
            for gap, other in own.best
        )

    def _accept(self, pairs: list[tuple[float, int, int]]) -> None:
        paired, taken, neighbours = set(), set(), self.ours.neighbours
        for _, node, other in pairs:
            if node not in paired and other not in taken:
                self.nodes[node], self.is_free[other] = other, False
                del self._gaps[node]
                paired.add(node)
                taken.add(other)
        self._known = {
            node: own
            for node, own in self._known.items()
            if paired.isdisjoint(neighbours[node]) and taken.isdisjoint(own.weighed)
        }

    def _options(self, node: int) -> _Options:
        """Among the nearest free node, and those that share a neighbour with this one."""
        shared = Counter(
            other
            for near in self.ours.neighbours[node]
            if self.nodes[near] >= 0
            for other in self.theirs.neighbours[self.nodes[near]]
            if self.is_free[other]
        )
        if node not in self._gaps:
            self._gaps[node] = distances(self.ours.points[node, None], self.placed)[0]
        gaps = self._gaps[node]
        weighed = {int(np.where(self.is_free, gaps, np.inf).argmin()), *shared}
        evidence = {
            other: shared[other] + _IN_PLACE * in_place
            for other in weighed
            if (in_place := gaps.item(other) <= self.slack.item(other))
            or self.theirs.is_joined[other]
        }
        most = max(evidence.values(), default=-1)
        best = [(gaps.item(other), other) for other, own in evidence.items() if own == most]
        return _Options(weighed, most, best)
