"""One small truss under loads alone, which is most that students and loops over designs solve."""

from functools import lru_cache
from itertools import chain
from typing import Any

import numpy as np

from trusssolve.model import MOMENT_PLANES, LoadCase, Model, Supports
from trusssolve.solution import CaseResult, Equilibrium, Response, Restraint, Solution
from trusssolve.solver import dense
from trusssolve.solver.accuracy.tolerances import MILD_CONTRAST
from trusssolve.solver.elements import axial_stiffness
from trusssolve.solver.loads import imposes_lengths, joint_loads
from trusssolve.solver.plain.arrays import everywhere
from trusssolve.solver.plain.balance import Balance, PlainActions
from trusssolve.solver.plain.certificate import Final
from trusssolve.solver.plain.geometry import Geometry, Layout
from trusssolve.solver.plain.linearity import is_linear
from trusssolve.solver.plain.stability import is_firm

_MOST_VALUES = 20_000  # in B, and for the cases; beyond this, the full solver is as fast


def solve_if_plain(model: Model) -> Solution | None:
    with np.errstate(all="ignore"):  # what overflows or is NaN fails the conditions
        results = _results_if_plain(model) if _may_be_plain(model) else None
    return Solution(model, results, tuple(dict.fromkeys(model.warnings))) if results else None


def _results_if_plain(model: Model) -> tuple[CaseResult, ...] | None:
    if not (geometry := _geometry_of(model)):
        return None
    layout, lengths = geometry.layout, geometry.lengths[0]
    stiffness = layout.with_springs(axial_stiffness(model, lengths), layout.spring_stiffness)
    is_mild = stiffness[stiffness.argmax()] <= MILD_CONTRAST * stiffness[stiffness.argmin()]
    if not is_mild:
        return None
    cases = [*model.cases, *map(model.factored, model.combinations)]
    loads = np.array([layout.probe, *(joint_loads(model, own, lengths).ravel() for own in cases)])
    state = Balance(geometry, stiffness[None], PlainActions(loads))
    final = Final(state)
    conditions = chain(final.is_certain(), is_firm(state, final), is_linear(state, final))
    return _results(model, cases, final) if all(map(everywhere, conditions)) else None


def _may_be_plain(model: Model) -> bool:
    size, supports = model.coordinates.size, model.cases[0].supports
    rows = len(model.elements) + len(model.cases) + len(model.combinations)
    return (
        bool(model.elements)
        and size <= dense.MOST_DENSE_ROWS
        and rows * size <= _MOST_VALUES
        and not (model.is_constrained or model.has_constant_ea or model.is_exact)
        and all(supports.same_as(own.supports) and not imposes_lengths(own) for own in model.cases)
    )


def _geometry_of(model: Model) -> Geometry | None:
    """The last few are kept, by the very bytes that they are made of, so none can go stale."""
    is_bar, (held, springs, axes, _) = model.spring != model.spring, model.cases[0].supports.parts
    arrays = [model.coordinates, model.connectivity, is_bar, held, springs, axes]
    return _geometry(*[(own.shape, own.dtype, own.tobytes()) for own in arrays if own is not None])


@lru_cache(maxsize=4)
def _geometry(*arrays: Any) -> Geometry | None:
    coordinates, connectivity, is_bar, *supports = (np.ndarray(*own) for own in arrays)
    layout = Layout(connectivity, is_bar, Supports(*supports))
    if layout.indeterminacy < 0 or not len(layout.free) or not layout.ends.any(axis=0).all():
        return None
    return Geometry(layout, coordinates)


def _results(model: Model, cases: list[LoadCase], final: Final) -> tuple[CaseResult, ...]:
    layout, shape, dimension = final.state.geometry.layout, model.coordinates.shape, model.dimension
    restraint, elements = Restraint(cases[0].supports, layout.indeterminacy), layout.elements
    residuals, results = final.residuals().ravel().tolist(), []
    for at, case in enumerate(cases):
        response = Response(
            final.displacements[at].reshape(shape),
            final.reactions[at].reshape(shape),
            final.forces[at, elements],
            final.elongations[at, elements],
            final.loads[at].reshape(shape),
        )
        sums = Equilibrium(
            residuals[at], np.zeros(dimension), np.zeros(len(MOMENT_PLANES[dimension]))
        )
        results.append(
            CaseResult(case.name, model, response, case.supports, restraint, sums, model.units)
        )
    return tuple(results)
