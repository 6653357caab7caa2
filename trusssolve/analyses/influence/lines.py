"""Influence lines, from one factorisation.

A unit load at one joint gives an ordinate of every line. Where a few lines have many joints, it is
less work to solve each line's reciprocal case, which gives all of its ordinates.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from trusssolve.analyses.influence.path import JointPath
from trusssolve.analyses.influence.quantities import Quantities
from trusssolve.deck import bounds
from trusssolve.errors import ArgumentError, DeckError
from trusssolve.model import Array, LoadCase, Model, Supports, given
from trusssolve.solution import Response
from trusssolve.solver.accuracy.actions import Actions
from trusssolve.solver.accuracy.certificate import certify
from trusssolve.solver.accuracy.round_off import cleared, response_of
from trusssolve.solver.accuracy.tolerances import ROUND_OFF
from trusssolve.solver.results import doubts, guarded
from trusssolve.solver.stability.unused_nodes import without_unused_nodes
from trusssolve.solver.stability.verdict import Group, solve_group
from trusssolve.solver.structure import pseudo_random
from trusssolve.support.machine import require_memory

_BATCH_VALUES = 200_000  # members times cases that are solved side by side
_JOINTS_A_LINE = 4  # beyond which the reciprocal cases pay
_UNIT_LOAD = "moving load"  # the name of its case, for a diagnosis

Solved = Iterator[tuple[Response, list[str]]]  # with any warnings


class Lines(NamedTuple):
    quantities: Quantities
    ordinates: Array  # (l, p)
    warnings: list[str]


def influence_lines(
    model: Model,
    supports: Supports,
    path: JointPath,
    elements: Sequence[int],
    nodes: Sequence[str],
    *,
    allow_mechanisms: bool,
) -> Lines:
    model = _under_the_path(model, supports, path)
    _check_displacements(model, nodes)
    quantities = Quantities(model, model.cases[0].supports, elements, nodes)
    are_few = _JOINTS_A_LINE * len(quantities.lines) < len(path.joints)
    with guarded(model):
        ordinates = _room_for(model, len(quantities.lines), len(path.joints))
        if are_few:
            model, group = _ready_for_misfit(model, allow_mechanisms=allow_mechanisms)
        else:
            group = solve_group(model, model.cases, allow_mechanisms=allow_mechanisms)
        fill = _by_lines if are_few and _has_unique_shapes(model, group) else _by_joints
        warnings = fill(ordinates, model, group, path, quantities)
    return Lines(quantities, ordinates, [*model.warnings, *group.warnings, *warnings])


def _by_joints(
    ordinates: Array, model: Model, group: Group, path: JointPath, quantities: Quantities
) -> list[str]:
    def unit_load(label: str) -> LoadCase:
        loads = np.zeros(model.coordinates.shape)
        loads[model.node_index[label]] = path.direction
        return model.cases[0]._replace(loads=loads)

    first_warnings: list[str] = []
    for at, (response, warnings) in enumerate(_solved(model, group, map(unit_load, path.joints))):
        ordinates[:, at] = quantities.of(response)
        first_warnings = first_warnings or warnings
    for line in ordinates:  # or a member could seem to reverse by round-off
        line[:] = cleared(line, ROUND_OFF * np.abs(line).max())
    return first_warnings


def _by_lines(
    ordinates: Array, model: Model, group: Group, path: JointPath, quantities: Quantities
) -> list[str]:
    rows = [model.node_index[label] for label in path.joints]
    cases = quantities.reciprocal_cases(model.cases[0].supports)
    first_warnings: list[str] = []
    for at, (response, warnings) in enumerate(_solved(model, group, cases)):
        moved = response.displacements
        ordinates[at] = cleared(moved[rows] @ path.direction, ROUND_OFF * np.abs(moved).max())
        first_warnings = first_warnings or warnings
    return first_warnings


def _solved(model: Model, group: Group, cases: Iterable[LoadCase]) -> Solved:
    """With the group's factors, a few cases at a time. Each is certified."""
    method, waiting = group.balanced.method, iter(cases)
    structure, rounding = method.structure, group.flat.rounding if group.flat else 0.0
    while batch := list(islice(waiting, 1 + _BATCH_VALUES // len(structure.stiffness))):
        actions = Actions.of(model, structure, batch)
        states = method.finish(actions, method.begin(actions))
        for at, case in enumerate(batch):
            response = response_of(structure, case.supports, actions.picked(at), states.picked(at))
            certificate = certify(model, case, response)
            warnings = doubts(model, certificate, float(states.error[at]), rounding)
            if structure.freedoms:
                from trusssolve.solver.constraints.remarks import reaction_remarks

                warnings += reaction_remarks(structure.freedoms, case.loads, response.reactions)
            yield response, warnings


def _under_the_path(model: Model, supports: Supports, path: JointPath) -> Model:
    """With one case, which loads all of the path. Its sizes are uneven, so that it moves any
    mechanism that a load at one joint would.
    """
    loads, rows = np.zeros(model.coordinates.shape), [model.node_index[own] for own in path.joints]
    loads[rows] = np.abs(pseudo_random(len(rows), 1)) * path.direction
    equations = tuple(own._replace(value=0.0) for own in model.equations)  # a value is dead load
    cases = (LoadCase(_UNIT_LOAD, supports, loads),)
    return without_unused_nodes(replace(model, cases=cases, combinations={}, equations=equations))


def _ready_for_misfit(model: Model, *, allow_mechanisms: bool) -> tuple[Model, Group]:
    """A determinate truss takes the shape of a misfit whatever its EA, so any will stand in."""
    case = model.cases[0]._replace(misfit=np.zeros(len(model.elements)))
    ready = replace(model, cases=(case,), rigidity=np.where(given(model.ea), model.ea, 1.0))
    group = solve_group(ready, ready.cases, allow_mechanisms=allow_mechanisms)
    if group.balanced.method.structure.indeterminacy and not _has_stiffness(model):
        solve_group(model, model.cases, allow_mechanisms=allow_mechanisms)  # says what is missing
    return ready, group


def _has_unique_shapes(model: Model, group: Group) -> bool:
    """Whether each reciprocal case has just one set of displacements."""
    return not (group.is_mechanism or (group.flat and group.flat.rounding) or model.is_constrained)


def _has_stiffness(model: Model) -> bool:
    return bool((given(model.ea) | given(model.spring)).all())


def _check_displacements(model: Model, nodes: Sequence[str]) -> None:
    if nodes and not _has_stiffness(model):
        message = "the line of a displacement needs E and A for every element, or `EA: constant`"
        raise DeckError(model.source.problem(message))
    for label in nodes:
        if label not in model.node_index:
            message = f"node {label} is not used by any element, so it has no displacement"
            raise ArgumentError(model.source.problem(message))


def _room_for(model: Model, lines: int, joints: int) -> Array:
    if lines * joints > bounds.ORDINATES:
        message = (
            f"{lines:,} lines along {joints:,} nodes are beyond the limit of "
            f"{bounds.ORDINATES:,} ordinates; choose elements with --element, or shorten the path"
        )
        raise DeckError(model.source.problem(message))
    require_memory(8 * lines * joints)
    return np.empty((lines, joints))
