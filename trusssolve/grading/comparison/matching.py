"""Pair a student's nodes and elements with the key's, by geometry and connectivity alone.

In each possible frame the origin is whichever shift lays the most nodes on the key's. The rest are
paired by the neighbours that they share, so a misplaced node is still known for what it is. The
truss is never rotated to fit, so its own symmetry cannot confuse the match.
"""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from trusssolve.grading.comparison.frames import TOLERANCE, Frame
from trusssolve.grading.comparison.neighbours import Pairing
from trusssolve.grading.comparison.shape import SAMPLE, Shape, distances, median, shape_of
from trusssolve.model import Array, Model, in_space


class Match(NamedTuple):
    frame: Frame
    nodes: Array  # (key n,) the student's node for each of the key's, or -1
    elements: Array  # (key m,) the same for elements
    offsets: Array  # (key n, 3) from each one's place, in the key's units; 0 if near enough
    cost: int  # about how many slips it takes to explain the student's geometry


class Matcher:
    def __init__(self, key: Model, student: Model) -> None:
        self.key, self.student = key, student
        self.ours, self.theirs = shape_of(key), shape_of(student)
        self.points, self.typical = self.ours.points, self.ours.typical_length
        self.relative = key.grading.tolerances.get("geometry", TOLERANCE)

    def share_alike(self, frame: Frame) -> float:
        """Of the key's bars, those with one of the same length and slope, wherever it lies."""
        ours = in_space(self.key.spans[:: 1 + len(self.key.elements) // SAMPLE])
        theirs = in_space(self.student.spans) @ frame.placing
        gaps = distances(ours, np.concatenate([theirs, -theirs])).min(axis=1, initial=np.inf)
        return float(np.mean(gaps <= 10 * self.relative * self.typical)) if len(ours) else 1.0

    def match(self, frame: Frame) -> Match:
        placed = self.theirs.points @ frame.placing
        # A large coordinate is rounded more coarsely.
        reach = np.minimum(np.abs(placed).max(axis=1) / 2, self.ours.size)
        slack = self.relative * np.maximum(reach, self.typical)
        best = None
        for shift in self._shifts(placed, slack):
            found = self._with_shift(frame, placed - shift, slack)
            best = found if best is None or found.cost < best.cost else best
            if best.cost <= 1 + frame.slips:
                break
        assert best is not None
        return self._or_by_labels(best, placed, slack) if best.cost > 2 else best

    def _or_by_labels(self, match: Match, placed: Array, slack: Array) -> Match:
        """With most nodes out of place, a symmetric truss may as well be paired end for end."""
        is_astray = 2 * np.count_nonzero(match.offsets.any(axis=1)) > len(match.nodes)
        if not is_astray or set(self.key.nodes) != set(self.student.nodes):
            return match
        nodes = np.array([self.student.node_index[label] for label in self.key.nodes])
        own = self._judged(match.frame, nodes, placed - placed[nodes[0]] + self.points[0], slack)
        return min(own, match, key=self._cost_with_supports)

    def _shifts(self, placed: Array, slack: Array) -> Iterator[Array]:
        """The few that lay the most nodes on the key's, the best first."""
        middle, sample = placed.sum(axis=0) / len(placed) - self.ours.centre, self.ours.sample
        if (
            len(placed) == len(self.points)
            and (distances(sample + middle, placed) <= slack).any(axis=1).all()
        ):
            yield middle
        anchors = sample[[0, len(sample) // 2, -1]]
        nearest = np.argsort(distances(anchors + middle, placed), axis=1)[:, :30]
        shifts = np.concatenate(
            [np.zeros((1, 3)), (placed[nearest] - anchors[:, None]).reshape(-1, 3)]
        )
        hits = distances((shifts[:, None] + sample).reshape(-1, 3), placed) <= 2 * slack
        votes = hits.any(axis=1).reshape(len(shifts), -1).sum(axis=1)
        supported = self.student.cases[0].supports.supported
        feet = self.points[self.key.cases[0].supports.supported][:SAMPLE]
        if len(feet) and supported.any():  # on a tie, trust the supports
            votes = 100 * votes + (
                distances((shifts[:, None] + feet).reshape(-1, 3), placed[supported])
                <= 2 * slack[supported]
            ).any(axis=1).reshape(len(shifts), -1).sum(axis=1)
        tried: list[Array] = []
        for shift in shifts[np.argsort(-votes, kind="stable")]:
            if len(tried) < 4 and all(np.abs(shift - other).max() > slack.max() for other in tried):
                tried.append(shift)
                yield shift

    def _with_shift(self, frame: Frame, placed: Array, slack: Array) -> Match:
        near = distances(self.points, placed) <= 2 * slack
        alone = near & (near.sum(axis=0) == 1) & (near.sum(axis=1) == 1)[:, None]
        nodes = np.where(alone.any(axis=1), alone.argmax(axis=1), -1)
        if (paired := nodes >= 0).any():
            placed = placed - median(placed[nodes[paired]] - self.points[paired])
        if not paired.all():
            Pairing(self.ours, self.theirs, nodes, placed, slack).complete()
        match = self._judged(frame, nodes, placed, slack)
        if match.cost > 1 and len(nodes) <= 200:
            match = min([match, *self._swaps(match, placed, slack)], key=self._cost_with_supports)
        return match

    def _cost_with_supports(self, match: Match) -> int:
        ours, theirs = (model.cases[0].supports.supported for model in (self.key, self.student))
        return match.cost + int((ours & ~theirs[match.nodes]).sum())

    def _swaps(self, match: Match, placed: Array, slack: Array) -> Iterator[Match]:
        """Two nodes with each other's coordinates look like many wrong bars."""
        troubled = np.bincount(
            self.key.connectivity[match.elements < 0].ravel(), minlength=len(match.nodes)
        )
        before = self._bars_in_common(match.nodes)
        for pair in combinations(np.argsort(-troubled, kind="stable")[:4], 2):
            nodes = match.nodes.copy()
            nodes[list(pair)] = nodes[list(pair[::-1])]
            if self._bars_in_common(nodes) > before:
                yield self._judged(match.frame, nodes, placed, slack)

    def _bars_in_common(self, nodes: Array) -> int:
        theirs = self.theirs.neighbours
        return sum(i >= 0 and j in theirs[i] for i, j in nodes[self.key.connectivity].tolist())

    def _judged(self, frame: Frame, nodes: Array, placed: Array, slack: Array) -> Match:
        offsets = np.where((nodes >= 0)[:, None], placed[nodes] - self.points, 0)
        # In a shallow truss, a small change of height is a large change of force.
        extents = self.ours.extents
        limits = np.where(extents > 0, 2.5 * self.relative * extents, np.inf)
        offsets[np.abs(offsets) <= np.minimum(slack[nodes, None], limits)] = 0
        elements = _pair_elements(self.ours, self.theirs, nodes)
        missing = int((elements < 0).sum())
        extra = len(self.student.elements) - len(elements) + missing
        moves = len(alike_rows(offsets, self.relative * self.typical))
        return Match(frame, nodes, elements, offsets, moves + max(missing, extra) + frame.slips)


def alike_rows(rows: Array, tolerance: float) -> list[Array]:
    """The indices of the rows that are not zero, in groups that are nearly equal."""
    left, groups = np.flatnonzero(rows.any(axis=1)), []
    while len(left):
        same = np.abs(rows[left] - rows[left[0]]).max(axis=1) <= tolerance
        same[0] = True
        groups.append(left[same])
        left = left[~same]
    return groups


def _pair_elements(key: Shape, student: Shape, nodes: Array) -> Array:
    """Elements between the same nodes are paired in order of stiffness."""
    theirs, ours = student.model.connectivity.tolist(), nodes[key.model.connectivity].tolist()
    waiting: dict[tuple[int, int], list[int]] = {}
    for element in reversed(student.by_stiffness):
        i, j = theirs[element]
        waiting.setdefault((i, j) if i < j else (j, i), []).append(element)
    elements = [-1] * len(ours)
    for element in key.by_stiffness:
        i, j = ours[element]
        if alike := waiting.get((i, j) if i < j else (j, i)):
            elements[element] = alike.pop()
    return np.array(elements, int)
