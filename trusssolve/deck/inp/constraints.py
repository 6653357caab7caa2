"""*TRANSFORM, and the supports that it makes together with *BOUNDARY and *EQUATION."""

from typing import TYPE_CHECKING

import numpy as np

from trusssolve.deck.expressions.arithmetic import Arithmetic
from trusssolve.deck.inp.assembly import Assembly
from trusssolve.deck.inp.blocks import Block, RowError, reporting
from trusssolve.model import Array, Supports

if TYPE_CHECKING:
    from trusssolve.model.extensions import Equation


class Constraints:
    def __init__(self, assembly: Assembly) -> None:
        self._assembly, self._problems = assembly, assembly.mesh.problems
        self._axes: Array | None = None  # (n, d, d) in which each node's directions are numbered
        self._equations: dict[int, tuple[list[Array], int]] = {}  # held directions, and a line
        for block, scope in assembly.named("TRANSFORM"):
            with reporting(self._problems, block.line):
                self._read_transform(block, scope)
        self.equations: list[Equation] = []  # across nodes
        self.links: dict[str, Array] = {}
        if assembly.named("EQUATION") or assembly.named("MPC"):
            self._read_ties()

    def to_global(self, components: Array) -> Array:
        return components if self._axes is None else np.einsum("na,nab->nb", components, self._axes)

    def supports(self, held: Array, values: Array, lines: Array) -> tuple[Supports, Array]:
        """The supports, and the movement of the ground in global axes."""
        count, dimension = held.shape
        held, lines, settlements = held.copy(), lines.copy(), self.to_global(values)
        inclined = (
            held.any(axis=1) & ~held.all(axis=1)
            if self._axes is not None
            else np.zeros(count, bool)
        )
        if not np.count_nonzero(inclined) and not self._equations:
            return Supports(held, np.zeros(held.shape), None, lines), settlements
        from trusssolve.deck.axes import axes_holding

        axes = np.tile(np.eye(dimension), (count, 1, 1))
        own = axes.copy() if self._axes is None else self._axes
        axes[inclined] = own[inclined]
        for node, (normals, line) in self._equations.items():
            directions = np.array([*own[node][held[node]], *normals])
            wanted = np.append(values[node][held[node]], np.zeros(len(normals)))
            if not np.isfinite(wanted).all():
                continue
            settlements[node] = np.linalg.lstsq(directions, wanted, rcond=1e-9)[0]
            if np.abs(directions @ settlements[node] - wanted).max() > 1e-9 * np.abs(wanted).max():
                label = self._assembly.nodes[node]
                self._problems.add(
                    f"*EQUATION and *BOUNDARY contradict each other at node {label}", line
                )
            axes[node], held[node] = axes_holding(list(directions), Arithmetic())
            lines[node] = line
        return Supports(held, np.zeros(held.shape), axes, lines), settlements

    def shares_of_movement(self, held: Array, fixed: Array) -> Array:
        """(n, d, d): what turns a node's displacement into the settlement that keeps it there.

        `fixed` marks the held directions that stay as they were, in each node's own axes.
        """
        count, size = held.shape
        own = (
            np.broadcast_to(np.eye(size), (count, size, size)) if self._axes is None else self._axes
        )
        kept = own * fixed[:, :, None]
        shares = np.einsum("nab,nac->nbc", own, kept)
        for node, (normals, _) in self._equations.items():
            directions = np.array([*own[node][held[node]], *normals])
            wanted = np.vstack([kept[node][held[node]], np.zeros((len(normals), size))])
            shares[node] = np.linalg.lstsq(directions, wanted, rcond=1e-9)[0]
        return np.asarray(shares)

    def _read_transform(self, block: Block, scope: int) -> None:
        assembly, rows = self._assembly, list(block.rows())
        if len(rows) != 1:
            raise RowError("*TRANSFORM needs one data line, with the points a and b")
        rows[0].at_most(6, "*TRANSFORM")
        nodes = assembly.mesh.nodes.select(block.required("NSET"), scope)
        _, rotation, shift = assembly.mesh.placements[scope]
        a, b = rows[0].numbers(0, 6, "a coordinate of the transform").reshape(2, 3) @ rotation.T
        kind, outward = block.option("TYPE", "R"), assembly.points[nodes] - shift - a
        if kind == "R":
            x, y = np.tile(a, (len(nodes), 1)), np.cross(np.cross(a, b), a)[None]
        else:  # radial, then circumferential about the line from a to b
            y = np.cross(b - a, outward)
            x = np.cross(y, b - a) if kind == "C" else outward
        x, y = (vectors / np.linalg.norm(vectors, axis=1)[:, None] for vectors in (x, y))
        axes = np.stack(np.broadcast_arrays(x, y, np.cross(x, y)), axis=1)
        size = assembly.dimension
        if not np.isfinite(axes).all():
            raise RowError(
                "these points do not define axes: they are in line with the origin or a node"
            )
        if size == 2 and np.abs(axes[:, :2, 2]).max() > 1e-9:
            raise RowError(
                "in a plane model, *TRANSFORM must keep its first two axes in the x-y plane"
            )
        if self._axes is None:
            self._axes = np.tile(np.eye(size), (len(assembly.nodes), 1, 1))
        self._axes[nodes] = axes[:, :size, :size]

    def _read_ties(self) -> None:
        from trusssolve.deck.inp.ties import Ties

        ties = Ties(self._assembly, self._axes)
        self.links = ties.links
        for equation in ties.equations:
            if len(equation.nodes) > 1:
                self.equations.append(equation)
            else:  # an inclined roller
                normals, _ = self._equations.setdefault(int(equation.nodes[0]), ([], equation.line))
                normals.append(equation.coefficients[0] / np.abs(equation.coefficients).max())
