"""Solve a model's cases, each from the unloaded truss or from where another left it."""

from typing import NamedTuple

from trusssolve.analyses.nonlinear import cautions
from trusssolve.analyses.nonlinear.certificate import certify_nonlinear
from trusssolve.analyses.nonlinear.law import History
from trusssolve.analyses.nonlinear.limits import limit_of
from trusssolve.analyses.nonlinear.preparation import (
    Earlier,
    Prepared,
    as_linear,
    prepared,
    starting_state,
)
from trusssolve.analyses.nonlinear.response import (
    acting_supports,
    at_rest_if_unloaded,
    nonlinear_state,
    refined,
    response_of,
)
from trusssolve.analyses.nonlinear.state import Loading, Ramp, State
from trusssolve.analyses.nonlinear.stepping import Stepper
from trusssolve.analyses.nonlinear.tangent import Tangent
from trusssolve.analyses.nonlinear.truss import Truss
from trusssolve.analyses.nonlinear.uniqueness import loose_nodes
from trusssolve.errors import DeckError, UnstableError
from trusssolve.model import LoadCase, Model, case_names
from trusssolve.solution import CaseResult, Restraint
from trusssolve.solver.results import doubts
from trusssolve.support.wording import named

_ABSURDLY_EARLY = 1e-4  # of the load: a truss that snaps or buckles so soon was meant to be stiffer


class Solved(NamedTuple):
    result: CaseResult
    notes: list[str]  # about the truss
    warnings: list[str]  # about this case
    end: Earlier


class Cases:
    """Each is solved once, when it or a later one is asked for."""

    def __init__(self, model: Model, *, allow_mechanisms: bool) -> None:
        self.model, self.allow_mechanisms = model, allow_mechanisms
        self._solved: dict[str, Solved] = {}

    def solved(self, name: str) -> Solved:
        if name not in self._solved:
            case = self.case(name)
            self._solved[name] = self._solve(case, self.earlier(case))
        return self._solved[name]

    def case(self, name: str) -> LoadCase:
        if (case := self.model.load_case(name)) is None:
            message = (
                f"combination {name} joins {named('case', list(self.model.combinations[name]))} on "
                "different supports; nonlinear results cannot be added, so make it one case"
            )
            raise DeckError(self.model.source.problem(message))
        return case

    def earlier(self, case: LoadCase) -> Earlier | None:
        chain, name = [], case.after
        while name is not None and name not in self._solved:  # no recursion, as it may be long
            chain.append(name)
            name = self.case(name).after
        for name in reversed(chain):
            self.solved(name)
        return None if case.after is None else self._solved[case.after].end

    def carried(self, start: Tangent, end: Loading, what: str) -> tuple[Tangent, list[str]]:
        """The balance under `end`, with any warnings. Without one, UnstableError names `what`."""
        truss, warnings = start.truss, list[str]()
        for loading in _stages(truss, start.state, end):
            ramp = Ramp(start.state.loading, loading)
            stepper = _followed(start, ramp, stops_at_kinks=truss.law.curves is not None)
            if stepper.lost:
                raise self._failure(stepper, what if loading is end else "its prestress and misfit")
            start = stepper.tangent
            warnings += cautions.about_steps(stepper)
        return start, warnings

    def _failure(self, stepper: Stepper, whole: str) -> UnstableError:
        model, case = self.model, stepper.truss.case
        if case.strain and stepper.factor == 0 and case.after is None:
            self.refuse_mechanism(case)
        limit = limit_of(stepper)
        reason = "the steps became too many to go on" if stepper.is_exhausted else limit.reason
        what = f"case {case.name}" if len(case_names(model)) > 1 else "the load"
        factor = round(stepper.factor, 7)
        message = f"{what} cannot be carried: at {factor:.6g} of {whole}, {reason}"
        if limit.kind != "collapse" and 0 < stepper.factor < _ABSURDLY_EARLY:
            message += f"; {cautions.CHECK_UNITS}"
        return UnstableError(str(model.source.problem(message)), limit.nodes)

    def refuse_mechanism(self, case: LoadCase) -> None:
        """Raises the linear solver's diagnosis, if it has one."""
        as_linear(self.model, case, allow_mechanisms=self.allow_mechanisms)

    def _solve(self, case: LoadCase, earlier: Earlier | None) -> Solved:
        ready = prepared(self.model, case, earlier, allow_mechanisms=self.allow_mechanisms)
        truss = ready.truss
        start = starting_state(truss, earlier)
        whole = f"the way from case {case.after}" if case.after else "its full size"
        tangent, warnings = self.carried(Tangent(truss, start), truss.loading(case), whole)
        tangent = at_rest_if_unloaded(tangent, start)
        loose = loose_nodes(tangent)
        if truss.is_large and loose.any() and _is_plain(tangent) and not self.allow_mechanisms:
            self.refuse_mechanism(case)
        warnings += cautions.not_unique(truss, tangent.state, loose)
        return _certified(ready, refined(tangent), start, warnings)


def _stages(truss: Truss, start: State, end: Loading) -> list[Loading]:
    """Where the order matters, the truss gets its prestress and misfit before it is loaded."""
    case = truss.case
    if truss.law.curves is None or case.after or (case.prestress is None and case.misfit is None):
        return [end]
    built = LoadCase(
        case.name, case.supports, start.loading.loads, misfit=case.misfit, prestress=case.prestress
    )
    return [truss.loading(built), end]


def _followed(start: Tangent, ramp: Ramp, *, stops_at_kinks: bool) -> Stepper:
    stepper = Stepper(start, ramp, stops_at_kinks=stops_at_kinks)
    while stepper.factor < 1 and stepper.advance(1.0):
        pass
    return stepper


def _is_plain(tangent: Tangent) -> bool:
    """Whether the truss is loaded and no member has given way, so that it is loose as drawn."""
    truss, state = tangent.truss, tangent.state
    return truss.cannot_give_way(state) and bool(state.loading.loads.any())


def _certified(ready: Prepared, state: State, start: State, warnings: list[str]) -> Solved:
    truss, linear, notes, rounding = ready
    model, case = truss.model, truss.case
    response = response_of(truss, state, start)
    flat = linear.flat if linear else None
    if flat and flat.is_left_by(response.displacements):
        response.displacements[:] += flat.carried(response.displacements)
        warnings += cautions.not_unique(truss, state, flat.loose_nodes)
    history = History(*(part[: truss.count] for part in state.reply.history))
    acting = acting_supports(truss, state, case.supports)
    certificate = certify_nonlinear(model, case, response, acting, history)
    warnings += doubts(model, certificate, 0.0, rounding)
    condition = nonlinear_state(truss, state, response)
    if linear:
        warnings += cautions.about_linearity(truss, linear, state, response, condition)
    else:
        warnings += cautions.about_strain_measure(truss, state)
    degree = truss.structure.indeterminacy
    restraint = Restraint(
        truss.structure.supports, max(degree, 0), bool(linear and linear.is_mechanism)
    )
    result = CaseResult(
        case.name,
        model,
        response,
        case.supports,
        restraint,
        certificate.equilibrium,
        model.units,
        condition,
    )
    return Solved(result, notes, warnings, Earlier(truss, state, response.reactions))
