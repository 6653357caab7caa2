"""`influence`"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from trusssolve.api.influence.request import known_nodes, requested_influence
from trusssolve.api.influence.result import InfluenceResult
from trusssolve.api.inputs import (
    Deck,
    Labels,
    Settings,
    as_model,
    narrowed,
    one_case,
)
from trusssolve.api.mechanisms import advice_for
from trusssolve.api.solve import units_named
from trusssolve.model import Model
from trusssolve.solution import Solution

if TYPE_CHECKING:
    from trusssolve.figures.figure import TrussFigure

Values = float | str | Iterable[float | str] | None


def influence(
    model: Deck | Solution,
    *,
    path: Labels = None,
    axles: Values = None,
    spacing: Values = None,
    uniform: float | str | None = None,
    load_direction: Values = None,
    element: Labels = None,
    node: Labels = None,
    case: str | None = None,
    parameters: Settings = None,
    units: str | None = None,
    allow_mechanisms: bool = False,
) -> InfluenceResult:
    """Influence lines, and the exact extremes under a train of axles and a uniform load.

    `path`, `axles`, `spacing`, `uniform` and `load_direction` replace those of the deck's
    `moving_load`. The lines are of every member, or of `element`; of the reactions; and of the
    displacements of `node`. `case` is the dead load.
    """
    whole = as_model(model, parameters)
    shown = units_named(whole, units)
    load = {"axles": axles, "spacing": spacing, "uniform": uniform, "direction": load_direction}
    with advice_for("influence"):
        found = requested_influence(
            whole, {"path": path, **load}, element, node, case, shown, allow_mechanisms
        )
    return InfluenceResult(found, shown)


def influence_picture(
    model: Model,
    path: Labels,
    elements: Sequence[str],
    nodes: Sequence[str],
    case: str | None,
    digits: int | None,
    allow_mechanisms: bool,
) -> TrussFigure:
    """A support stands for its reactions, and any other node for its displacements."""
    from trusssolve.figures.influence import chosen_rows, influence_figure

    held = narrowed(model, [one_case(model, case)[0]]).cases[-1].supports.supported
    free = [label for label in known_nodes(model, nodes) if not held[model.node_index[label]]]
    found = requested_influence(
        model, {"path": path}, elements, free, case, model.units, allow_mechanisms
    )
    figure = influence_figure(found, chosen_rows(found, nodes, with_members=bool(elements)), digits)
    figure.warnings = found.warnings
    return figure
