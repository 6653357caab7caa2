"""Write a model as a deck, or a solution as a mesh for ParaView."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from trusssolve.model import Array, Model

ONE_AT_A_TIME = "convert one case at a time, with --case"


class Converted(NamedTuple):
    text: str
    warnings: list[str]


def property_groups(
    model: Model, parts: tuple[str, ...], noun: str, more: Sequence[Array] = ()
) -> tuple[list[str], list[int], Array]:
    """Group the elements that share these properties, and their rows of `more`.

    Returns each group's name, taken from the deck where it has one, its first element, and each
    element's group.
    """
    values = np.nan_to_num(
        np.column_stack([*(getattr(model, part) for part in parts), *more]),
        nan=-np.inf,
        neginf=-np.inf,
    )
    firsts, groups = alike_rows(values)
    keys = name_keys(model, parts[0])
    names: dict[str, None] = {}
    for number, first in enumerate(firsts, 1):
        name = model.source.names.get(int(keys[first]), "")
        is_plain = (
            name.isascii()
            and name[:1].isalpha()
            and all(char.isalnum() or char in "_-" for char in name)
        )
        name = name[:60] if is_plain else f"{noun}-{number}"
        while name.casefold() in names:
            name += f"-{number}"
        names[name.casefold()] = None
    return list(names), firsts, groups


def alike_rows(rows: Array) -> tuple[list[int], Array]:
    """The first row of each kind, in order, and which of those kinds each row is."""
    _, firsts, kinds = np.unique(rows, axis=0, return_index=True, return_inverse=True)
    order = np.argsort(firsts)
    return firsts[order].tolist(), np.argsort(order)[kinds.ravel()]


def name_keys(model: Model, part: str) -> Array:
    """(m,) the key in `source.names` of what gave each element this property, or 0."""
    by_part = model.source.lines if model.source.format == "inp" else model.source.named_by
    return by_part.get(part, np.zeros(len(model.elements), int))


def short_number(value: float) -> str:
    """The shortest text that reads back as the same float: 36, 0.25, 2e11."""
    text = repr(float(value) + 0.0).removesuffix(".0")
    if abs(value) >= 1e6 or "e" in text:
        power = np.format_float_scientific(value, trim="-", exp_digits=1).replace("+", "")
        return min(text, power, key=len)
    return text
