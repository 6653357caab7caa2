"""The `materials`, `sections` and `defaults`, and what each element says beyond its nodes."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from trusssolve.export.to_yaml.assessment import own_limits_column
from trusssolve.export.to_yaml.extensions import laws_of
from trusssolve.export.to_yaml.groups import PROPERTIES_OF, Group, groups_of
from trusssolve.export.to_yaml.numbers import Numbers, is_from_inp
from trusssolve.export.to_yaml.syntax import Block, flow_mapping, flow_mapping_if_any, pairs, scalar
from trusssolve.model import Array, Model, given, positions

_MOST_MIXED_ROWS = 1000  # beyond this, rows keep one shape, since only such runs are read fast


class Library(NamedTuple):
    blocks: Block
    by_element: list[str]  # like "section: rafter, E: 200"; blank where the defaults say it all
    loses_names: bool


def library_of(model: Model, numbers: Numbers) -> Library:
    bars = ~given(model.spring)
    blocks: dict[str, Block] = {}
    defaults: dict[str, str] = {}
    columns = [_spring_column(model, numbers)]
    for noun in PROPERTIES_OF if bars.any() else ():
        groups, membership = groups_of(model, noun, numbers)
        used = {index: groups[index] for index in np.unique(membership[bars]).tolist()}
        blocks[f"{noun}s"] = {name: flow_mapping(own) for name, own in used.values() if name}
        said = {index: _reference(noun, group) for index, group in used.items()}
        if (usual := _default(model, noun, used, membership[bars])) is not None:
            defaults |= said.pop(usual)
        texts = {index: pairs(keys) for index, keys in said.items()}
        columns.append([texts.get(index, "") for index in np.where(bars, membership, -1).tolist()])
    if model.only is not None or model.plasticity is not None:
        shared, own_laws = laws_of(model, numbers)
        defaults |= shared
        columns.append(list(map(pairs, own_laws)))
    columns.append(own_limits_column(model, numbers))
    return Library(
        {**blocks, "defaults": flow_mapping_if_any(defaults)},
        [", ".join(filter(None, row)) for row in zip(*columns, strict=True)],
        _loses_names(model, blocks.values()),
    )


def _loses_names(model: Model, blocks: Iterable[Block]) -> bool:
    """INP must name a set for every section, so its names are not all worth keeping."""
    names = set(model.source.names.values()) - {own.name for own in model.sizing.choices}
    return not is_from_inp(model) and bool(names.difference(*blocks))


def _spring_column(model: Model, numbers: Numbers) -> list[str]:
    springs = given(model.spring)
    stiffnesses = numbers.each(model.spring[springs], "stiffness")
    column = [""] * len(springs)
    for element, k in zip(positions(springs), stiffnesses, strict=True):
        column[element] = f"k: {k}"
    return column


def _reference(noun: str, group: Group) -> dict[str, str]:
    return {noun: scalar(group.name)} if group.name else group.properties


def _default(model: Model, noun: str, groups: dict[int, Group], of_bars: Array) -> int | None:
    """The commonest group, unless it would do harm as the default."""
    usual = int(np.bincount(of_bars).argmax())
    mixes_shapes = len(groups) > 1 or len(of_bars) < len(model.elements)
    if model.rigidity is not None and not given(model.rigidity)[~given(model.spring)].all():
        return None  # a default EA would clash with another bar's own E
    if mixes_shapes and len(model.elements) > _MOST_MIXED_ROWS and not is_from_inp(model):
        return None
    return None if any(_inherits(noun, own, groups[usual]) for own in groups.values()) else usual


def _inherits(noun: str, own: Group, default: Group) -> bool:
    """Whether the default would fill in a property that the group does not have."""
    if noun == "material" and own.name and default.name:
        return False
    if noun == "section" and "A" in own.properties and "A" in default.properties:
        return False
    if noun == "section" and default.name and not (own.name or own.properties.keys() - {"I"}):
        return True  # it would share that section's size
    return not default.properties.keys() <= own.properties.keys()
