"""The `rigid`, `equations` and `masses` blocks."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from trusssolve.deck.yaml.fields import Fields, scalar_items
from trusssolve.deck.yaml.labels import Labels
from trusssolve.deck.yaml.parse import items_of
from trusssolve.deck.yaml.tree import List, Map, Value, is_blank
from trusssolve.model import AXES, Array, given
from trusssolve.model.extensions import Equation
from trusssolve.support.wording import listed, quoted

_EQUATION = "{terms: [[2, y, 1], [4, y, -1]], value: 0}"


def read_node_blocks(
    fields: Fields, deck: Mapping[str, Value], nodes: Labels, dimension: int
) -> tuple[dict[str, Any], dict[str, Array]]:
    """The model's fields for these blocks, and their lines."""
    rigid, body_lines = _bodies(fields, deck.get("rigid"), nodes)
    equations = _equations(fields, deck.get("equations"), nodes, dimension)
    masses, mass_lines = _masses(fields, deck.get("masses"), nodes)
    parts = {"rigid": rigid, "equations": equations, "masses": masses if masses.any() else None}
    return parts, {"rigid": body_lines, "masses": mass_lines}


def _bodies(fields: Fields, block: Value | None, nodes: Labels) -> tuple[dict[str, Array], Array]:
    bodies: dict[str, Array] = {}
    lines: list[int] = []
    seen: set[str] = set()
    for (name, line), value in fields.entries(
        block, "rigid", "of names to nodes, like `beam: [A, B, C]`"
    ):
        what, labels = f"rigid body {name}", scalar_items(value) or []
        indices = [nodes.find(label, what) for label in labels]
        if name in seen:
            fields.problems.add(f"{what} is defined twice; rename one, or merge them", line)
        elif len(labels) < 2:
            fields.problems.add(f"{what} must list two nodes or more, like [A, B, C]", line)
        elif min(indices) >= 0 and len(set(indices)) < len(indices):
            twice = nodes.labels[np.bincount(indices).argmax()]
            fields.problems.add(f"{what} names node {twice} twice; keep one", line)
        elif min(indices) >= 0:
            bodies[name] = np.array(indices, np.intp)
            lines.append(line)
        seen.add(name)
    return bodies, np.array(lines, np.int32)


def _equations(
    fields: Fields, block: Value | None, nodes: Labels, dimension: int
) -> tuple[Equation, ...]:
    if block is None or is_blank(block):
        return ()
    if not isinstance(block, List):
        fields.problems.add(f"equations must be a list, each like `- {_EQUATION}`", block.line)
        return ()
    found = (
        _equation(fields, item, f"equation {number}", nodes, dimension)
        for number, item in enumerate(items_of(block), 1)
    )
    return tuple(equation for equation in found if equation is not None)


def _equation(
    fields: Fields, item: Value, what: str, nodes: Labels, dimension: int
) -> Equation | None:
    before = len(fields.problems)
    keys = fields.keys(item, what, ("terms", "value")) if isinstance(item, Map) else {}
    terms = keys.get("terms")
    if not isinstance(terms, List) or not terms.items:
        if len(fields.problems) == before:
            fields.problems.add(f"{what} needs its terms, like {_EQUATION}", item.line)
        return None
    axes = list(AXES[:dimension])
    by_node: dict[int, Array] = {}
    for term in items_of(terms):
        parts = scalar_items(term) or []
        if len(parts) != 3:
            message = f"a term of {what} must be [node, axis, coefficient], like [2, y, -1]"
            fields.problems.add(message, term.line)
            continue
        node, axis = nodes.find(parts[0], what), parts[1].text.casefold().removeprefix("u")
        size = fields.number(parts[2], "number", f"a coefficient of {what}")
        if axis in axes:
            by_node.setdefault(node, fields.zeros(dimension))[axes.index(axis)] += size
        else:
            message = f"{what} has the axis {quoted(parts[1].text)}; write {listed(axes, 'or')}"
            fields.problems.add(message, term.line)
    value = 0
    if "value" in keys:
        value = fields.number(keys["value"], "displacement", f"the value of {what}")
    coefficients = np.array(list(by_node.values()))
    if len(fields.problems) > before or -1 in by_node or not given(coefficients).all():
        return None
    return Equation(np.array(list(by_node), np.intp), coefficients, value, item.line)


def _masses(fields: Fields, block: Value | None, nodes: Labels) -> tuple[Array, Array]:
    masses, lines = fields.zeros(len(nodes)), np.zeros(len(nodes), np.int32)
    seen: set[int] = set()
    for label, value in fields.entries(block, "masses", "of nodes to masses, like `2: 50 kg`"):
        node = nodes.find(label, "a mass")
        mass = fields.positive(value, "mass", f"the mass at node {label.text}", or_zero=True)
        if node in seen:
            fields.problems.add(f"node {label.text} has two masses; add them up", label.line)
        elif node >= 0 and mass == mass:
            masses[node], lines[node] = mass, label.line
            seen.add(node)
            if mass != 0 and fields.is_bare(value):
                _warn_of_bare_mass(fields, label.line)
    return masses, lines


def _warn_of_bare_mass(fields: Fields, line: int) -> None:
    """The mass that goes with kN and m, or with lbf and in, is seldom the one that is meant."""
    units = fields.scope.units
    if units and units.size_of("kg") != 1:
        usual = units.everyday_mass
        fields.problems.warn_once(
            f"a bare mass is in {units.name('mass')}, which is "
            f"{float(1 / units.size_of(usual)):.4g} {usual}; give its unit, like 50 {usual}",
            line,
        )
