"""A load path: what the truss does as its loads grow. Values are in the model's own units."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from trusssolve.model import Array, Model
from trusssolve.solution import Response


def standing_loads(loads: Array, earlier: Array) -> Array:
    """(n, d): what stays while the rest grows. The earlier loads do, unless one is lessened."""
    return earlier if (earlier * (loads - earlier) >= 0).all() else np.zeros(loads.shape)


class PathPoint(NamedTuple):
    factor: float
    response: Response
    is_stable: bool


class Event(NamedTuple):
    factor: float
    # An element "yields", "goes slack", "goes taut" or "bears"; a support "lifts" or "lands".
    kind: str
    label: str  # of the element, or of the support's node
    point: int  # where it stands in `LoadPath.points`


Excess = Callable[[Response], float]


@dataclass(frozen=True, eq=False, repr=False)
class LoadPath:
    model: Model  # without the nodes that were left out
    case: str
    points: tuple[PathPoint, ...]  # from a factor of 0; each event and the limit have one
    events: tuple[Event, ...]  # in order, up to the limit
    limit_factor: float | None  # None if the path ends without one, and `ending` says why
    limit_kind: str | None  # "collapse", "limit point" or "bifurcation"
    limit_point: int | None  # where it stands in `points`
    ending: str  # a sentence on what happens at the limit, or on why there is none
    warnings: tuple[str, ...]
    # The first point at which a function of the response reaches zero from below, located between
    # `points` to round-off. None if it does not by the limit, or by the end of a path without one.
    first_reaching: Callable[[Excess], PathPoint | None]
