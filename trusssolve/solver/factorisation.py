"""Step 4: factorise K_ff, dense or sparse, or else the nearest matrix that allows it."""

from typing import TYPE_CHECKING

import numpy as np

from trusssolve.model import Array
from trusssolve.solver import dense
from trusssolve.solver.accuracy.tolerances import SHIFTS
from trusssolve.solver.recovery import member_forces
from trusssolve.solver.stiffness_method import Solver, direct_stiffness
from trusssolve.solver.structure import Structure

if TYPE_CHECKING:
    from trusssolve.solver.constraints.freedoms import Freedoms


def is_small(structure: Structure) -> bool:
    return (
        bool(structure.coordinates.size <= dense.MOST_DENSE_ROWS)
        and structure.element_count < 10_000
    )


def factorise(
    structure: Structure, shift: float = 0.0, *, may_be_rough: bool = False
) -> Solver | None:
    """None if K_ff, with `shift` times each node's stiffness added, is not positive definite."""
    try:
        if structure.freedoms:
            return _constrained(structure, structure.freedoms, shift)
        if is_small(structure):
            return direct_stiffness(structure, shift)
        from trusssolve.solver.sparse import sparse_direct_stiffness

        return sparse_direct_stiffness(structure, shift, may_be_rough=may_be_rough)
    except np.linalg.LinAlgError:
        return None


def factorise_nearby(structure: Structure, least_shift: float = 0.0) -> Solver:
    """Factorise K_ff, or else the nearest matrix that allows it; refinement makes up the rest."""
    for shift in SHIFTS:
        if shift >= least_shift and (solver := factorise(structure, shift)):
            return solver
    raise FloatingPointError("the stiffness matrix is not finite")


def _constrained(structure: Structure, freedoms: "Freedoms", shift: float) -> Solver:
    from trusssolve.solver.general_factorisation import Factoriser
    from trusssolve.solver.matrices import elastic_stiffness

    factors = Factoriser().factorise(elastic_stiffness(structure), freedoms, shift=shift)

    def solve(loads: Array) -> tuple[Array, Array]:
        displacements = factors.solve(loads)
        return displacements, member_forces(structure, displacements)

    return solve
