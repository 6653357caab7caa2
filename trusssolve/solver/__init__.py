"""From a model to its linear solution.

`stiffness_method` is the lecture, and calls one module for each of its steps: `elements`,
`assembly`, `partition`, `factorisation` and `recovery`. `sparse/` does the same for a large model.
Around it, `accuracy/` removes round-off and judges what is left, and `stability/` deals with a
structure that can move. `results` ends every case with its certificate. `stacked/` takes many
variants of a small truss at once.
"""

from collections.abc import Iterable

from trusssolve.model import LoadCase, Model, case_names
from trusssolve.solution import Solution
from trusssolve.solver.fixed_in_place import with_places_found
from trusssolve.solver.results import Certified, guarded, results_of, superposed
from trusssolve.solver.stability.unused_nodes import without_unused_nodes
from trusssolve.solver.stability.verdict import solve_group
from trusssolve.support.machine import require_memory

_BYTES_A_VALUE = 40  # that a case holds for each direction and element


def solve_model(model: Model, *, allow_mechanisms: bool = False) -> Solution:
    """Solve every load case and combination.

    Raises UnstableError for a mechanism, unless `allow_mechanisms` is set and no load moves it, and
    DeckError for an indeterminate truss without its stiffnesses.
    """
    model = with_places_found(
        model, lambda own: solve_model(own, allow_mechanisms=allow_mechanisms)
    )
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
        found |= {own.result.name: own for own in results_of(model, cases, group)}
        del group  # and its factors, before the next are made
    for name, factors in model.combinations.items():
        if name not in found:
            found[name] = superposed(model, name, [found[case] for case in factors])
    for name in names:
        warnings += [f"case {name}: " * (len(names) > 1) + text for text in found[name].warnings]
    results = tuple(found[name].result for name in names)
    return Solution(model, results, tuple(dict.fromkeys(warnings)))


def by_supports(cases: Iterable[LoadCase]) -> Iterable[list[LoadCase]]:
    groups: dict[tuple[bytes, ...], list[LoadCase]] = {}
    for case in cases:
        key = tuple(b"" if part is None else part.tobytes() for part in case.supports.parts)
        groups.setdefault(key, []).append(case)
    return groups.values()
