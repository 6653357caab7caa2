"""Natural frequencies: K φ = ω² M φ."""

from collections.abc import Iterator

import numpy as np

from trusssolve.analyses.modes.certificate import certify
from trusssolve.analyses.modes.mass import about_mass, mass_matrix
from trusssolve.analyses.modes.pencil import Pencil, Roots, Shifted
from trusssolve.analyses.modes.roots import Wanted, scaled, wanted_roots, without_round_off
from trusssolve.analyses.modes.state import State, held_flat
from trusssolve.errors import DeckError, UnstableError
from trusssolve.model import Array, labels_at
from trusssolve.solution import ModeSet
from trusssolve.solver.accuracy.tolerances import ACCURATE, FREE_SHIFT, ROUND_OFF, SURELY_MOVING
from trusssolve.solver.block_matrix import BlockMatrix
from trusssolve.support.wording import counted, named


def vibration(state: State, form: str, wanted: Wanted) -> ModeSet:
    model, supports = state.model, state.supports
    mass = mass_matrix(model, form)
    state, pencil, shifted = _held(state, mass)
    roots, drift = wanted_roots(pencil, shifted, wanted)
    if (roots.values < 0).any():
        raise _past_buckling(state)
    if shifted.shift and (roots.values > 0).any():  # a tiny shift costs the higher modes digits
        shifted = pencil.shifted(-roots.values[roots.values > 0][0]) or shifted
        roots, drift = wanted_roots(pencil, shifted, wanted)
    dimension = model.dimension
    inertia = pencil.times_other(np.eye(dimension)[:, None] + np.zeros(state.points.shape))
    shapes = scaled(_aligned(roots, inertia))
    residual, orthogonality, doubts = certify(pencil, roots.values, shapes, drift)
    modal = (shapes * pencil.times_other(shapes)).sum(axis=(1, 2)) if len(shapes) else np.zeros(0)
    total = float(inertia[0].sum())
    shares = np.tensordot(shapes, inertia, ((1, 2), (1, 2))) ** 2 / modal[:, None] / total
    remarks = _remarks(state, roots, wanted)
    return ModeSet(
        model,
        supports,
        state.points,
        np.sqrt(roots.values) / (2 * np.pi),
        without_round_off(shapes),
        residual,
        orthogonality,
        (*state.warnings, *about_mass(model), *remarks, *doubts),
        mass=form,
        total_mass=total,
        modal_masses=modal,
        participation=np.where(shares < ROUND_OFF, 0.0, shares),
    )


def _held(state: State, mass: BlockMatrix) -> tuple[State, Pencil, Shifted]:
    """A flat truss is kept flat, unless its tension does that, as in a string."""
    flat = held_flat(state, state.stiffness)
    if flat and state.stiffness.is_stressed:
        pencil = Pencil(state.stiffness, mass, state.freedoms)
        if shifted := pencil.firm(0.0):
            return state, pencil, shifted
    state = flat or state
    if not (freedoms := state.freedoms).free.any():
        raise DeckError(state.model.source.problem("every node is held, so nothing can vibrate"))
    pencil = Pencil(state.stiffness, mass, freedoms)
    shift = -FREE_SHIFT * (state.stiffness.at_joints().sum() / mass.diagonal[:, 0, 0].sum() or 1)
    if shifted := pencil.firm(0.0) or pencil.firm(shift):
        return state, pencil, shifted
    if (loose := pencil.loose_nodes(shift)) is None:
        raise _past_buckling(state)
    labels = labels_at(state.model.nodes, loose)
    message = (
        f"{named('node', labels)} can move with neither stiffness nor mass, which has no "
        "frequency; add a bar, a support or a mass there"
    )
    raise UnstableError(str(state.model.source.problem(message)), labels)


def _past_buckling(state: State) -> UnstableError:
    message = (
        "under this stress the truss is past buckling, so it would not vibrate but fall away; "
        "`modes --buckling` gives the factor and the shape"
    )
    return UnstableError(str(state.model.source.problem(message)))


def _aligned(roots: Roots, inertia: Array) -> Array:
    """Any mix of a repeated root's shapes is a mode. Take those that go along x, then y, then z."""
    values, shapes = roots.values, roots.shapes.copy()
    breaks = np.flatnonzero(np.diff(values) > ROUND_OFF * values[1:]) + 1
    for same in np.split(np.arange(len(values)), breaks):
        moved = np.tensordot(shapes[same], inertia, ((1, 2), (1, 2)))
        moved = moved[:, (moved**2).sum(axis=0) > ACCURATE * inertia[0].sum()]
        if len(same) > 1 and moved.size:
            shapes[same] = np.tensordot(np.linalg.qr(moved, "complete")[0].T, shapes[same], 1)
    return shapes


def _remarks(state: State, roots: Roots, wanted: Wanted) -> Iterator[str]:
    values, shapes = roots
    if zeros := int(np.count_nonzero(values == 0)):
        moves = np.abs(scaled(shapes[:zeros])).max(axis=(0, 2)) > SURELY_MOVING
        who = (
            "the whole truss" if moves.all() else named("node", labels_at(state.model.nodes, moves))
        )
        many = "at least " * (zeros == wanted.modes) + counted(zeros, "mode")
        yield (
            f"{who} can move without straining, as a free body or a mechanism, which gives "
            f"{many} of zero frequency"
        )
    if len(values) < wanted.modes and wanted.is_asked:
        yield (
            f"the truss has only {counted(len(values), 'mode')}, not {wanted.modes}: one for each "
            "free direction with mass, up to a million times the lowest frequency"
        )
