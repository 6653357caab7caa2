"""Each variant's stiffnesses, and its loads and changes of length, which follow its members."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from trusssolve.model import Array, LoadCase, Model, given
from trusssolve.solver.accuracy.tolerances import EPSILON
from trusssolve.solver.loads import imposes_lengths
from trusssolve.solver.plain.arrays import times
from trusssolve.solver.plain.balance import PlainActions
from trusssolve.solver.plain.geometry import Geometry, Layout, gathered


class Stack(NamedTuple):
    """The arrays of `Model` with these names, for v variants."""

    area: Array  # (v, m)
    modulus: Array  # (v, m)
    loads: Array  # (v, cases, n, d), without the combinations
    coordinates: Array | None = None  # (v, n, d); None for the model's own


class Loading:
    """The c cases and combinations on one set of supports."""

    def __init__(self, model: Model, layout: Layout, cases: Sequence[LoadCase]) -> None:
        def rows(action: str, *shape: int) -> Array:
            own = (getattr(case, action) for case in cases)
            return np.array([np.zeros(shape) if values is None else values for values in own])

        self.model, self.layout = model, layout
        count, vectors = len(model.elements), model.coordinates.shape
        self.has_stiffness = bool((given(model.ea) | given(model.spring)).all())
        factors = [model.combinations.get(case.name, {case.name: 1.0}) for case in cases]
        self.factors = np.array(
            [[own.get(case.name, 0) for case in model.cases] for own in factors]
        )
        self.has_only_loads = np.array([[not imposes_lengths(case)] for case in cases])

        self.gravity = rows("gravity", count, model.dimension).swapaxes(1, 2)
        masses = 0 if model.masses is None else model.masses[:, None]
        self.node_weights = (masses * rows("mass_gravity", *vectors)).reshape(len(cases), -1)
        self.has_weight = self.gravity.any() or self.node_weights.any()
        self.strains = np.nan_to_num(model.alpha) * rows("temperature", count)
        self.misfit, self.prestress = rows("misfit", count), rows("prestress", count)
        self.ground = rows("settlements", *vectors).reshape(len(cases), -1)

    def stiffness(self, geometry: Geometry, stack: Stack) -> Array:
        """(v, 1, members). Statics alone needs none, so there each is 1."""
        model, layout = self.model, self.layout
        if not self.has_stiffness:
            return np.ones((1, 1, len(layout.meets)))
        ea = stack.area * stack.modulus
        if model.rigidity is not None:
            ea = np.where(given(model.rigidity), model.rigidity, ea)
        axial = np.where(layout.is_bar, ea[:, None] / geometry.lengths, model.spring)
        return layout.with_springs(axial, layout.spring_stiffness)

    def actions(self, geometry: Geometry, stiffness: Array, stack: Stack) -> PlainActions:
        layout, loads = self.layout, _after(self.layout.probe, self._joint_loads(geometry, stack))
        if self.has_only_loads.all() or not self.has_stiffness:
            return PlainActions(loads)
        free = self.strains * geometry.lengths + self.misfit
        free = free - self.prestress / stiffness[..., layout.elements]
        free = layout.with_springs(free, self.ground[:, layout.spring_rows])
        settlements = times(self.ground, layout.held)
        return PlainActions(loads, _after(0, settlements), _after(0, free), self.has_only_loads)

    def _joint_loads(self, geometry: Geometry, stack: Stack) -> Array:
        given_loads = stack.loads.reshape(*stack.loads.shape[:2], -1)
        loads: Array = self.factors @ given_loads
        if self.model.combinations:  # what cancels is exactly zero, as in `Model.factored`
            loads[np.abs(loads) <= 2 * EPSILON * (np.abs(self.factors) @ np.abs(given_loads))] = 0
        if not self.has_weight:
            return loads
        mass = self.model.density * stack.area[:, None] * geometry.lengths
        weights = np.where(given(mass), mass, 0)[:, :, None] * self.gravity
        halves = gathered(weights, self.layout.ends / 2)
        return np.asarray(loads + (halves + self.node_weights))


def _after(probe: Array | float, cases: Array) -> Array:
    """From (c, k) to (1 + c, k)."""
    return np.insert(cases, 0, probe, axis=-2)
