"""The elements, with their materials and sections."""

from collections.abc import Iterator
from itertools import count

import numpy as np

from trusssolve.export import property_groups
from trusssolve.export.to_inp.fields import in_rows, row
from trusssolve.model import Array, Model, given, positions

_OUR_SETS = ("ALL-", "GROUND-", "MASS-")  # how the names of the other sets start
_FAR = 100.0  # a plastic strain that no bar reaches; a table is constant after its last point


def members(model: Model, nodes: list[str], elements: list[str]) -> Iterator[str]:
    """In deck order, with a new keyword wherever bars and springs alternate."""
    last = None
    for label, (i, j), is_spring in zip(
        elements, model.connectivity.tolist(), given(model.spring), strict=True
    ):
        if is_spring != last:
            yield (
                "*ELEMENT, TYPE=SPRINGA, ELSET=ALL-SPRINGS"
                if is_spring
                else f"*ELEMENT, TYPE=T{max(model.dimension, 2)}D2, ELSET=ALL-BARS"
            )
        last = is_spring
        yield f"{label}, {nodes[i]}, {nodes[j]}"


def properties(model: Model, elements: list[str]) -> Iterator[str]:
    if not elements:
        return
    bars, laws = ~given(model.spring), _laws(model)
    materials, firsts, material_of = property_groups(
        model, ("modulus", "density", "alpha"), "material", laws
    )
    for name, first in zip(materials, firsts, strict=True):
        if bars[first]:
            yield f"*MATERIAL, NAME={name.upper()}"
            yield from _material(model, first)
    names, firsts, groups = property_groups(
        model, ("area", "spring", "modulus", "density", "alpha"), "section", laws
    )
    sets = np.split(np.argsort(groups, kind="stable"), np.bincount(groups).cumsum()[:-1])
    for name, first, own in zip(names, firsts, sets, strict=True):
        is_taken = name.upper().startswith(_OUR_SETS)
        name = "SET-" * is_taken + name.upper()
        yield f"*ELSET, ELSET={name}"
        yield from in_rows([elements[at] for at in own], 12)
        if bars[first]:
            yield from (
                f"*SOLID SECTION, ELSET={name}, MATERIAL={materials[material_of[first]].upper()}",
                row(model.area[first]),
            )
        else:
            yield from (f"*SPRING, ELSET={name}", "", row(model.spring[first]))


def _laws(model: Model) -> list[Array]:
    """What sets materials apart beside their constants."""
    return [*(model.plasticity or ()), *([] if model.only is None else [model.only])]


def _material(model: Model, element: int) -> Iterator[str]:
    yield from ("*ELASTIC", row(model.modulus[element], 0.0))
    for keyword, values in (("*DENSITY", model.density), ("*EXPANSION", model.alpha)):
        if given(values[element]):
            yield from (keyword, row(values[element]))
    if model.only is not None and model.only[element]:
        yield "*NO COMPRESSION" if model.only[element] > 0 else "*NO TENSION"
    if model.plasticity is not None and given(model.plasticity.stresses[element, 0]):
        stresses, strains, slope = (part[element] for part in model.plasticity)
        yield "*PLASTIC"
        yield from dict.fromkeys(map(row, stresses, strains))
        if slope:
            yield row(stresses[-1] + slope * _FAR, strains[-1] + _FAR)


def attachments(model: Model, nodes: list[str], elements: list[str]) -> Iterator[str]:
    """Support springs and masses, as elements with labels that no member has."""
    taken, springs = set(elements), model.cases[0].supports.springs
    labels = (label for label in map(str, count(1)) if label not in taken)
    for node, axis in np.argwhere(springs):
        name = f"ELSET=GROUND-{nodes[node]}-{axis + 1}"
        yield from (f"*ELEMENT, TYPE=SPRING1, {name}", row(next(labels), nodes[node]))
        yield from (f"*SPRING, {name}", str(axis + 1), row(springs[node, axis]))
    masses = np.zeros(0) if model.masses is None else model.masses
    for node in positions(masses != 0):
        name = f"ELSET=MASS-{nodes[node]}"
        yield from (f"*ELEMENT, TYPE=MASS, {name}", row(next(labels), nodes[node]))
        yield from (f"*MASS, {name}", row(masses[node]))
