"""What the solver finds. Tension is positive, and vectors are in global axes."""

from trusssolve.solution.cases import (
    CaseResult,
    Equilibrium,
    NonlinearState,
    Response,
    Restraint,
    determinacy,
    states_of,
)
from trusssolve.solution.motions import Mechanism, MechanismError, ModeSet
from trusssolve.solution.whole import Solution

__all__ = [
    "CaseResult",
    "Equilibrium",
    "Mechanism",
    "MechanismError",
    "ModeSet",
    "NonlinearState",
    "Response",
    "Restraint",
    "Solution",
    "determinacy",
    "states_of",
]
