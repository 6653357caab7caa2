"""The forces that a cut can expose: the members', and then the reactions."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from trusssolve.explanation.statics.equilibrium import Equilibrium
from trusssolve.explanation.working import Working
from trusssolve.model import Array, in_space, positions
from trusssolve.solver.accuracy.tolerances import DOUBTFUL
from trusssolve.support.wording import named

GROUND = -1  # the far end of a reaction
MOST_FOR_RANK = 800  # unknowns, in a dense matrix


class Lines(NamedTuple):
    """The unknowns' lines of action. Vectors have three components, whatever the dimension."""

    points: Array  # (n, 3) of the joints
    ends: Array  # (k, 2) joints
    directions: Array  # (k, 3) of each pull on its first end


class Piece(NamedTuple):
    """A free body: what is kept of the truss on one side of a cut."""

    nodes: frozenset[int]
    members: tuple[int, ...]  # that are cut
    reactions: tuple[int, ...]

    @property
    def unknowns(self) -> tuple[int, ...]:
        return self.members + self.reactions

    @property
    def is_joint(self) -> bool:
        return len(self.nodes) == 1


class Unknowns:
    def __init__(self, work: Working) -> None:
        self.work, self.truss = work, Equilibrium(work)
        self.member_count, self.reactions = self.truss.member_count, self.truss.reactions
        pulls = [own.pulls for own in self.truss.unknowns]
        self.ends = np.array([[*own, GROUND][:2] for own in pulls])
        directions = np.array([next(iter(own.values())) for own in pulls])
        self.lines = Lines(in_space(work.model.coordinates), self.ends, in_space(directions))
        floats = work.algebra.floats
        self.sample = Lines(floats(self.lines.points), self.ends, floats(self.lines.directions))
        self.loads = in_space(work.joint_loads)
        self.is_loaded = (self.loads != 0).any(axis=1)

    def name(self, unknown: int) -> str:
        letter, subscript, _ = self.truss.unknowns[unknown].symbol
        return f"{letter}_{subscript}" if unknown in self.reactions else subscript

    def names(self, unknowns: Sequence[int]) -> str:
        """'members AB and BC', or 'member AB and reaction R_Ax'."""
        kinds = {
            "member": [self.name(own) for own in unknowns if own not in self.reactions],
            "reaction": [self.name(own) for own in unknowns if own in self.reactions],
        }
        return " and ".join(named(kind, names) for kind, names in kinds.items() if names)

    def piece(self, nodes: frozenset[int]) -> Piece:
        is_kept = np.zeros(len(self.loads) + 1, bool)  # the last is the ground
        is_kept[list(nodes)] = True
        cut = positions(is_kept[self.ends[:, 0]] != is_kept[self.ends[:, 1]])
        members = tuple(own for own in cut if own < self.member_count)
        return Piece(nodes, members, tuple(cut[len(members) :]))

    def size_of(self, piece: Piece) -> float:
        """Across its cut, as a length that an arm can be small beside."""
        ends = self.ends[piece.unknowns, :]
        return float(np.ptp(self.sample.points[ends[ends != GROUND]], axis=0).max()) or 1.0

    def pull(self, lines: Lines, piece: Piece, unknown: int) -> tuple[int, Array]:
        """The joint of the piece at which an unknown acts, and its direction there."""
        first, second = self.ends[unknown].tolist()
        direction = lines.directions[unknown]
        return (first, direction) if first in piece.nodes else (second, -direction)

    @cached_property
    def neighbours(self) -> list[list[int]]:
        """Of each joint, once for each member."""
        found: list[list[int]] = [[] for _ in self.loads]
        for i, j in self.work.model.connectivity.tolist():
            found[i].append(j)
            found[j].append(i)
        return found

    def beyond_statics(self, members: list[int]) -> list[int]:
        """Those that can carry force without load. In a large truss they are not looked for."""
        count = len(self.ends)
        if not self.work.indeterminacy or count > MOST_FOR_RANK:
            return []
        pulls = np.zeros((count, len(self.loads) + 1, 3))
        pulls[range(count), self.ends[:, 0]] = self.sample.directions
        pulls[range(count), self.ends[:, 1]] = -self.sample.directions
        states = np.linalg.svd(pulls[:, :-1].reshape(count, -1))[0][:, -self.work.indeterminacy :]
        return [own for own in members if np.abs(states[own]).max() > DOUBTFUL]
