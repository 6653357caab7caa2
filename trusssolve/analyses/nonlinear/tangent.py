"""The tangent stiffness: each element's dN/dl along it and N/l across it, and the bodies' own."""

from contextlib import suppress
from functools import cached_property

import numpy as np

from trusssolve.analyses.nonlinear.kinematics import dot
from trusssolve.analyses.nonlinear.state import Loading, State
from trusssolve.analyses.nonlinear.truss import Truss
from trusssolve.model import Array
from trusssolve.solver.accuracy.tolerances import IDLE_SHIFT, IDLE_STIFFNESS, IDLE_TENSION, SHIFTS
from trusssolve.solver.block_matrix import BlockMatrix, Factorised, sum_by
from trusssolve.solver.matrices import bar_matrix

_REFINEMENTS = 3


class Tangent:
    def __init__(self, truss: Truss, state: State, forces: Array | None = None) -> None:
        """`forces` stand in for the state's own across the members.

        Between iterations, those that the last one aimed at are far better than the true ones,
        which any turn of a stiff member throws out.
        """
        self.truss, self.state = truss, state
        forces = state.forces if forces is None else forces
        self.along = state.stiffness
        self.across = truss.is_large * forces[: truss.count] / state.shape.lengths
        self.bodies: list[BlockMatrix] = []
        if truss.linkage:
            loads = state.loading.loads - truss.kinematics.resistance(state.shape.cosines, forces)
            self.bodies = list(truss.linkage.stiffness(state.displacements, loads))

    def with_stiffness(self, stiffness: Array) -> "Tangent":
        """In the same state, but as if the members' laws had these slopes."""
        reply = self.state.reply._replace(stiffness=stiffness)
        return Tangent(self.truss, self.state._replace(reply=reply))

    @property
    def is_stable(self) -> bool:
        """Whether no small motion releases energy. One that costs none is allowed."""
        return self._definite is not None

    def solve(self, loads: Array) -> Array:
        """The motion (n, d) under loads (n, d). If unstable, it is one that lowers the energy."""
        return np.asarray((self._definite or self._stiffened).solve(loads[None])[0])

    def indefinite(self) -> Factorised:
        """The true factors, stable or not. Raises LinAlgError if there are none."""
        matrix = self._matrix(self.along, self.across, self.bodies)
        return self._factorised(matrix, IDLE_SHIFT, definite=False)

    def turning_forces(self, motion: Array) -> Array:
        """(n, d): K_g v, the resistance of the forces as they are to being turned."""
        kinematics = self.truss.kinematics
        across = kinematics.across(self.state.shape.cosines, motion)
        forces = kinematics.gathered(self.across[:, None] * across)
        return np.asarray(forces + sum(body.times(motion[None])[0] for body in self.bodies))

    def refined(self, motion: Array, loads: Array) -> Array:
        """The motion under the loads, without what the traces of stiffness did to it."""
        kinematics, cosines = self.truss.kinematics, self.state.shape.cosines
        for _ in range(0 if self.along.all() else _REFINEMENTS):
            resisted = kinematics.resistance(
                cosines, self.along * kinematics.along(cosines, motion)
            )
            motion = motion + self.solve(loads - resisted - self.turning_forces(motion))
        return motion

    def turning_work(self, motion: Array) -> float:
        """vᵀ K_g v."""
        if not self.truss.is_large:
            return 0.0
        across = self.truss.kinematics.across(self.state.shape.cosines, motion)
        bodies = sum(np.vdot(body.times(motion[None]), motion) for body in self.bodies)
        return float(self.across @ dot(across, across) + bodies)

    def is_limp(self, motion: Array, loads: Array) -> bool:
        """Whether nothing real resists the `motion` that these loads cause."""
        stretch = self.truss.kinematics.along(self.state.shape.cosines, motion)
        work = self.along @ stretch**2 + self.turning_work(motion)
        return bool(abs(work) < np.vdot(motion, loads) / 100)

    def following(self, loading: Loading) -> Array | None:
        """The motion that new settlements and free lengths cause, without any new loads."""
        truss, state = self.truss, self.state
        if (placed := truss.placed(state.displacements, loading)) is None:
            return None
        motion, freed = placed - state.displacements, loading.free - state.loading.free
        if not (freed.any() or motion.any()):
            return motion
        cosines = state.shape.cosines
        forces = self.along * truss.kinematics.along(cosines, motion)
        forces -= state.reply.stiffness * state.measured.slope * freed
        resisted = truss.kinematics.resistance(cosines, forces) + self.turning_forces(motion)
        return np.asarray(motion - self.solve(resisted))

    @cached_property
    def _definite(self) -> Factorised | None:
        matrix = self._matrix(self.along, self.across, self.bodies)
        for shift in (0.0, IDLE_SHIFT):
            with suppress(np.linalg.LinAlgError):
                return self._factorised(matrix, shift)
        return None

    @cached_property
    def _stiffened(self) -> Factorised:
        matrix = self._matrix(np.abs(self.along), np.abs(self.across), [])
        for shift in (shift for shift in SHIFTS if shift > IDLE_SHIFT):
            with suppress(np.linalg.LinAlgError):
                return self._factorised(matrix, shift)
        raise FloatingPointError("the tangent stiffness is not finite")

    def _factorised(
        self, matrix: BlockMatrix, shift: float, *, definite: bool = True
    ) -> Factorised:
        freedoms = self.truss.freedoms(self.state)
        return self.truss.factoriser.factorise(matrix, freedoms, shift=shift, definite=definite)

    def _matrix(self, along: Array, across: Array, bodies: list[BlockMatrix]) -> BlockMatrix:
        """With a trace of stiffness wherever there is none, so that it can be factorised."""
        truss, count, ground = self.truss, self.truss.count, self.truss.grounded
        softest, nodes = truss.law.stiffness.min(), len(truss.model.nodes)
        idle = (IDLE_TENSION if truss.is_large else IDLE_STIFFNESS) * softest
        along = np.where(along == 0, idle, along)
        matrix = bar_matrix(
            nodes,
            truss.model.connectivity,
            self.state.shape.cosines,
            along[:count],
            across + truss.is_large * idle,
        )
        springs = np.einsum("g,ga,gb->gab", along[count:], ground.directions, ground.directions)
        matrix.diagonal[:] += sum_by(ground.nodes, springs, nodes)
        for body in bodies:
            matrix = matrix.plus(body)
        return matrix
