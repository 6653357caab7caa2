"""The unknown forces of a truss, the free bodies that they act on, and what is found of them."""

from collections.abc import Collection, Container, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from trusssolve.analyses.algebra import independent_rows
from trusssolve.explanation.statics.balances import Balance, Force, force_sums, total, written
from trusssolve.explanation.statics.holds import holds_of
from trusssolve.explanation.working import Working
from trusssolve.model import Array
from trusssolve.solver.accuracy.tolerances import DOUBTFUL, OUT_OF_PLANE
from trusssolve.typeset.document import Equations, Formula, Symbol

_STATES = {1: "(tension)", -1: "(compression)"}


class Unknown(NamedTuple):
    """A member's force or a reaction."""

    symbol: Symbol
    pulls: dict[int, Array]  # the force on each of its nodes, for a value of 1


class Equilibrium:
    """The members come first among the unknowns. A place is a joint, which is a free body."""

    def __init__(self, work: Working) -> None:
        self.work, self.member_count = work, len(work.model.elements)
        self.unknowns: list[Unknown] = []
        self.at_place: list[list[int]] = [[] for _ in work.model.nodes]
        for unknown in (*_members(work), *_reactions(work)):
            self.add(unknown)
        self.reactions = range(self.member_count, len(self.unknowns))
        self.external = self.reactions  # to the whole truss
        self.values: dict[int, Any] = {}
        self.scale = work.size(work.joint_loads)
        # Dividing by less would magnify round-off, or the rounding of a flat truss's coordinates.
        is_kept_flat = (work.supports.held != work.case.supports.held).any()
        self.least_pivot = OUT_OF_PLANE if is_kept_flat else DOUBTFUL

    def add(self, unknown: Unknown) -> int:
        for node in unknown.pulls:
            self.at_place[node].append(len(self.unknowns))
        self.unknowns.append(unknown)
        return len(self.unknowns) - 1

    @property
    def symbols_note(self) -> str:
        return ""

    def name_of(self, place: int) -> str:
        return f"joint {self.work.model.nodes[place]}"

    def balances(self, place: int) -> list[Balance]:
        pulls = [Force(place, self.unknowns[at].pulls[place], at) for at in self.at_place[place]]
        return force_sums(self.work, [*pulls, *self.loads_on([place])])

    def loads_on(self, nodes: Collection[int]) -> list[Force]:
        loads = self.work.joint_loads
        return [Force(node, loads[node]) for node in sorted(nodes) if (loads[node] != 0).any()]

    def forces_on(self, nodes: Collection[int]) -> list[Force]:
        """On a part of the truss: the members that leave it, its reactions and its loads."""
        ends = np.isin(self.work.model.connectivity, list(nodes))
        cut = np.flatnonzero(ends[:, 0] != ends[:, 1]).tolist()
        pulls = [
            Force(node, pull, at)
            for at in (*cut, *self.external)
            for node, pull in self.unknowns[at].pulls.items()
            if node in nodes
        ]
        return [*pulls, *self.loads_on(nodes)]

    def groups(
        self, balances: Sequence[Balance], known: Collection[int]
    ) -> Iterator[list[Balance]]:
        """The equations in an order to solve them, with as few together as can be."""
        found = {at for own in balances for at in own.coefficients if at in known}
        while group := self._next_group(balances, found):
            yield group
            found.update(*(own.coefficients for own in group))

    def _next_group(self, balances: Sequence[Balance], known: Container[int]) -> list[Balance]:
        opens = [own.open(known) for own in balances]
        for wanted in sorted(dict.fromkeys([*opens, frozenset().union(*opens)]), key=len):
            within = [
                own for own, has in zip(balances, opens, strict=True) if has and has <= wanted
            ]
            if 0 < len(wanted) <= len(within):
                group = self.independent(within, sorted(wanted))
                if len(group) == len(wanted):
                    return group
        return []

    def independent(self, balances: Sequence[Balance], wanted: Sequence[int]) -> list[Balance]:
        sample = self.work.algebra.floats(self._matrix(balances, wanted))
        sample = sample / [[own.size] for own in balances]
        if np.abs(sample).max() < self.least_pivot:
            return []
        return [balances[row] for row in independent_rows(sample)]

    def _matrix(self, balances: Sequence[Balance], wanted: Sequence[int]) -> Array:
        rows = [[own.coefficients.get(at, 0) for at in wanted] for own in balances]
        return np.array(rows, self.work.joint_loads.dtype)

    def solve(self, group: Sequence[Balance]) -> Equations:
        """Find the unknowns that these equations have left, and show how."""
        lines = [line for balance in group for line in self._stated(balance)]
        algebra = self.work.algebra
        wanted = sorted({at for own in group for at in own.open(self.values)})
        matrix = self._matrix(group, wanted)
        right = -np.array([sum(self._known_terms(own)) for own in group], matrix.dtype)
        if len(group) == len(wanted):
            found = algebra.solve(matrix, right)
        else:  # nearly a mechanism
            found = np.linalg.lstsq(algebra.floats(matrix), algebra.floats(right), rcond=None)[0]
        self.scale = max(self.scale, self.work.size(found))
        self.values |= zip(wanted, algebra.tidy(found, self.scale), strict=True)
        results = [("so" if at == wanted[0] else "and", self.result(at)) for at in wanted]
        return Equations(lines + results)

    def _known_terms(self, balance: Balance) -> list[Any]:
        known = balance.coefficients.keys() & self.values.keys()
        return [*(balance.coefficients[at] * self.values[at] for at in sorted(known)), balance.load]

    def _symbols(self, balance: Balance) -> dict[int, Symbol | int]:
        """A zero-force member has 0 for its symbol, which leaves it out."""
        return {
            at: 0
            if at < self.member_count and self.values.get(at) == 0
            else self.unknowns[at].symbol
            for at in balance.coefficients
        }

    def _stated(self, balance: Balance) -> Iterator[tuple[str, Formula]]:
        symbols = self._symbols(balance)
        yield f"{balance.name}:", [*written(balance.terms, symbols), "=", 0]
        if any(at in self.values and symbol != 0 for at, symbol in symbols.items()):
            numbers = {at: self.values.get(at, symbol) for at, symbol in symbols.items()}
            yield "that is", [*written(balance.terms, numbers), "=", 0]

    def checked(self, balance: Balance) -> tuple[str, Formula]:
        """An equation whose forces are all known, with what they add up to."""
        symbols = self._symbols(balance)
        left = total(self.work, self._known_terms(balance), 1000 * self.scale * balance.size)
        numbers = written(balance.terms, self.values)
        middle = [*numbers, "="] if len(numbers) > 1 else []
        return f"{balance.name}:", [*written(balance.terms, symbols), "=", *middle, left]

    def result(self, at: int) -> Formula:
        value = self.values[at]
        sign = (
            np.sign(self.work.algebra.floats(np.array([value]))[0]) if at < self.member_count else 0
        )
        unit = self.work.unit("force") if value != 0 else ""
        return [self.unknowns[at].symbol, "=", value, unit, _STATES.get(sign, "")]

    def member_forces(self) -> Array:
        return np.array(
            [self.values[at] for at in range(self.member_count)], self.work.joint_loads.dtype
        )

    def support_forces(self) -> Array:
        """(n, d) in global axes."""
        forces = np.zeros_like(self.work.joint_loads)
        for at in self.reactions:
            for node, way in self.unknowns[at].pulls.items():
                forces[node] += self.values[at] * way
        supported = self.work.case.supports.supported
        forces[supported] = self.work.algebra.tidy(forces[supported], self.scale)
        return forces


def equilibrium_of(work: Working) -> Equilibrium:
    if not work.model.is_constrained:
        return Equilibrium(work)
    from trusssolve.explanation.statics.constrained import ConstrainedEquilibrium

    return ConstrainedEquilibrium(work)


def _members(work: Working) -> Iterator[Unknown]:
    cosines = work.algebra.tidy(work.cosines, 1)
    for at, (i, j) in enumerate(work.model.connectivity.tolist()):
        yield Unknown(Symbol("N", work.member_name(at)), {i: cosines[at], j: -cosines[at]})


def _reactions(work: Working) -> Iterator[Unknown]:
    for letter, node, axis, way in holds_of(work):
        yield Unknown(Symbol(letter, work.model.nodes[node] + axis), {node: way})
