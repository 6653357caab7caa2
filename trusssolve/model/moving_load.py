"""A vehicle, or a uniform load, that travels along a line of joints."""

from typing import NamedTuple


class MovingLoad(NamedTuple):
    path: tuple[str, ...] = ()  # the labels of the joints, in order
    direction: tuple[float, ...] = ()  # of the load, of any length; none for down
    axles: tuple[float, ...] = ()  # their loads, from the front
    spacing: tuple[float, ...] = ()  # from each axle to the next
    uniform: float = 0.0  # per length of the path
