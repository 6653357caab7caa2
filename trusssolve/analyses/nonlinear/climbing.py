"""Step up a load path until it is lost, or there is no reason to look further."""

from dataclasses import dataclass, field

import numpy as np

from trusssolve.analyses.nonlinear.events import Watch
from trusssolve.analyses.nonlinear.stepping import Rates, Station, Stepper
from trusssolve.model import given, largest
from trusssolve.solver.accuracy.tolerances import DOUBTFUL

_FIRST_TURN, _LATER_TURN = 0.002, 0.04  # radians in a step, for a path that is smooth to draw
_LONGEST, SHORTEST = 2.0, 0.1  # of a bar's length, beyond which no limit is looked for
_MOST_GROWTH, _HIGHEST = 1e3, 1e18  # of the factor, in a step and in all, if nothing moves
_FURTHEST = 10  # times the truss's size, likewise
_MOST_STATIONS = 5000
_TOO_MANY = "the steps became too many"


@dataclass
class Trace:
    stations: list[Station]
    events: list[tuple[int, str, str]] = field(default_factory=list)  # with their stations
    ending: str = ""


def climbed(stepper: Stepper, watch: Watch) -> Trace:
    trace = Trace([Station(0.0, stepper.tangent.state)])
    while not trace.ending:
        rates, was_at_kink = stepper.rates(), stepper.is_at_kink
        is_last = not (stepper.truss.is_large or was_at_kink or stepper.has_kink_ahead(rates))
        if not stepper.advance(_next_stop(stepper, rates, is_last=is_last), rates):
            trace.ending = _given_up(stepper, _TOO_MANY)
            break
        events = list(watch.changes(stepper.tangent.state))
        at = len(trace.stations) - (stepper.coarse_from is None)
        trace.events += [(at, *event) for event in events]
        trace.stations.append(Station(stepper.factor, stepper.tangent.state))
        if is_last and not events:
            trace.ending = (
                "there is no limit: no more elements give way, however far the loads grow"
            )
        elif excess := _out_of_bounds(stepper, len(trace.stations)):
            trace.ending = _given_up(stepper, excess)
    return trace


def _given_up(stepper: Stepper, reason: str) -> str:
    return f"no limit was found up to a factor of {stepper.factor:.6g}, where {reason}"


def _next_stop(stepper: Stepper, rates: Rates, *, is_last: bool) -> float:
    truss, factor = stepper.truss, stepper.factor
    if not truss.is_large:
        to_kink = np.inf if is_last else stepper.to_kink(rates)
        return max(2 * factor, 1.0) if to_kink == np.inf else max(2 * (factor + to_kink), 1.0)
    if rates.is_limp:
        return max(2 * factor, 1.0)
    turn = np.clip(truss.turn(stepper.tangent.state.displacements) / 4, _FIRST_TURN, _LATER_TURN)
    rate = max(truss.turn(rates.motion), largest(rates.motion) / truss.size / _FURTHEST)
    return factor + float(np.clip(turn / rate, DOUBTFUL * factor, _MOST_GROWTH * max(factor, 1)))


def _out_of_bounds(stepper: Stepper, stations: int) -> str:
    truss, state, model = stepper.truss, stepper.tangent.state, stepper.truss.model
    if stations > _MOST_STATIONS:
        return _TOO_MANY
    if stepper.factor > _HIGHEST:
        return "the search ends"
    if not truss.is_large:
        return ""
    is_strained = ~given(model.spring) & ~truss.is_slack(state)[: truss.count]
    ratios = np.where(is_strained, state.shape.lengths / model.lengths, 1.0)
    if ratios.max(initial=1) > _LONGEST:
        return f"element {model.elements[int(ratios.argmax())]} has doubled in length"
    if ratios.min(initial=1) < SHORTEST:
        return f"element {model.elements[int(ratios.argmin())]} has a tenth of its length left"
    is_far = largest(state.displacements) > _FURTHEST * truss.size
    return f"the truss has moved {_FURTHEST} times its size" if is_far else ""
