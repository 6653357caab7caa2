"""The full solver: from a model to its results, each of which must pass the certificate."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import reduce
from typing import NamedTuple

import numpy as np

from trusssolve.errors import DeckError, TrussError, UnstableError
from trusssolve.model import Array, LoadCase, Model, case_names, labels_at
from trusssolve.solution import CaseResult, Response, Restraint, Solution
from trusssolve.solver.accuracy.actions import Actions, State
from trusssolve.solver.accuracy.certificate import Certificate, certify
from trusssolve.solver.accuracy.linearity import linearity_warnings
from trusssolve.solver.accuracy.round_off import cleared, response_of
from trusssolve.solver.accuracy.second_order import second_order
from trusssolve.solver.accuracy.tolerances import DOUBTFUL, ROUND_OFF, ROUNDING_GROWTH, USELESS
from trusssolve.solver.loads import imposes_lengths
from trusssolve.solver.partition import by_supports, merged_supports
from trusssolve.solver.stability.near_mechanisms import magnified_load
from trusssolve.solver.stability.unused_nodes import without_unused_nodes
from trusssolve.solver.stability.verdict import Group, solve_group
from trusssolve.solver.structure import Structure
from trusssolve.support.machine import require_memory, too_large
from trusssolve.support.wording import named

_BYTES_A_VALUE = 40  # that a case holds for each direction and element


class Certified(NamedTuple):
    result: CaseResult
    warnings: list[str]
    error: float  # the solver's estimate
    rounding: float  # of a truss that is flat only to its digits, which has its own warning


def solve_in_full(model: Model, *, allow_mechanisms: bool) -> Solution:
    with guarded(model):
        return _solve(without_unused_nodes(model), allow_mechanisms)


def _solve(model: Model, allow_mechanisms: bool) -> Solution:
    names = case_names(model)
    require_memory(_BYTES_A_VALUE * len(names) * (model.coordinates.size + len(model.elements)))
    warnings = list(model.warnings)
    found: dict[str, Certified] = {}
    for cases in by_supports(
        [*model.cases, *filter(None, map(model.load_case, model.combinations))]
    ):
        group = solve_group(model, cases, allow_mechanisms=allow_mechanisms)
        warnings += group.warnings
        found |= {own.result.name: own for own in _results_of(model, cases, group)}
        del group  # and its factors, before the next are made
    for name, factors in model.combinations.items():
        if name not in found:
            found[name] = _superposed(model, name, [found[case] for case in factors])
    for name in names:
        warnings += [f"case {name}: " * (len(names) > 1) + text for text in found[name].warnings]
    results = tuple(found[name].result for name in names)
    return Solution(model, results, tuple(dict.fromkeys(warnings)))


def _results_of(model: Model, cases: Sequence[LoadCase], group: Group) -> Iterator[Certified]:
    method, probe, batches = group.balanced
    waiting = iter(cases)
    for actions, state in batches:
        lifted = [_lift(group, displacements) for displacements in state.displacements]
        effects = second_order(method, actions, state, probe.displacements)
        for at, (change, buckling) in enumerate(zip(*effects, strict=True)):
            case = next(waiting)
            own = _certified(model, case, group, actions.picked(at), state.picked(at))
            response = own.result.response
            if lifted[at]:
                own.warnings.append(_not_unique(model, group))
            if not (imposes_lengths(case) or model.is_constrained) and not group.is_barely_held:
                own.warnings.extend(magnified_load(model, method.structure, response))
            own.warnings.extend(
                linearity_warnings(model, method.structure, response, change, buckling)
            )
            yield own


def _superposed(model: Model, name: str, parts: Sequence[Certified]) -> Certified:
    """A combination of cases on different supports, which only their sum can give."""
    if any(equation.value for equation in model.equations):
        message = (
            f"the cases of combination {name} have different supports, so adding them would count "
            "an equation's value more than once; write it as a case"
        )
        raise DeckError(model.source.problem(message))
    factors = list(model.combinations[name].values())
    sums = []
    for same in zip(*(part.result.response for part in parts), strict=True):
        terms = np.array([factor * values for factor, values in zip(factors, same, strict=True)])
        sums.append(cleared(terms.sum(axis=0), ROUND_OFF * np.abs(terms).sum(axis=0)))
    response = Response(*sums)
    error, rounding = (max(values) for values in list(zip(*parts, strict=True))[2:])
    certificate = certify(model, model.factored(name), response, on_supports=False)
    supports = reduce(merged_supports, (part.result.supports for part in parts))
    restraint = parts[0].result.restraint
    result = CaseResult(
        name, model, response, supports, restraint, certificate.equilibrium, model.units
    )
    warnings = doubts(model, certificate, error, rounding)
    warnings += linearity_warnings(model, Structure(model, supports), response, 0, 0)
    return Certified(result, warnings, error, rounding)


@contextmanager
def guarded(model: Model, round_off: Callable[[Model], TrussError] | None = None) -> Iterator[None]:
    """Turn the failures of arithmetic and of memory into our own errors.

    `round_off` words the former, for an analysis to which the usual advice does not apply.
    """
    try:
        with np.errstate(all="ignore"):  # what overflows fails the checks on the results
            yield
    except MemoryError as error:
        raise DeckError(model.source.problem(too_large(error))) from None
    except (FloatingPointError, np.linalg.LinAlgError):
        raise (round_off or too_ill_conditioned)(model) from None


def too_ill_conditioned(model: Model) -> UnstableError:
    message = (
        "the results would be mostly round-off: the truss is nearly a mechanism, or its "
        "stiffnesses are too far apart; soften elements that stand for rigid ones"
    )
    return UnstableError(str(model.source.problem(message)))


def _certified(
    model: Model, case: LoadCase, group: Group, actions: Actions, state: State
) -> Certified:
    structure = group.balanced.method.structure
    response = response_of(structure, case.supports, actions, state)
    certificate = certify(model, case, response)
    restraint = Restraint(structure.supports, structure.indeterminacy, group.is_mechanism)
    result = CaseResult(
        case.name, model, response, case.supports, restraint, certificate.equilibrium, model.units
    )
    error, rounding = float(state.error), group.flat.rounding if group.flat else 0.0
    warnings = doubts(model, certificate, error, rounding)
    if structure.freedoms:
        from trusssolve.solver.constraints.remarks import reaction_remarks

        warnings += reaction_remarks(structure.freedoms, response.loads, response.reactions)
    return Certified(result, warnings, error, rounding)


def doubts(model: Model, certificate: Certificate, error: float, rounding: float) -> list[str]:
    """Nothing if the results can be trusted, a warning if in part, and else no results at all."""
    missed = 0.0 if certificate.worst <= ROUNDING_GROWTH * rounding else certificate.worst
    if not (error < USELESS and missed < USELESS):
        raise too_ill_conditioned(model)
    if (worst := max(error, missed)) < DOUBTFUL:
        return []
    return [
        f"round-off could not be removed (relative error {worst:.0e}), so trust only the first "
        f"{int(-np.log10(worst)) - 1} digits of the largest results"
    ]


def _lift(group: Group, displacements: Array) -> bool:
    """Let a flat truss follow any supports that leave its plane, and say if there are some."""
    if group.flat is None or not group.flat.is_left_by(displacements):
        return False
    displacements += group.flat.carried(displacements)
    return True


def _not_unique(model: Model, group: Group) -> str:
    assert group.flat is not None
    return (
        f"supports move out of where the truss lies, and nothing makes "
        f"{named('node', labels_at(model.nodes, group.flat.loose_nodes))} follow, so the "
        "displacements that way are not unique; one valid choice is shown"
    )
