"""Trace a load path: up to its limit, and then a way beyond."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from trusssolve.analyses.nonlinear import cautions
from trusssolve.analyses.nonlinear.arc_length import onward
from trusssolve.analyses.nonlinear.cases import Cases
from trusssolve.analyses.nonlinear.climbing import SHORTEST, Trace, climbed
from trusssolve.analyses.nonlinear.events import Watch
from trusssolve.analyses.nonlinear.limits import Limit, limit_of
from trusssolve.analyses.nonlinear.locating import Locator
from trusssolve.analyses.nonlinear.path import Event, LoadPath, PathPoint, standing_loads
from trusssolve.analyses.nonlinear.preparation import prepared, starting_state
from trusssolve.analyses.nonlinear.response import response_of
from trusssolve.analyses.nonlinear.state import Ramp
from trusssolve.analyses.nonlinear.stepping import Station, Stepper
from trusssolve.analyses.nonlinear.tangent import Tangent
from trusssolve.errors import DeckError
from trusssolve.model import largest
from trusssolve.solver.accuracy.tolerances import DOUBTFUL, INVISIBLE, SURELY_MOVING
from trusssolve.solver.partition import free_part

_MOST_BEYOND, _WORK_BEYOND = 60, 500_000  # steps, and members times steps
_HIGH_AGAIN = 1.25  # of the limit: a path that has climbed to this has shown what follows
_DISTINCT = 1e-3  # of the factor or the movement: a point nearer to another is not shown


def traced(cases: Cases, name: str) -> LoadPath:
    stepper, warnings = _ready(cases, name)
    truss, start = stepper.truss, stepper.tangent.state
    watch = Watch(truss, start)
    trace = climbed(stepper, watch)
    stations, limit, beyond = trace.stations, None, []
    if stepper.lost and not stepper.is_exhausted:
        if stepper.factor == 0 and truss.is_large and truss.case.after is None:
            cases.refuse_mechanism(truss.case)
        limit = limit_of(stepper)
        trace.ending = f"at a factor of {stations[-1].factor:.6g} {limit.reason}"
        trace.events += [
            (len(stations) - 1, *event) for event in _last_events(stepper, watch, limit)
        ]
        beyond = list(_beyond(stepper, stations, limit))
    warnings += _warnings(stepper, limit)
    shown = _shown(trace)
    points = [
        PathPoint(own.factor, response_of(truss, own.state, start), is_stable)
        for own, is_stable in [*((stations[at], True) for at in shown), *beyond]
    ]
    place = {station: point for point, station in enumerate(shown)}
    return LoadPath(
        cases.model,
        name,
        tuple(points),
        tuple(
            Event(stations[at].factor, kind, label, place[at]) for at, kind, label in trace.events
        ),
        stations[-1].factor if limit else None,
        limit.kind if limit else None,
        len(shown) - 1 if limit else None,
        trace.ending,
        tuple(dict.fromkeys(warnings)),
        Locator(truss, stepper.ramp, stations, is_endless=not (stepper.lost or truss.is_large)),
    )


def _ready(cases: Cases, name: str) -> tuple[Stepper, list[str]]:
    """At a factor of 0, with all but the loads in place."""
    model, case = cases.model, cases.case(name)
    earlier = cases.earlier(case)
    truss, _, notes, _ = prepared(model, case, earlier, allow_mechanisms=cases.allow_mechanisms)
    start, end = starting_state(truss, earlier), truss.loading(case)
    standing = np.zeros(case.loads.shape)
    if earlier:
        standing = standing_loads(case.loads, earlier.truss.case.loads)
    base = end._replace(loads=truss.loading(case._replace(loads=standing)).loads)
    if not free_part(case.loads - standing, truss.holds).any():
        beyond = f" beyond those of case {case.after}" if standing.any() else ""
        message = f"case {name} has no loads{beyond} that could grow, other than on its supports"
        raise DeckError(model.source.problem(message))
    tangent, warnings = cases.carried(Tangent(truss, start), base, "all but its loads")
    stepper = Stepper(tangent, Ramp(base, end), stops_at_kinks=True)
    return stepper, [*model.warnings, *notes, *warnings]


def _last_events(stepper: Stepper, watch: Watch, limit: Limit) -> Iterator[tuple[str, str]]:
    """What gives way at the limit itself."""
    truss, state = stepper.truss, stepper.tangent.state
    if limit.kind != "collapse":
        return iter(())
    rates = stepper.rates()
    moved = truss.kinematics.along(state.shape.cosines, limit.motion)
    moved = np.where(np.abs(moved) > SURELY_MOVING * largest(moved), np.sign(moved), 0)
    stretch = moved * DOUBTFUL * (state.force or 1.0) / truss.law.stiffness
    if not rates.is_limp:  # those that reach a kink with it, and take no part
        stretch = np.where(moved == 0, rates.stretch * INVISIBLE * stepper.factor, stretch)
    return watch.final(state, stretch)


def _beyond(
    stepper: Stepper, stations: list[Station], limit: Limit
) -> Iterator[tuple[Station, bool]]:
    """The stations past the limit, and whether each is stable."""
    truss, peak = stepper.truss, stations[-1]
    way = peak.state.displacements - stations[0].state.displacements
    if not truss.is_large:  # the mechanism moves under the same forces
        moved = peak.state.displacements + (largest(way) or truss.size / 100) / 2 * limit.motion
        yield Station(peak.factor, peak.state._replace(displacements=moved)), False
        return
    heading = limit.motion if limit.kind == "collapse" else stepper.rates().motion
    path = onward(truss, stepper.ramp, peak, heading, float(np.linalg.norm(way)))
    for station in islice(path, min(_MOST_BEYOND, 5 + _WORK_BEYOND // (truss.count or 1))):
        yield station, Tangent(truss, station.state).is_stable
        is_crushed = (station.state.shape.lengths < SHORTEST * truss.model.lengths).any()
        if station.factor > _HIGH_AGAIN * peak.factor or is_crushed:
            return


def _shown(trace: Trace) -> list[int]:
    """The stations that are ends, have events, or can be told from their neighbours."""
    stations = trace.stations
    needed = {0, len(stations) - 1, *(at for at, _, _ in trace.events)}
    movement = largest(stations[-1].state.displacements)

    def is_distinct(earlier: int, later: int) -> bool:
        (factor, state), (last, before) = stations[later], stations[earlier]
        moved = largest(state.displacements - before.displacements)
        return factor - last > _DISTINCT * stations[-1].factor or moved > _DISTINCT * movement

    shown = [0]
    for at in range(1, len(stations)):
        if is_distinct(shown[-1], at) or {shown[-1], at} <= needed:
            shown.append(at)
        elif at in needed:
            shown[-1] = at
    return shown


def _warnings(stepper: Stepper, limit: Limit | None) -> Iterator[str]:
    yield from cautions.about_steps(stepper)
    if stepper.coarse_from is not None:
        yield (
            f"beyond a factor of {stepper.coarse_from:.6g} the events are too many to locate "
            "one by one, so each is given at the end of its step, up to 2 % late"
        )
    if limit and stepper.truss.is_large:
        yield from cautions.about_strain_measure(stepper.truss, stepper.tangent.state)
