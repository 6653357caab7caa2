"""Slips in a deck that commonly leave a mechanism."""

from collections.abc import Collection, Iterator

import numpy as np

from trusssolve.deck.slips.geometry import coincident_nodes, doubled_elements
from trusssolve.model import Array, Model, labels_at, positions
from trusssolve.solver.accuracy.tolerances import ROUNDED
from trusssolve.solver.stability.loads_on_bars import loads_on_bars
from trusssolve.solver.stability.rigid_body import connected_parts
from trusssolve.solver.structure import Structure
from trusssolve.support.wording import named

_MOST = 3  # of each kind
_PAIRS_TRIED = 20_000_000  # of nodes and bars


def likely_causes(model: Model, structure: Structure, moving: Array) -> list[str]:
    on_bars = loads_on_bars(model, structure, moving)
    return [
        *on_bars.values(),
        *_loose_parts(model, structure, on_bars),
        *_coincident_nodes(model),
        *_unjoined_crossings(model, structure, moving, on_bars),
        *_doubled_bars(model),
    ]


def _loose_parts(model: Model, structure: Structure, known: Collection[int]) -> Iterator[str]:
    part = connected_parts(structure)
    if not part.any():
        return
    supported = np.bincount(part, model.cases[0].supports.supported, len(part)) > 0
    for first in positions((part == np.arange(len(part))) & ~supported)[:_MOST]:
        labels = labels_at(model.nodes, part == first)
        if first in known:
            continue
        if len(labels) == 1:
            yield f"node {labels[0]} is loaded, but no element joins it"
        else:
            yield (
                f"{named('node', labels)} form a loose part, with no support and no bar to the rest"
            )


def _unjoined_crossings(
    model: Model, structure: Structure, moving: Array, known: Collection[int]
) -> Iterator[str]:
    degree = np.bincount(model.connectivity.ravel(), minlength=len(model.nodes))
    suspects = moving[np.argsort(degree[moving], kind="stable")]
    if len(model.nodes) * structure.element_count <= _PAIRS_TRIED:
        suspects = np.concatenate([suspects, np.setdiff1d(np.arange(len(degree)), moving)])
    suspects = suspects[~np.isin(suspects, list(known))]
    starts, found = structure.coordinates[structure.start], 0
    for node in suspects[: max(4, _PAIRS_TRIED // len(structure.stiffness) // 4)]:
        offset = (structure.coordinates[node] - starts) / structure.lengths[:, None]
        along = np.einsum("md,md->m", offset, structure.cosines)
        across = np.einsum("md,md->m", offset, offset) - along**2
        for element in positions((across < ROUNDED**2) & (np.abs(along - 0.5) < 0.499))[:1]:
            label = model.nodes[node]
            yield (
                f"element {model.elements[element]} passes through node {label} without joining "
                "it; split it there"
            )
            found += 1
        if found == _MOST:
            return


def _coincident_nodes(model: Model) -> Iterator[str]:
    for pair in coincident_nodes(model)[:_MOST]:
        nodes = named("node", labels_at(model.nodes, pair))
        yield f"{nodes} are at the same place but are not joined; use one of them"


def _doubled_bars(model: Model) -> Iterator[str]:
    for pair in doubled_elements(model)[:_MOST]:
        elements = named("element", labels_at(model.elements, pair))
        yield f"{elements} join the same two nodes; was one meant to go elsewhere?"
