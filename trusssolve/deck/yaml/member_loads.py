"""The `member_loads` block: loads between joints, shared to them by the lever rule."""

from collections.abc import Mapping

import numpy as np

from trusssolve.deck.expressions.arithmetic import Number
from trusssolve.deck.yaml.directions import length_of
from trusssolve.deck.yaml.elements import Elements
from trusssolve.deck.yaml.fields import Fields, without_percent
from trusssolve.deck.yaml.forces import Place, read_force
from trusssolve.deck.yaml.parse import items_of
from trusssolve.deck.yaml.tree import List, Map, Scalar, Value
from trusssolve.model import Array, given
from trusssolve.support.member_names import joints_in

_FORM = "`{load: [0, -10], at: 0.25}` or `{per_length: [0, -2]}`"
_NOTE = (
    "loads on elements are shared to their nodes by the lever rule; the bending that they cause "
    "is not computed, and an element's force is its mean along it"
)
_PAST_THE_END = 1 + 1e-12  # a distance may exceed the member's length by round-off


def read_member_loads(
    fields: Fields, block: Value, place: Place, elements: Elements
) -> tuple[Array, Array]:
    """The (n, d) loads that reach the joints, and the (n,) lines that give them."""
    loads, lines = fields.zeros(*place.coordinates.shape), np.zeros(len(place.nodes), np.int32)
    for label, value in fields.entries(block, "member_loads", f"of elements to {_FORM}"):
        ends = _ends(label, place, elements)
        if ends is None:
            continue
        for item in items_of(value) if isinstance(value, List) else [value]:
            what = f"the load on element {label.text}"
            with np.errstate(all="ignore"):
                load, share = _resultant(fields, item, what, place, ends)
                loads[ends] += np.array([load * (1 - share), load * share])
        lines[ends] = label.line
        fields.problems.warn_once(_NOTE, label.line)
    return np.where(given(loads), loads, 0), lines


def _ends(label: Scalar, place: Place, elements: Elements) -> list[int] | None:
    """A member's two nodes, in the order of its name if that is made of theirs."""
    element = elements.labels.find(label, "member_loads")
    if element < 0:
        return None
    i, j = elements.connectivity[element].tolist()
    if min(i, j) < 0 or not given(place.coordinates[[i, j]]).all():
        return None  # which has been reported
    backwards = place.nodes.labels[j], place.nodes.labels[i]
    return [j, i] if backwards in joints_in(label.text) else [i, j]


def _resultant(
    fields: Fields, value: Value, what: str, place: Place, ends: list[int]
) -> tuple[Array, Number]:
    """The whole load, and how far along the member it acts, from 0 to 1."""
    before, nothing = len(fields.problems), fields.zeros(place.dimension)
    keys: Mapping[str, Value] = (
        fields.keys(value, what, ("load", "at", "per_length")) if isinstance(value, Map) else {}
    )
    start, end = place.coordinates[ends]
    length = length_of(fields, end - start)
    if keys.keys() == {"per_length"}:
        middle = place._replace(point=(start + end) / 2)
        rate = read_force(fields, keys["per_length"], f"per_length of {what}", middle, "stiffness")
        return rate * length, fields.arithmetic.number("0.5")
    if keys.keys() == {"load", "at"}:
        share = _fraction(fields, keys["at"], what, length)
        point = start + share * (end - start)
        return read_force(fields, keys["load"], what, place._replace(point=point)), share
    if len(fields.problems) == before:
        message = f"{what} must be like {_FORM}, to be shared to the element's two nodes"
        fields.problems.add(message, value.line)
    return nothing, 0


def _fraction(fields: Fields, value: Value, what: str, length: Number) -> Number:
    """A bare number or a percentage is a fraction of the length; one with a unit is a distance."""
    plain = without_percent(value)
    ratio = fields.scope.ratio(plain.text) if isinstance(plain, Scalar) else None
    if ratio is None:
        share = fields.number(value, "length", f"`at` of {what}") / (length or 1)
    else:
        share = ratio.value
    size = fields.arithmetic.approximate(share)
    if ratio and ratio.terms and fields.scope.is_bare_length(ratio):
        fault = "is a length with no unit"
    elif size < 0 or size > _PAST_THE_END:
        fault = "is off the element"
    else:
        return share
    fields.problems.add(
        f"`at` of {what} is {fields.text(value, what)}, which {fault}; give a fraction from 0 to "
        "1, or a distance with its unit",
        value.line,
    )
    return share
