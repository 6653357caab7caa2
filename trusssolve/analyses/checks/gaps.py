"""What could not be checked, and the data that it lacks."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import compress, product
from typing import NamedTuple

import numpy as np

from trusssolve.analyses.checks.limits import (
    allowed_movements,
    allowed_stress,
    element_utilisations,
    is_plastic,
    stated,
)
from trusssolve.model import Array, Model, given
from trusssolve.solution import Response


class Gap(NamedTuple):
    check: str  # "stress", "buckling", "displacement" or "answers"
    lacks: tuple[str, ...]  # of "E", "A", "EA", "I", "limit" and "limit past yield"
    is_stated: bool  # whether the deck asks for this check
    elements: Array | None = None  # (m,) bool, for a check of elements


def gaps_of(model: Model, responses: Sequence[Response]) -> Iterator[Gap]:
    bars, plastic = ~given(model.spring), is_plastic(model)
    forces = np.array([response.forces for response in responses])
    has = {"E": given(model.modulus), "A": given(model.area), "I": given(model.inertia)}
    has_limit = given(allowed_stress(model).for_signs(forces)).all(axis=0)
    needs = {"A": has["A"], "limit": has_limit | plastic, "limit past yield": has_limit | ~plastic}
    is_factor_lost = _is_factor_lost(model, forces)
    for lacks, elements in _by_lack(needs, bars):
        yield Gap("stress", lacks, lacks == ("A",) or is_factor_lost, elements)

    compressed = (forces < 0).any(axis=0)
    for lacks, elements in _by_lack({"E": has["E"], "I": has["I"]}, bars & compressed):
        yield Gap("buckling", lacks, "I" not in lacks, elements)

    stiffness = tuple(name for name in "EA" if not has[name][bars & ~given(model.ea)].all())
    if model.has_constant_ea:
        stiffness = ("EA",)
    if not allowed_movements(model):
        yield Gap("displacement", (*stiffness, "limit"), False)
    elif not all(given(response.displacements).all() for response in responses):
        yield Gap("displacement", stiffness, True)


def moving_load_left_out(model: Model) -> Iterator[str]:
    """A warning, since limits are held against the cases alone."""
    if (load := model.moving_load) and (any(load.axles) or load.uniform):
        yield (
            "the `moving_load` is left out; `influence` says where it does most harm, so that "
            "you can write a case for each such place"
        )


def _is_factor_lost(model: Model, forces: Array) -> bool:
    """A safety factor asks for a check of strength, so it is lost if there is none at all."""
    stress, buckling, force = element_utilisations(model, forces)
    is_checked = given(stress) | (buckling > 0) | given(force)
    return bool((stated(model, "safety_factor") != 1).any() and not is_checked.any())


def _by_lack(has: Mapping[str, Array], among: Array) -> Iterator[tuple[tuple[str, ...], Array]]:
    """Each set of missing data, with the elements that lack just that."""
    known = np.column_stack(list(has.values()))
    for missing in product((False, True), repeat=len(has)):
        elements = among & (known != missing).all(axis=1)
        if any(missing) and elements.any():
            yield tuple(compress(has, missing)), elements
