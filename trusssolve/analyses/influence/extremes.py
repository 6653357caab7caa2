"""The greatest and the least that a train of axles and a uniform load can cause.

Between joints the deck shares a load by the lever rule, so a line is straight there. Beyond the
path it is zero, so it jumps at the tip of an overhang. What a train causes is therefore straight
between the places where some axle is over a joint, and its extremes are at those places, or just
beside one at which an axle leaves the path.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from trusssolve.model import Array
from trusssolve.solver.accuracy.round_off import cleared
from trusssolve.solver.accuracy.tolerances import ACCURATE, ROUND_OFF

_BLOCK_VALUES = 250_000  # worked on at once, which bounds the memory
_MOST_PLACES = 256  # at once: few enough that together they load only a short stretch


class Train(NamedTuple):
    axles: Array  # (a,) loads
    behind: Array  # (a,) each axle's distance from the first

    @classmethod
    def of(cls, axles: Sequence[float], spacing: Sequence[float]) -> Train:
        return cls(np.array(axles, float), np.cumsum([0.0, *spacing])[: len(axles)])


class Places(NamedTuple):
    """Where a train may stand. Each part is (k,), and whole numbers."""

    joint: Array  # of the path
    axle: Array  # that is over it
    heading: Array  # 1 toward the path's last joint, -1 toward its first, 0 for off the path
    nudge: Array  # 1 or -1 for just beyond that place, toward the last or the first joint; else 0

    def picked(self, which: Array | slice) -> Places:
        return Places(*(part[which] for part in self))

    def stations(self, distances: Array, train: Train) -> Array:
        """(k, a): how far along the path each axle is."""
        ahead = train.behind[self.axle, None] - train.behind
        return np.asarray(distances[self.joint, None] + self.heading[:, None] * ahead)


class Extreme(NamedTuple):
    """The greatest, or the least, of each of l lines. With no load on the path it would be 0."""

    sign: int  # 1 for the greatest
    by_axles: Array  # (l,)
    by_uniform: Array  # (l,)
    places: Places  # (l,) of the train

    @property
    def values(self) -> Array:
        return np.asarray(self.by_axles + self.by_uniform)


def extremes_of(
    ordinates: Array, distances: Array, train: Train, uniform: float
) -> tuple[Extreme, Extreme]:
    """From the lines (l, p), and the distances (p,) of their joints."""
    places = _places(distances, train)
    noise = ROUND_OFF * train.axles.sum() * np.abs(ordinates).max(axis=1)
    most, chosen = np.zeros((2, len(ordinates))), np.full((2, len(ordinates)), -1)
    for first, effects in _effects(ordinates, distances, train, places):
        for side, sign in enumerate((1, -1)):
            peaks = effects.max(axis=0) if sign > 0 else -effects.min(axis=0)
            better = np.flatnonzero(peaks > most[side] + noise)  # of equal places, the first stays
            is_peak = sign * effects[:, better] >= (peaks - noise)[better]
            most[side, better], chosen[side, better] = peaks[better], first + is_peak.argmax(axis=0)
    places = Places(*(np.append(part, 0) for part in places))  # so that -1 is off the path
    greatest, least = (
        Extreme(
            sign,
            sign * most[side] + 0.0,
            sign * _under_uniform(ordinates, distances, sign, uniform) + 0.0,
            places.picked(chosen[side]),
        )
        for side, sign in enumerate((1, -1))
    )
    return greatest, least


def stretches(line: Array, distances: Array) -> Array:
    """(s, 2): from where to where a line (p,) is positive."""
    is_positive = line > 0
    edges = np.flatnonzero(np.diff(is_positive))
    share = line[edges] / (line[edges] - line[edges + 1])
    crossings = (1 - share) * distances[edges] + share * distances[edges + 1]
    ends = [distances[:1][is_positive[:1]], crossings, distances[-1:][is_positive[-1:]]]
    return np.concatenate(ends).reshape(-1, 2)


def _places(distances: Array, train: Train) -> Places:
    """Every axle over every joint, both ways, in order along the path."""
    count = len(train.axles)
    backward, joint, axle = np.indices((1 + (count > 1), len(distances), count)).reshape(3, -1)
    places = Places(joint, axle, 1 - 2 * backward, np.zeros_like(joint))
    front = distances[joint] + places.heading * train.behind[axle]
    places = places.picked(np.lexsort((front, backward)))
    at_an_end = places.picked((places.joint == 0) | (places.joint == len(distances) - 1))
    just_off = at_an_end._replace(nudge=np.where(at_an_end.joint == 0, -1, 1))
    return Places(*map(np.concatenate, zip(places, just_off, strict=True)))


def _effects(
    ordinates: Array, distances: Array, train: Train, places: Places
) -> Iterator[tuple[int, Array]]:
    """For some k places at a time: the index of the first, and what each causes (k, l)."""
    size = int(np.clip(_BLOCK_VALUES // len(ordinates), 8, _MOST_PLACES))
    for first in range(0, len(places.joint), size):
        joints, loads = _joint_loads(distances, train, places.picked(slice(first, first + size)))
        yield first, loads @ ordinates[:, joints].T


def _joint_loads(distances: Array, train: Train, places: Places) -> tuple[Array, Array]:
    """By the lever rule: the j joints that are loaded at any of k places, and the loads (k, j)."""
    stations, nudge = places.stations(distances, train), places.nudge[:, None]
    length, near = distances[-1], ACCURATE * distances[-1]
    is_on = np.where(nudge < 0, stations > near, stations >= -near)
    is_on &= np.where(nudge > 0, stations < length - near, stations <= length + near)
    panel = np.clip(np.searchsorted(distances, stations) - 1, 0, len(distances) - 2)
    before, after = (
        cleared(np.maximum(gap, 0), ROUND_OFF * length)
        for gap in (stations - distances[panel], distances[panel + 1] - stations)
    )
    shares = np.stack([after, before]) / (before + after) * train.axles * is_on
    joints, columns = np.unique(np.stack([panel, panel + 1]), return_inverse=True)
    loads = np.zeros((len(stations), len(joints)))
    np.add.at(loads, (np.arange(len(stations))[:, None], columns.reshape(shares.shape)), shares)
    return joints, loads


def _under_uniform(ordinates: Array, distances: Array, sign: int, uniform: float) -> Array:
    """(l,): the load times the area of each line that has this sign."""
    areas, size = np.zeros(len(ordinates)), max(1, _BLOCK_VALUES // len(distances))
    for first in range(0, len(ordinates), size) if uniform else ():
        lines = sign * ordinates[first : first + size]
        high, whole = (own[:, :-1] + own[:, 1:] for own in (np.maximum(lines, 0), np.abs(lines)))
        # A panel has the sign over the share high/whole of its length, at a mean height of high/2.
        share = high / np.where(whole > 0, whole, 1)
        areas[first : first + size] = (share * high / 2) @ np.diff(distances)
    return uniform * areas
