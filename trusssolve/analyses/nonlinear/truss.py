"""The law and the kinematics together: how far the joints are from balance at any displacements."""

import numpy as np

from trusssolve.analyses.nonlinear.holding import grounded_members, one_way, released
from trusssolve.analyses.nonlinear.kinematics import Kinematics, Shape, dot
from trusssolve.analyses.nonlinear.law import History, Law, yield_curves
from trusssolve.analyses.nonlinear.sliders import moved_points
from trusssolve.analyses.nonlinear.state import Loading, State
from trusssolve.model import Array, LoadCase, Model, given, largest
from trusssolve.solver.accuracy.tolerances import (
    AT_KINK,
    CONTACT_STIFFNESS,
    CONVERGED,
    EPSILON,
    NOISE_MARGIN,
    ROUND_OFF,
)
from trusssolve.solver.constraints.freedoms import Freedoms
from trusssolve.solver.constraints.linkage import Linkage
from trusssolve.solver.general_factorisation import Factoriser
from trusssolve.solver.loads import free_elongations, joint_loads
from trusssolve.solver.partition import held_part
from trusssolve.solver.structure import Structure, row_max


class Truss:
    def __init__(self, model: Model, case: LoadCase, structure: Structure) -> None:
        """`structure` has the case's supports, and any holds that keep a flat truss flat."""
        self.model, self.case, self.structure = model, case, structure
        self.is_large, self.count = case.strain is not None, len(model.elements)
        self.holds = released(structure.supports, case.supports, one_way(case.supports))
        # Only a determinate truss gets here without stiffnesses, and any will give its forces.
        axial = np.where(given(structure.axial), structure.axial, 1.0)
        stiffest = max(largest(axial), largest(case.supports.springs))
        self.grounded = ground = grounded_members(case.supports, CONTACT_STIFFNESS * stiffest)
        only = np.append(np.zeros(self.count) if model.only is None else model.only, ground.only)
        self.law = Law(np.append(axial, ground.stiffness), only, yield_curves(model))
        self.is_contact = np.append(np.zeros(self.count, bool), ground.is_contact)
        self.kinematics = Kinematics(
            model, case.strain, structure.cosines, ground.nodes, ground.directions
        )
        self.linkage = Linkage(model, self.holds) if self.is_large and model.rigid else None
        self.size = largest(np.ptp(model.coordinates, axis=0)) or 1.0  # a lone mass has none
        self.factoriser, self._freedoms = Factoriser(), Freedoms(model, self.holds)

    def loading(self, case: LoadCase, share: float = 1.0) -> Loading:
        model, supports = self.model, self.case.supports
        ground = np.zeros(case.loads.shape) if case.settlements is None else case.settlements
        # Misfit and gaps are lengths, whereas heat and prestress are strains in any measure.
        lengths = np.zeros(self.count) if case.misfit is None else case.misfit
        if model.gap is not None:
            lengths = lengths + self.law.only[: self.count] * model.gap
        free = self.kinematics.measured(lengths).elongations
        free += free_elongations(model, case._replace(misfit=None), model.lengths)
        return Loading(
            joint_loads(model, case, model.lengths),
            held_part(ground, released(supports, supports, one_way(supports))),
            np.append(free, self.kinematics.on_ground(ground)),
            share,
        )

    def state(
        self, displacements: Array, loading: Loading, history: History, offsets: Array
    ) -> State:
        shape = self.kinematics.shape(displacements)
        measured = self.kinematics.measured(shape.elongations)
        stretch = measured.elongations - loading.free + offsets
        reply = self.law.reply(stretch, history)
        forces = reply.forces * measured.slope
        excess = loading.loads - self.kinematics.resistance(shape.cosines, forces)
        return State(
            loading, displacements, offsets, shape, measured, stretch, reply, forces, excess
        )

    def trial(
        self, displacements: Array, loading: Loading, history: History, offsets: Array
    ) -> tuple[State, Array] | None:
        """One iterate: the state once `placed`, and what is `unbalanced`. None if it has none."""
        if (placed := self.placed(displacements, loading)) is None:
            return None
        state = self.state(placed, loading, history, offsets)
        unbalanced = self.unbalanced(state)
        return (state, unbalanced) if np.isfinite(unbalanced).all() else None

    def placed(self, displacements: Array, loading: Loading) -> Array | None:
        """The displacements, put right for the supports and constraints; None if none can be."""
        if self.linkage:
            restored = self.linkage.restored(displacements, loading.ground, loading.share)
            if restored is None:
                return None
            displacements = restored
        displacements = displacements - held_part(displacements, self.holds)
        displacements += held_part(loading.ground, self.holds)
        if self.linkage or not self.model.is_constrained:
            return displacements
        return np.asarray(self._freedoms.fitted(displacements[None], loading.share)[0])

    def freedoms(self, state: State) -> Freedoms:
        if self.linkage is None:
            return self._freedoms
        if not np.array_equal(points := self.points(state), self._freedoms.points):
            self._freedoms = Freedoms(self.model, self.holds, points)
        return self._freedoms

    def points(self, state: State) -> Array:
        """(n, d): where the joints are balanced."""
        return moved_points(
            self.model, self.is_large * state.displacements, self.kinematics.sliding
        )

    def unbalanced(self, state: State) -> Array:
        return np.asarray(self.freedoms(state).unbalanced(state.excess[None])[0])

    def contact_offsets(self, state: State) -> Array:
        """The offsets at which the one-way supports would give their forces without sinking."""
        return np.where(self.is_contact, state.forces / self.law.stiffness, 0.0)

    def rests_on_supports(self, state: State) -> bool:
        """Whether the one-way supports that push are where the ground is."""
        if not self.is_contact.any():
            return True
        sinking = np.abs(self.contact_offsets(state) - state.offsets)
        noise = ROUND_OFF * state.force / self.law.stiffness + self.stretch_noise(state)
        return bool((sinking <= 4 * noise + CONVERGED * state.movement).all())

    def is_balanced(self, state: State, unbalanced: Array, force: float) -> bool:
        """To round-off, beside the state's own forces or a `force` that it has come from."""
        noise = self.kinematics.at_joints(np.abs(state.reply.stiffness) * self.stretch_noise(state))
        noise += CONVERGED * self.law.stiffness.min() * state.movement
        if self.model.is_constrained:
            tied = self._freedoms.tied
            noise[tied] = noise[tied].sum()
        return bool((row_max(unbalanced) <= ROUND_OFF * max(state.force, force) + noise).all())

    def stretch_noise(self, state: State) -> Array:
        """(members,): how much of each one's stretch could be round-off."""
        kinematics, moved = self.kinematics, np.abs(state.displacements)
        if self.linkage:
            moved = moved + self.linkage.size * self._freedoms.tied[:, None]
        at_nodes = row_max(moved)
        ends = np.append(
            at_nodes[kinematics.start] + at_nodes[kinematics.end],
            dot(moved[kinematics.nodes], np.abs(kinematics.directions)),
        )
        sizes = ends + np.abs(state.loading.free) + np.abs(state.stretch)
        return np.asarray(NOISE_MARGIN * EPSILON * sizes)

    def margin(self, state: State) -> Array:
        """(members,): the stretch within which a member is at a kink of its law."""
        return np.asarray(
            AT_KINK * state.force / self.law.stiffness + 4 * self.stretch_noise(state)
        )

    def is_slack(self, state: State) -> Array:
        return np.asarray(self.law.only * state.elastic_stretch < -self.margin(state))

    def cannot_give_way(self, state: State) -> bool:
        """Whether no member is one-way, or flows freely."""
        return bool(state.reply.stiffness.all() and not self.law.only.any())

    def turn(self, motion: Array, shape: Shape | None = None) -> float:
        """The largest rotation or strain that a motion (n, d) causes."""
        turn = largest(self.kinematics.turns(motion, shape))
        return max(turn, self.linkage.turn(motion)) if self.linkage else turn
