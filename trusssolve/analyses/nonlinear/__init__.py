"""Statics where the results are not proportional to the loads.

`law` gives a member's force and `kinematics` its stretch; `truss` puts them together in a `state`,
which has a `tangent`. `newton` balances the joints under one loading, and `stepping` goes from one
loading to the next. `cases` runs that for a case and ends with its `certificate`. For a load path,
`climbing` runs it up to the limit, and `tracing` goes on by `arc_length`.
"""

from collections.abc import Iterator
from dataclasses import replace

from trusssolve.analyses.nonlinear.cases import Cases
from trusssolve.analyses.nonlinear.path import Event, LoadPath, PathPoint
from trusssolve.model import Array, LoadCase, Model, case_names
from trusssolve.solution import CaseResult, Solution
from trusssolve.solver import solve_model
from trusssolve.solver.fixed_in_place import with_places_from
from trusssolve.solver.results import guarded
from trusssolve.solver.stability.unused_nodes import without_unused_nodes

__all__ = ["Event", "LoadPath", "PathPoint", "load_path", "solve_nonlinear"]


def solve_nonlinear(model: Model, *, allow_mechanisms: bool = False) -> Solution:
    """Solve every case and combination. Raises UnstableError for one that cannot be carried."""
    with guarded(model):
        cases = _cases_of(model, allow_mechanisms=allow_mechanisms)
        model, hidden = cases.model, {case.name for case in model.cases if case.is_hidden}
        names = [name for name in case_names(model) if name not in hidden]
        linear = [name for name in names if _is_linear(model, name)]
        results, warnings = _by_linear_solver(cases, linear, is_named=len(names) > 1)
        for name in names:
            if name not in results:
                results[name], notes, own, _ = cases.solved(name)
                own = [*own, *_about_order(model, name)]
                warnings += [*notes, *(f"case {name}: " * (len(names) > 1) + text for text in own)]
    ordered = tuple(results[name] for name in names)
    return Solution(model, ordered, tuple(dict.fromkeys([*model.warnings, *warnings])))


def load_path(model: Model, case: str, *, allow_mechanisms: bool = False) -> LoadPath:
    """Let the loads of a case or combination grow, while its other actions stay as they are.

    If it comes `after` another and only adds to its loads, those stand and the factor is on the
    rest. Otherwise they are taken off first.
    """
    from trusssolve.analyses.nonlinear.tracing import traced

    with guarded(model):
        return traced(_cases_of(model, allow_mechanisms=allow_mechanisms), case)


def _cases_of(model: Model, *, allow_mechanisms: bool) -> Cases:
    """With each support that holds a node where an earlier case left it as a settlement."""
    cases = Cases(without_unused_nodes(model), allow_mechanisms=allow_mechanisms)

    def displacements(so_far: Model, name: str) -> Array:
        cases.model = so_far
        return cases.solved(name).result.response.displacements

    cases.model = with_places_from(cases.model, displacements)
    return cases


def _parts(model: Model, name: str) -> list[LoadCase]:
    return [case for case in model.cases if case.name in model.combinations.get(name, [name])]


def _is_linear(model: Model, name: str) -> bool:
    return not replace(model, cases=tuple(_parts(model, name))).nonlinearities


def _by_linear_solver(
    cases: Cases, names: list[str], *, is_named: bool
) -> tuple[dict[str, CaseResult], list[str]]:
    if not names:
        return {}, []
    model = cases.model
    needed = {part.name for name in names for part in _parts(model, name)}
    linear = replace(
        model,
        cases=tuple(case._replace(after=None) for case in model.cases if case.name in needed),
        combinations={name: own for name, own in model.combinations.items() if name in names},
        warnings=(),
    )
    solution = solve_model(linear, allow_mechanisms=cases.allow_mechanisms)
    prefix = f"case {names[0]}: " * (is_named and len(solution.cases) == 1)
    results = {result.name: replace(result, model=model) for result in solution.cases}
    return results, [prefix + text for text in solution.warnings]


def _about_order(model: Model, name: str) -> Iterator[str]:
    follows = name in model.combinations and any(part.after for part in _parts(model, name))
    if follows and model.plasticity is not None:
        yield "a combination starts from the unloaded truss, whatever its cases come after"
