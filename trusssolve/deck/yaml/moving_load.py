"""`moving_load`: the deck's, and what a caller puts in its place."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from trusssolve.deck import bounds
from trusssolve.deck.expressions.arithmetic import Arithmetic
from trusssolve.deck.expressions.scope import scope_of
from trusssolve.deck.problems import Problems
from trusssolve.deck.yaml.data import tree_of
from trusssolve.deck.yaml.directions import read_slope
from trusssolve.deck.yaml.fields import Fields, scalar_items
from trusssolve.deck.yaml.labels import Labels
from trusssolve.deck.yaml.parse import items_of
from trusssolve.deck.yaml.tree import Entry, List, Map, Scalar, Value
from trusssolve.errors import ArgumentError, DeckError
from trusssolve.model import AXES, Model
from trusssolve.model.moving_load import MovingLoad
from trusssolve.support.wording import counted, quoted

_IN_THE_PLANE = {"up": "y", "left": "-x", "right": "x"}


def read_moving_load(
    fields: Fields, block: Value, nodes: Labels, dimension: int, base: MovingLoad | None = None
) -> MovingLoad:
    """Keys that the block leaves out are those of `base`."""
    keys, load = fields.keys(block, "moving_load", MovingLoad._fields), base or MovingLoad()
    before = len(fields.problems)
    if "path" in keys:
        load = load._replace(path=_path(fields, keys["path"], nodes))
    if "direction" in keys:
        load = load._replace(direction=_direction(fields, keys["direction"], dimension))
    if "uniform" in keys:
        load = load._replace(uniform=_sizes(fields, keys["uniform"], "stiffness", "uniform")[0])
    if "axles" in keys:
        axles = _sizes(fields, keys["axles"], "force", "axles")
        load = load._replace(axles=axles, spacing=_kept_spacing(load, len(axles)))
    if "spacing" in keys:
        load = load._replace(spacing=_sizes(fields, keys["spacing"], "length", "spacing"))
    if len(load.spacing) == 1 < len(load.axles):
        load = load._replace(spacing=load.spacing * (len(load.axles) - 1))
    if len(fields.problems) == before and (fault := _fault_of_train(load)):
        line = keys.get("spacing", keys.get("axles", block)).line
        fields.problems.add(f"the moving load has {fault}", line)
    return load


def _kept_spacing(load: MovingLoad, axles: int) -> tuple[float, ...]:
    """What stays of it when the axles are replaced: one spacing for all suits any number."""
    if axles < 2:
        return ()
    return load.spacing[:1] if len(set(load.spacing)) == 1 else load.spacing


def with_moving_load(model: Model, changes: Mapping[str, Any]) -> Model:
    """The model with these keys of `moving_load`, written as in a deck, in place of its own."""
    problems = Problems(model.source)
    fields = Fields(scope_of(model, Arithmetic()), problems)
    nodes = Labels("node", list(model.nodes), np.zeros(len(model.nodes), int), problems)
    try:
        block = Map([Entry(Scalar(key, 0), _typed(own)) for key, own in changes.items()], 0)
        load = read_moving_load(fields, block, nodes, model.dimension, model.moving_load)
        problems.raise_any()
    except DeckError as error:
        raise ArgumentError(*error.problems) from None
    return replace(model, moving_load=load, warnings=(*model.warnings, *problems.warnings))


def _typed(value: Any) -> Value:
    """Text with commas is a list, as on the command line."""
    if not (isinstance(value, str) and ("," in value or value.startswith("["))):
        return tree_of(value)
    parts = value.strip("[] ").split(",")
    commas = [pair for pair in pairwise(parts) if pair[0][-1:].isdigit() and pair[1][:1].isdigit()]
    return List([Scalar(part.strip(), 0) for part in parts], 0, commas)


def _path(fields: Fields, value: Value, nodes: Labels) -> tuple[str, ...]:
    joints = scalar_items(value) or []
    if len(joints) < 2:
        message = "the path must list two or more nodes in the order that the load passes them"
        fields.problems.add(f"{message}, with commas between, like [A, B, C]", value.line)
    for joint in joints:
        nodes.find(joint, "the path")
    path = tuple(joint.text for joint in joints)
    for label in [label for label, count in Counter(path).items() if count > 1][:1]:
        fields.problems.add(f"the path has node {label} twice; name each node once", value.line)
    return path


def _direction(fields: Fields, value: Value, dimension: int) -> tuple[float, ...]:
    if not isinstance(value, Scalar):
        vector = read_slope(fields, value, "the direction of the moving load", dimension)
        if len(vector) and not vector.any():
            fields.problems.add("the direction of the moving load has zero length", value.line)
        return tuple(vector.tolist())
    word = value.text.casefold()
    if word == "down":
        return ()
    word = _IN_THE_PLANE.get(word, word) if dimension == 2 else word
    if not re.fullmatch(f"[-+]?[{AXES[:dimension]}]", word):
        fields.problems.add(
            f"the direction of the moving load is {quoted(value.text)}; give down, an axis like "
            f"-{AXES[dimension - 1]}, or a vector like {[3, -4, 0][:dimension]}",
            value.line,
        )
        return ()
    sign = -1.0 if word[0] == "-" else 1.0
    return tuple(sign if axis == word[-1] else 0.0 for axis in AXES[:dimension])


def _sizes(fields: Fields, value: Value, field: str, key: str) -> tuple[float, ...]:
    """One value or a list. A load of 0 is none, but axles must stand apart."""
    what = f"`{key}` of the moving load"
    if isinstance(value, List) and key != "uniform":
        sizes = fields.vector(value, field, what, [len(list(items_of(value)))])
    else:
        sizes = [fields.number(value, field, what)]
    for size in sizes:
        if size < 0 or (size == 0 and key == "spacing"):
            way = "" if key == "spacing" else "; `direction` says which way it acts"
            fields.problems.add(f"{what} must be positive{way}", value.line)
        elif size > bounds.LARGEST or 0 < size < bounds.SMALLEST:
            message = f"{what} must be from {bounds.SMALLEST:g} to {bounds.LARGEST:g}"
            fields.problems.add(message, value.line)
    return tuple(map(float, sizes))


def _fault_of_train(load: MovingLoad) -> str:
    axles, gaps = len(load.axles), len(load.spacing)
    if axles > bounds.AXLES:
        return f"more than the limit of {bounds.AXLES} axles"
    if gaps == max(axles - 1, 0):
        return ""
    if not axles:
        return "a `spacing` but no `axles`; give their loads too"
    return (
        f"{counted(axles, 'axle')} and {counted(gaps, 'spacing')}; give `spacing` the distance "
        "from each axle to the next, or one for all"
    )
