"""Solve pin-jointed trusses by the direct stiffness method.

The names in `__all__` are the whole public interface; the modules behind them may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from trusssolve.support.version import __version__ as __version__

if TYPE_CHECKING:
    from trusssolve.analyses.sizing.design import NoDesignError
    from trusssolve.api.assign import assign
    from trusssolve.api.capacity import CapacityResult, capacity
    from trusssolve.api.check import CheckResult, check
    from trusssolve.api.example import example
    from trusssolve.api.explain import Explanation, explain
    from trusssolve.api.grade import grade
    from trusssolve.api.influence import influence
    from trusssolve.api.influence.result import InfluenceResult
    from trusssolve.api.modes import Modes, modes
    from trusssolve.api.plot import plot
    from trusssolve.api.report import Report, report
    from trusssolve.api.size import SizeResult, size
    from trusssolve.api.solve import solve
    from trusssolve.api.solve_many import solve_many
    from trusssolve.api.sweep import sweep
    from trusssolve.api.variants import Variants
    from trusssolve.api.write import write_deck, write_vtu
    from trusssolve.deck import read_deck
    from trusssolve.errors import DeckError, TrussError, UnstableError
    from trusssolve.grading.assignment.record import Assignment
    from trusssolve.grading.output.gradebook import Gradebook
    from trusssolve.model import Model
    from trusssolve.solution import CaseResult, Solution

__all__ = [
    "Assignment",
    "CapacityResult",
    "CaseResult",
    "CheckResult",
    "DeckError",
    "Explanation",
    "Gradebook",
    "InfluenceResult",
    "Model",
    "Modes",
    "NoDesignError",
    "Report",
    "SizeResult",
    "Solution",
    "TrussError",
    "UnstableError",
    "Variants",
    "assign",
    "capacity",
    "check",
    "example",
    "explain",
    "grade",
    "influence",
    "modes",
    "plot",
    "read_deck",
    "report",
    "size",
    "solve",
    "solve_many",
    "sweep",
    "write_deck",
    "write_vtu",
]

_HOMES = {
    "Assignment": "grading.assignment.record",
    "CapacityResult": "api.capacity",
    "CaseResult": "solution",
    "CheckResult": "api.check",
    "DeckError": "errors",
    "Explanation": "api.explain",
    "Gradebook": "grading.output.gradebook",
    "InfluenceResult": "api.influence.result",
    "Model": "model",
    "Modes": "api.modes",
    "NoDesignError": "analyses.sizing.design",
    "Report": "api.report",
    "SizeResult": "api.size",
    "Solution": "solution",
    "TrussError": "errors",
    "UnstableError": "errors",
    "Variants": "api.variants",
    "assign": "api.assign",
    "capacity": "api.capacity",
    "check": "api.check",
    "example": "api.example",
    "explain": "api.explain",
    "grade": "api.grade",
    "influence": "api.influence",
    "modes": "api.modes",
    "plot": "api.plot",
    "read_deck": "deck",
    "report": "api.report",
    "size": "api.size",
    "solve": "api.solve",
    "sweep": "api.sweep",
    "solve_many": "api.solve_many",
    "write_deck": "api.write",
    "write_vtu": "api.write",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Import on first use, so that `trusssolve --help` does not wait for numpy."""
        if name not in _HOMES:
            raise AttributeError(f"module 'trusssolve' has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"trusssolve.{_HOMES[name]}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
