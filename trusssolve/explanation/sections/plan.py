"""The easiest chain of cuts and joints that leads to the members asked for."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import count

from trusssolve.explanation.sections.cuts import Cutter
from trusssolve.explanation.sections.equation import Equation
from trusssolve.explanation.sections.options import Step, steps_of
from trusssolve.explanation.sections.unknowns import Piece, Unknowns

MOST_CUTS, MOST_PIECES = 200, 800  # that are weighed; beyond the first, only joints are
EQUATIONS = {1: 1, 2: 3, 3: 6}  # of a piece, by dimension
WIDEST_CUT = {1: 1, 2: 5, 3: 9}  # members
MOST_STEPS = 40  # towards one member
# The efforts that rank one plan against another.
PIECE, CUT_MEMBER, OUTER_FORCE, EQUATION, REACTIONS = 8, 2, 0.4, 2, 4
ONLY_A_JOINT = 4  # a section was asked for
TOO_MANY = 2  # times the square of the members beyond the number of equations
ALSO_ASKED = 0.5  # saved by each member of a cut that is wanted anyway

# The whole truss, whose reactions another module finds.
FIRST_THE_REACTIONS = Piece(frozenset(), (), ())


class Planner:
    def __init__(self, unknowns: Unknowns, asked: list[int], *, has_reactions: bool) -> None:
        self.unknowns, self.asked, self.cutter = unknowns, asked, Cutter(unknowns)
        self.efforts: dict[Piece, float] = {FIRST_THE_REACTIONS: 0}
        self.seen: set[frozenset[int]] = set()
        self.options: list[Step] = []
        self.steps: list[Step] = []  # the plan so far
        self.known: set[int] = set()
        self.has_reactions, self.dimension = has_reactions, unknowns.work.model.dimension
        self.rings, self.next_ring, self.explored = 0, list[int](), set(asked)
        if has_reactions:
            reactions = tuple(unknowns.reactions)
            hinges = max(0, len(reactions) - EQUATIONS[self.dimension])  # each is more work
            effort = REACTIONS * (1 + hinges)
            self.options.append(Step(FIRST_THE_REACTIONS, (), reactions, frozenset(), effort))
        else:
            self._offer(frozenset(range(len(unknowns.loads))))

    @property
    def missing(self) -> list[int]:
        return [member for member in self.asked if member not in self.known]

    def plan(self) -> list[Step]:
        """As far as it can go; see `missing`."""
        self._look_round(self.asked, EQUATIONS[self.dimension])
        while self.missing:
            route = self._easiest_route()
            if not (route and (self.rings > 1 or _is_one_cut(route))) and self._widen():
                continue
            if not route:
                break
            if all(map(self._holds_in_general, route)):
                self.steps += route
                self.known.update(unknown for step in route for unknown in step.gives)
        return _in_order(self.steps)

    def _widen(self) -> bool:
        """Look at the pieces round the members that the last ones cut. False if there are none."""
        ring = self.asked  # first, wider cuts through these
        if self.rings:
            ring, self.next_ring = self.next_ring, []
        self._look_round(ring, WIDEST_CUT[self.dimension])
        self.rings += 1
        return bool(ring)

    def _look_round(self, members: list[int], most_cut: int) -> None:
        for member in members:
            for joint in self.unknowns.ends[member].tolist():
                self._offer(frozenset([joint]))
            if len(self.seen) < MOST_CUTS:
                for side in self.cutter.sides(member, most_cut):
                    self._offer(side)

    def _offer(self, nodes: frozenset[int]) -> None:
        if nodes in self.seen or len(self.seen) >= MOST_PIECES:
            return
        self.seen.add(nodes)
        piece = self.unknowns.piece(nodes)
        if steps := steps_of(self.unknowns, piece, reactions_first=self.has_reactions):
            self.efforts[piece] = self._effort_of(piece)
            self.options += steps
            self.next_ring += [own for own in piece.members if own not in self.explored]
            self.explored.update(piece.members)

    def _effort_of(self, piece: Piece) -> float:
        """Few members cut, and then the side with fewer forces, and then the smaller."""
        forces = int(self.unknowns.is_loaded[list(piece.nodes)].sum())
        forces += len(set(self.unknowns.ends[piece.reactions, 0].tolist()))
        asked = len(set(piece.members).intersection(self.asked))
        share = len(piece.nodes) / len(self.unknowns.loads)
        is_round_joint = len(piece.nodes) in (1, len(self.unknowns.loads) - 1)
        return (
            PIECE
            + TOO_MANY * max(0, len(piece.members) - EQUATIONS[self.dimension]) ** 2
            + CUT_MEMBER * len(piece.members)
            + OUTER_FORCE * math.sqrt(forces)
            + OUTER_FORCE / 10 * share
            + (ONLY_A_JOINT * (1 + share) if is_round_joint and asked else -ALSO_ASKED * asked)
        )

    def _easiest_route(self) -> list[Step]:
        """To any missing member: Dijkstra's search, in which a step waits for all that it needs."""
        routes: dict[int, list[int]] = {unknown: [] for unknown in self.known}
        wanted, drawn = set(self.missing), {step.piece for step in self.steps}
        waiting: list[tuple[float, int, list[int]]] = []
        needed_by, order = defaultdict(list), count()

        def offer(options: Iterable[int]) -> None:
            for at in options:
                step = self.options[at]
                if step.needs <= routes.keys() and not any(own in routes for own in step.gives):
                    before = (other for need in sorted(step.needs) for other in routes[need])
                    route = [*dict.fromkeys(before), at]
                    if len(route) <= MOST_STEPS:
                        heapq.heappush(waiting, (self._effort(route, drawn), next(order), route))

        for at, step in enumerate(self.options):
            for need in step.needs:
                needed_by[need].append(at)
        offer(range(len(self.options)))
        while waiting:
            route = heapq.heappop(waiting)[2]
            gives = self.options[route[-1]].gives
            if any(own in routes for own in gives):
                continue
            if wanted.intersection(gives):
                return [self.options[at] for at in route]
            routes |= dict.fromkeys(gives, route)
            offer(at for own in gives for at in needed_by[own])
        return []

    def _effort(self, route: list[int], drawn: set[Piece]) -> float:
        steps = [self.options[at] for at in route]
        new = {step.piece for step in steps} - drawn
        return sum(map(self.efforts.__getitem__, new)) + sum(EQUATION + own.effort for own in steps)

    def _holds_in_general(self, step: Step) -> bool:
        """Lines may meet only for the symbols' present values. If so, the step needs more."""
        if not self.unknowns.work.model.is_exact or len(step.sums) != 1:
            return True
        equation = Equation(self.unknowns, step.piece, step.sums[0])
        needs = step.needs | (equation.present - set(step.gives))
        self.options[self.options.index(step)] = step._replace(needs=needs)
        return needs == step.needs


def _in_order(steps: list[Step]) -> list[Step]:
    """The reactions first, and no piece left while it has a step that is ready."""
    left = sorted(steps, key=lambda step: step.piece is not FIRST_THE_REACTIONS)
    ordered, known = left[:0], set[int]()
    while left:
        ready = (own for own in left if ordered and own.piece == ordered[-1].piece)
        step = next((own for own in ready if own.needs <= known), left[0])
        left.remove(step)
        ordered.append(step)
        known.update(step.gives)
    return ordered


def _is_one_cut(route: list[Step]) -> bool:
    steps = [step for step in route if step.piece is not FIRST_THE_REACTIONS]
    return len(steps) == 1 == len(steps[0].gives) and not steps[0].piece.is_joint
