"""`sizing`, and the sections that only its choices use."""

from collections.abc import Mapping
from math import isnan

from trusssolve.export.to_yaml.numbers import Numbers
from trusssolve.export.to_yaml.properties import Library
from trusssolve.export.to_yaml.syntax import flow_list, flow_mapping, flow_mapping_if_any, scalar
from trusssolve.model import Sizing


def with_sizing(sizing: Sizing, library: Library, numbers: Numbers) -> tuple[Library, str]:
    """The library with every choice among its sections, and the deck's entry."""
    bounds = {"min_area": sizing.min_area, "max_area": sizing.max_area}
    entry = {key: numbers.one(area, "area") for key, area in bounds.items() if area}
    used = library.blocks.get("sections")
    sections, names = dict(used) if isinstance(used, Mapping) else {}, []
    for name, area, inertia in sizing.choices:
        size = {"A": numbers.one(area, "area")}
        text = flow_mapping(
            size if isnan(inertia) else size | {"I": numbers.one(inertia, "inertia")}
        )
        while sections.setdefault(name, text) != text:  # elements have altered that section
            name += "-choice"
        names.append(scalar(name))
    if names:
        entry["choices"] = flow_list(names)
        library = library._replace(blocks={**library.blocks, "sections": sections})
    return library, flow_mapping_if_any(entry)
