"""The `supports` block."""

import numpy as np

from trusssolve.export.to_yaml.numbers import ROUND_OFF, Numbers, is_from_inp
from trusssolve.export.to_yaml.syntax import Block, flow_list, flow_mapping
from trusssolve.model import AXES, Array, Model, Supports, positions

_SLOPE_DECIMALS = 13  # of a degree; the next is round-off
_WHOLE_MULTIPLES = range(1, 13)  # tried on a normal, in search of whole numbers like [2, 3, 6]


def supports_block(model: Model, supports: Supports, numbers: Numbers) -> Block:
    return {
        model.nodes[node]: _support(model, supports, node, numbers)
        for node in positions(supports.supported)
    }


def _support(model: Model, supports: Supports, node: int, numbers: Numbers) -> str:
    keys = _rigid_part(model, supports, node, numbers) if supports.held[node].any() else {}
    if sprung := positions(supports.springs[node] != 0):
        stiffnesses = numbers.each(supports.springs[node], "stiffness")
        keys["spring"] = flow_mapping({AXES[axis]: stiffnesses[axis] for axis in sprung})
    if supports.only is not None and supports.only[node].any():
        keys = _with_only(keys, supports, supports.only[node], node, numbers)
    return keys["hold"] if list(keys) == ["hold"] else flow_mapping(keys)


def _with_only(
    keys: dict[str, str], supports: Supports, signs: Array, node: int, numbers: Numbers
) -> dict[str, str]:
    """`only` names its direction, so that must be an axis that is held, or the one normal."""
    axes = np.eye(len(signs)) if supports.axes is None else supports.axes[node]
    held = supports.held_directions(node)
    inclined = np.count_nonzero(np.abs(held) > ROUND_OFF, axis=1) > 1
    if len(held) > 1 and not inclined.all():
        keys = {key: text for key, text in keys.items() if key != "normal"}
        keys["hold"] = _held_axes(np.abs(held[~inclined]).max(axis=0) > ROUND_OFF)
        for normal in held[inclined]:
            keys["normal"] = numbers.vectors(_in_whole_numbers(normal)[None], "number")[0]
    senses = {}
    for at in positions(signs != 0):
        axis = int(np.abs(axes[at]).argmax())
        is_normal = supports.held[node, at] and (
            "hold" not in keys or np.count_nonzero(np.abs(axes[at]) > ROUND_OFF) > 1
        )
        sign = signs[at] * (1 if is_normal else axes[at, axis])
        senses["normal" if is_normal else AXES[axis]] = "compression" if sign > 0 else "tension"
    is_plain = len(held) + np.count_nonzero(supports.springs[node]) == 1
    return keys | {"only": next(iter(senses.values())) if is_plain else flow_mapping(senses)}


def _rigid_part(model: Model, supports: Supports, node: int, numbers: Numbers) -> dict[str, str]:
    directions = supports.held_directions(node)
    along = np.abs(directions).max(axis=0) > ROUND_OFF
    is_square = along.sum() == len(directions)
    # A deck may settle a turned support in any direction, and put a spring along a normal;
    # `hold` allows neither. INP turns nodes for other ends, such as to load them.
    is_turned = not is_from_inp(model) and supports.is_inclined(node)
    if is_square and not is_turned and not supports.springs[node][along].any():
        return {"hold": _held_axes(along)}
    if directions.shape == (1, 2):
        return {"roller": numbers.one(_slope(directions[0], either_side=is_from_inp(model)))}
    if not is_from_inp(model):
        directions = np.array([_in_whole_numbers(normal) for normal in directions])
    normals = numbers.vectors(directions, "number")
    return {"normal": normals[0] if len(normals) == 1 else flow_list(normals)}


def _held_axes(along: Array) -> str:
    if along.all():
        return "pin"
    if along.tolist() == [False, True]:
        return "roller"
    return flow_list(AXES[axis] for axis in positions(along))


def _slope(normal: Array, *, either_side: bool) -> float:
    """Of the surface, in degrees; within a right angle of +x if the normal may face either way."""
    slope = np.degrees(np.arctan2(-normal[0], normal[1]))
    return float(round((slope + 90) % 180 - 90 if either_side else slope, _SLOPE_DECIMALS))


def _in_whole_numbers(normal: Array) -> Array:
    """[1, 2, 2] for [1/3, 2/3, 2/3]; a direction with no such form stays a unit vector."""
    smallest = np.abs(normal[np.abs(normal) > ROUND_OFF]).min()
    for multiple in _WHOLE_MULTIPLES:
        scaled = normal * multiple / smallest
        if np.abs(scaled - scaled.round()).max() <= ROUND_OFF * np.abs(scaled).max():
            return np.asarray(scaled.round())
    return normal
