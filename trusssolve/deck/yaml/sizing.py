"""`sizing`: the bounds on the areas, and the sections to pick from."""

import math

from trusssolve.deck import bounds
from trusssolve.deck.slips.kinds import LARGE_AREAS
from trusssolve.deck.yaml.fields import Fields, scalar_items
from trusssolve.deck.yaml.library import Library
from trusssolve.deck.yaml.properties import MISSING, SECTION, picked
from trusssolve.deck.yaml.shapes import area_and_inertia
from trusssolve.deck.yaml.slips import has_stress_unit
from trusssolve.deck.yaml.tree import Scalar, Value
from trusssolve.model.assessment import Section, Sizing
from trusssolve.support.ranges import number_and_unit
from trusssolve.support.wording import listed, quoted
from trusssolve.units import Units


def read_sizing(fields: Fields, block: Value, library: Library) -> Sizing:
    keys = fields.keys(block, "sizing", Sizing._fields)
    least, most = (
        _bound(fields, keys[key], key, library) if key in keys else None
        for key in ("min_area", "max_area")
    )
    if least and most and least > most:
        fields.problems.add("sizing: min_area is more than max_area", keys["min_area"].line)
    if "choices" not in keys:
        return Sizing(least, most)
    choices = _choices(fields, keys["choices"], library)
    within = [
        own for own in choices if not (own.area < (least or 0) or own.area > (most or math.inf))
    ]
    if choices and not within:
        message = "sizing: none of the choices lies between min_area and max_area"
        fields.problems.add(message, keys["choices"].line)
    return Sizing(least, most, tuple(sorted(within, key=lambda own: own.area)))


def _bound(fields: Fields, value: Value, key: str, library: Library) -> float | None:
    """A `min_area` of 0 is none."""
    what = f"sizing: {key}"
    area = fields.positive(value, "area", what, or_zero=key == "min_area")
    size = float(fields.arithmetic.approximate(area))
    if 0 < size < bounds.SMALLEST or size > bounds.LARGEST:
        message = f"{what} must be from {bounds.SMALLEST:g} to {bounds.LARGEST:g}"
        fields.problems.add(message, value.line)
    elif fields.is_bare(value) and _is_too_large(fields.scope.units, size, library):
        unit = fields.scope.units.name("area")
        message = f"{what} is read in {unit}, which makes it very large; give it its unit"
        fields.problems.warn(message, value.line)
    return size or None


def _is_too_large(units: Units, area: float, library: Library) -> bool:
    least, _ = LARGE_AREAS.get(units.name("area"), (math.inf, ""))
    return area >= least and has_stress_unit(units, library)


def _choices(fields: Fields, block: Value, library: Library) -> list[Section]:
    if not (names := scalar_items(block)):
        message = "sizing: choices must be a list of the deck's sections, like [light, heavy]"
        fields.problems.add(message, block.line)
        return []
    if all(number_and_unit(own.text) and own.text not in library.names.values() for own in names):
        message = (
            f"sizing: choices names section {quoted(names[0].text)}, which is not defined; to pick "
            f"from areas, name each, like `sections: {{light: {{A: {names[0].text}}}}}`"
        )
        fields.problems.add(message, block.line)
        return []
    distinct = {name.text: name for name in names}
    return [own for name in distinct.values() if (own := _choice(fields, name, library))]


def _choice(fields: Fields, name: Scalar, library: Library) -> Section | None:
    before, what = len(fields.problems), f"section {name.text}"
    section = library.section(fields, name, "sizing: choices")
    shape = area_and_inertia(fields, picked(section, SECTION), what)
    if others := dict.fromkeys(key.split(":")[0] for key in section if key not in SECTION):
        fields.problems.add(
            f"{what} is one of the choices, which give only a size; move its "
            f"{listed(list(others))} to the elements, or to their own section",
            name.line,
        )
    elif "A" not in shape and len(fields.problems) == before:
        message = f"{what} is one of the choices, but has no area; give it A or a shape"
        fields.problems.add(message, name.line)
    if "A" not in shape:
        return None
    area, inertia = (fields.arithmetic.approximate(shape.get(key, MISSING).value) for key in "AI")
    return Section(name.text, float(area), float(inertia))
