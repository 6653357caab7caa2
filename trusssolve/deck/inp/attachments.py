"""MASS, SPRING1 and SPRING2 elements, in the model's terms.

The deck is read as if each were a member. Then a MASS becomes its node's mass, a SPRING1 a support
spring, and a SPRING2 an axial spring. One that does not act along the line between its nodes lies
between two added nodes, which slide along it as equations tell them to.
"""

from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np

from trusssolve.deck.inp.mesh import MASS, SPRING1, SPRING2
from trusssolve.deck.problems import Problems
from trusssolve.model import PROPERTIES, Array, LoadCase, Model, Supports, labels_at, positions
from trusssolve.model.extensions import Equation, Plasticity
from trusssolve.support.wording import named

_BY_ELEMENT = ("temperature", "misfit", "gravity", "prestress")


def attached(model: Model, kinds: Array, values: dict[str, Array], problems: Problems) -> Model:
    is_member = kinds < SPRING1
    if (kinds == MASS).any():
        model = _with_masses(model, np.nan_to_num(values["mass"]))
    if "first_axis" in values:
        axes = np.nan_to_num([values["first_axis"], values["second_axis"]]).astype(int).T
        model = _with_idle_directions_held(model, kinds, axes, problems)
        is_indirect = (kinds == SPRING2) & ~_is_axial(model, axes)
        if not (is_member.any() or model.is_constrained or model.masses is not None):
            # with nothing else, the springs have to be the truss's members
            is_member = is_indirect = kinds == SPRING1
        model = _with_support_springs(model, (kinds == SPRING1) & ~is_member, axes[:, 0], problems)
        if is_indirect.any():
            model = _with_sliders(model, np.flatnonzero(is_indirect), kinds, axes, problems)
    return _without_attachments(model, is_member)


def _with_masses(model: Model, mass: Array) -> Model:
    nodes = model.connectivity[:, 0]
    masses = np.bincount(nodes, mass, len(model.nodes))

    def weighed(case: LoadCase) -> LoadCase:
        if case.gravity is None or not case.gravity[mass > 0].any():
            return case
        shares, pull = np.nan_to_num(mass / masses[nodes]), np.zeros(case.loads.shape)
        np.add.at(pull, nodes, shares[:, None] * case.gravity)
        return case._replace(mass_gravity=pull)

    return replace(model, masses=masses, cases=tuple(map(weighed, model.cases)))


def _is_axial(model: Model, axes: Array) -> Array:
    """(m,): the springs that act along the line between their nodes, if that cannot turn."""
    if any(case.strain for case in model.cases) or any(s.is_buckling for s in model.eigen_steps):
        return np.zeros(len(axes), bool)
    is_in_line = ((model.spans != 0) == np.eye(model.dimension, dtype=bool)[axes[:, 0]]).all(axis=1)
    return np.asarray(is_in_line & (axes[:, 0] == axes[:, 1]))


def _with_idle_directions_held(
    model: Model, kinds: Array, axes: Array, problems: Problems
) -> Model:
    """A node that has only these springs exists only in their directions."""
    is_directed = (kinds == SPRING1) | (kinds == SPRING2)
    idle = np.zeros(model.coordinates.shape, bool)
    idle[model.connectivity[is_directed]] = True
    idle[model.connectivity[is_directed], axes[is_directed]] = False
    idle[model.connectivity[~is_directed]] = False
    for nodes in model.rigid.values():
        idle[nodes] = False
    for equation in model.equations:
        idle[equation.nodes] &= equation.coefficients == 0

    def held(case: LoadCase) -> LoadCase:
        more = idle & ~case.supports.held & ~case.supports.inclined[:, None]
        for node in positions((more & (case.loads != 0)).any(axis=1)):
            message = f"node {model.nodes[node]} is loaded in a direction in which no spring acts"
            problems.add(message, case.lines["loads"][node])
        return case._replace(supports=case.supports._replace(held=case.supports.held | more))

    return replace(model, cases=tuple(map(held, model.cases)))


def _with_support_springs(model: Model, chosen: Array, axes: Array, problems: Problems) -> Model:
    springs = np.zeros(model.coordinates.shape)
    np.add.at(springs, (model.connectivity[chosen, 0], axes[chosen]), model.spring[chosen])
    for case in model.cases:
        moves = [own.any(axis=2) for own in case.fixed_in_place.values()]
        for moved in moves if case.settlements is None else [*moves, case.settlements != 0]:
            for node in positions((moved * springs).any(axis=1) & case.supports.inclined):
                problems.add(  # the model would move the spring's ground too
                    f"a SPRING1 on node {model.nodes[node]}, whose inclined support moves, is not "
                    "supported; use a SPRING2 to a held node",
                    case.lines["settlements"][node],
                )
    cases = (
        case._replace(supports=case.supports._replace(springs=springs)) for case in model.cases
    )
    return replace(model, cases=tuple(cases))


def _with_sliders(
    model: Model, chosen: Array, kinds: Array, axes: Array, problems: Problems
) -> Model:
    """The spring's force is k times its first node's movement less its second's, as in Abaqus."""
    unit, lines = np.eye(model.dimension), model.source.lines["element"]
    reach = np.ptp(model.coordinates, axis=0).max() or 1.0
    connectivity, equations = model.connectivity.copy(), list(model.equations)
    labels, points, held = list(model.nodes), [], []
    for element in chosen.tolist():
        along, ends = unit[axes[element, 0]], model.connectivity[element]
        for end, (node, axis) in enumerate(zip(ends, axes[element], strict=True)):
            is_ground = end == 1 and kinds[element] == SPRING1
            connectivity[element, end] = slider = len(labels)
            labels.append(f"{model.elements[element]}{'ij'[end]}")
            points.append(model.coordinates[ends[0]] - (0.25 + end) * reach * along)
            held.append((along == 0) | is_ground)
            if not is_ground:
                terms = np.array([slider, node]), np.array([along, -unit[axis]])
                equations.append(Equation(*terms, line=int(lines[element])))
    problems.warn(
        f"to act in a fixed direction, {named('spring', labels_at(model.elements, chosen))} "
        f"will lie between added nodes, such as {labels[-2]} and {labels[-1]}",
        lines[chosen[0]],
    )
    node_lines = np.append(model.source.lines["node"], lines[chosen].repeat(2))
    return replace(
        model,
        nodes=labels,
        coordinates=np.vstack([model.coordinates, points]),
        connectivity=connectivity,
        equations=tuple(equations),
        masses=_padded(model.masses, len(held)),
        cases=tuple(_with_more_nodes(case, np.array(held)) for case in model.cases),
        source=model.source._replace(lines={**model.source.lines, "node": node_lines}),
    )


def _padded(values: Any, count: int) -> Any:
    return None if values is None else np.pad(values, [(0, count)] + [(0, 0)] * (values.ndim - 1))


def _with_more_nodes(case: LoadCase, held: Array) -> LoadCase:
    count, size = held.shape
    supports = Supports(*(_padded(part, count) for part in case.supports))
    supports.held[-count:] = held
    if supports.axes is not None:
        supports.axes[-count:] = np.eye(size)
    return case._replace(
        supports=supports,
        loads=_padded(case.loads, count),
        settlements=_padded(case.settlements, count),
        mass_gravity=_padded(case.mass_gravity, count),
        fixed_in_place={name: _padded(own, count) for name, own in case.fixed_in_place.items()},
        lines={
            part: own if part in _BY_ELEMENT else _padded(own, count)
            for part, own in case.lines.items()
        },
    )


def _without_attachments(model: Model, members: Array) -> Model:
    def kept(owner: object, parts: tuple[str, ...]) -> dict[str, Any]:
        return {part: own[members] for part in parts if (own := getattr(owner, part)) is not None}

    def narrowed(case: LoadCase) -> LoadCase:
        lines = {
            part: at[members] if part in _BY_ELEMENT else at for part, at in case.lines.items()
        }
        return case._replace(**kept(case, _BY_ELEMENT), lines=lines)

    lines = {part: at if part == "node" else at[members] for part, at in model.source.lines.items()}
    return replace(
        model,
        **kept(model, (*PROPERTIES, "connectivity", "only")),
        elements=list(compress(model.elements, members)),
        plasticity=model.plasticity and Plasticity(*(own[members] for own in model.plasticity)),
        cases=tuple(map(narrowed, model.cases)),
        source=model.source._replace(lines=lines),
    )
