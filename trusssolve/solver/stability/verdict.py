"""Solve the cases that share one set of supports, whatever stands in the way."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from trusssolve.errors import DeckError
from trusssolve.model import CONSTANT_EA_NOTE, Array, LoadCase, Model, given, labels_at
from trusssolve.solver.loads import joint_loads
from trusssolve.solver.stability.flat import Flat, Flatness, flat_under
from trusssolve.solver.stability.near_mechanisms import barely_held
from trusssolve.solver.stability.proof import Balanced, balance_if_stable, balance_stable
from trusssolve.solver.structure import Structure
from trusssolve.support.wording import listed, named

if TYPE_CHECKING:
    from trusssolve.solver.stability.mechanisms import MechanismModes


class Group(NamedTuple):
    balanced: Balanced
    flat: Flat | None
    is_mechanism: bool
    is_barely_held: bool
    warnings: list[str]


def solve_group(model: Model, cases: Sequence[LoadCase], *, allow_mechanisms: bool) -> Group:
    whole = Structure(model, cases[0].supports)
    loads = [joint_loads(model, case, whole.lengths) for case in cases]
    flat = flat_under(loads, whole, Flatness.TYPED, Flatness.EXACT)
    found = _if_stable(model, flat.structure if flat else whole, cases)
    if not isinstance(found, Balanced):
        flatter = flat_under(loads, whole, Flatness.NEAR)
        if flatter and (not flat or len(flatter.normals) > len(flat.normals)):
            flat, found = flatter, _if_stable(model, flatter.structure, cases)
    warnings, weaknesses = [flat_note(model, flat)] if flat else [], []
    if isinstance(found, Balanced):
        balanced, weaknesses = found, list(barely_held(model, found.method.structure, found.probe))
        warnings += weaknesses
    else:
        structure = flat.structure if flat else whole
        balanced = _as_mechanism(model, structure, found, cases, loads, is_allowed=allow_mechanisms)
        warnings.append(
            "the truss is a mechanism that these loads do not move: the displacements of "
            f"{named('node', labels_at(model.nodes, found.moving))} are not unique, though the "
            "forces are"
        )
    warnings += missing_stiffness(model, balanced.method.structure)
    return Group(balanced, flat, balanced is not found, bool(weaknesses), warnings)


def _if_stable(
    model: Model, structure: Structure, cases: Sequence[LoadCase]
) -> Balanced | MechanismModes:
    if balanced := balance_if_stable(model, structure, cases):
        return balanced
    from trusssolve.solver.stability.mechanisms import find_mechanisms

    modes = find_mechanisms(structure)
    return modes if len(modes.shapes) else balance_stable(model, structure, cases)


def _as_mechanism(
    model: Model,
    structure: Structure,
    modes: MechanismModes,
    cases: Sequence[LoadCase],
    loads: Sequence[Array],
    *,
    is_allowed: bool,
) -> Balanced:
    from trusssolve.solver.stability.diagnosis import diagnose
    from trusssolve.solver.stability.undriven import balance_held, drives

    driven = drives(structure, modes, loads)
    # Holding a great many mechanisms is slow, so it is not done just to word the diagnosis.
    if not any(driven) and (is_allowed or (modes.complete and None in driven)):
        balanced, driven[:] = balance_held(model, structure, modes, cases)
        if is_allowed and not any(driven):
            return balanced
    raise diagnose(model, structure, modes, cases, driven)


def flat_note(model: Model, flat: Flat) -> str:
    if not flat.rounding:
        return f"the truss lies {flat.where} and no load leaves it, so it is solved there"
    return (
        f"the truss lies {flat.where} with its loads only to the digits typed, and nothing holds "
        f"{named('node', labels_at(model.nodes, flat.loose_nodes))} there; it is solved as if it "
        "did so exactly, to about as many digits. If it is not meant to be flat, type more of them"
    )


def missing_stiffness(model: Model, structure: Structure) -> list[str]:
    if model.has_constant_ea:
        return [CONSTANT_EA_NOTE]
    lacking = ~given(structure.axial)
    if not lacking.any():
        return []
    absent = [
        name
        for name, values in (("E", model.modulus), ("A", model.area))
        if not given(values[lacking]).all()
    ]
    labels = labels_at(model.elements, lacking)
    who = "the elements" if lacking.all() else named("element", labels)
    if structure.indeterminacy:
        message = (
            f"the truss is statically indeterminate to degree {structure.indeterminacy}, so "
            "statics alone cannot share the load among its elements; "
            f"give {listed(absent)} for {who}"
        )
        if lacking.all() and not (given(model.modulus) | given(model.area)).any():
            message += ", or `defaults: {EA: constant}` if all are alike"
        raise DeckError(
            model.source.problem(message, model.source.line("element", int(lacking.argmax())))
        )
    return [
        f"forces and reactions are from statics alone; displacements need {listed(absent)} for "
        f"{who}"
    ]
