"""Equilibrium, with each rigid body as one free body in place of its joints."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from trusssolve.explanation.constraints.freedoms import Body, bodies_of
from trusssolve.explanation.statics.balances import Balance, Force, force_sums, moment_sums
from trusssolve.explanation.statics.equilibrium import Equilibrium, Unknown
from trusssolve.explanation.working import Working
from trusssolve.model import AXES, Array
from trusssolve.typeset.document import Block, Equations, Heading, Paragraph, Symbol


class ConstrainedEquilibrium(Equilibrium):
    """The bodies follow the nodes in `at_place`, where their own nodes are left with no unknowns.

    A node that several bodies share is a pin, with a force of its own on each of them.
    """

    def __init__(self, work: Working) -> None:
        super().__init__(work)
        model, self.given = work.model, len(self.unknowns)
        for number, (nodes, coefficients, *_) in enumerate(model.equations, 1):
            pulls = {node: coefficients[nodes == node].sum(axis=0) for node in nodes.tolist()}
            self.add(Unknown(Symbol("Q", str(number)), pulls))
        self.external = range(len(model.elements), len(self.unknowns))
        self.bodies: dict[int, Body] = {}  # by their places in `at_place`
        self.acting: dict[int, dict[int, dict[int, Array]]] = {}  # by body, unknown and node
        members = [node for nodes in model.rigid.values() for node in nodes.tolist()]
        self.is_pin = np.bincount(members, minlength=len(model.nodes)) > 1
        for body in bodies_of(work):
            self._cut_free(body)

    def _cut_free(self, body: Body) -> None:
        model = self.work.model
        acting: dict[int, dict[int, Array]] = {}
        for node in body.nodes.tolist():
            if self.is_pin[node]:
                for axis, way in zip(AXES, np.eye(model.dimension), strict=False):
                    symbol = Symbol("P", f"{model.nodes[node]}{axis},{body.name}")
                    acting[self.add(Unknown(symbol, {node: -way}))] = {node: way}
            else:
                for index in self.at_place[node]:
                    acting.setdefault(index, {})[node] = self.unknowns[index].pulls[node]
                self.at_place[node] = []
        self.bodies[len(self.at_place)], self.acting[len(self.at_place)] = body, acting
        self.at_place.append(sorted(acting))

    @property
    def symbols_note(self) -> str:
        note = ""
        if self.work.model.equations:
            note += " An equation acts with Q times its coefficients."
        if self.is_pin.any():
            note += " P is the force of a shared pin on a body."
        return note

    def name_of(self, place: int) -> str:
        body = self.bodies.get(place)
        return super().name_of(place) if body is None else f"rigid body {body.name}"

    def balances(self, place: int) -> list[Balance]:
        if (body := self.bodies.get(place)) is None:
            return super().balances(place)
        own = [node for node in body.nodes.tolist() if not self.is_pin[node]]
        forces = [
            Force(node, pull, at)
            for at, pulls in sorted(self.acting[place].items())
            for node, pull in pulls.items()
        ] + self.loads_on(own)
        return [*moment_sums(self.work, forces, body.pivot), *force_sums(self.work, forces)]

    def equation_forces(self) -> Array:
        """Q for each equation, from the solution's forces and reactions."""
        return self._solution()[self.given : self.given + len(self.work.model.equations)]

    def checks(self) -> Iterator[Block]:
        """Where statics cannot find the forces, it can still test them on each body."""
        self.values = dict(enumerate(values := self._solution()))
        self.scale = max(self.scale, self.work.size(values))
        for place in self.bodies:
            yield Heading(f"Rigid body {self.bodies[place].name} as a free body", 3)
            if place == min(self.bodies):
                yield Paragraph(
                    f"Take each force N as tension, pulling on the body.{self.symbols_note}"
                )
            yield Equations([self.checked(own) for own in self.balances(place) if own.coefficients])

    def _solution(self) -> Array:
        """Every unknown. Those of the equations and pins are what balances the rest."""
        work, supports, response = self.work, self.work.case.supports, self.work.solved
        sprung = work.spring_forces
        known: list[Any] = list(response.forces)
        for unknown in self.unknowns[len(known) : len(known) + int(supports.held.sum())]:
            ((node, way),) = unknown.pulls.items()
            known.append((response.reactions - sprung)[node] @ way)
        known += list(sprung[supports.springs != 0])
        wanted = range(self.given, len(self.unknowns))
        places = [at for at, own in enumerate(self.at_place) if own and own[-1] >= self.given]
        balances = [balance for place in places for balance in self.balances(place)]
        matrix = [[own.coefficients.get(at, 0.0) for at in wanted] for own in balances]
        right = [
            -load - sum(own * known[at] for at, own in terms.items() if at < self.given)
            for _, _, terms, load, _ in balances
        ]
        found = np.linalg.lstsq(np.array(matrix), right, rcond=None)[0] if balances else []
        return work.algebra.tidy(np.append(known, found))
