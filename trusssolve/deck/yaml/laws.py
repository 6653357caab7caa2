"""Members that work one way only, and members that yield."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from trusssolve.deck import bounds
from trusssolve.deck.problems import blame_elements
from trusssolve.deck.yaml.elements import Elements
from trusssolve.deck.yaml.fields import Fields
from trusssolve.deck.yaml.hardening import curves_by_element
from trusssolve.model import Array, given
from trusssolve.model.extensions import Plasticity, plastic_slope

Refuse = Callable[[Array, str, str], None]


def read_laws(fields: Fields, elements: Elements, curves: Sequence[Array]) -> dict[str, Any]:
    """The model's `only`, `gap` and `plasticity`, where any element has them."""
    is_sound = not fields.problems  # or else what is missing may be what could not be read

    def refuse(faulty: Array, key: str, message: str) -> None:
        if is_sound:
            labels, lines = elements.labels.labels, elements.lines[key]
            blame_elements(labels, faulty, lines, message.format, fields.problems)

    if len(elements.labels) * max(map(len, curves), default=0) > bounds.TABLE_CELLS:
        fields.problems.fail(
            f"the hardening curves have more than {bounds.TABLE_CELLS:,} points on all elements"
        )
    values = elements.properties | elements.laws
    return {**_one_way(values, refuse), "plasticity": _yielding(values, curves, refuse)}


def _one_way(values: Mapping[str, Array], refuse: Refuse) -> dict[str, Array | None]:
    sense, gap = values["only"].astype(float), _or_zero(values["gap"])
    refuse(
        (gap != 0) & np.isnan(sense),
        "gap",
        "the gap of {} needs `only: compression` (a clearance) or `only: tension` (slack)",
    )
    only = np.nan_to_num(sense).astype(np.int8)
    gap = np.where(only != 0, gap, 0)
    return {"only": only if only.any() else None, "gap": gap if gap.any() else None}


def _yielding(
    values: Mapping[str, Array], curves: Sequence[Array], refuse: Refuse
) -> Plasticity | None:
    flag = values["plastic"].astype(float)
    for key in ("tangent_modulus", "hardening"):
        message = f"the {key} of {{}} has no effect without `plastic: true`; add that, or remove it"
        refuse(given(values[key]) & np.isnan(flag), key, message)
    if not (is_plastic := flag == 1).any():
        return None
    advice = ", or else `plastic: false`"
    has_size = given(values["area"]) & given(values["modulus"])
    refuse(is_plastic & ~has_size, "plastic", "to yield, {} must have both E and A" + advice)
    has_yield = given(values["yield_stress"])
    refuse(is_plastic & ~has_yield, "plastic", "to yield, {} must have a `yield` stress" + advice)
    chosen = np.where(is_plastic & has_yield, values["hardening"].astype(float), np.nan)
    tangent = np.where(is_plastic & has_size, _or_zero(values["tangent_modulus"]), 0)
    refuse(
        given(chosen) & (tangent != 0),
        "hardening",
        "hardening and tangent_modulus are both given for {}; keep one",
    )
    points = curves_by_element(np.where(is_plastic, values["yield_stress"], np.nan), curves, chosen)
    if points.dtype != object:
        refuse(
            np.diff(points[..., 0]).min(axis=1, initial=0) < 0,
            "hardening",
            "the hardening of {} falls below its `yield` or an earlier point, and softening is not "
            "supported; each point is [stress, plastic strain]",
        )
    return Plasticity(points[..., 0], points[..., 1], _slope(tangent, values["modulus"], refuse))


def _slope(tangent: Array, modulus: Array, refuse: Refuse) -> Array:
    if tangent.dtype != object:
        is_steep = (tangent != 0) & (tangent >= modulus)
        refuse(is_steep, "tangent_modulus", "the tangent_modulus of {} must be less than its E")
        tangent = np.where(is_steep, 0, tangent)
    return plastic_slope(tangent, modulus)


def _or_zero(values: Array) -> Array:
    return np.where(given(values), values, 0)
