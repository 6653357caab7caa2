"""The member's law: its force, from its stretch and from what it has been through.

The stretch is the elongation beyond heat, misfit, prestress and any gap. A member is elastic until
it goes slack or reaches its yield force, which grows with all the flow so far.
"""

from typing import NamedTuple

import numpy as np

from trusssolve.model import Array, Model, given


class History(NamedTuple):
    plastic: Array  # (members,) the stretch that stays when the force is taken away
    flow: Array  # (members,) the same, added up without its sign


class Reply(NamedTuple):
    """What the members do at some stretch."""

    forces: Array
    stiffness: Array  # the slope of force against stretch, going on the same way
    history: History  # if they were left there


class YieldCurves(NamedTuple):
    """The yield force against the flow, for the p members that have one."""

    members: Array  # (p,) indices
    flows: Array  # (p, k) at each corner
    forces: Array  # (p, k)
    slopes: Array  # (p, k) from each corner on

    def beyond(self, is_passed: Array) -> tuple[Array, Array, Array]:
        """The flow, force and slope at the last of the corners (p, k) that each has passed."""
        at = np.arange(len(self.members)), np.maximum(is_passed.sum(axis=1) - 1, 0)
        return self.flows[at], self.forces[at], self.slopes[at]


def yield_curves(model: Model) -> YieldCurves | None:
    if model.plasticity is None:
        return None
    stresses, strains, slope = model.plasticity
    members = np.flatnonzero(given(stresses[:, 0]))
    area, lengths = model.area[members, None], model.lengths[members, None]
    flows, forces = strains[members] * lengths, stresses[members] * area
    slopes = np.repeat(slope[members, None] * area / lengths, flows.shape[1], axis=1)
    np.divide(np.diff(forces), np.diff(flows), out=slopes[:, :-1], where=np.diff(flows) > 0)
    return YieldCurves(members, flows, forces, slopes)


class Law(NamedTuple):
    stiffness: Array  # (members,) while elastic
    only: Array  # (members,) 1 for only tension, -1 for only compression, else 0
    curves: YieldCurves | None

    def reply(self, stretch: Array, history: History) -> Reply:
        """Exact as long as no member has flowed and turned back since `history`."""
        forces = self.stiffness * (stretch - history.plastic)
        is_slack = self.only * forces < 0
        forces[is_slack] = 0.0
        elastic = Reply(forces, np.where(is_slack, 0.0, self.stiffness), history)
        return elastic if self.curves is None else self._after_flow(elastic, self.curves)

    def strength(self, history: History) -> Array:
        """(members,): the force at which each would yield now; infinite if it never does."""
        strength = np.full(len(self.stiffness), np.inf)
        if (curves := self.curves) is not None:
            flow = history.flow[curves.members]
            corner, force, slope = curves.beyond(curves.flows <= flow[:, None])
            strength[curves.members] = force + slope * (flow - corner)
        return strength

    def kinks(self, history: History) -> Array:
        """(members, 5): the nearest stretches at which the slope changes; not finite for none."""
        to_yield = self.strength(history) / self.stiffness
        to_corner = np.full(len(to_yield), np.inf)
        if (curves := self.curves) is not None:
            ahead = curves.flows - history.flow[curves.members, None]
            reach = ahead + curves.forces / self.stiffness[curves.members, None]
            to_corner[curves.members] = np.where(ahead > 0, reach, np.inf).min(axis=1)
        both = np.column_stack([to_yield, to_corner, -to_yield, -to_corner])
        both[self.only[:, None] * np.sign(both) < 0] = np.inf
        to_slack = np.where(self.only != 0, 0.0, np.inf)
        return np.asarray(history.plastic[:, None] + np.column_stack([to_slack, both]))

    def _after_flow(self, elastic: Reply, curves: YieldCurves) -> Reply:
        """Solve |N| - k Δ = Y(flow + Δ) for the new flow Δ of each member that is past yield."""
        forces, stiffness, history = elastic
        own = curves.members
        k, trial, before = self.stiffness[own], forces[own], history.flow[own]
        reach = np.abs(trial) + k * before
        is_passed = curves.forces + k[:, None] * curves.flows <= reach[:, None]
        corner, force, slope = curves.beyond(is_passed)
        added = np.maximum(corner - before + (reach - force - k * corner) / (k + slope), 0)
        strength = force + slope * (before + added - corner)
        forces[own] = np.where(added > 0, np.sign(trial) * strength, trial)
        stiffness[own] = np.where(added > 0, k * slope / (k + slope), stiffness[own])
        plastic, flow = history.plastic.copy(), history.flow.copy()
        plastic[own] += np.sign(trial) * added
        flow[own] += added
        return Reply(forces, stiffness, History(plastic, flow))
