"""Solve exactly, by the force method.

Inverting K would put every element's stiffness in every denominator, to be cancelled again. Here
only the equilibrium of a determinate primary structure and the r×r compatibility of the
redundants are solved. The unknowns are force densities q = N / L, which keeps the square roots of
the lengths out of the equilibrium matrix.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import sympy

from trusssolve.analyses.algebra import ExactSolution, independent_rows
from trusssolve.analyses.symbolic.exact_algebra import ExactAlgebra
from trusssolve.analyses.symbolic.flat import loose_movements, within_flat
from trusssolve.deck.validate import NOTHING_ACTS
from trusssolve.errors import DeckError
from trusssolve.model import Array, LoadCase, Model, Supports, given, largest
from trusssolve.solution import CaseResult, Response, Solution
from trusssolve.solver.elements import axial_stiffness
from trusssolve.solver.loads import free_elongations, joint_loads
from trusssolve.solver.partition import free_part, held_part, to_global_axes, to_node_axes

_AGREEMENT, _NEARLY_ZERO = 1e-5, 1e-9  # with numeric results: of the largest, or if all are zero


def solve_exactly(model: Model, numeric: Solution, algebra: ExactAlgebra) -> ExactSolution:
    """The exact counterpart of a numeric solution, checked against it."""
    lengths, _ = algebra.geometry(model)
    responses = {case.name: _respond(model, case, lengths, algebra) for case in model.cases}
    for name, factors in model.combinations.items():
        parts = [[factor * part for part in responses[case]] for case, factor in factors.items()]
        responses[name] = Response(*(algebra.tidy(sum(same)) for same in zip(*parts, strict=True)))  # type: ignore[arg-type]
    conditions = algebra.arithmetic.conditions
    if fixed := conditions.fixed:
        responses = {name: _at(fixed, response, algebra) for name, response in responses.items()}
    for case in numeric.cases:
        _check(model, responses[case.name], case, algebra)
    cases = (replace(case, model=model, response=responses[case.name]) for case in numeric.cases)
    warnings = _for_any_values(model, numeric) + conditions.warnings()
    return ExactSolution(model, tuple(cases), warnings, algebra, numeric)


def _at(values: Mapping[Any, Any], response: Response, algebra: ExactAlgebra) -> Response:
    put_in = np.frompyfunc(lambda value: sympy.sympify(value).xreplace(values), 1, 1)
    return Response(*(algebra.tidy(put_in(part)) for part in response))


def _respond(model: Model, case: LoadCase, lengths: Array, algebra: ExactAlgebra) -> Response:
    supports, count, shape = case.supports, len(lengths), case.loads.shape
    spring_rows = _acting_springs(model, supports, algebra)
    ground = np.zeros(shape, object) if case.settlements is None else case.settlements
    settled, loads = held_part(ground, supports), joint_loads(model, case, lengths)
    scale = np.concatenate([lengths, np.ones(len(spring_rows), object)])  # N = scale · q
    stiffness = np.concatenate(
        [axial_stiffness(model, lengths), supports.springs.ravel()[spring_rows]]
    )
    free = np.concatenate([free_elongations(model, case, lengths), ground.ravel()[spring_rows]])

    joints = _joint_matrix(model, spring_rows)
    is_free = ~supports.held
    equilibrium = algebra.tidy(to_node_axes(joints, supports.axes)[:, is_free].T)
    applied = to_node_axes(loads, supports.axes)[is_free]
    # Compatibility is  equilibriumᵀ u = flexibility · q + gaps.
    flexibility = scale**2 / stiffness
    gaps = scale * free - (joints * settled).sum(axis=(1, 2))

    sample = algebra.floats(equilibrium / scale)
    rows = independent_rows(sample)
    primary = independent_rows(sample[rows].T)
    loose = loose_movements(model, equilibrium, rows, primary, applied, algebra)
    square = equilibrium[np.ix_(rows, primary)]
    densities = _densities(equilibrium[rows], primary, applied[rows], flexibility, gaps, algebra)

    moved = np.zeros(shape, object)
    if given(stiffness).all():
        movement = np.zeros(len(equilibrium), object)
        stretch = (flexibility * densities + gaps)[primary]
        movement[rows] = (
            algebra.tidy(algebra.solve(square.T, np.eye(len(rows), dtype=int))) @ stretch
        )
        moved[is_free] = within_flat(movement, loose, algebra)
        displacements = algebra.tidy(to_global_axes(moved, supports.axes) + settled)
    else:
        displacements = np.full(shape, np.nan, object)

    forces = algebra.tidy(scale * densities)
    reactions = _reactions(
        np.tensordot(densities, joints, 1) - loads, supports, spring_rows, forces[count:]
    )
    elongations = (forces / stiffness + free)[:count]
    return Response(
        displacements, algebra.tidy(reactions), forces[:count], algebra.tidy(elongations), loads
    )


def _acting_springs(model: Model, supports: Supports, algebra: ExactAlgebra) -> Array:
    """The rows with a spring. One of zero stiffness is left out if nothing else holds its row."""
    springs = supports.springs.ravel()
    every, stiff = np.flatnonzero(springs != 0), np.flatnonzero(algebra.floats(springs))

    def rank(rows: Array) -> int:
        joints = to_node_axes(_joint_matrix(model, rows), supports.axes)
        return len(independent_rows(algebra.floats(joints[:, ~supports.held])))

    if len(stiff) == len(every) or rank(stiff) == rank(every):
        return every
    idle = springs[np.setdiff1d(every, stiff)]
    algebra.arithmetic.conditions.keep_zero(idle, "a spring holds nothing")
    return stiff


def _joint_matrix(model: Model, spring_rows: Array) -> Array:
    """(members, n, d): the joint loads that a unit force density in each member balances."""
    count, vectors = len(model.elements), model.spans
    joints = np.zeros((count + len(spring_rows), *model.coordinates.shape), object)
    for end, sign in zip(model.connectivity.T, (-1, 1), strict=True):
        joints[np.arange(count), end] = sign * vectors
    joints.reshape(len(joints), -1)[count + np.arange(len(spring_rows)), spring_rows] = 1
    return joints


def _densities(
    equilibrium: Array,
    primary: Sequence[int],
    applied: Array,
    flexibility: Array,
    gaps: Array,
    algebra: ExactAlgebra,
) -> Array:
    """The primary structure's forces, plus as much of each self-stress as closes the gaps."""
    members = equilibrium.shape[1]
    redundant = [member for member in range(members) if member not in primary]
    states = np.zeros((members, 1 + len(redundant)), object)
    right = np.column_stack([applied, -equilibrium[:, redundant]])
    states[primary] = algebra.tidy(algebra.solve(equilibrium[:, primary], right))
    states[redundant, 1 + np.arange(len(redundant))] = 1
    loaded, stresses = states[:, 0], states[:, 1:]
    if not redundant:
        return loaded
    matrix = algebra.tidy(stresses.T @ (flexibility[:, None] * stresses))
    amounts = algebra.solve(matrix, algebra.tidy(-stresses.T @ (flexibility * loaded + gaps)))
    return algebra.tidy(loaded + stresses @ algebra.tidy(amounts))


def _reactions(
    unbalanced: Array, supports: Supports, spring_rows: Array, spring_forces: Array
) -> Array:
    reactions = held_part(unbalanced, supports)
    reactions.reshape(-1)[spring_rows] -= spring_forces
    return reactions


def _for_any_values(model: Model, numeric: Solution) -> tuple[str, ...]:
    """The numeric solution's warnings, as far as they hold of formulas."""
    warnings = [text for text in numeric.warnings if text != NOTHING_ACTS]
    is_flat = any(not case.restraint.supports.same_as(case.supports) for case in numeric.cases)
    grounds = [case.settlements for case in model.cases if case.settlements is not None]
    if is_flat and any(part.free_symbols for ground in grounds for part in ground.flat):
        warnings.append(
            "if a support moves out of where the truss lies, the other nodes' displacements that "
            "way are not unique; the formulas give them as zero"
        )
    return tuple(warnings)


def _check(model: Model, exact: Response, numeric: CaseResult, algebra: ExactAlgebra) -> None:
    for found, expected in zip(exact[:3], numeric.response[:3], strict=True):
        known = given(expected)
        gaps = algebra.floats(np.where(known, found, 0)) - np.nan_to_num(expected)
        if found is exact.displacements:  # out of a flat truss they are a choice
            gaps = free_part(gaps, numeric.restraint.supports) + held_part(gaps, numeric.supports)
        if not largest(gaps) <= (_AGREEMENT * largest(expected[known]) or _NEARLY_ZERO):
            message = (
                "the exact solution does not agree with the numeric one, as the truss is nearly "
                "a mechanism, or is flat only to its digits; type its geometry exactly"
            )
            raise DeckError(model.source.problem(message))
