"""How a student's coordinates may turn into the key's: which axis is which, and the scale."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import permutations, product
from typing import NamedTuple

import numpy as np

from trusssolve.grading.comparison.shape import shape_of
from trusssolve.model import Array, Model

TOLERANCE = 0.01  # of a typical element's length: rounding to three digits stays within it


class Frame(NamedTuple):
    plain: Array  # (3, 3): a student's vector @ plain is in the key's axes, if they are the usual
    unit: float  # the student's unit of length in the key's
    stretch: Array | None = None  # (3,) a further scale, which is a slip
    twist: Array | None = None  # (3, 3) reverses or exchanges the key's axes, which is a slip
    is_consistent: bool = True  # whether loads and supports are twisted with the coordinates

    @property
    def drawn(self) -> Array:
        """(3, 3): a student's point @ drawn is in the key's axes."""
        return self.plain if self.twist is None else self.plain @ self.twist

    @property
    def turn(self) -> Array:
        """(3, 3): the same for a load, a support or a result."""
        return self.drawn if self.is_consistent else self.plain

    @property
    def placing(self) -> Array:
        """(3, 3): a student's point @ placing is in the key's axes, and to its scale."""
        return self.drawn * self.unit * (1 if self.stretch is None else self.stretch)

    @property
    def has_own_axes(self) -> bool:
        return self.twist is not None and self.is_consistent

    @property
    def slips(self) -> int:
        return (self.stretch is not None) + (self.twist is not None)


def turns(key: Model, student: Model) -> list[Array]:
    """A plane truss may be modelled in any coordinate plane, and a line along any axis."""
    if key.dimension == student.dimension < 3:
        return [np.eye(3)]
    ours, theirs = shape_of(key).extents, shape_of(student).extents
    flat = (
        min(key.dimension, student.dimension)
        if min(key.dimension, student.dimension) < 3
        else 2
        if (ours == 0).any()
        else 3
    )

    def order(extents: Array, dimension: int) -> list[int]:
        used = (
            list(range(flat))
            if dimension == flat
            else sorted(np.argsort(-extents, kind="stable")[:flat].tolist())
        )
        return used + [axis for axis in range(3) if axis not in used]

    to, source = order(ours, key.dimension), order(theirs, student.dimension)
    sources = [source]
    if source != to and [1, 2] in (source[:flat], to[:flat]):  # either of y and z may be "up"
        sources.append([source[1], source[0], source[2]])
    return [np.eye(3)[own].T @ np.eye(3)[to] for own in sources]


def twisted_frames(key: Model, frames: Iterable[Frame]) -> list[Frame]:
    """Every other choice of axes along the same lines, the simplest first."""
    return [frame._replace(twist=twist) for frame in frames for twist in _twists(key.dimension)]


@cache
def _twists(dimension: int) -> list[Array]:
    twists = []
    for order in permutations(range(dimension)):
        for signs in product((1, -1), repeat=dimension):
            twists.append(twist := np.eye(3))
            twist[:dimension, :dimension] = np.eye(dimension)[list(order)] * signs
    return sorted(twists, key=_changes)[1:]


def _changes(twist: Array) -> int:
    """How many reversals and exchanges make it."""
    return int((twist < 0).sum()) + max(0, 2 - int(np.count_nonzero(twist.diagonal())))


def meanings(frame: Frame) -> Iterator[Frame]:
    """One reversal or exchange may also be a slip in the coordinates alone."""
    yield frame
    if frame.twist is not None and _changes(frame.twist) == 1:
        yield frame._replace(is_consistent=False)


def scaled_frames(key: Model, student: Model, frames: Iterable[Frame]) -> Iterator[Frame]:
    """One wrong factor on all the axes, or on some, that would make each frame fit."""
    ours, extents = shape_of(key).extents, shape_of(student).extents
    for frame in frames:
        theirs = extents @ np.abs(frame.placing)
        stretch = np.where(ours * theirs > 0, ours / np.where(theirs > 0, theirs, 1), 1)
        wrong = np.abs(stretch - 1) > TOLERANCE
        if wrong.any() and np.ptp(stretch[wrong]) < 2 * TOLERANCE * stretch[wrong].max():
            yield frame._replace(stretch=np.where(wrong, stretch, 1))
