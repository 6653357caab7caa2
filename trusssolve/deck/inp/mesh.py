"""*SYSTEM, *NODE, *ELEMENT, *NSET and *ELSET."""

import re
from collections.abc import Callable
from itertools import groupby
from typing import NamedTuple

import numpy as np

from trusssolve.deck import bounds
from trusssolve.deck.inp.blocks import (
    COMMA_ADVICE,
    Block,
    Numbers,
    Row,
    RowError,
    folded,
    reporting,
)
from trusssolve.deck.inp.coordinates import LocalSystem, cartesian, read_system
from trusssolve.deck.inp.entities import Entities
from trusssolve.deck.inp.sets import Members, Run
from trusssolve.deck.inp.table import SCOPE
from trusssolve.deck.problems import Problems
from trusssolve.model import Array
from trusssolve.support.wording import quoted, way_out

PLANE, SPACE, SPRING, SPRING2, SPRING1, MASS = range(6)  # the last two have a single node
_KINDS = {"T2D2": PLANE, "T2D2H": PLANE, "T3D2": SPACE, "T3D2H": SPACE, "SPRINGA": SPRING} | {
    "SPRING2": SPRING2,
    "SPRING1": SPRING1,
    "MASS": MASS,
}
# A node whose x or y may have a decimal comma. The groups are all that follows that comma.
_SPLIT_NUMBER = r"^ *\d+, +(?:-?\d+,(\d+, +\S+)|[^,\n]+, +-?\d+,(\d+)) *$"


class Placement(NamedTuple):
    """Where an instance puts its part: x becomes rotation · x + shift."""

    name: str
    rotation: Array
    shift: Array


_IN_PLACE = Placement("", np.eye(3), np.zeros(3))


class Mesh:
    """A node's values are its coordinates; an element's, the keys of its nodes and its kind."""

    def __init__(self, problems: Problems) -> None:
        self.problems = problems
        self.instances: dict[str, int] = {}
        self.placements = [_IN_PLACE]  # by scope
        self.nodes = Entities("node", bounds.NODES, self.instances, problems)
        self.elements = Entities("element", bounds.ELEMENTS, self.instances, problems)
        self.most_coordinates = 0
        self.systems: dict[int, LocalSystem | None] = {}  # the one in force, by scope

    def read_system(self, block: Block, scope: int) -> None:
        self.systems[scope] = read_system(block)
        if self.systems[scope] and not scope and self.instances:
            self.problems.warn_once(
                "this *SYSTEM is outside the parts, so it moves none of their nodes", block.line
            )

    def read_nodes(self, block: Block, scope: int) -> None:
        system, local = block.option("SYSTEM", "R"), self.systems.get(scope)

        def add_many(batch: Numbers) -> Array | None:
            width = batch.values.shape[1] - 1
            if system != "R" or not 1 <= width <= 3 or (labels := batch.labels(1)) is None:
                return None
            self.most_coordinates = max(self.most_coordinates, width)
            points = np.zeros((len(labels), 3))
            points[:, :width] = batch.values[:, 1:]
            points = local.placed(points) if local else points
            self.nodes.add(keys := scope * SCOPE + labels[:, 0], points, batch.lines)
            return keys

        def add_one(row: Row) -> int:
            label = row.whole(0, "the node label")
            row.at_most(4, "a node: label, x, y, z")
            self.most_coordinates = max(self.most_coordinates, len(row.fields) - 1)
            point = [row.number(at, f"a coordinate of node {label}", 0.0) for at in (1, 2, 3)]
            place = cartesian(system, *point)
            place = tuple(local.placed(np.array(place))) if local else place
            self.nodes.add_one(scope * SCOPE + label, place, row.line)
            return scope * SCOPE + label

        self._warn_of_commas(block)
        self._read_table(block, scope, self.nodes, "NSET", add_many, add_one)

    def read_elements(self, block: Block, scope: int) -> None:
        name = folded(block.required("TYPE"))
        kind = _KINDS.get(name)
        if kind is None:
            message = (
                f"element type {name[:40]} is not supported: only two-node bars (T2D2, T3D2), "
                "SPRINGA, SPRING1, SPRING2 and MASS are"
            )
            self.problems.add(message, block.line)
            return
        first_node = self.nodes.home(scope) * SCOPE
        ends = [1, 1] if kind >= SPRING1 else [1, 2]  # the fields that hold its nodes
        width = ends[1] + 1

        def add_many(batch: Numbers) -> Array | None:
            if batch.values.shape[1] != width or (labels := batch.labels(width)) is None:
                return None
            values = np.empty((len(labels), 3), np.int64)
            values[:, :2], values[:, 2] = first_node + labels[:, 1:], kind
            self.elements.add(keys := scope * SCOPE + labels[:, 0], values, batch.lines)
            return keys

        def add_one(row: Row) -> int:
            label = row.whole(0, "the element label")
            row.at_most(width, f"a {name} element: label{', node' * ends[1]}")
            i, j = (
                self.nodes.key(row.word(at), scope)
                or first_node + row.whole(at, f"a node of element {label}")
                for at in ends
            )
            self.elements.add_one(scope * SCOPE + label, (i, j, kind), row.line)
            return scope * SCOPE + label

        self._read_table(block, scope, self.elements, "ELSET", add_many, add_one)

    def read_set(self, block: Block, scope: int) -> None:
        entities = self.nodes if block.name == "NSET" else self.elements
        name, source = block.required(block.name), scope
        if instance := block.parameters.get("INSTANCE"):
            if folded(instance) not in self.instances:
                names = [placement.name for placement in self.placements[1:]]
                raise RowError(
                    f"instance {quoted(instance)} is not "
                    f"defined{way_out(instance, names, 'instances')}"
                )
            source = self.instances[folded(instance)]
        runs: list[Run] = []
        is_of_elements = block.name == "NSET" and "ELSET" in block.parameters
        if is_of_elements:
            chosen = self.elements.select(block.required("ELSET"), source)
            runs.append(Run([Members(self.elements.table()[1][chosen, :2].ravel(), block.line)]))
        for row in block.rows():
            with reporting(self.problems, row.line):
                read = _generated if "GENERATE" in block.parameters else _listed
                runs += read(entities, row, source)
        keeps_order = "UNSORTED" in block.parameters and not is_of_elements
        entities.extend(name, scope, runs, keeps_order=keeps_order)

    def _read_table(
        self,
        block: Block,
        scope: int,
        entities: Entities,
        set_parameter: str,
        add_many: Callable[[Numbers], Array | None],
        add_one: Callable[[Row], int],
    ) -> None:
        entities.reserve(sum(text.count("\n") for text, _ in block.data), block.line)
        members, singles = [], []
        for batch in block.batches():
            if isinstance(batch, Numbers) and (keys := add_many(batch)) is not None:
                members.append(keys)
                continue
            for row in batch.rows() if isinstance(batch, Numbers) else batch:
                with reporting(self.problems, row.line):
                    singles.append(add_one(row))
        if set_parameter in block.parameters:
            keys = np.concatenate([*members, np.array(singles, np.int64)])
            entities.extend(
                block.required(set_parameter), scope, [Run([Members(keys, block.line)])]
            )

    def _warn_of_commas(self, block: Block) -> None:
        """`1, 0, 1,5` is a valid node, but hardly the one that was meant."""
        for text, line in block.data:
            if len(text) > 2**20 or not 0 < text.count(", ") < text.count(","):
                continue
            for found in re.finditer(_SPLIT_NUMBER, text, re.M):
                if re.search("[1-9]", "".join(found.groups(""))):  # zeros read the same either way
                    message = (
                        f"{quoted(found[0].strip())} is read as three coordinates; {COMMA_ADVICE}"
                    )
                    self.problems.warn(message, line + text.count("\n", 0, found.start()))
                    break


def _generated(entities: Entities, row: Row, scope: int) -> list[Run]:
    row.at_most(3, "GENERATE: first, last, increment")
    first, last = row.whole(0, "the first label"), row.whole(1, "the last label")
    step = row.whole(2, "the increment", 1) or 1
    if last < first:
        raise RowError(f"GENERATE runs backwards, from {first} to {last}; swap them")
    base = entities.home(scope) * SCOPE
    return [Run([Members(range(base + first, base + last + 1, step), row.line)])]


def _listed(entities: Entities, row: Row, scope: int) -> list[Run]:
    runs = []
    keyed = [(entities.key(field, scope), field) for field in row.fields if field]
    for are_sets, group in groupby(keyed, lambda pair: pair[0] is None):
        if are_sets:
            runs += [run for _, name in group for run in entities.members(name, scope)]
        else:
            keys = np.array([key for key, _ in group], np.int64)
            runs.append(Run([Members(keys, row.line)], is_sorted=False))
    return runs
