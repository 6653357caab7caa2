"""What acts on the truss in one case: loads, settlements, heat, misfit, prestress and gravity."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from trusssolve.deck.expressions.arithmetic import Number
from trusssolve.deck.yaml.elements import Elements
from trusssolve.deck.yaml.fields import Fields
from trusssolve.deck.yaml.forces import Place, read_force
from trusssolve.deck.yaml.parse import expand
from trusssolve.deck.yaml.tree import Entry, List, Map, Rows, Value
from trusssolve.model import AXES, Array, LoadCase, Supports, given
from trusssolve.support.wording import listed


def read_actions(
    fields: Fields,
    keys: Mapping[str, Value],
    name: str,
    supports: Supports,
    place: Place,
    elements: Elements,
) -> LoadCase:
    count, dimension = supports.held.shape
    found: dict[str, tuple[Array, Array]] = {}
    for key in ("loads", "settlements"):
        if key in keys:
            found[key] = _NodeVectors(fields, key, place, supports).read(keys[key])
    for key in ("temperature", "misfit", "prestress"):
        if key in keys:
            found[key] = _element_values(fields, key, keys[key], elements)
    if "gravity" in keys:
        pull = _gravity(fields, keys["gravity"], dimension)
        size = len(elements.labels)
        vector: Array = np.array(pull or [0] * dimension, fields.arithmetic.dtype)
        found["gravity"] = (
            np.broadcast_to(vector, (size, dimension)),
            np.broadcast_to(keys["gravity"].line, size),
        )
        if not size:  # then no element can hand it on to the masses
            del found["gravity"]
            found["mass_gravity"] = (
                np.broadcast_to(vector, (count, dimension)),
                np.broadcast_to(keys["gravity"].line, count),
            )
    lines = {key: found[key][1] for key in found}
    values: dict[str, Any] = {"loads": fields.zeros(count, dimension)} | {
        key: found[key][0] for key in found
    }
    if "member_loads" in keys:
        from trusssolve.deck.yaml.member_loads import read_member_loads

        shared, at = read_member_loads(fields, keys["member_loads"], place, elements)
        if at.any() or shared.any():
            values["loads"] = values["loads"] + shared
            own = lines.get("loads", at)
            lines |= {"member_loads": at, "loads": np.where(own, own, at)}
    return LoadCase(name, supports, **values, answers=(), lines=lines)


def _gravity(fields: Fields, value: Value, dimension: int) -> list[Number]:
    if isinstance(value, List) or dimension == 1:
        return fields.vector(value, "acceleration", "gravity", [dimension])
    down = "-9.81 m/s^2" if fields.scope.units else "-9.81"
    example = ", ".join(["0"] * (dimension - 1) + [down])
    fields.problems.add(f"gravity must be a vector, like [{example}]", value.line)
    return []


class _NodeVectors:
    """A block that gives a vector for each of some nodes."""

    def __init__(self, fields: Fields, key: str, place: Place, supports: Supports) -> None:
        self.fields, self.key, self.nodes, self.supports = fields, key, place.nodes, supports
        self.place = place
        self.values = fields.zeros(*supports.held.shape)
        self.lines = np.zeros(len(self.nodes), np.int32)
        self.seen = np.zeros(len(self.nodes), bool)
        self.field = "force" if key == "loads" else "displacement"

    def vector(self, fields: Fields, value: Value, what: str, node: int = -1) -> Array:
        if self.key == "loads":
            point = self.place.coordinates[node] if node >= 0 else None
            return read_force(fields, value, what, Place(self.nodes, self.place.coordinates, point))
        return _settlement(self.supports, node, fields, value, what)

    def read(self, block: Value) -> tuple[Array, Array]:
        axis = AXES[self.values.shape[1] - 1]
        example = f"{{f{axis}: -500}}" if self.key == "loads" else f"{{{axis}: -0.01}}"
        for part in self.fields.parts(block, self.key, f"of nodes to values, like `4: {example}`"):
            if not isinstance(part, Rows):
                self._add_one(part)
            elif not self._add_rows(part):
                for entry in expand(part):
                    self._add_one(entry)
        return self.values, self.lines

    def _add_one(self, entry: Entry) -> None:
        label, value = entry
        noun = self.key.removesuffix("s")
        node = self.nodes.find(label, f"a {noun}")
        vector = self.vector(self.fields, value, f"the {noun} at node {label.text}", node)
        if node < 0:
            return
        if self.seen[node]:
            first = f" (first on line {self.lines[node]})" if self.lines[node] else ""
            cause = (
                f"is loaded twice{first}; add the loads up, or list them: [{{fx: 3}}, {{fx: 4}}]"
                if noun == "load"
                else f"settles twice{first}; give one settlement"
            )
            self.fields.problems.add(f"node {label.text} {cause}", label.line)
        else:
            self.values[node], self.lines[node], self.seen[node] = vector, label.line, True

    def _add_rows(self, rows: Rows) -> bool:
        """Add a whole run, unless something in it needs the general path."""
        nodes = self.nodes.find_all(rows.labels)
        if nodes is None or np.count_nonzero(self.seen[nodes]) or len(set(rows.labels)) < rows.size:
            return False
        values = None
        if not rows.tails and len(rows.cells) == rows.size * self.values.shape[1]:
            values = self.fields.plain_numbers(rows.cells, self.field)
        elif not rows.cells and "toward" not in str(rows.tails).casefold():  # it differs by node
            read = self.fields.tails(rows.tails, lambda fields, tail: self.vector(fields, tail, ""))
            values = None if read is None else np.array(read[0])[read[1]]
        if values is None:
            return False
        self.values[nodes], self.seen[nodes] = values.reshape(rows.size, -1), True
        self.lines[nodes] = rows.starts or np.arange(rows.line, rows.line + rows.size)
        return True


def _settlement(supports: Supports, node: int, fields: Fields, value: Value, what: str) -> Array:
    axes = AXES[: supports.held.shape[1]]
    movement = fields.zeros(len(axes))
    if not isinstance(value, Map):
        movement[:] = fields.vector(value, "displacement", what, [len(axes)]) or 0
        return np.where(given(movement), movement, 0)
    keys = fields.keys(value, what, (*axes, "normal"))
    for key, item in keys.items():
        size = fields.number(item, "displacement", f"{key} of {what}")
        if key != "normal":
            movement[axes.index(key)] = size
        elif len(keys) > 1:
            fields.problems.add(f"{what} has both normal and an axis; keep one form", item.line)
        elif (normal := _only_normal(supports, node, fields)) is not None:
            movement = size * normal
        else:
            message = (
                f"{what} has normal, which is clear only where a support holds one direction, "
                f"in 2D an upward one; give {listed(axes)} instead"
            )
            fields.problems.add(message, item.line)
    return np.where(given(movement), movement, 0)


def _only_normal(supports: Supports, node: int, fields: Fields) -> Array | None:
    """The one direction that holds a node; not of a wall or ceiling, whose sign is unclear."""
    if node < 0 or supports.held[node].sum() != 1:
        return None
    axes = (
        np.eye(supports.held.shape[1], dtype=int) if supports.axes is None else supports.axes[node]
    )
    normal: Array = axes[supports.held[node].argmax()]
    return None if len(normal) == 2 and fields.arithmetic.approximate(normal[1]) < 1e-9 else normal


def _element_values(
    fields: Fields, key: str, block: Value, elements: Elements
) -> tuple[Array, Array]:
    """A value for each element. One that is named overrides `all`, which leaves springs cold."""
    labels = elements.labels
    values, lines = fields.zeros(len(labels)), np.zeros(len(labels), np.int32)
    named = np.zeros(len(labels), bool)
    field = {"temperature": "temperature", "misfit": "length", "prestress": "force"}[key]
    seen: set[str] = set()
    for label, value in fields.entries(
        block, key, "of elements to values, like `3: 20` or `all: 20`"
    ):
        is_all = label.text.casefold() == "all" and label.text not in labels.index
        index = -1 if is_all else labels.find(label, key)
        own = labels.labels[index] if index >= 0 else label.text
        name = "all elements" if is_all else f"element {own}"
        number = fields.number(value, field, f"the {key} of {name}")
        if name in seen:
            fields.problems.add(f"the {key} of {name} is given twice; keep one", label.line)
        seen.add(name)
        if number != number:
            continue
        if is_all:
            chosen = ~named & ~(given(elements.properties["spring"]) & (key == "temperature"))
            values[chosen], lines[chosen] = number, label.line
        elif index >= 0:
            values[index], lines[index], named[index] = number, label.line, True
    return values, lines
