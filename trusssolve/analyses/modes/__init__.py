"""Natural frequencies and linear buckling.

`state` gives the `stiffness`, and `vibration` or `buckling` the matrix that it is weighed against.
`pencil` finds their lowest `roots`, by `lanczos` if they are large, and proves that none is missed.
Every result ends with its `certificate`.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from trusssolve.analyses.modes.actions import acting, split
from trusssolve.analyses.modes.buckling import buckling, linear_growth, tangent_growth
from trusssolve.analyses.modes.roots import Wanted
from trusssolve.analyses.modes.state import linearised, require_stiffness, stressed, unstressed
from trusssolve.analyses.modes.vibration import vibration
from trusssolve.deck.validate import NOTHING_ACTS
from trusssolve.errors import DeckError
from trusssolve.model import LoadCase, Model
from trusssolve.model.extensions import EigenStep
from trusssolve.solution import ModeSet
from trusssolve.solver.results import guarded
from trusssolve.solver.stability.unused_nodes import without_unused_nodes
from trusssolve.support.wording import listed

USUAL_COUNT = 6
_TO_CAPACITY = "`capacity` follows the true load path"


def frequencies(model: Model, name: str | None, count: int | None, mass: str) -> ModeSet:
    """Of the truss as a case stresses it, or else unstressed on the supports of its first case."""
    with guarded(model, _lost_in_round_off):
        model = _prepared(model)
        case = _case(model, name) if name else model.cases[0]
        found = _frequencies(model, case, name, _wanted(count), mass)
    return found if name else found._replace(warnings=(*_left_out(model), *found.warnings))


def buckling_factors(model: Model, name: str, count: int | None) -> ModeSet:
    """The loads grow and the rest stays. Without loads the weight grows, or else all there is."""
    with guarded(model, _lost_in_round_off):
        model = _prepared(model)
        model, notes = linearised(model, _case(model, name), _TO_CAPACITY)
        staying, growing, words = split(model)
        state = unstressed(model, model.cases[0].supports)
        if staying:
            state = stressed(staying, name, state.supports)
        found = buckling(state, linear_growth(growing, growing.cases[0]), _wanted(count))
    return found._replace(case=name, growth=words, warnings=(*notes, *found.warnings))


def step_modes(model: Model, step: EigenStep, count: int | None, mass: str) -> ModeSet:
    """What a step of an INP deck asks for. All of a *BUCKLE step's own actions grow."""
    bounds = [
        own if own is None or step.is_buckling else (2 * np.pi * own) ** 2
        for own in (step.lowest, step.highest)
    ]
    wanted = Wanted(count or step.modes, bounds[0], bounds[1], is_asked=not any(bounds))
    with guarded(model, _lost_in_round_off):
        model = _prepared(model)
        case = _case(model, step.case)._replace(fixed_in_place={})
        if not step.is_buckling:
            return _frequencies(model, case, step.base, wanted, mass)._replace(step=step.name)
        words = f"The factor multiplies the step's {listed(acting(model, case) or ['loads'])}"
        if step.base:
            state = stressed(model, step.base, case.supports)
            growth, words = tangent_growth(state, case), f"{words}, on top of {step.base}"
        else:
            linear, notes = linearised(model, case, _TO_CAPACITY)
            state = unstressed(model, case.supports)._replace(warnings=notes)
            growth = linear_growth(linear, linear.cases[0])
        return buckling(state, growth, wanted)._replace(step=step.name, growth=f"{words}.")


def _frequencies(
    model: Model, case: LoadCase, base: str | None, wanted: Wanted, mass: str
) -> ModeSet:
    if base:
        state = stressed(model, base, case.supports)
    else:
        notes = linearised(model, case, "--case NAME gives the modes about that case's state")[1]
        state = unstressed(model, case.supports)._replace(warnings=notes)
    return vibration(state, mass, wanted)._replace(case=base)


def _wanted(count: int | None) -> Wanted:
    return Wanted(count or USUAL_COUNT, is_asked=count is not None)


def _case(model: Model, name: str) -> LoadCase:
    if (case := model.load_case(name)) is None:
        message = f"combination {name} joins cases on different supports; choose one case"
        raise DeckError(model.source.problem(message))
    return case


def _left_out(model: Model) -> Iterator[str]:
    first = model.cases[0]
    if not all(first.supports.same_as(case.supports) for case in model.cases):
        yield f"these are the supports of case {first.name}; --case takes another, stressed"
    if names := [case.name for case in model.cases if case.prestress is not None]:
        yield f"the prestress is left out; --case {names[0]} counts it"


def _prepared(model: Model) -> Model:
    require_stiffness(model)
    warnings = tuple(own for own in model.warnings if own != NOTHING_ACTS)
    return without_unused_nodes(replace(model, warnings=warnings))


def _lost_in_round_off(model: Model) -> DeckError:
    message = (
        "round-off leaves no modes that can be trusted; look for stiffnesses or masses that "
        "are very far apart, or ask for fewer modes"
    )
    return DeckError(model.source.problem(message))
