"""The shape of a section, and the area and second moment that follow from it."""

from trusssolve.deck import bounds
from trusssolve.deck.yaml.fields import Fields
from trusssolve.deck.yaml.properties import SHAPES, Given, Properties, picked

_STATED = {"A", "I", "EA"}  # as they are, and not by dimensions


def is_whole(section: Properties) -> bool:
    return bool(section.keys() & {"A", "EA", "diameter"}) or {"width", "height"} <= section.keys()


def overlaid(below: Properties, above: Properties) -> Properties:
    """Dimensions add to those of the same shape, and replace those of another."""
    if not below or not above:
        return below or above
    old, new = ([shape for shape in SHAPES if shape & keys.keys()] for keys in (below, above))
    return above if old and new and old != new else below | above


def area_and_inertia(fields: Fields, section: Properties, what: str) -> Properties:
    """A, and I about the weak axis, from whichever shape the section has."""
    if section.keys() <= _STATED:
        return section
    size = {key: given.value for key, given in section.items()}
    line = max((given.line for key, given in section.items() if key != "I"), default=0)
    approximate, pi = fields.arithmetic.approximate, fields.arithmetic.pi
    if any(approximate(size[key]) > bounds.LARGEST for key in size.keys() - _STATED):
        fields.problems.add(f"a dimension of {what} is too large", line)
        return {}
    if "diameter" in size:
        outer = size["diameter"]
        inner = outer - 2 * size["thickness"] if "thickness" in size else 0
        if approximate(inner) < 0:
            fields.problems.add(f"the thickness of {what} is more than half its diameter", line)
            return {}
        area, inertia = pi * (outer**2 - inner**2) / 4, pi * (outer**4 - inner**4) / 64
    elif "width" in size and "height" in size:
        thin, wide = sorted((size["width"], size["height"]), key=approximate)
        area, inertia = thin * wide, wide * thin**3 / 12
    else:
        for key, partner in (("thickness", "diameter"), ("width", "height"), ("height", "width")):
            if key in size:
                fields.problems.add(f"{what} has a {key} but no {partner}; give both", line)
        return picked(section, _STATED)
    owners = {given.owner for key, given in section.items() if key != "I"}
    owner = owners.pop() if len(owners) == 1 else 0  # an altered section is no longer that section
    return {"A": Given(area, line, owner), "I": section.get("I", Given(inertia, line, owner))}
