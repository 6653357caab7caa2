"""The unknown forces of a truss, and the equilibrium of its joints: B q + loads = 0."""

from collections.abc import Iterator

import numpy as np

from trusssolve.analyses.algebra import independent_rows
from trusssolve.explanation.methods import TITLES, not_applicable
from trusssolve.explanation.statics.holds import Hold, holds_of
from trusssolve.explanation.working import Working
from trusssolve.model import Array
from trusssolve.support.wording import counted
from trusssolve.typeset.document import Symbol

STATICS = ("joints", "sections")
MOST_EQUATIONS, MOST_MEMBERS = 1000, 1500  # B is dense, and this many take about a second


class Unknowns:
    """The members' forces, then those of the holds. An array of them has shape (u,)."""

    def __init__(self, work: Working) -> None:
        self.work, self.members = work, len(work.model.elements)
        self.holds = dict(enumerate([*holds_of(work), *_flat_holds(work)], self.members))
        self.count = self.members + len(self.holds)
        self.degree = self.count - len(work.held)
        self.supports = [at for at, hold in self.holds.items() if hold.letter]
        # Force over length is solved for, which keeps square roots out of exact equations.
        self.scale = np.append(work.lengths, np.ones(len(self.holds), work.lengths.dtype))
        self.matrix = self._equilibrium()  # B, times the scale
        self.sample = work.algebra.floats(self.matrix) / work.algebra.floats(self.scale)  # B

    def _equilibrium(self) -> Array:
        model = self.work.model
        pulls = np.zeros((self.count, *model.coordinates.shape), self.scale.dtype)
        for end, sign in zip(model.connectivity.T, (1, -1), strict=True):
            pulls[np.arange(self.members), end] = sign * model.spans
        for at, hold in self.holds.items():
            pulls[at, hold.node] = hold.way
        return pulls.reshape(self.count, -1).T

    def label(self, at: int) -> str:
        """BC for a member, and By for a hold."""
        if hold := self.holds.get(at):
            return self.work.model.nodes[hold.node] + hold.axis
        return self.work.member_name(at)

    def symbol(self, at: int) -> Symbol:
        return Symbol(self.holds[at].letter if at in self.holds else "N", self.label(at))

    def name(self, at: int) -> str:
        """BC for a member, and R_By for a hold."""
        return f"{self.holds[at].letter}_{self.label(at)}" if at in self.holds else self.label(at)

    def described(self, at: int) -> str:
        if at not in self.holds:
            return f"member {self.name(at)}"
        return f"{'reaction' if self.holds[at].letter == 'R' else 'spring force'} {self.name(at)}"

    def reactions(self, forces: Array) -> Array:
        """(n, d) in global axes."""
        vectors = np.zeros_like(self.work.joint_loads)
        for at in self.supports:
            vectors[self.holds[at].node] += forces[at] * self.holds[at].way
        return self.work.algebra.tidy(vectors)


def unknowns_of(work: Working, method: str) -> Unknowns:
    """Raises NotApplicable for what neither virtual work nor the force method can take."""
    model, title = work.model, TITLES[method]
    if model.is_constrained:
        why = f"{title} is worked for members and supports alone, not rigid bodies or equations"
    elif work.whole:
        why = f"{title} adds load states, which one-way members and supports do not allow"
    elif len(work.held) > MOST_EQUATIONS or len(model.elements) > MOST_MEMBERS:
        why = (
            f"{title} is worked for up to {MOST_MEMBERS:,} members and "
            f"{MOST_EQUATIONS // model.dimension:,} joints, and this truss has "
            f"{counted(len(model.elements), 'member')} and {counted(len(model.nodes), 'joint')}"
        )
    elif not work.has_stiffness:
        why = f"{title} needs E and A for every member, or `EA: constant`"
        raise not_applicable(work, why, ["stiffness"] if work.indeterminacy else STATICS)
    else:
        return Unknowns(work)
    raise not_applicable(work, why, ["stiffness"])


def _flat_holds(work: Working) -> Iterator[Hold]:
    """They carry nothing, but give each equation across a flat truss its unknown."""
    own, every = work.case.supports, work.supports
    for node in np.flatnonzero(every.held.sum(axis=1) > own.held.sum(axis=1)).tolist():
        ways, real = every.held_directions(node), work.algebra.floats(own.held_directions(node))
        sample = work.algebra.floats(ways)
        across = sample - sample @ real.T @ real
        for row in independent_rows(across):
            yield Hold("", node, "", ways[row] if work.model.is_exact else across[row])
