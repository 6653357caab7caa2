"""Build the mesh of every instance and of the assembly, and put it in its place."""

from typing import NamedTuple

import numpy as np

from trusssolve.deck.expressions.arithmetic import Arithmetic
from trusssolve.deck.inp.blocks import Block, RowError, folded, reporting
from trusssolve.deck.inp.entities import Entities
from trusssolve.deck.inp.mesh import PLANE, SPACE, SPRING, Mesh, Placement
from trusssolve.deck.inp.outline import Outline
from trusssolve.deck.inp.table import SCOPE
from trusssolve.deck.problems import Problems
from trusssolve.model import Array, positions
from trusssolve.support.wording import defined_twice, named, quoted


class Assembly(NamedTuple):
    mesh: Mesh
    blocks: list[tuple[Block, int]]  # the model data that is not mesh, each with its scope
    nodes: list[str]
    points: Array  # (n, 3), whatever the dimension
    elements: list[str]
    connectivity: Array
    kinds: Array  # of the elements, as `mesh` numbers them
    dimension: int

    @property
    def is_bar(self) -> Array:
        return np.asarray(self.kinds < SPRING)

    def named(self, name: str) -> list[tuple[Block, int]]:
        return [(block, scope) for block, scope in self.blocks if block.name == name]

    def lengths(self, elements: Array) -> Array:
        ends = self.points[self.connectivity[elements], : self.dimension]
        return np.asarray(np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1))


def assemble(outline: Outline, problems: Problems) -> Assembly:
    mesh = Mesh(problems)
    for opener, _, _ in outline.instances:
        with reporting(problems, opener.line):
            mesh.placements.append(mesh.placements[0])
            mesh.placements[-1] = _placement(opener)
            if folded(name := mesh.placements[-1].name) in mesh.instances:
                raise RowError(defined_twice("instance", quoted(name)))
            mesh.instances[folded(name)] = len(mesh.placements) - 1
    scoped = [
        (block, scope)
        for scope, instance in enumerate(outline.instances, 1)
        for block in instance.blocks
    ]
    others = []
    for block, scope in scoped + [(block, 0) for block in outline.model]:
        with reporting(problems, block.line):
            if block.name == "NODE":
                mesh.read_nodes(block, scope)
            elif block.name == "SYSTEM":
                mesh.read_system(block, scope)
            elif block.name == "ELEMENT":
                mesh.read_elements(block, scope)
            elif block.name in ("NSET", "ELSET"):
                mesh.read_set(block, scope)
            elif block.name in ("NGEN", "NFILL", "ELGEN"):
                from trusssolve.deck.inp.generation import generate

                generate(mesh, block, scope)
            else:
                others.append((block, scope))
    if not mesh.elements.count and not problems:
        problems.add("the deck has no elements; list them under *ELEMENT, TYPE=T2D2 or T3D2")
    _keep_last_definitions(mesh.nodes, problems)
    _refuse_repeats(mesh.elements, problems)

    points = _placed(mesh)
    _, values, lines = mesh.elements.table()
    nodes, elements = _labels(mesh, mesh.nodes), _labels(mesh, mesh.elements)
    connectivity = mesh.nodes.find(values[:, :2].astype(np.int64, copy=False))
    if not problems and np.count_nonzero(connectivity < 0):
        for element, end in np.argwhere(connectivity < 0):
            missing = mesh.nodes.undefined(int(values[element, end])).replace(
                " is not", ", which is not"
            )
            problems.add(f"element {elements[element]} names {missing}", lines[element])
    dimension = _dimension(mesh, points, connectivity, elements)
    return Assembly(mesh, others, nodes, points, elements, connectivity, values[:, 2], dimension)


def _placement(block: Block) -> Placement:
    """The translation comes first, then the rotation about the line from a to b."""
    name, rows = block.required("NAME"), list(block.rows())
    if len(rows) == 1 and len(rows[0].fields) == 7:  # the translation was left blank
        rows.insert(0, rows[0]._replace(fields=[]))
    if len(rows) > 2:
        raise RowError("*INSTANCE takes one line of translation and one of rotation")
    for row, count in zip(rows, (3, 7), strict=False):
        row.at_most(count, "*INSTANCE")
    shift = rows[0].numbers(0, 3, "the translation") if rows else np.zeros(3)
    if len(rows) < 2 or not (angle := rows[1].number(6, "the angle of rotation")):
        return Placement(name, np.eye(3), shift)
    a, b = rows[1].numbers(0, 6, "the axis of rotation").reshape(2, 3)
    if not 0 < np.linalg.norm(b - a) < np.inf:
        raise RowError("the axis of rotation needs two different points")
    cross = np.cross(np.eye(3), (b - a) / np.linalg.norm(b - a))
    rotation = (
        np.eye(3) + Arithmetic().sin(angle) * cross + (1 - Arithmetic().cos(angle)) * cross @ cross
    )
    return Placement(name, rotation, rotation @ (shift - a) + a)


def _placed(mesh: Mesh) -> Array:
    keys, points, _ = mesh.nodes.table()
    if len(mesh.placements) == 1:
        return points
    _, rotations, shifts = map(np.array, zip(*mesh.placements, strict=True))
    scopes = keys // SCOPE
    return np.asarray(np.einsum("nab,nb->na", rotations[scopes], points) + shifts[scopes])


def _keep_last_definitions(nodes: Entities, problems: Problems) -> None:
    """Generated lines that cross make the same node twice, which needs no warning."""
    later, earlier = nodes.repeats()
    if not len(later):
        return
    keys, points, lines = nodes.table()
    is_moved = np.abs(points[later] - points[earlier]).max(axis=1) > 1e-12 * np.abs(points).max()
    if is_moved.any():
        labels = list(dict.fromkeys(map(str, (keys[later[is_moved]] % SCOPE).tolist())))
        problems.warn(
            f"{named('node', labels)} {'is' if len(labels) == 1 else 'are'} defined again, at "
            "another place; the last definition is used",
            lines[later[is_moved]].min(),
        )
    nodes.keep(nodes.find(np.delete(keys, later)))


def _refuse_repeats(elements: Entities, problems: Problems) -> None:
    later, earlier = elements.repeats()
    if not len(later):
        return
    keys, _, lines = elements.table()
    for again, first in zip(later, earlier, strict=True):
        where = problems.source.problem("", lines[first]).line
        message = (
            f"element {keys[again] % SCOPE} is defined twice (first on line {where}); "
            "give each its own label"
        )
        problems.add(message, lines[again])
    elements.keep(np.setdiff1d(np.arange(len(keys)), later))


def _labels(mesh: Mesh, entities: Entities) -> list[str]:
    keys = entities.table()[0]
    labels = list(map(repr, (keys & (SCOPE - 1)).tolist()))
    if len(mesh.placements) == 1 or (len(mesh.placements) == 2 and len(set(labels)) == len(labels)):
        return labels
    prefixes = ["", *(f"{placement.name}." for placement in mesh.placements[1:])]
    return [
        prefixes[scope] + label
        for scope, label in zip((keys // SCOPE).tolist(), labels, strict=True)
    ]


def _dimension(mesh: Mesh, points: Array, connectivity: Array, elements: list[str]) -> int:
    _, values, lines = mesh.elements.table()
    kinds = values[:, 2]
    plane = kinds == PLANE
    has_plane, in_space = np.count_nonzero(plane) > 0, np.count_nonzero(kinds == SPACE) > 0
    in_space |= len(points) > 0 and not has_plane and mesh.most_coordinates == 3
    if (in_space and not has_plane) or not np.count_nonzero(points[:, 2]):
        return 3 if in_space else 2
    climbs = np.ptp(points[connectivity, 2], axis=1) > 1e-12 * np.abs(points).max()
    in_space |= climbs[kinds == SPRING].any()
    for element in positions(climbs & plane & (connectivity >= 0).all(axis=1))[:1]:
        start = (
            f"element {elements[element]} is a T2D2, which lies in the x-y plane, but its nodes "
            "differ in z"
        )
        if in_space:
            mesh.problems.add(f"{start}; use T3D2", lines[element])
        else:
            mesh.problems.warn(f"{start}; z is left out, so use T3D2 if it counts", lines[element])
    return 3 if in_space else 2
