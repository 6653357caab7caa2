"""One force, in each of the ways that a book states it."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from trusssolve.deck.yaml.fields import Fields
from trusssolve.deck.yaml.labels import Labels
from trusssolve.deck.yaml.parse import items_of
from trusssolve.deck.yaml.tree import List, Map, Scalar, Value
from trusssolve.model import AXES, Array, given

_AIMS = ("angle", "direction", "toward")
_KEYS = ("fx", "fy", "fz", "magnitude", *_AIMS)


class Place(NamedTuple):
    """Where a force acts, among the nodes that it may point to."""

    nodes: Labels
    coordinates: Array  # (n, d)
    point: Array | None = None  # (d,); None where it is not known

    @property
    def dimension(self) -> int:
        return int(self.coordinates.shape[1])


def read_force(fields: Fields, value: Value, what: str, place: Place, kind: str = "force") -> Array:
    """(d,) components; zeros for what cannot be read."""
    if isinstance(value, List) and value.items and not isinstance(value.items[0], Scalar):
        load = fields.zeros(place.dimension)
        for item in items_of(value):
            if isinstance(item, List) and not all(isinstance(part, Scalar) for part in item.items):
                message = f"{what} has too many brackets; write it like [3, -4]"
                fields.problems.add(message, item.line)
            else:
                with np.errstate(all="ignore"):
                    load += read_force(fields, item, what, place, kind)
    elif isinstance(value, Map):
        load = _by_keys(fields, value, what, place, kind)
    else:
        parts = fields.vector(value, kind, what, [place.dimension]) or [0] * place.dimension
        return np.array([part if part == part else 0 for part in parts], fields.arithmetic.dtype)
    return np.where(given(load), load, 0)


def _by_keys(fields: Fields, value: Map, what: str, place: Place, kind: str) -> Array:
    load, keys = fields.zeros(3), fields.keys(value, what, _KEYS)
    for index, axis in enumerate(AXES):
        if f"f{axis}" in keys:
            load[index] = fields.number(keys[f"f{axis}"], kind, f"f{axis} of {what}")
    if keys.keys() & {"magnitude", *_AIMS}:
        way = _aim(fields, keys, what, place, value.line)
        if len(way):
            size = fields.number(keys["magnitude"], kind, f"the magnitude of {what}")
            load[: len(way)] = size * way
    for index in range(place.dimension, 3):
        if load[index] != 0 and load[index] == load[index]:
            axis = AXES[index]
            message = f"{what} acts in {axis}, but the nodes have no {axis} coordinate"
            fields.problems.add(message, value.line)
    return load[: place.dimension]


def _aim(fields: Fields, keys: Mapping[str, Value], what: str, place: Place, line: int) -> Array:
    """The unit vector of a force given by its magnitude; empty if it has none."""
    from trusssolve.deck.yaml.directions import length_of, read_slope

    if keys.keys() - {"fz"} == {"magnitude", "angle"}:
        angle = fields.number(keys["angle"], "angle", f"the angle of {what}")
        maths = fields.arithmetic
        return np.array([maths.cos(angle), maths.sin(angle)] if angle == angle else [])
    if keys.keys() == {"magnitude", "direction"}:
        vector = read_slope(fields, keys["direction"], f"the direction of {what}", place.dimension)
        fault = "has a direction of zero length; give one like [3, -4]"
    elif keys.keys() == {"magnitude", "toward"}:
        vector = _toward(fields, keys["toward"], what, place)
        fault = "points toward the place where it acts; name another node"
    else:
        fields.problems.add(
            f"{what} needs either fx and fy, or both magnitude and angle, or magnitude with one of "
            "direction and toward",
            line,
        )
        return fields.zeros(0)
    if len(vector) and given(vector).all():
        if fields.arithmetic.approximate(length := length_of(fields, vector)):
            return np.asarray(vector / length)
        fields.problems.add(f"{what} {fault}", line)
    return fields.zeros(0)


def _toward(fields: Fields, target: Value, what: str, place: Place) -> Array:
    if not isinstance(target, Scalar):
        message = f"toward of {what} must name a node; for a vector, write direction"
        fields.problems.add(message, target.line)
    elif (node := place.nodes.find(target, what)) >= 0 and place.point is not None:
        return np.asarray(place.coordinates[node] - place.point)
    return fields.zeros(0)
