"""What an INP deck cannot say."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from trusssolve.errors import DeckError
from trusssolve.export import ONE_AT_A_TIME
from trusssolve.export.to_inp.ties import unlinked
from trusssolve.model import Array, LoadCase, Model, given
from trusssolve.solver.partition import all_axes


def sayable_steps(model: Model) -> list[LoadCase]:
    """The cases, then the combinations, unless INP cannot say something in them."""
    combined = {name: model.load_case(name) for name in model.combinations}
    steps = [*model.cases, *filter(None, combined.values())]
    refusals = [
        *(
            f"combination {name}, whose cases have different supports"
            for name, case in combined.items()
            if case is None
        ),
        *_of_structure(model),
        *(what for case in model.cases for what in _of_case(model, case)),
        *_of_sequence(model, [step for step in steps if not step.is_hidden]),
    ]
    if refusals:
        raise DeckError(
            *(
                model.source.problem(f"an INP deck cannot say {what}")
                for what in dict.fromkeys(refusals)
            )
        )
    return steps


def uniform(temperature: Array, bars: Array) -> float | None:
    value = float(temperature[bars.argmax()]) if len(bars) else 0.0
    return value if (temperature == value * bars).all() else None


def _of_structure(model: Model) -> Iterator[str]:
    bars = ~given(model.spring)
    if not given(model.modulus * model.area)[bars].all():
        in_place = "" if model.rigidity is None else " in place of EA"
        yield f"a bar without E and A; give both{in_place}"
    if model.gap is not None and np.nan_to_num(model.gap).any():
        yield "a gap"
    if model.only is not None and model.only[~bars].any():
        yield "a spring that takes only tension or compression; make it a bar"
    if any(equation.value for equation in model.equations):
        yield "an equation whose value is not 0; add a term for a node that settles by that value"
    is_large = any(case.strain for case in model.cases)
    if is_large or any(step.is_buckling for step in model.eigen_steps):
        for name in unlinked(model):
            yield (
                f"rigid body {name} as it turns far: links do not hold nodes that lie in one line "
                "or plane; add a node outside it"
            )


def _of_case(model: Model, case: LoadCase) -> Iterator[str]:
    supports, first = case.supports, model.cases[0].supports
    if supports.only is not None:
        yield "a support that can lift off"
    if not np.array_equal(supports.springs, first.springs):
        yield f"support springs that differ among the cases; {ONE_AT_A_TIME}"
    if case.settlements is not None and (case.settlements * supports.springs).any():
        yield "a settlement under a support spring; use a spring element to a pinned node"
    if case.misfit is not None and case.misfit.any():
        yield "misfit in a form that both Abaqus and CalculiX read"
    if case.prestress is not None and case.prestress[given(model.spring)].any():
        yield "prestress in a spring"
    if case.temperature is not None and uniform(case.temperature, ~given(model.spring)) is None:
        has_others = len(model.cases) > 1
        yield (
            f"a temperature for each element{f' in case {case.name}' * has_others}, as it has "
            "temperatures only at nodes; give one for `all`"
            + ", or choose another case with --case"
            * has_others
        )
    if not np.array_equal(all_axes(supports), all_axes(first)):
        yield "inclined supports that differ among the cases"


def _of_sequence(model: Model, steps: Sequence[LoadCase]) -> Iterator[str]:
    """Each step starts where the one before it ended, and keeps its NLGEOM and initial stress."""
    for earlier, step in pairwise(steps):
        if model.plasticity is not None and step.after != earlier.name:
            yield (
                f"that case {step.name} does not come after {earlier.name}, whose yielding the "
                f"next step would keep; {ONE_AT_A_TIME}"
            )
        if earlier.strain and step.strain != earlier.strain:
            yield f"small displacement or another strain after large displacement; {ONE_AT_A_TIME}"
        if np.any(_prestress(step) != _prestress(earlier)):
            yield f"prestress that differs among the cases; {ONE_AT_A_TIME}"


def _prestress(case: LoadCase) -> Array | float:
    return 0.0 if case.prestress is None else case.prestress
