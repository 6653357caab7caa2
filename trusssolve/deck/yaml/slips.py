"""The `allow` key, and what the search for slips needs to know of how a deck was typed."""

import re
from collections.abc import Mapping

from trusssolve.deck.slips import allowed_kinds
from trusssolve.deck.slips.kinds import Typed
from trusssolve.deck.yaml.fields import Fields, scalar_items
from trusssolve.deck.yaml.library import Library
from trusssolve.deck.yaml.tree import Map, Scalar, Value, is_blank
from trusssolve.units import Units


def read_allowed(fields: Fields, block: Value | None) -> tuple[str, ...]:
    if block is None or is_blank(block):
        return ()
    items = [block] if isinstance(block, Scalar) else scalar_items(block)
    if items is None:
        fields.problems.add("allow must be a list of kinds, like [duplicate_bars]", block.line)
        return ()
    allowed, complaints = allowed_kinds(
        word for item in items for word in re.findall(r"[^\s,]+", item.text)
    )
    for complaint in complaints:
        fields.problems.add(complaint, block.line)
    return allowed


def as_typed(fields: Fields, deck: Mapping[str, Value], library: Library) -> Typed:
    units, block = fields.scope.units, deck.get("units")
    names_area = isinstance(block, Map) and "area" in fields.keys(block, "units", units._fields)
    return Typed(
        bare_areas=library.bare_areas if has_stress_unit(units, library) and not names_area else (),
        mixed_parameters=fields.scope.parameters_in_mixed_units(),
    )


def has_stress_unit(units: Units, library: Library) -> bool:
    """Beside stresses in MPa or ksi, a bare area was likely meant in mm² or in²."""
    return bool(units) and (units.size("stress") != 1 or library.has_modulus_with_unit)
