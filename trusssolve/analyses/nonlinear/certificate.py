"""The last step: hold the final numbers against the deck, in the shape in which they balance.

It takes nothing from the solver but the results and each element's plastic strain.
"""

from dataclasses import replace

import numpy as np

from trusssolve.analyses.nonlinear.kinematics import dot
from trusssolve.analyses.nonlinear.law import History, Law, yield_curves
from trusssolve.analyses.nonlinear.sliders import moved_points, sliding_springs
from trusssolve.model import Array, LoadCase, Model, Supports, given, largest
from trusssolve.solution import Response
from trusssolve.solver.accuracy.certificate import Certificate, certify
from trusssolve.solver.accuracy.tolerances import TINY
from trusssolve.solver.constraints.conditions import equation_gap, rigid_gap
from trusssolve.solver.constraints.linkage import rigidly_moved
from trusssolve.solver.elements import axial_stiffness
from trusssolve.solver.loads import free_elongations, joint_loads
from trusssolve.solver.partition import to_node_axes


def certify_nonlinear(
    model: Model, case: LoadCase, response: Response, acting: Supports, history: History
) -> Certificate:
    """`acting` are the case's supports without those that have lifted."""
    displacements, lengths = response.displacements, model.lengths
    free = free_elongations(model, case, lengths)
    moved = model
    if case.strain:
        points = moved_points(model, displacements, sliding_springs(model))
        moved = replace(model, coordinates=points)
    loads = joint_loads(model, case, lengths)
    frozen = LoadCase(case.name, acting, loads, case.settlements, misfit=free)
    balance = certify(moved, frozen, response)
    if np.isnan(displacements).any():
        return balance._replace(supports=max(balance.supports, _pulling(case, response)))
    movement = max(map(largest, (displacements, free, history.plastic))) + TINY
    one_way = max(_pulling(case, response), _sinking(case, displacements) / movement)
    return balance._replace(
        compatibility=_incompatibility(model, case, response) / movement,
        law=_lawlessness(model, case, response, history, movement),
        supports=max(balance.supports, one_way),
    )


def _incompatibility(model: Model, case: LoadCase, response: Response) -> float:
    displacements, elongations = response.displacements, response.elongations
    moved = np.diff(displacements[model.connectivity], axis=1)[:, 0]
    missed = dot(moved, model.cosines) - elongations
    bodies = [rigid_gap(model, displacements)]
    if case.strain:  # (L + e)² = |L n + moved|²
        missed += (dot(moved, moved) - elongations**2) / (2 * model.lengths)
        bodies = [
            largest(rigidly_moved(model.coordinates[own], displacements[own]) - displacements[own])
            for own in model.rigid.values()
        ]
    return max(largest(missed), equation_gap(model, displacements), *bodies)


def _lawlessness(
    model: Model, case: LoadCase, response: Response, history: History, movement: float
) -> float:
    """Each force is that of the elastic stretch, has the sign that it may, and is within yield."""
    stiffness = axial_stiffness(model, model.lengths)
    only = np.zeros(len(stiffness)) if model.only is None else model.only
    unstressed = only * (0 if model.gap is None else model.gap)
    unstressed = unstressed + (0 if case.misfit is None else case.misfit)
    whole, slope = _measured(model, case, response.elongations)
    stretch = whole - _measured(model, case, unstressed)[0] - history.plastic
    stretch -= free_elongations(model, case._replace(misfit=None), model.lengths)
    forces = response.forces / slope
    missed = largest(np.where(only * stretch < 0, 0, stretch) - forces / stiffness) / movement
    strength = Law(stiffness, only, yield_curves(model)).strength(history)
    excess = np.maximum(np.abs(forces) - strength, -only * forces).max(initial=0)
    return float(np.max([missed, excess / (largest(forces) + TINY)]))


def _measured(model: Model, case: LoadCase, elongations: Array) -> tuple[Array, Array]:
    """L times the strain, and N over the force that the law gives."""
    strains, is_bar = elongations / model.lengths, ~given(model.spring)
    if case.strain == "green":
        measured, slope = strains + strains**2 / 2, 1 + strains
    elif case.strain == "logarithmic":
        measured, slope = np.log1p(strains), 1 / (1 + strains)
    else:
        measured, slope = strains, np.ones(len(strains))
    return np.where(is_bar, measured * model.lengths, elongations), np.where(is_bar, slope, 1)


def _pulling(case: LoadCase, response: Response) -> float:
    """The largest reaction of the wrong sign, over the largest force."""
    if case.supports.only is None:
        return 0.0
    wrong = -case.supports.only * to_node_axes(response.reactions, case.supports.axes)
    return float(wrong.max()) / (max(largest(response.forces), largest(response.loads)) + TINY)


def _sinking(case: LoadCase, displacements: Array) -> float:
    """The furthest that a node has gone into a one-way support."""
    supports = case.supports
    if supports.only is None:
        return 0.0
    slip = displacements - (0 if case.settlements is None else case.settlements)
    return float((-supports.only * supports.held * to_node_axes(slip, supports.axes)).max())
