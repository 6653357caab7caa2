"""Locate the point of a load path at which some limit is first reached."""

from dataclasses import dataclass

import numpy as np

from trusssolve.analyses.nonlinear.newton import MANY_ITERATIONS, Lost, balance
from trusssolve.analyses.nonlinear.path import Excess, PathPoint
from trusssolve.analyses.nonlinear.response import response_of
from trusssolve.analyses.nonlinear.state import Ramp
from trusssolve.analyses.nonlinear.stepping import Station
from trusssolve.analyses.nonlinear.tangent import Tangent
from trusssolve.analyses.nonlinear.truss import Truss
from trusssolve.solver.accuracy.tolerances import ROUND_OFF

_MOST_TRIALS = 100
_MOST_DECADES = 12  # beyond the end of a path that goes straight on


@dataclass(frozen=True)
class Locator:
    truss: Truss
    ramp: Ramp
    stations: list[Station]
    is_endless: bool

    def __call__(self, excess: Excess) -> PathPoint | None:
        with np.errstate(all="ignore"):
            below = None
            for station in self.stations:
                if excess((point := self._point(station)).response) >= 0:
                    return point if below is None else self._between(below, point, excess)
                below = station
            return self._further(excess) if self.is_endless else None

    def _further(self, excess: Excess) -> PathPoint | None:
        last = self.stations[-1]
        start = Tangent(self.truss, last.state)
        for decade in range(1, _MOST_DECADES + 1):
            point = self._at(start, last.factor * 10.0**decade)
            if point and excess(point.response) >= 0:
                return self._between(last, point, excess)
        return None

    def _between(self, below: Station, above: PathPoint, excess: Excess) -> PathPoint:
        """By false position, with every third trial a bisection so that both ends close in."""
        start = Tangent(self.truss, below.state)
        low, under, over = below.factor, excess(self._point(below).response), excess(above.response)
        for trial in range(_MOST_TRIALS):
            span, noise = above.factor - low, ROUND_OFF * above.factor
            if span <= 2 * noise:
                break
            bisects = trial % 3 == 2 or not np.isfinite(under - over)
            share = 0.5 if bisects else under / (under - over)
            point = self._at(start, low + float(np.clip(share * span, noise, span - noise)))
            if point is None:
                break
            if (value := excess(point.response)) >= 0:
                above, over = point, value
            else:
                low, under = point.factor, value
        return above

    def _at(self, start: Tangent, factor: float) -> PathPoint | None:
        found = balance(start, self.ramp.at(factor), MANY_ITERATIONS)
        return None if isinstance(found, Lost) else self._point(Station(factor, found.state))

    def _point(self, station: Station) -> PathPoint:
        response = response_of(self.truss, station.state, self.stations[0].state)
        return PathPoint(station.factor, response, True)
