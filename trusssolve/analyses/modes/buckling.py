"""Linear buckling: (K + λ K_g) φ = 0, where K has the stress of the actions that stay."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from trusssolve.analyses.modes.certificate import certify
from trusssolve.analyses.modes.pencil import Pencil, Shifted
from trusssolve.analyses.modes.roots import Wanted, scaled, wanted_roots, without_round_off
from trusssolve.analyses.modes.state import State, geometric, held_flat, static_result
from trusssolve.analyses.modes.stiffness import Stiffness
from trusssolve.errors import UnstableError
from trusssolve.model import Array, LoadCase, Model, labels_at
from trusssolve.solution import ModeSet
from trusssolve.solver.accuracy.round_off import cleared
from trusssolve.solver.accuracy.tolerances import ROUND_OFF, TINY
from trusssolve.solver.loads import free_elongations, joint_loads
from trusssolve.solver.partition import held_part
from trusssolve.support.wording import counted, named


class Growth(NamedTuple):
    """What one unit of the factor adds."""

    forces: Array  # (m,)
    loads: Array  # (n, d) with the pushes of the support springs
    warnings: tuple[str, ...] = ()


def linear_growth(model: Model, case: LoadCase) -> Growth:
    result, warnings = static_result(replace(model, cases=(case,), combinations={}), case.name)
    response = result.response
    return Growth(response.forces, response.loads + response.reactions, warnings)


def tangent_growth(state: State, case: LoadCase) -> Growth:
    """The response to a case, by the stiffness of a stressed state."""
    model = state.model
    state, pencil, shifted = _held(state, geometric(state, 0 * model.lengths, 0 * case.loads))
    own, loads = state.stiffness, joint_loads(model, case, model.lengths)
    ground = 0 * loads if case.settlements is None else case.settlements
    free = free_elongations(model, case, model.lengths)
    moved = pencil.freedoms.fitted(held_part(ground, case.supports)[None], 0.0)
    pushes = loads + own.springs * ground + own.gathered((own.along * free)[:, None] * own.cosines)
    for _ in range(2):
        moved = moved + shifted.factors.solve(pushes - own.times(moved))
    forces = own.along * (own.parts(moved[0])[0] - free)
    noise = ROUND_OFF * max(np.abs(forces).max(initial=0), np.abs(pushes).max())
    return Growth(cleared(forces, noise), loads + own.springs * (ground - moved[0]))


def buckling(state: State, growth: Growth, wanted: Wanted) -> ModeSet:
    model, supports = state.model, state.supports
    turning = geometric(state, growth.forces, growth.loads)
    nothing = np.zeros(0), np.zeros((0, *state.points.shape))
    found = ModeSet(model, supports, state.points, *nothing, 0.0, 0.0, ())
    is_compressed = bool((growth.forces < 0).any())
    if (is_compressed or turning.bodies) and state.freedoms.free.any():
        state, pencil, shifted = _held(state, turning)
        roots, drift = wanted_roots(pencil, shifted, wanted)
        shapes = scaled(roots.shapes)
        residual, orthogonality, doubts = certify(pencil, roots.values, shapes, drift)
        found = found._replace(
            values=roots.values,
            shapes=without_round_off(shapes),
            residual=residual,
            orthogonality=orthogonality,
            warnings=doubts,
        )
    remarks = _remarks(found, wanted, is_compressed=is_compressed)
    return found._replace(warnings=(*state.warnings, *growth.warnings, *remarks, *found.warnings))


def _held(state: State, turning: Stiffness) -> tuple[State, Pencil, Shifted]:
    """A flat truss is kept flat, unless the tension that stays does that."""
    flat = held_flat(state, turning)
    stiffest = np.abs(state.stiffness.along).max(initial=0)
    strain = np.abs(turning.across).max(initial=0) / (stiffest + TINY)
    choices = [flat] if flat and not state.stiffness.is_stressed else [state, flat]
    for own in filter(None, choices):
        matrix = turning._replace(cosines=own.stiffness.cosines).matrix()
        pencil = Pencil(own.stiffness, matrix.plus(matrix, -2), own.freedoms, float(strain))
        if shifted := pencil.firm(0.0):
            return own, pencil, shifted
    if (loose := pencil.loose_nodes(0.0)) is None:
        message = "the actions that do not grow have buckled the truss already"
        raise UnstableError(str(state.model.source.problem(message)))
    labels = labels_at(state.model.nodes, loose)
    message = (
        f"{named('node', labels)} can move without straining, so there is no stiffness for a load "
        "to overcome, and no buckling factor; add a bar or a support"
    )
    raise UnstableError(str(state.model.source.problem(message)), labels)


def _remarks(found: ModeSet, wanted: Wanted, *, is_compressed: bool) -> Iterator[str]:
    count = len(found.values)
    if count and found.values[0] < 1:
        yield "the lowest factor is below 1, so the truss buckles before it carries these actions"
    if count and count < wanted.modes and wanted.is_asked:
        yield f"the truss has only {counted(count, 'positive buckling factor')}, not {wanted.modes}"
    if not count and not (wanted.lowest or wanted.highest):
        why = (
            "no compression can push a node aside" if is_compressed else "nothing is in compression"
        )
        yield f"there is no positive buckling factor, as {why}"
