"""The right-hand side: a case's loads at the joints, and its changes to the elements' lengths."""

import numpy as np

from trusssolve.model import Array, LoadCase, Model, given
from trusssolve.solver.elements import axial_stiffness


def weight_loads(model: Model, case: LoadCase, lengths: Array) -> Array:
    """(n, d): half of each element's weight at each of its ends, and that of the nodes' masses."""
    loads = np.zeros_like(case.loads)
    if case.gravity is not None:
        mass = model.density * model.area * lengths
        half = np.where(given(mass), mass, 0)[:, None] * case.gravity / 2
        for end in model.connectivity.T:
            np.add.at(loads, end, half)
    if case.mass_gravity is not None and model.masses is not None:
        loads += model.masses[:, None] * case.mass_gravity
    return loads


def joint_loads(model: Model, case: LoadCase, lengths: Array) -> Array:
    """(n, d): the applied loads and the weight."""
    if case.gravity is None and case.mass_gravity is None:
        return case.loads
    return np.asarray(case.loads + weight_loads(model, case, lengths))


def free_elongations(model: Model, case: LoadCase, lengths: Array) -> Array:
    """(m,): how much longer than the gap between its nodes each element is when unstressed."""
    elongations = np.zeros_like(lengths)
    if case.temperature is not None:
        elongations += np.where(given(model.alpha), model.alpha, 0) * case.temperature * lengths
    if case.misfit is not None:
        elongations += case.misfit
    if case.prestress is not None:
        shortening = case.prestress / axial_stiffness(model, lengths)
        elongations -= np.where(given(shortening), shortening, 0)
    return elongations


def imposes_lengths(case: LoadCase) -> bool:
    """Whether heat, misfit or settlement would strain the members if the joints were locked."""
    parts = case.settlements, case.temperature, case.misfit, case.prestress
    return any(part is not None for part in parts)
