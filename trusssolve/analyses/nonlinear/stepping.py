"""The stepping: follow the stable path as a factor grows, in steps that choose themselves.

A step is halved if it finds no stable balance or may have leapt, so the steps close in on a limit.
Where the order of events matters, a step ends at the next kink in any member's law, and a very
short one follows to find which way each member goes from there.
"""

from typing import NamedTuple

import numpy as np

from trusssolve.analyses.nonlinear.continuity import is_continuous
from trusssolve.analyses.nonlinear.newton import FEW_ITERATIONS, MANY_ITERATIONS, Lost, balance
from trusssolve.analyses.nonlinear.state import Ramp, State
from trusssolve.analyses.nonlinear.tangent import Tangent
from trusssolve.model import Array, largest
from trusssolve.solver.accuracy.tolerances import (
    DOUBTFUL,
    FIRST_STRAIN,
    INVISIBLE,
    LEAST_STEP,
    SAME_FORCES,
)

_EXACT_WORK, _STEP_WORK = 3_000_000, 500  # in members times steps; the least that a step counts
_MOST_TRIALS = 20_000
_COARSE_STEP = 0.02  # of the factor, once there are too many kinks to stop at each
_EARLY = 1e-3  # a factor below which steps are measured against this one
# What is kept of a step that was aimed at a kink and went past it, on a straight path and a curve.
_JUST_SHORT, _WELL_SHORT = 0.9999, 0.98


class Station(NamedTuple):
    """A point of the path."""

    factor: float
    state: State


class Rates(NamedTuple):
    """For each unit of the factor."""

    motion: Array  # (n, d)
    stretch: Array  # (members,)
    is_limp: bool  # nothing resists the motion, so its size means nothing


class Stepper:
    def __init__(self, start: Tangent, ramp: Ramp, *, stops_at_kinks: bool) -> None:
        self.truss, self.ramp, self.tangent, self.factor = start.truss, ramp, start, 0.0
        self.stops_at_kinks = stops_at_kinks
        self.lost: Lost | None = None  # once the path can be followed no further
        self.is_exhausted = False  # it was given up, for the number of its steps
        self.coarse_from: float | None = None  # the factor beyond which kinks were stepped over
        self.has_coarse_unloading = False
        self.is_at_kink = stops_at_kinks
        self.swing = np.zeros(start.state.displacements.shape)  # of a mechanism, at the start
        self._step, self._trials = np.inf, 0
        self._softening = 0.0, 0.0  # a factor, and the square of the stiffness there

    def advance(self, end: float, rates: Rates | None = None) -> bool:
        """Take one step, to no further than `end`."""
        rates = rates or self.rates()
        least, to_kink = self._least_step(rates), self.to_kink(rates) if self._is_exact else np.inf
        step = least
        if not self.is_at_kink:
            step = max(min(self._step, to_kink, self._to_peak(rates) / 2), least)
        if self.stops_at_kinks and self.coarse_from is not None:
            step = min(step, _COARSE_STEP * max(self.factor, _EARLY))
        step, growth = min(step, end - self.factor), 2
        while self._may_try():
            factor = end if step == end - self.factor else self.factor + step
            is_least = step <= least
            found = self._tried(factor, is_least=is_least, is_limp=rates.is_limp)
            if isinstance(found, Lost) and is_least:
                self.lost = found
                return False
            if isinstance(found, Tangent) and (is_least or not self._oversteps(found, rates, step)):
                self._accept(found, factor, rates)
                self._step = max(self._step, growth * step)
                return True
            if not (self.truss.is_large or self.stops_at_kinks):  # a collapse is at some kink
                self.stops_at_kinks = self.is_at_kink = True
                return self.advance(end, rates)
            if self._starts_as_mechanism(rates) and isinstance(found, Lost):
                step = self._step = least
            elif step == to_kink:
                step = max(step * (_WELL_SHORT if self.truss.is_large else _JUST_SHORT), least)
            else:
                step, growth = max(step / 2, least), 1
                self._step = step if isinstance(found, Lost) else self._step
        self.lost, self.is_exhausted = Lost(None), True
        return False

    def rates(self) -> Rates:
        tangent, change, state = self.tangent, self.ramp.change, self.tangent.state
        motion = tangent.solve(change.loads)
        is_limp = tangent.is_limp(motion, change.loads)
        motion = motion if is_limp else tangent.refined(motion, change.loads)
        if change.free.any() or change.ground.any() or change.share:
            imposed = tangent.following(self.ramp.at(self.factor + _EARLY))
            motion = motion if imposed is None else motion + imposed / _EARLY
        along = self.truss.kinematics.along(state.shape.cosines, motion)
        return Rates(motion, state.measured.slope * along - change.free, is_limp)

    def to_kink(self, rates: Rates) -> float:
        """The step after which, at these rates, the next member's law has a kink."""
        forces = np.abs(rates.stretch) * self.truss.law.stiffness
        carried = np.abs(rates.stretch * self.tangent.state.reply.stiffness)
        is_real = forces > INVISIBLE * largest(carried)
        steps = self._room()[is_real] / rates.stretch[is_real, None]
        return float(steps[steps > 0].min(initial=np.inf))

    def has_kink_ahead(self, rates: Rates) -> bool:
        return rates.is_limp or self.to_kink(rates) < np.inf

    @property
    def _is_exact(self) -> bool:
        return self.stops_at_kinks and self.coarse_from is None

    def _to_peak(self, rates: Rates) -> float:
        """Near a limit point the square of the stiffness falls to zero in a straight line."""
        if not self.truss.is_large or rates.is_limp:
            return np.inf
        square = float(1 / np.vdot(rates.motion, rates.motion))
        (factor, before), self._softening = self._softening, (self.factor, square)
        return square * (self.factor - factor) / (before - square) if before > square else np.inf

    def _may_try(self) -> bool:
        self._trials += 1
        if self._is_exact and self._trials * (self.truss.count + _STEP_WORK) > _EXACT_WORK:
            self.coarse_from = self.factor
        return self._trials <= _MOST_TRIALS

    def _starts_as_mechanism(self, rates: Rates) -> bool:
        return self.truss.is_large and rates.is_limp and self.factor == 0

    def _least_step(self, rates: Rates) -> float:
        truss, least = self.truss, LEAST_STEP * max(self.factor, _EARLY)
        if not self._starts_as_mechanism(rates):
            return least
        lengths = truss.model.lengths if truss.count else np.array([truss.size])
        softest = (truss.law.stiffness[: len(lengths)] * lengths).min()
        return float(np.clip(FIRST_STRAIN * softest / largest(self.ramp.change.loads), least, 0.1))

    def _tried(self, factor: float, *, is_least: bool, is_limp: bool) -> Tangent | Lost:
        start = self.tangent
        is_patient = is_limp or not self.truss.is_large or self.truss.law.only.any()
        iterations = MANY_ITERATIONS if is_patient else FEW_ITERATIONS
        found = balance(start, self.ramp.at(factor), iterations)
        if isinstance(found, Lost) or is_continuous(start, found):
            return found
        # Within the least step a mechanism may find its shape, or slack be taken up.
        change = largest(found.state.forces - start.state.forces)
        force = max(start.state.force, _EARLY * largest(self.ramp.change.loads))
        is_harmless = (is_limp and self.factor == 0) or change <= SAME_FORCES * force
        return found if is_least and is_harmless else Lost(None)

    def _room(self) -> Array:
        """(members, kinks): the stretch to each kink that a member is not at already."""
        state = self.tangent.state
        room = self.truss.law.kinks(state.reply.history) - state.stretch[:, None]
        return np.where(np.abs(room) > self.truss.margin(state)[:, None], room, np.inf)

    def _past_kinks(self, state: State) -> float:
        """How far a step to this state takes any member past a kink, in margins."""
        room, moved = self._room(), state.stretch - self.tangent.state.stretch
        past = np.sign(room) * moved[:, None] - np.abs(room)
        return float((past.max(axis=1) / self.truss.margin(state)).max())

    def _oversteps(self, found: Tangent, rates: Rates, step: float) -> bool:
        if not self._is_exact:
            return False
        return self._past_kinks(found.state) > 1 or self._loses_flow(found, rates, step)

    def _loses_flow(self, found: Tangent, rates: Rates, step: float) -> bool:
        """Whether a member flowed and then turned back, which one step cannot follow."""
        law, before, after = self.truss.law, self.tangent.state, found.state
        ways = np.sign(before.forces)
        foreseen = ways * rates.stretch * step
        flows = (before.reply.stiffness < law.stiffness) & (foreseen > 0)
        if not flows.any() or rates.is_limp:
            return False
        # The stretch as a parabola, from its first slope and its end, peaks within the step.
        actual = ways * (after.stretch - before.stretch)
        lost = foreseen**2 / (4 * (foreseen - actual)) - np.maximum(actual, 0)
        is_lost = (actual < foreseen / 2) & (lost > DOUBTFUL * np.abs(before.elastic_stretch))
        return bool((flows & is_lost).any())

    def _accept(self, found: Tangent, factor: float, rates: Rates) -> None:
        self.is_at_kink = self._is_exact and self._past_kinks(found.state) >= -1
        if self.coarse_from is not None:
            self.has_coarse_unloading |= self._loses_flow(found, rates, factor - self.factor)
        if self.factor == 0 and rates.is_limp:
            self.swing = found.state.displacements - self.tangent.state.displacements
        self.tangent, self.factor = found, factor
