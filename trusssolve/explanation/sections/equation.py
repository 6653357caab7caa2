"""One equation of a piece, term by term, in numbers or symbols."""

from functools import cached_property

import numpy as np

from trusssolve.explanation.sections.sums import Sum
from trusssolve.explanation.sections.unknowns import GROUND, Piece, Unknowns
from trusssolve.explanation.statics.balances import Balance, Term, balance_of
from trusssolve.explanation.statics.vectors import cross
from trusssolve.model import AXES, Array
from trusssolve.solver.accuracy.tolerances import ACCURATE


class Equation:
    def __init__(self, unknowns: Unknowns, piece: Piece, chosen: Sum) -> None:
        self.unknowns, self.piece, self.sum = unknowns, piece, chosen
        self.work, self.algebra, self.lines = unknowns.work, unknowns.work.algebra, unknowns.lines
        self.is_on_axis = chosen.way.kind == "axis"
        self.way = chosen.way.vector(self.lines) if self.is_on_axis else self._unit_vector()
        self.centre, self.size = None, 1.0  # of a typical coefficient
        if chosen.centre:
            self.size = unknowns.size_of(piece)
            self.centre = self.algebra.tidy(chosen.point(self.lines), self.size)
        self.slid: dict[int, int] = {}  # members that are resolved at their far end, and that end
        self.of_unknowns = [term for own in piece.unknowns for term in self._of_unknown(own)]

    @cached_property
    def of_loads(self) -> list[Term]:
        loads, is_loaded = self.unknowns.loads, self.unknowns.is_loaded
        loaded = [node for node in sorted(self.piece.nodes) if is_loaded[node]]
        return [term for node in loaded for term in self._resolved(node, loads[node], None)]

    @property
    def present(self) -> set[int]:
        """The unknowns that do not drop out."""
        return {term.unknown for term in self.of_unknowns if term.unknown is not None}

    @property
    def balance(self) -> Balance:
        return balance_of(self.work, self._name, self.of_unknowns + self.of_loads, self.size)

    @property
    def centre_name(self) -> str:
        """Its joint's, or else O, with primes if the deck has an O."""
        if len(self.sum.centre) == 1:
            return self.work.model.nodes[self.sum.centre[0]]
        name = "O"
        while name in self.work.model.node_index:
            name += "'"
        return name

    @property
    def _name(self) -> str:
        """'sum Fy', 'sum M about C' or 'sum Mx about C'. A slanting direction or axis is n."""
        axis = AXES[self.sum.way.of[0]] if self.is_on_axis else "n"
        if self.centre is None:
            return f"sum F{axis}"
        return f"sum M{axis * (self.work.model.dimension == 3)} about {self.centre_name}"

    def _unit_vector(self) -> Array:
        vector = self.algebra.tidy(self.sum.way.vector(self.lines))
        if self.sum.way.kind == "across":  # either sense will do, so take the upward one
            sample = self.algebra.floats(vector)
            vector = -vector if sample[np.flatnonzero(sample)[-1]] < 0 else vector
        return self.algebra.tidy(vector / self.algebra.magnitude(vector))

    def _of_unknown(self, unknown: int) -> list[Term]:
        node, direction = self.unknowns.pull(self.lines, self.piece, unknown)
        whole = self.algebra.tidy(np.array([self._levers(node) @ direction]), 0)[0]
        # As in the plan, a number this slight is no part of the equation.
        if whole == 0 or (not self.work.model.is_exact and abs(whole) <= ACCURATE * self.size):
            return []
        if not self.is_on_axis:
            return [Term(whole, unknown)]
        terms = self._resolved(node, direction, unknown)
        far = int(self.unknowns.ends[unknown].sum()) - node
        if far != GROUND and len(there := self._resolved(far, direction, unknown)) < len(terms):
            self.slid[unknown] = far
            return there
        return terms

    def _resolved(self, node: int, force: Array, unknown: int | None) -> list[Term]:
        """A term for each component of a force at a joint."""
        is_plain = self.is_on_axis and self.centre is None
        return [
            Term(size, unknown, None if is_plain else lever)
            for size, lever in zip(force, self._levers(node), strict=True)
            if size != 0 and lever != 0
        ]

    def _levers(self, node: int) -> Array:
        """What a unit force along each axis, at a joint, adds to the sum."""
        if self.centre is None:
            return self.way
        return self.algebra.tidy(cross(self.way, self.lines.points[node] - self.centre), self.size)
