"""The static solution of any model, by whichever analysis it needs."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial

from trusssolve.errors import DeckError
from trusssolve.model import Model, case_names
from trusssolve.solution import Solution
from trusssolve.solver import solve_model
from trusssolve.solver.fixed_in_place import with_places_found


def solve_statics(model: Model, *, allow_mechanisms: bool = False) -> Solution:
    """Every case and combination, but for the cases that are only there for an eigenvalue step."""
    if all(case.is_hidden for case in model.cases):
        message = "the deck has no static step; `modes` gives its frequencies or buckling factors"
        raise DeckError(model.source.problem(message))
    if riks := [case.name for case in model.cases if case.is_riks]:
        message = (
            f"{riks[0]} is a RIKS step, whose load has no set end; follow its path with "
            "`trusssolve capacity`, or remove RIKS to apply the load as written"
        )
        raise DeckError(model.source.problem(message))
    if model.nonlinearities:
        from trusssolve.analyses.nonlinear import solve_nonlinear

        return solve_nonlinear(model, allow_mechanisms=allow_mechanisms)
    if any(case.is_hidden for case in model.cases):
        model = with_places_found(model, partial(solve_model, allow_mechanisms=allow_mechanisms))
        model = replace(model, cases=tuple(case for case in model.cases if not case.is_hidden))
    return solve_model(model, allow_mechanisms=allow_mechanisms)


def static_names(model: Model, names: Collection[str]) -> list[str]:
    """In the deck's order: the named cases and combinations, or all that have static results."""
    hidden = {case.name for case in model.cases if case.is_hidden}
    wanted = set(names) or set(case_names(model)) - hidden
    return [name for name in case_names(model) if name in wanted]


def with_only(model: Model, names: Sequence[str]) -> Model:
    """The model with these cases and combinations, and the cases that they depend on."""
    combinations = {name: factors for name, factors in model.combinations.items() if name in names}
    needed = {*names, *(case for factors in combinations.values() for case in factors)}
    for case in reversed(model.cases):
        if case.name in needed:
            needed.update(case.fixed_in_place, filter(None, [case.after]))
    cases = tuple(case for case in model.cases if case.name in needed)
    return replace(model, cases=cases, combinations=combinations)
