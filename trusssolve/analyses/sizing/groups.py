"""Which elements share a size, and the model that new sizes give."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from trusssolve.model import Array, Model, given, positions
from trusssolve.model.assessment import Section


class Groups(NamedTuple):
    """The g sizes to be found: one for each named section, and one for each bar without any."""

    names: list[str]  # (g,) of the section, or else of the element
    of_element: Array  # (m,) each element's group; -1 for a spring, or a bar given by its EA
    start: Array  # (g,) the deck's own areas, which may be out of bounds; NaN where it has none
    least: Array  # (g,) 0 without a `min_area`
    most: Array  # (g,) infinite without a `max_area`
    is_section: Array  # (g,) bool

    def members(self) -> list[list[int]]:
        """(g,): the elements of each."""
        found: list[list[int]] = [[] for _ in self.names]
        for element in positions(self.of_element >= 0):
            found[self.of_element[element]].append(element)
        return found

    def largest(self, values: Array) -> Array:
        """(g,) from (m,): the most among each group's elements; NaN if none has a value."""
        found, sized = np.full(len(self.names), np.nan), self.of_element >= 0
        np.fmax.at(found, self.of_element[sized], values[sized])
        return found

    def total(self, values: Array) -> Array:
        """(g,) from (m,): the sum over each group's elements."""
        sized = self.of_element >= 0
        return np.bincount(self.of_element[sized], values[sized], len(self.names))

    def spread(self, values: Array, others: Array) -> Array:
        """(m,) from (g,): each element's group's value, or its own of `others` if it has none."""
        return np.where(self.of_element >= 0, values[self.of_element], others)


def has_area(model: Model) -> Array:
    """(m,) bool: what can be sized, which is neither a spring nor a bar given by its EA."""
    bars = ~given(model.spring)
    return bars if model.rigidity is None else bars & ~given(model.rigidity)


def groups_of(model: Model) -> Groups:
    """In the order of their first elements."""
    count, is_sized = len(model.elements), has_area(model)
    sections = model.source.named_by.get("section", np.zeros(count, int))
    keys = np.where(sections > 0, -sections, np.arange(count))[is_sized].tolist()
    places = {key: place for place, key in enumerate(dict.fromkeys(keys))}
    of_element = np.full(count, -1)
    of_element[is_sized] = [places[key] for key in keys]
    least = np.full(len(places), model.sizing.min_area or 0.0)
    most = np.full(len(places), model.sizing.max_area or np.inf)
    is_section = np.array(list(places)) < 0
    groups = Groups(_names(model, list(places)), of_element, least, least, most, is_section)
    return groups._replace(start=groups.largest(model.area))


def _names(model: Model, keys: Sequence[int]) -> list[str]:
    sections = {key: model.source.names[-key] for key in keys if key < 0}
    taken, names = set(sections.values()), []
    for key in keys:
        name = sections[key] if key < 0 else model.elements[key]
        while key >= 0 and name in taken:
            name = f"element {name}"
        taken.add(name)
        names.append(name)
    return names


def with_areas(model: Model, groups: Groups, areas: Array) -> Model:
    """A section keeps its proportions, so its I goes as A². An I without any A stays as it is."""
    area = groups.spread(areas, model.area)
    growth = np.where(given(model.area), area / model.area, 1.0)
    return _resized(model, area, model.inertia * growth**2)


def with_sections(model: Model, groups: Groups, chosen: Sequence[Section]) -> Model:
    """Each group with the A and I of its choice."""
    area = groups.spread(np.array([own.area for own in chosen]), model.area)
    inertia = groups.spread(np.array([own.inertia for own in chosen]), model.inertia)
    numbers = {name: number for number, name in model.source.names.items()}
    sections = groups.spread(np.array([numbers[own.name] for own in chosen]), np.zeros(1, int))
    named_by = {**model.source.named_by, "area": sections, "inertia": sections}
    return _resized(replace(model, source=model.source._replace(named_by=named_by)), area, inertia)


def dimensions(model: Model, groups: Groups, areas: Array) -> list[dict[str, float]]:
    """(g,): each shaped section's diameter or the like, scaled to its new area; else nothing."""
    numbers = groups.largest(model.source.named_by.get("shape", np.zeros(len(model.elements))))
    shapes = [{}, *model.source.shapes]
    return [
        {key: size * scale for key, size in shapes[int(number)].items()}
        for number, scale in zip(numbers, np.sqrt(areas / groups.start).tolist(), strict=True)
    ]


def _resized(model: Model, area: Array, inertia: Array) -> Model:
    named_by = {part: keys for part, keys in model.source.named_by.items() if part != "shape"}
    source = model.source._replace(named_by=named_by, content=None, settings={}, definitions={})
    return replace(model, area=area, inertia=inertia, source=source)
