"""Supports that hold a node where an earlier case left it, turned into ordinary settlements."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from trusssolve.errors import UnstableError
from trusssolve.model import Array, LoadCase, Model
from trusssolve.solution import Solution

Solve = Callable[[Model], Solution]


def with_places_found(model: Model, solve: Solve) -> Model:
    """The model with cases that stand alone. Each earlier case that is named is solved once."""
    return with_places_from(model, partial(_displacements, solve))


def with_places_from(model: Model, displacements: Callable[[Model, str], Array]) -> Model:
    """The same, given the (n, d) of a named case, in a model whose cases stand alone that far."""
    moved: dict[str, Array] = {}
    for at, case in enumerate(model.cases):
        if not case.fixed_in_place:
            continue
        total = np.zeros(case.loads.shape) if case.settlements is None else case.settlements
        for earlier, shares in case.fixed_in_place.items():
            if earlier not in moved:
                moved[earlier] = displacements(model, earlier)
            total = total + np.einsum("nab,nb->na", shares, moved[earlier])
        alone = case._replace(settlements=total if total.any() else None, fixed_in_place={})
        model = replace(model, cases=(*model.cases[:at], alone, *model.cases[at + 1 :]))
    return model


def _history(model: Model, name: str) -> list[LoadCase]:
    """A case, last, with those that it comes after."""
    cases = {case.name: case for case in model.cases}
    history = [cases[name]._replace(is_hidden=False)]
    while history[0].after in cases:
        history.insert(0, cases[history[0].after])
    return history


def _displacements(solve: Solve, model: Model, name: str) -> Array:
    """With zeros for the nodes that the solver leaves out."""
    try:
        solution = solve(replace(model, cases=tuple(_history(model, name)), combinations={}))
    except UnstableError as error:
        message = f"{error}\nThis is case {name}, on which a later *BOUNDARY, FIXED depends."
        raise UnstableError(message, error.nodes) from None
    displacements = np.zeros(model.coordinates.shape)
    rows = [model.node_index[label] for label in solution.model.nodes]
    displacements[rows] = solution.cases[-1].response.displacements
    return displacements
