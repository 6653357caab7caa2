"""What is found of one case, in the model's own units."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from trusssolve.model import Array, Model
from trusssolve.solution import Response
from trusssolve.solver.accuracy.tolerances import ACCURATE

if TYPE_CHECKING:
    from trusssolve.analyses.nonlinear.path import LoadPath


class Reached(NamedTuple):
    """Where a limit stops the loads."""

    limit: str  # as `checks.limits` names it, or the kind of a load path's limit
    factor: float | None  # None if it never does
    element: str | None = None
    node: str | None = None


class Curve(NamedTuple):
    """The factor against the one displacement that shows the path best."""

    node: int
    axis: int
    factors: Array
    displacements: Array
    is_stable: Array


class Capacity(NamedTuple):
    name: str
    model: Model  # without the nodes that were left out
    governing: Reached | None  # None if nothing stops the loads
    limits: list[Reached]
    ends: tuple[Response, Response]  # with no load; and at the capacity, or as far as was looked
    warnings: list[str]
    path: LoadPath | None = None  # of a nonlinear model

    @property
    def curve(self) -> Curve:
        if self.path is None:
            factors = [0.0, self.governing.factor if self.governing else 1.0]
            responses, stable, last = list(self.ends), [True, True], -1
        else:
            factors, responses, stable = map(list, zip(*self.path.points, strict=True))
            last = self.path.limit_point or -1
            # Past its last event a path runs straight on, and may reach a stated limit out there.
            factor = (
                self.governing.factor if self.governing and self.path.limit_point is None else None
            )
            if factor and factor > max(point.factor for point in self.path.points):
                factors, stable = [*factors, factor], [*stable, stable[-1]]
                responses.append(self.ends[1])
        moved = np.array([response.displacements for response in responses])
        change = np.nan_to_num(np.abs(moved[last] - moved[0]))
        node, axis = np.argwhere(change >= change.max() * (1 - ACCURATE))[0].tolist()
        return Curve(node, axis, np.array(factors), moved[:, node, axis], np.array(stable))


def earlier_case(model: Model, name: str) -> str | None:
    """The case that a nonlinear one comes after."""
    after = next((case.after for case in model.cases if case.name == name), None)
    return after if model.nonlinearities else None


def growing_loads(model: Model, name: str) -> Array:
    loads = model.applied(name)
    if (earlier := earlier_case(model, name)) is None:
        return loads
    from trusssolve.analyses.nonlinear.path import standing_loads

    return np.asarray(loads - standing_loads(loads, model.applied(earlier)))


def first_of(limits: list[Reached]) -> Reached | None:
    reached = [limit for limit in limits if limit.factor is not None]
    return min(reached, key=lambda limit: limit.factor or 0.0, default=None)


def exceeded_unloaded(limit: Reached) -> str:
    where = f"in element {limit.element}" if limit.element else f"at node {limit.node}"
    return f"the limit on {limit.limit} is exceeded {where} before any load is applied"
