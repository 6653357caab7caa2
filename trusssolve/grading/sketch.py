"""A student's truss, laid flat: all that their page needs of it, and light enough to pass on.

A point or a direction is a complex number, x + iy, in points on the sheet with y up.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from trusssolve.figures.layout import Layout
from trusssolve.model import AXES, Array, LoadCase, Model, Supports, given, positions
from trusssolve.typeset.numbers import with_unit

_MOST_ELEMENTS, _MOST_CASES = 10_000, 6
_UNDRAWN = {
    "settlements": "settlements",
    "temperature": "temperature changes",
    "misfit": "misfits",
    "prestress": "prestress",
    "gravity": "weight",
    "mass_gravity": "weight",
}


class Support(NamedTuple):
    node: int
    symbol: str  # "pin", "wall", "roller", "link" or "spring"
    way: complex  # along which it holds


class Load(NamedTuple):
    node: int
    way: complex
    size: str


class CaseSketch(NamedTuple):
    name: str  # blank if it is the only case
    supports: list[Support]
    loads: list[Load]
    undrawn: list[str]  # what else acts in it


class TrussSketch(NamedTuple):
    nodes: Sequence[str]
    points: list[complex]
    strays: list[int]  # nodes that are left off the sheet
    elements: Sequence[str]
    connectivity: list[list[int]]
    ends: list[list[complex]]  # of each element, stepped aside where it would hide another
    springs: list[int]
    bodies: list[list[int]]
    axes: dict[str, complex]
    room: float  # the length of a fairly short element
    cases: list[CaseSketch]


def sketch_of(model: Model, messages: Sequence[str]) -> TrussSketch | None:
    """With the cases that the messages name, or else the first. None if it cannot be drawn."""
    if not 0 < len(model.elements) + len(model.rigid) <= _MOST_ELEMENTS:
        return None
    shown = [case for case in model.cases if not case.is_hidden] or [model.cases[0]]
    named = [case for case in shown if any(names_case(text, case.name) for text in messages)]
    with np.errstate(all="ignore"):
        is_near = _near_the_truss(model)
        layout = Layout(model, is_near)
        if not np.isfinite(layout.points).all() or not layout.size.any():
            return None
        return TrussSketch(
            list(model.nodes),
            _flat(layout.points).tolist(),
            positions(~is_near),
            list(model.elements),
            model.connectivity.tolist(),
            _flat(layout.ends(layout.points)).tolist(),
            positions(given(model.spring)),
            [nodes.tolist() for nodes in model.rigid.values()],
            {
                axis: way
                for axis, way in zip(AXES, _flat(layout.projection).tolist(), strict=False)
                if way
            },
            layout.room,
            [_case(layout, case) for case in named[:_MOST_CASES] or shown[:1]],
        )


def names_case(message: str, case: str) -> bool:
    return case in message and bool(re.search(rf"\bcase {re.escape(case)}(?![\w-])", message))


def named_in(text: str, noun: str, labels: Sequence[str], places: Sequence[int]) -> tuple[int, ...]:
    """Those of the places whose labels follow the noun, as in 'nodes 3 and 4 are wrong'."""
    rest = "".join(re.split(rf"\b{noun}s? ", text, maxsplit=1)[1:])
    return tuple(
        at
        for at in places
        if labels[at] in rest and re.search(rf"(?<!\w){re.escape(labels[at])}(?!\w)", rest)
    )


def _near_the_truss(model: Model) -> Array:
    """(n,) bool. An unused node far away would shrink all else to a dot."""
    is_used = np.zeros(len(model.nodes), bool)
    for nodes in (model.connectivity, *model.rigid.values()):
        is_used[nodes] = True
    for case in model.cases:
        is_used |= case.supports.supported | case.loads.any(axis=1)
    used = model.coordinates[is_used]
    distances = np.abs(model.coordinates - used[0]).max(axis=1)
    return np.asarray(distances <= 3 * distances[is_used].max())


def _flat(points: Array) -> Array:
    return np.asarray(points[..., 0] + 1j * points[..., 1])


def _case(layout: Layout, case: LoadCase) -> CaseSketch:
    model = layout.model
    nodes = positions(np.abs(case.loads).max(axis=1) > 0)
    forces = case.loads[nodes]
    sizes = np.hypot.reduce(forces, axis=1, initial=0) * model.factor("force")
    unit = model.unit("force")
    loads = [
        Load(node, way, with_unit(size, unit, 4))
        for node, way, size in zip(nodes, _ways(layout, forces), sizes.tolist(), strict=True)
    ]
    undrawn = {
        words: None
        for action, words in _UNDRAWN.items()
        if (values := getattr(case, action)) is not None and values.any()
    }
    return CaseSketch(
        case.name if len(model.cases) > 1 else "",
        list(_supports(layout, case.supports)),
        loads,
        [*undrawn, *["equations"] * bool(model.equations)],
    )


def _ways(layout: Layout, vectors: Array) -> list[complex]:
    """Unit directions on the sheet; one that points at the reader is shown slanting."""
    seen = _flat(vectors / np.abs(vectors).max(axis=1, keepdims=True) @ layout.projection)
    return [way / abs(way) if abs(way) > 1e-3 else -0.6 - 0.8j for way in seen.tolist()]


def _supports(layout: Layout, supports: Supports) -> Iterator[Support]:
    """What is held square to the sheet cannot be drawn, and does not matter in a flat truss."""
    is_seen = layout.projection.any(axis=1)
    freedoms = int(is_seen.sum())
    for node in positions(supports.supported):
        held = supports.held_directions(node)
        held = held[np.abs(held[:, is_seen]).max(axis=1) > 1e-9]
        if len(held) >= freedoms:
            yield Support(node, "wall" if freedoms == 1 else "pin", 1 if freedoms == 1 else 1j)
        else:
            symbol = "link" if freedoms == 3 else "roller"
            yield from (Support(node, symbol, way) for way in _ways(layout, held))
        if (sprung := (supports.springs[node] != 0) & is_seen).any():
            ways = _ways(layout, np.eye(len(sprung))[sprung])
            yield from (Support(node, "spring", way) for way in ways)
