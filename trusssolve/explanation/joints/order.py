"""The joints in an order that can be solved, and the way on where there is none."""

from collections.abc import Collection, Iterator
from functools import cache, cached_property
from typing import NamedTuple

from trusssolve.explanation import free_body
from trusssolve.explanation.statics.balances import SENSE, Balance, force_sums, moment_sums
from trusssolve.explanation.statics.equilibrium import Equilibrium
from trusssolve.explanation.statics.parts import simple_trusses
from trusssolve.explanation.statics.reactions import of_whole
from trusssolve.support.wording import listed, named
from trusssolve.typeset.document import Block, Paragraph

_DROPS_OUT = "A member whose line passes through a centre has no moment about it."
_MOST_CHECKS = 6  # a space truss has this many equations to spare


class Stage(NamedTuple):
    """One free body's working."""

    blocks: list[Block]
    found: set[int]  # of the unknowns
    involved: set[int]


class Way(NamedTuple):
    """A free body that gives some force when no joint gives all of its own."""

    words: str
    nodes: Collection[int]
    balances: list[Balance]


class Order:
    def __init__(self, truss: Equilibrium) -> None:
        self.truss, self.work = truss, truss.work
        self.balances = cache(truss.balances)
        self.used: dict[int, set[str]] = {}  # the names of each place's solved equations
        work = truss.work
        kept_flat = work.supports.held.sum(axis=1) - work.case.supports.held.sum(axis=1)
        self.room = (work.model.dimension - kept_flat).tolist()  # how many forces a joint can give

    def goes_through(self) -> bool:
        """Whether the joints alone, one after another, give every force."""
        known, place = set(self.truss.values), None
        while (place := self._next(known, place)) is not None:
            known.update(self.truss.at_place[place])
        return len(known) == len(self.truss.unknowns)

    def stages(self) -> Iterator[Stage]:
        truss, place = self.truss, None
        while len(truss.values) < len(truss.unknowns):
            place = self._next(truss.values, place)
            yield self._way_on() if place is None else self._at(place)

    def spare(self, inspected: Collection[int]) -> list[Balance]:
        """Equations that were not needed: of the joints that were never taken, and of the last."""
        places = [at for at in range(len(self.truss.at_place)) if at not in self.used]
        balances = (
            self._with_place(place, own)
            for place in (*list(self.used)[-1:], *(at for at in places if at not in inspected))
            for own in self.balances(place)
            if own.name not in self.used.get(place, ())
            and any(self.truss.values[at] != 0 for at in own.coefficients)
        )
        return list(balances)[:_MOST_CHECKS]

    def _with_place(self, place: int, balance: Balance) -> Balance:
        return balance._replace(name=f"{self.truss.name_of(place)}, {balance.name}")

    def _next(self, known: Collection[int], last: int | None) -> int | None:
        """One that its equations settle: without a reaction if we can, and beside the last."""
        truss = self.truss
        beside = set() if last is None else set(truss.at_place[last])
        ready = []
        for place, acting in enumerate(truss.at_place):
            wanted = [at for at in acting if at not in known]
            if wanted and (place >= len(self.room) or len(wanted) <= self.room[place]):
                ready.append(
                    (wanted[-1] >= truss.member_count, beside.isdisjoint(acting), place, wanted)
                )
        for *_, place, wanted in sorted(ready):
            if sum(map(len, truss.groups(self.balances(place), known))) == len(wanted):
                return place
        return None

    def _at(self, place: int) -> Stage:
        truss, name = self.truss, self.truss.name_of(place)
        groups = list(truss.groups(self.balances(place), truss.values))
        self.used[place] = {own.name for group in groups for own in group}
        lead: list[Block] = [Paragraph(f"{name[0].upper()}{name[1:]}:")]
        if place < len(self.room):
            lead.append(free_body.of_joint(self.work, place))
        return self._stage(lead, groups)

    def _stage(self, lead: list[Block], groups: list[list[Balance]]) -> Stage:
        involved = {at for group in groups for own in group for at in own.coefficients}
        found = involved - self.truss.values.keys()
        return Stage([*lead, *map(self.truss.solve, groups)], found, involved)

    def _way_on(self) -> Stage:
        truss = self.truss
        stuck = f"No joint can {'go next' if self.used else 'start'}: each has too many unknowns."
        left = [at for at, own in enumerate(truss.at_place) if set(own) - truss.values.keys()]
        joints = [
            Way(f"But one equation of {truss.name_of(at)} has only one.", [at], [own])
            for at in left
            if at < len(self.room)
            for own in self.balances(at)
        ]
        options = [
            (group, way)
            for way in (*self._parts, *joints)
            if (group := next(truss.groups(way.balances, truss.values), None))
        ]
        if options:
            group, way = min(options, key=lambda option: len(option[0]))
            sketch = free_body.of_cut(self.work, sorted(way.nodes))
            return self._stage([Paragraph(f"{stuck} {way.words}"), sketch], [group])
        names = listed([truss.name_of(at) for at in left])
        self.used |= {at: {own.name for own in self.balances(at)} for at in left}
        balances = [self._with_place(at, own) for at in left for own in self.balances(at)]
        wanted = [at for at in range(len(truss.unknowns)) if at not in truss.values]
        group = truss.independent(balances, wanted) or balances
        stage = self._stage([Paragraph(f"{stuck} So solve {names} together:")], [group])
        truss.values |= {at: 0 for at in wanted if at not in truss.values}  # in no equation
        return stage

    @cached_property
    def _parts(self) -> list[Way]:
        """The simple trusses of a compound one, smallest first, and then the whole."""
        model = self.work.model
        parts = [] if model.rigid else sorted(simple_trusses(model), key=len)
        whole = Way("Take the whole truss.", range(len(model.nodes)), of_whole(self.truss))
        return [*(self._cut_free(own) for own in parts if len(own) < len(model.nodes)), whole]

    def _cut_free(self, nodes: set[int]) -> Way:
        work, forces = self.work, self.truss.forces_on(nodes)
        cut = [
            own
            for own in forces
            if own.unknown is not None and own.unknown < self.truss.member_count
        ]
        centres = list(dict.fromkeys(own.node for own in cut))[:_MOST_CHECKS]
        moments = [own for node in centres for own in moment_sums(work, forces, node)]
        joints = named("joint", [work.model.nodes[node] for node in sorted(nodes)])
        members = named(
            "member", [self.truss.unknowns[own.unknown or 0].symbol.subscript for own in cut]
        )
        sense = SENSE[work.model.dimension]
        words = (
            f"But {joints} make a simple truss. Cut it free{f' through {members}' if cut else ''}"
            + (f"; moments are {sense}. {_DROPS_OUT}" if sense else ".")
        )
        return Way(words, nodes, [*moments, *force_sums(work, forces)])
