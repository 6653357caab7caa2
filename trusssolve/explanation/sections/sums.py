"""The equations that a teacher would think of for a piece: each a direction, or a moment centre."""

from collections.abc import Iterator
from itertools import combinations
from typing import Literal, NamedTuple

import numpy as np

from trusssolve.explanation.sections.unknowns import GROUND, Lines, Piece, Unknowns
from trusssolve.explanation.statics.vectors import cross
from trusssolve.model import MOMENT_PLANES, Array
from trusssolve.solver.accuracy.tolerances import ACCURATE, DOUBTFUL

_IDENTITY = np.eye(3, dtype=int)


class Way(NamedTuple):
    """An axis; along one unknown; from one joint to another; or across one or two unknowns."""

    kind: Literal["axis", "along", "between", "across"]
    of: tuple[int, ...]

    def vector(self, lines: Lines) -> Array:
        first, last = self.of[0], self.of[-1]
        if self.kind == "axis":
            return np.asarray(_IDENTITY[first])
        if self.kind == "along":
            return np.asarray(lines.directions[first])
        if self.kind == "between":
            return np.asarray(lines.points[last] - lines.points[first])
        other = _IDENTITY[2] if first == last else lines.directions[last]
        return cross(lines.directions[first], other)


class Sum(NamedTuple):
    """The sum of forces along a way; or, given a centre, of moments about that way through it."""

    way: Way
    centre: tuple[int, ...] = ()  # a joint, or two unknowns whose lines meet

    def point(self, lines: Lines) -> Array:
        if len(self.centre) == 1:
            return np.asarray(lines.points[self.centre[0]])
        (p, q), (u, v) = lines.points[lines.ends[self.centre, 0]], lines.directions[[*self.centre]]
        normal = cross(u, v)
        return np.asarray(p + u * (cross(q - p, v) @ normal) / (normal @ normal))

    @property
    def effort(self) -> float:
        """How much harder it is to see and to write than a sum along an axis."""
        slant = {"axis": 0, "between": 1, "across": 1.5, "along": 2}[self.way.kind]
        return slant + (0, 0.25, 1)[len(self.centre)]


def standard_sums(dimension: int, centre: int) -> list[Sum]:
    """Forces along each axis, and moments about a joint."""
    forces = [Sum(Way("axis", (axis,))) for axis in range(dimension)]
    axes = sorted(3 - a - b for a, b in MOMENT_PLANES[dimension])
    return forces + [Sum(Way("axis", (axis,)), (centre,)) for axis in axes]


def likely_sums(unknowns: Unknowns, piece: Piece) -> list[Sum]:
    dimension, lines, cut = unknowns.work.model.dimension, unknowns.sample, piece.unknowns
    axes = [Way("axis", (axis,)) for axis in range(dimension)]
    across = [Way("across", own) for own in combinations(cut, dimension - 1) if own]
    found = [Sum(way) for way in axes + across]
    if piece.is_joint or dimension == 1:
        return found
    joints = sorted(set(lines.ends[cut, :].ravel().tolist()) - {GROUND})
    crossings = [own for pair in _crossings(lines, cut) for own in (_nearest(lines, pair), pair)]
    centres = list(dict.fromkeys([*((joint,) for joint in joints), *crossings]))
    if dimension == 2:
        return found + [Sum(Way("axis", (2,)), centre) for centre in centres]
    ways = axes + [Way("along", (member,)) for member in piece.members]
    found += [Sum(way, centre) for centre in centres for way in ways]
    return found + [Sum(Way("between", pair), pair[:1]) for pair in combinations(joints, 2)]


def _crossings(lines: Lines, cut: tuple[int, ...]) -> Iterator[tuple[int, int]]:
    """The pairs of unknowns whose lines meet, other than at an end that they share."""
    for a, b in combinations(cut, 2):
        ends = lines.ends[a].tolist()
        if any(end in ends and end != GROUND for end in lines.ends[b].tolist()):
            continue
        normal = cross(lines.directions[a], lines.directions[b])
        apart = lines.points[lines.ends[b, 0]] - lines.points[ends[0]]
        meet = (apart @ normal) ** 2 <= ACCURATE**2 * (apart @ apart) * (normal @ normal)
        if meet and normal @ normal > DOUBTFUL**2:
            yield a, b


def _nearest(lines: Lines, pair: tuple[int, int]) -> tuple[int]:
    """The joint nearest to where two lines meet. If it is there, it is the easier centre."""
    point = Sum(Way("axis", (2,)), pair).point(lines)
    return (int(np.abs(lines.points - point).sum(axis=1).argmin()),)


def leverage(unknowns: Unknowns, piece: Piece, sums: list[Sum]) -> Array:
    """(sums, unknowns) coefficients, in which the size of the cut is the unit of length."""
    lines = unknowns.sample
    ends, directions = lines.ends[piece.unknowns, :], lines.directions[piece.unknowns, :]
    origin, size = lines.points[ends[0, 0]], unknowns.size_of(piece)
    vectors = {way: way.vector(lines) for way in {own.way for own in sums}}
    centres = {own.centre: own for own in sums if own.centre}
    points = {(): origin} | {centre: own.point(lines) for centre, own in centres.items()}
    ways = np.array([vectors[own.way] for own in sums], float)
    norms = np.linalg.norm(ways, axis=1, keepdims=True)
    ways /= np.where(norms > ACCURATE, norms, np.inf)
    arms = lines.points[ends[:, 0]] - np.array([points[own.centre] for own in sums])[:, None]
    moments = np.einsum("bi,bui->bu", ways, np.cross(arms, directions)) / size
    is_moment = [[bool(own.centre)] for own in sums]
    return np.asarray(np.where(is_moment, moments, ways @ directions.T))
