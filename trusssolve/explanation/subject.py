"""What can be worked through, and the linear truss that is."""

import numpy as np

from trusssolve.analyses.algebra import Algebra
from trusssolve.errors import DeckError
from trusssolve.explanation.working import Working
from trusssolve.model import Array, Model
from trusssolve.solution import CaseResult, Mechanism


def beyond_working(model: Model, name: str, outcome: CaseResult | Mechanism | None = None) -> str:
    """What a case has that no single K can show, in words. Only its outcome tells of yielding."""
    cases = model.combinations.get(name, [name])
    if any(case.strain for case in model.cases if case.name in cases):
        return "large displacement"
    state = outcome.nonlinear if isinstance(outcome, CaseResult) else None
    return "elements that yield" if state and state.has_yielded.any() else ""


def working_of(
    model: Model, name: str, outcome: CaseResult | Mechanism, algebra: Algebra
) -> Working:
    """`model` is the outcome's own, or its exact counterpart."""
    case = model.load_case(name)
    if case is None:
        message = (
            f"the cases of combination {name} have different supports, so it has no one K; "
            "explain each case"
        )
        raise DeckError(model.source.problem(message))
    if isinstance(outcome, CaseResult) and outcome.nonlinear:
        from trusssolve.explanation.one_way import active_working

        return active_working(outcome, case, outcome.nonlinear)
    held, _, axes, *_ = (outcome if isinstance(outcome, Mechanism) else outcome.restraint).supports
    supports = case.supports._replace(held=held)
    if not model.is_exact:
        supports = supports._replace(axes=axes)
    elif not _same_axes(axes, supports.axes, algebra):
        message = (
            "the truss lies on a slanting line or plane that nothing holds it in; add "
            "supports there, or leave out --symbolic"
        )
        raise DeckError(model.source.problem(message))
    return Working(model, case, supports, outcome, algebra)


def _same_axes(numeric: Array | None, exact: Array | None, algebra: Algebra) -> bool:
    if numeric is None or exact is None:
        return numeric is exact
    return np.allclose(numeric, algebra.floats(exact))
