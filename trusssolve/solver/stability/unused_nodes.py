"""Leave out the nodes that play no part."""

from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np

from trusssolve.model import Array, LoadCase, Model, Supports
from trusssolve.support.wording import named


def without_unused_nodes(model: Model) -> Model:
    """Drop, with a warning, each node that nothing joins or ties and no case loads."""
    bars = np.bincount(model.connectivity.ravel(), minlength=len(model.nodes))
    if np.count_nonzero(bars) == len(bars):
        return model
    keep = bars > 0
    for nodes in [*model.rigid.values(), *(equation.nodes for equation in model.equations)]:
        keep[nodes] = True
    for case in model.cases:
        keep |= (case.loads != 0).any(axis=1)
    if model.masses is not None:  # one on springs to the ground vibrates, and any has weight
        keep |= model.masses != 0
    if keep.all():
        return model
    dropped = list(compress(model.nodes, ~keep))
    verb = "is" if len(dropped) == 1 else "are"
    warning = f"{named('node', dropped)} {verb} not used by any element, and {verb} left out"
    lines = {part: at[keep] if part == "node" else at for part, at in model.source.lines.items()}
    number = np.cumsum(keep) - 1
    return replace(
        model,
        nodes=list(compress(model.nodes, keep)),
        coordinates=model.coordinates[keep],
        connectivity=number[model.connectivity],
        rigid={name: number[nodes] for name, nodes in model.rigid.items()},
        equations=tuple(own._replace(nodes=number[own.nodes]) for own in model.equations),
        masses=None if model.masses is None else model.masses[keep],
        cases=tuple(_case_on(keep, case) for case in model.cases),
        source=model.source._replace(lines=lines),
        warnings=(*model.warnings, warning),
    )


def _case_on(keep: Array, case: LoadCase) -> LoadCase:
    def kept(values: Any) -> Any:
        return None if values is None else values[keep]

    return case._replace(
        supports=Supports(*map(kept, case.supports)),
        loads=case.loads[keep],
        settlements=kept(case.settlements),
        mass_gravity=kept(case.mass_gravity),
        fixed_in_place={name: kept(shares) for name, shares in case.fixed_in_place.items()},
        lines={
            part: at[keep] if part in ("loads", "settlements", "mass_gravity") else at
            for part, at in case.lines.items()
        },
    )
