"""From what a caller asks for, to the load, the case and the lines that are meant."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from trusssolve.analyses.influence import Influence, influence_of
from trusssolve.api.inputs import (
    Labels,
    narrowed,
    one_case,
    refuse_eigen_steps,
)
from trusssolve.deck.yaml.moving_load import with_moving_load
from trusssolve.errors import ArgumentError
from trusssolve.model import Model
from trusssolve.model.moving_load import MovingLoad
from trusssolve.support.arguments import labels_in
from trusssolve.support.wording import quoted, way_out
from trusssolve.units import Units


def requested_influence(
    model: Model,
    changes: Mapping[str, Any],
    element: Labels,
    node: Labels,
    case: str | None,
    shown: Units,
    allow_mechanisms: bool,
) -> Influence:
    """`changes` are keys of `moving_load`, or None for those that stay."""
    if changes := {key: own for key, own in changes.items() if own is not None}:
        model = with_moving_load(model, changes)
    load = model.moving_load or MovingLoad()
    if not any(load.axles):
        unit_load = () if load.uniform else (1 / model.factor("force", shown),)
        load = load._replace(axles=unit_load, spacing=())
    name, _ = one_case(model, case)
    refuse_eigen_steps(model, [name])
    own = narrowed(model, [name])
    if case is None and not all(it.supports.same_as(own.cases[-1].supports) for it in model.cases):
        warning = f"the supports are those of case {name}; --case chooses another's, with its loads"
        own = replace(own, warnings=(*own.warnings, warning))
    return influence_of(
        own,
        load,
        name,
        _elements(model, labels_in("element", element)),
        known_nodes(model, labels_in("node", node)),
        has_dead_load=case is not None,
        allow_mechanisms=allow_mechanisms,
    )


def _elements(model: Model, names: Sequence[str]) -> Sequence[int]:
    found = {}
    for name in names:
        if (at := model.find_element(name)) is None:
            raise _unknown(model, "element", name, model.elements)
        found[at] = name
    return list(found) or range(len(model.elements))


def known_nodes(model: Model, names: Sequence[str]) -> list[str]:
    for name in names:
        if name not in model.node_index:
            raise _unknown(model, "node", name, model.nodes)
    return list(dict.fromkeys(names))


def _unknown(model: Model, noun: str, name: str, known: Sequence[str]) -> ArgumentError:
    message = f"the deck has no {noun} {quoted(name)}{way_out(name, known, f'{noun}s')}"
    return ArgumentError(model.source.problem(message))
