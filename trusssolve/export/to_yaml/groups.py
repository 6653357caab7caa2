"""Find a model's materials and sections again, from the properties of its elements."""

from typing import NamedTuple

import numpy as np

from trusssolve.export import alike_rows, name_keys, property_groups
from trusssolve.export.to_yaml.numbers import Numbers, is_from_inp
from trusssolve.model import Array, Model, given, positions

# By the model's name for each property: the deck's key, and the field of its unit.
PROPERTIES_OF = {
    "material": {
        "modulus": ("E", "stress"),
        "density": ("density", "density"),
        "alpha": ("alpha", "expansion"),
        "yield_stress": ("yield", "stress"),
    },
    "section": {"area": ("A", "area"), "inertia": ("I", "inertia"), "rigidity": ("EA", "force")},
}


class Group(NamedTuple):
    """A material or a section."""

    name: str  # blank if the deck gave its properties directly
    properties: dict[str, str]  # as written, by the deck's keys


def groups_of(model: Model, noun: str, numbers: Numbers) -> tuple[list[Group], Array]:
    """The materials or the sections, and (m,) which of them each element has."""
    parts = tuple(part for part in PROPERTIES_OF[noun] if getattr(model, part) is not None)
    names, firsts, membership = (
        property_groups(model, parts, noun) if is_from_inp(model) else _as_typed(model, parts)
    )
    groups = [Group(name, {}) for name in names]
    for part in parts:
        key, field = PROPERTIES_OF[noun][part]
        values = getattr(model, part)[firsts]
        said = given(values) & ~_is_inp_filler(model, part, values)
        for index, text in zip(positions(said), numbers.each(values[said], field), strict=True):
            groups[index].properties[key] = (
                "constant" if key == "EA" and model.has_constant_ea else text
            )
    return groups, membership


def _is_inp_filler(model: Model, part: str, values: Array) -> Array:
    """An INP material without *EXPANSION has an alpha of 0, which matters only under heat."""
    is_cold = all(case.temperature is None for case in model.cases)
    return np.asarray((values == 0) & (part == "alpha" and is_cold and is_from_inp(model)))


def _as_typed(model: Model, parts: tuple[str, ...]) -> tuple[list[str], list[int], Array]:
    """Like `property_groups`, but names stay as typed, tell groups apart, and are not made up."""
    values = np.column_stack([getattr(model, part) for part in parts])
    owners = np.column_stack([name_keys(model, part) for part in parts])
    if parts[0] == "area" and "area" in model.source.named_by:
        # A section that gives no area still says which bars share a size.
        owners[:, 0] = np.where(owners[:, 0], owners[:, 0], name_keys(model, "section"))
    rows = np.column_stack([np.where(given(values), values, np.inf), owners])
    firsts, membership = alike_rows(rows)
    return _names(model, owners[firsts], given(values[firsts])), firsts, membership


def _names(model: Model, owners: Array, is_given: Array) -> list[str]:
    """One for each row of owners. The group with the fewest overrides keeps a shared name."""
    names, taken = [""] * len(owners), set()
    overrides = (is_given & (owners == 0)).sum(axis=1)
    for group in sorted(positions(owners.max(axis=1) > 0), key=overrides.__getitem__):
        name = typed = model.source.names[int(owners[group].max())]
        variant = group + 1
        while name in taken:
            name, variant = f"{typed}-{variant}", variant + 1
        names[group] = name
        taken.add(name)
    return names
