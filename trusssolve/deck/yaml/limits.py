"""`limits`: the deck's, and a section's or an element's own."""

from trusssolve.deck import bounds
from trusssolve.deck.expressions.arithmetic import Number
from trusssolve.deck.yaml.fields import Fields
from trusssolve.deck.yaml.tree import Map, Value
from trusssolve.model import AXES, Limits
from trusssolve.model.assessment import ELEMENT_LIMITS


def read_limits(fields: Fields, block: Value, dimension: int) -> Limits:
    kinds = {"displacement": "displacement", **ELEMENT_LIMITS}
    keys = fields.keys(block, "limits", list(kinds))
    by_axis: tuple[Number | None, ...] = ()
    if isinstance(keys.get("displacement"), Map):
        what, axes = "limits: displacement", list(AXES[:dimension])
        own = fields.keys(keys.pop("displacement"), what, axes)
        found = {
            axis: _size(fields, own[axis], "displacement", f"{what} in {axis}") for axis in own
        }
        by_axis = tuple(map(found.get, axes)) if found else ()
    sizes = {key: _size(fields, keys[key], kinds[key], f"limits: {key}") for key in keys}
    return Limits(**sizes, displacement_by_axis=by_axis)


def read_own_limits(fields: Fields, block: Value, owner: str) -> dict[str, tuple[Number, int]]:
    """Each value with its line, by the names in OWN_LIMITS."""
    keys = fields.keys(block, f"`limits` of {owner}", list(ELEMENT_LIMITS))
    return {
        f"limits: {key}": (
            _size(fields, value, ELEMENT_LIMITS[key], f"limits: {key} of {owner}"),
            value.line,
        )
        for key, value in keys.items()
    }


def _size(fields: Fields, value: Value, field: str, what: str) -> Number:
    number = fields.positive(value, field, what)
    size = fields.arithmetic.approximate(number)
    if size < bounds.SMALLEST or size > bounds.LARGEST:
        message = f"{what} must be from {bounds.SMALLEST:g} to {bounds.LARGEST:g}"
        fields.problems.add(message, value.line)
    return number
