"""Say, in an engineer's words, how an unstable truss moves and what would mend it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from trusssolve.model import AXES, Array, LoadCase, Model, labels_at, positions
from trusssolve.solution import Mechanism, MechanismError
from trusssolve.solver.accuracy.tolerances import ACCURATE, DOUBTFUL, SAME_DIRECTION, STILL
from trusssolve.solver.loads import joint_loads
from trusssolve.solver.stability.flat import flattened
from trusssolve.solver.stability.likely_causes import likely_causes
from trusssolve.solver.stability.mechanisms import MechanismModes
from trusssolve.solver.stability.mending import Mend, find_mend
from trusssolve.solver.stability.rigid_body import free_rigid_motions, orthonormal
from trusssolve.solver.structure import Structure, pseudo_random
from trusssolve.support.wording import counted, listed, named

_MOST_WAYS = 5


def diagnose(
    model: Model,
    structure: Structure,
    modes: MechanismModes,
    cases: Sequence[LoadCase],
    driven: Sequence[bool | None],
) -> MechanismError:
    """`cases` share the structure's supports, and `driven` says whose loads move it, if known."""
    excited = [case for case, moves in zip(cases, driven, strict=True) if moves]
    on_these = replace(model, cases=tuple(cases))
    rigid = free_rigid_motions(structure)
    names = [case.name for case in cases if case.name not in model.combinations]
    where = f" in {named('case', names)}" if len(names) < len(model.cases) else ""
    lines = [f"the truss is unstable{where}: {_kind(on_these, modes, rigid)}"]
    lines += _movements(model, modes)
    if flat := flattened(structure):
        lines.append(f"The truss lies {flat.where}, and a load pulls it out of there.")
    lines += [
        f"Likely cause: {cause}{'' if cause.endswith('?') else '.'}"
        for cause in likely_causes(on_these, structure, modes.moving)
    ]
    lines += _mending(on_these, structure, modes, rigid)
    if all(moves is False for moves in driven):
        lines.append(
            "The loads do not move this mechanism: `run --allow-mechanisms` solves it all the same."
        )
    case = next(iter(excited or cases))
    motion = _motion(modes, joint_loads(model, case, structure.lengths) if excited else None)
    message = str(model.source.problem("\n  ".join(lines)))
    return MechanismError(
        message,
        labels_at(model.nodes, modes.moving),
        Mechanism(
            model,
            case.name,
            structure.supports,
            motion,
            len(modes.shapes) if modes.complete else None,
            [lines[0][0].upper() + lines[0][1:], *lines[1:]],
        ),
    )


def _kind(model: Model, modes: MechanismModes, rigid: Array) -> str:
    internal = len(modes.shapes) - len(rigid)
    count = "an internal mechanism"
    if internal > 1 or not modes.complete:
        count = (
            f"{internal} internal mechanisms" if modes.complete else "several internal mechanisms"
        )
    if not len(rigid):
        return f"it has {count}, so nodes can move without any element changing length."
    if not model.cases[0].supports.supported.any():
        whole = "it has no supports, so it can move as a rigid body"
    else:
        whole = f"its supports let the whole body {listed(list(_rigid_ways(model, rigid)))}"
    return f"{whole}; it also has {count}." if internal > 0 else f"{whole}."


def _rigid_ways(model: Model, rigid: Array) -> Iterator[str]:
    is_slide = np.ptp(rigid, axis=1).max(axis=1) < DOUBTFUL * np.abs(rigid).max(axis=(1, 2))
    if is_slide.any():
        yield f"slide {_span(rigid[is_slide, 0])}"
    turns = rigid[~is_slide]
    if not len(turns):
        return
    size = np.linalg.norm(turns, axis=(0, 2))
    still = [model.nodes[node] for node in positions(size < STILL * size.max())]
    if is_slide.any():
        yield "rotate"
    elif len(still) > 1 and model.dimension == 3:
        yield f"rotate about the line through nodes {still[0]} and {still[-1]}"
    elif still:
        yield f"rotate about node {still[0]}"
    elif model.dimension == 2:
        x, y = _centre(model.coordinates, turns[0])
        yield f"rotate about the point ({x:.6g}, {y:.6g}), where all the reactions' lines meet"
    else:
        yield "rotate"


def _centre(points: Array, turn: Array) -> Array:
    """The point that a rotation of the plane leaves in place."""
    middle = points.mean(axis=0)
    arms = points - middle
    spin = (arms[:, 0] * turn[:, 1] - arms[:, 1] * turn[:, 0]).sum() / (arms**2).sum()
    drift = turn.mean(axis=0)
    centre = middle + np.array([-drift[1], drift[0]]) / spin
    return np.where(np.abs(centre) < ACCURATE * np.abs(arms).max(), 0.0, centre)


def _movements(model: Model, modes: MechanismModes) -> list[str]:
    """Which joints move which way; those that move alike share a sentence."""
    moving = modes.moving
    shown = moving if len(moving) <= 40 else np.sort(np.argsort(-modes.movement)[:40])
    ways: dict[str, list[str]] = {}
    for node in shown:
        ways.setdefault(_span(modes.shapes[:, node]), []).append(model.nodes[node])
    first = list(ways.items())[:_MOST_WAYS]
    lines = [f"{named('Node', labels)} can move {way}." for way, labels in first]
    if others := len(moving) - sum(len(labels) for _, labels in first):
        lines.append(f"{counted(others, 'other node')} can move too.")
    return lines


def _span(vectors: Array) -> str:
    """Words for all the mixtures of some vectors."""
    basis = orthonormal(vectors, SAME_DIRECTION * np.abs(vectors).max())
    axes = [AXES[axis] for axis in positions(np.abs(basis).max(axis=0) > SAME_DIRECTION)]
    if len(axes) == len(basis):
        return f"in {listed(axes)}"
    if len(basis) == 1:
        return f"along {_vector(basis[0])}"
    return f"in the plane square to {_vector(np.cross(basis[0], basis[1]))}"


def _vector(unit: Array) -> str:
    rounded = unit.round(3)
    rounded = rounded * np.sign(rounded[np.flatnonzero(rounded)[0]]) + 0.0
    return f"({', '.join(f'{part:g}' for part in rounded)})"


def _mending(model: Model, structure: Structure, modes: MechanismModes, rigid: Array) -> list[str]:
    if not (np.isin(modes.moving, model.connectivity) | structure.tied[modes.moving]).any():
        return []  # only loaded nodes without elements move, which no support would mend
    mend = find_mend(model, structure, modes, rigid)
    advice = _advice(model, mend)
    if mend.is_enough:
        lines = [f"To mend it, {advice} (checked: the truss is then stable)."]
    else:
        needed = max(len(modes.shapes), -structure.indeterminacy)
        lines = [
            f"It needs at least {needed:,} more bars or held directions. To begin with, {advice}."
        ]
    loads = model.loads
    taking = [node for node, way in mend.holds if (loads[:, node] @ way).any()]
    if taking := [node for node in taking if not model.cases[0].supports.supported[node]]:
        nodes = named("node", [model.nodes[node] for node in dict.fromkeys(taking)])
        lines.append(f"But a support at {nodes} takes the load there off the truss.")
    return lines


def _advice(model: Model, mend: Mend) -> str:
    by_node: dict[int, list[Array]] = {}
    for node, direction in mend.holds:
        by_node.setdefault(node, []).append(direction)
    holds = [
        f"hold node {model.nodes[node]} {_span(np.array(ways))}" for node, ways in by_node.items()
    ]
    bars = [f"add a bar from node {model.nodes[i]} to node {model.nodes[j]}" for i, j in mend.bars]
    return listed(holds + bars)


def _motion(modes: MechanismModes, loads: Array | None) -> Array:
    """The mixture of the modes that the loads drive, or else one in which every joint shows."""
    count = len(modes.shapes)
    amounts = pseudo_random(count) if loads is None else np.tensordot(modes.shapes, loads, axes=2)
    motion = np.tensordot(amounts, modes.shapes, axes=1)
    return np.asarray(motion / np.linalg.norm(motion, axis=1).max())
