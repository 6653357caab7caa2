"""Each kind of slip: when it is one, and what is said of it."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from trusssolve.deck.slips.geometry import coincident_nodes, doubled_elements, overlapping_elements
from trusssolve.deck.slips.names import misnamed_elements
from trusssolve.model import Array, Model, given, labels_at
from trusssolve.support.wording import listed, named

_MOST_NAMED = 3
# By a large unit of area: a bare value that is too much for a bar, and the unit likely meant.
LARGE_AREAS = {"m^2": (0.5, "mm^2"), "ft^2": (0.1, "in^2")}


class Slip(NamedTuple):
    message: str
    line: int = 0


class Typed(NamedTuple):
    """What only the reader knows: how values were written."""

    bare_areas: Collection[float] = ()  # with no unit named, beside stresses that have one
    mixed_parameters: Sequence[str] = ()


def thick_bars(model: Model, _: Typed) -> Slip | None:
    if not np.count_nonzero(thick := _is_thick(model)):
        return None
    first, units = int(thick.argmax()), model.units
    length = f"{model.lengths[first]:.4g} {units.length if units else ''}".strip()
    verb = "is thicker than it is" if thick.sum() == 1 else "are thicker than they are"
    return Slip(
        f"{_elements(model, thick)} {verb} long (A = {_area(model, first)} on a length of "
        f"{length}); {_area_advice(model)}",
        model.source.line("area", first),
    )


def bare_areas(model: Model, typed: Typed) -> Slip | None:
    if not typed.bare_areas or model.units.name("area") not in LARGE_AREAS:
        return None
    least, _ = LARGE_AREAS[model.units.name("area")]
    large = np.isin(model.area, [area for area in typed.bare_areas if area >= least])
    if not large.any() or _is_thick(model).any():  # one warning of the areas is enough
        return None
    first = int(large.argmax())
    return Slip(
        f"the bare area of {_elements(model, large)} is read in {model.units.name('area')} "
        f"(A = {_area(model, first)}), which is very large; {_area_advice(model)}",
        model.source.line("area", first),
    )


def mixed_units(_: Model, typed: Typed) -> Slip | None:
    return Slip(_first_few(typed.mixed_parameters)) if typed.mixed_parameters else None


def member_names(model: Model, _: Typed) -> Slip | None:
    if not (wrong := misnamed_elements(model)):
        return None
    facts = [
        f"element {model.elements[at]} joins {listed(labels_at(model.nodes, ends))}"
        for at, ends in zip(wrong, model.connectivity[wrong[:_MOST_NAMED]], strict=False)
    ]
    return Slip(
        f"{facts[0]}, not the nodes in its name{_likewise(facts[1:], len(wrong) - 1)}; "
        "correct the nodes or the name",
        model.source.line("element", wrong[0]),
    )


def duplicate_bars(model: Model, _: Typed) -> Slip | None:
    """Two materials side by side are meant; so, along one axis, are springs and unlike bars."""
    pairs = doubled_elements(model, model.modulus, model.spring, *_laws(model))
    if len(pairs) and _is_along_one_axis(model):
        pairs = doubled_elements(model, model.modulus, model.spring, model.area, *_laws(model))
        pairs = pairs[~given(model.spring)[pairs[:, 0]]]
    fact = "join the same two nodes, and share the force"
    return _of_pairs(model, "element", pairs, fact, "remove one, or correct its nodes")


def overlapping_bars(model: Model, _: Typed) -> Slip | None:
    """Along one axis, overlapping is the only way to draw members in parallel."""
    pairs = overlapping_elements(model)
    if not len(pairs) or _is_along_one_axis(model):
        return None
    pairs = pairs[~(given(model.spring) | _has_gap(model))[pairs].any(axis=1)]
    if model.only is not None:  # a cable beside a strut
        pairs = pairs[np.ptp(model.only[pairs], axis=1) == 0]
    advice = "a bar is joined only at its ends, so run each from one node to the next"
    return _of_pairs(model, "element", pairs, "overlap", advice)


def nodes_at_one_place(model: Model, _: Typed) -> Slip | None:
    """A node with no element has its own warning, and one with only springs has no true place."""
    if not len(pairs := coincident_nodes(model)):
        return None
    is_sketch = _is_along_one_axis(model)
    counts = np.zeros(len(model.nodes), bool)
    counts[model.connectivity[~(given(model.spring) & is_sketch)]] = True
    pairs = pairs[counts[pairs].all(axis=1)]
    if is_sketch:  # a rod in a tube, each fixed to the wall
        pairs = pairs[~model.cases[0].supports.held[pairs].all(axis=(1, 2))]
    pairs = pairs[~_are_tied(model, pairs)]
    fact = "are at the same place, but are not joined"
    return _of_pairs(model, "node", pairs, fact, "use one for both, or correct its coordinates")


def _is_thick(model: Model) -> Array:
    is_thick = model.area > (1 + 1e-9) * model.lengths**2  # round-off spares a unit cube
    return np.asarray(is_thick if model.gap is None else is_thick & ~_has_gap(model))


def _has_gap(model: Model) -> Array:
    """Such an element stands for a contact, and may have any shape."""
    return np.zeros(len(model.elements), bool) if model.gap is None else np.asarray(model.gap != 0)


def _laws(model: Model) -> list[Array]:
    """(m,) each: what tells apart elements of the same stiffness."""
    yields = None if model.plasticity is None else model.plasticity.stresses[:, 0]
    return [law for law in (model.only, model.gap, yields) if law is not None]


def _are_tied(model: Model, pairs: Array) -> Array:
    """(k,) bool: whether an equation or a rigid body has both nodes."""
    ties: dict[int, set[int]] = defaultdict(set)
    for tie, nodes in enumerate([*model.rigid.values(), *(own.nodes for own in model.equations)]):
        for node in nodes.tolist():
            ties[node].add(tie)
    return np.array([not ties[i].isdisjoint(ties[j]) for i, j in pairs.tolist()], bool)


def _is_along_one_axis(model: Model) -> bool:
    return bool(model.spans.any(axis=0).sum() == 1)


def _elements(model: Model, chosen: Array) -> str:
    return named("element", labels_at(model.elements, chosen))


def _area(model: Model, element: int) -> str:
    unit = model.units.name("area") if model.units else ""
    return f"{model.area[element] * model.factor('area'):.4g} {unit}".strip()


def _area_advice(model: Model) -> str:
    if not model.units:
        return "an area must be in the square of the coordinates' unit"
    if model.units.name("area") not in LARGE_AREAS:
        return "check the units of the section and of the coordinates"
    _, likely = LARGE_AREAS[model.units.name("area")]
    return f"give the section's values their unit, or for a bare A put `area: {likely}` in units"


def _of_pairs(model: Model, noun: str, pairs: Array, fact: str, advice: str) -> Slip | None:
    if not len(pairs):
        return None
    labels = model.nodes if noun == "node" else model.elements
    first, *others = (listed(labels_at(labels, pair)) for pair in pairs[:_MOST_NAMED])
    return Slip(
        f"{noun}s {first} {fact}{_likewise(others, len(pairs) - 1)}; {advice}",
        model.source.line(noun, pairs[0, 1]),
    )


def _likewise(others: Sequence[str], count: int) -> str:
    rest = f"; and {count - len(others):,} more" if count > len(others) else ""
    return f" (likewise {'; '.join(others)}{rest})" if others else ""


def _first_few(sentences: Sequence[str]) -> str:
    return sentences[0] + _likewise(sentences[1:_MOST_NAMED], len(sentences) - 1)
