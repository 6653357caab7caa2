"""How the values of one keyword carry over from step to step."""

from __future__ import annotations

from copy import copy

import numpy as np

from trusssolve.deck.inp.amplitudes import Amplitude
from trusssolve.model import Array

# What a value follows: an amplitude, nothing, or the displacement in the case of this name.
Driver = Amplitude | str | None


class History:
    """A value for each node or element and direction, each following its own driver."""

    def __init__(self, count: int, width: int, *, adds_within_step: bool) -> None:
        self.defined = np.zeros((count, width), bool)
        self.lines = np.zeros(count, np.int32)
        self._adds = adds_within_step
        self._fresh = np.zeros((count, width), bool)  # given in the current step
        self._layers: dict[Driver, Array] = {}

    @property
    def inherited(self) -> Array:
        """What earlier steps gave, and this one has not replaced."""
        return np.asarray(self.defined & ~self._fresh)

    def is_inherited(self, rows: Array, columns: Array) -> Array:
        return np.asarray(self.defined[rows, columns] & ~self._fresh[rows, columns])

    def contradicts(self, rows: Array, columns: Array, values: Array) -> Array:
        """Which of these values differ from one that this step has given already."""
        given = sum(layer[rows, columns] for layer in self._layers.values())
        return np.asarray(self._fresh[rows, columns] & (given != values))

    def magnitudes(self) -> Array:
        """The values as they were written, before any amplitude."""
        return sum(self._layers.values(), np.zeros(self.defined.shape))

    def fixed(self) -> dict[str, Array]:
        """By the name of an earlier case, the directions that stay where it left them."""
        return {
            driver: layer != 0
            for driver, layer in self._layers.items()
            if isinstance(driver, str) and layer.any()
        }

    def amplitudes(self) -> list[Amplitude]:
        return [
            driver
            for driver, layer in self._layers.items()
            if isinstance(driver, Amplitude) and layer.any()
        ]

    def midway(self, start: Array, part: float, period: float, clock: float) -> Array:
        """The values a part of the way through a step. Those without an amplitude are ramped."""
        driven, is_ramped = np.zeros(start.shape), np.ones(start.shape, bool)
        for amplitude in self.amplitudes():
            time = part * period + clock * amplitude.follows_total_time
            driven += amplitude.at(time) * self._layers[amplitude]
            is_ramped &= self._layers[amplitude] == 0
        return np.asarray(
            driven + part * self._layers.get(None, 0) + (1 - part) * start * is_ramped
        )

    def branch(self) -> History:
        """A copy that goes its own way."""
        other = copy(self)
        other.defined = self.defined.copy()
        other.lines = self.lines.copy()
        other._fresh = self._fresh.copy()
        other._layers = {driver: layer.copy() for driver, layer in self._layers.items()}
        return other

    def zero(self) -> None:
        """Keep what is defined, at a value of zero."""
        self._layers = {}

    def clear_earlier(self) -> None:
        """OP=NEW."""
        self.defined &= self._fresh
        for layer in self._layers.values():
            layer *= self._fresh

    def give(
        self, rows: Array, columns: Array, values: Array, lines: Array, driver: Driver
    ) -> None:
        for layer in self._layers.values():
            replaced = ~self._fresh[rows, columns] if self._adds else slice(None)
            layer[rows[replaced], columns[replaced]] = 0
        if driver not in self._layers:
            self._layers[driver] = np.zeros(self.defined.shape)
        if self._adds:
            np.add.at(self._layers[driver], (rows, columns), values)
        else:
            self._layers[driver][rows, columns] = values
        self.defined[rows, columns] = self._fresh[rows, columns] = True
        self.lines[rows] = lines

    def begin_step(self) -> None:
        self._fresh[:] = False

    def end_step(self, step_time: float, total_time: float) -> Array:
        """The values now. Later steps keep them, except those that follow total time."""
        steady = self._layers.pop(None, np.zeros(self.defined.shape))
        varying = np.zeros(self.defined.shape)
        for amplitude in [own for own in self._layers if isinstance(own, Amplitude)]:
            if amplitude.follows_total_time:
                varying += amplitude.at(total_time) * self._layers[amplitude]
            else:
                steady += amplitude.at(step_time) * self._layers.pop(amplitude)
        self._layers[None] = steady
        self.begin_step()
        return np.asarray(steady + varying)
