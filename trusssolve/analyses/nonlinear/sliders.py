"""Springs that act in a fixed direction, as an INP deck's SPRING2 does.

Each lies between two nodes of its own, which equations slide along one axis. Where those are drawn
means nothing, so they are balanced there, and may pass each other without turning the spring round.
"""

import numpy as np

from trusssolve.model import Array, Model, given


def sliding_springs(model: Model) -> Array:
    """(m,) bool"""
    if not model.equations:
        return np.zeros(len(model.elements), bool)
    ends, across = model.connectivity, model.spans == 0
    is_tied = np.isin(ends, np.concatenate([equation.nodes for equation in model.equations]))
    is_own = np.bincount(np.concatenate([ends.ravel(), *model.rigid.values()]))[ends] == 1
    slides: Array = given(model.spring) & is_tied.any(axis=1) & is_own.all(axis=1)
    slides &= (~across).sum(axis=1) == 1
    for case in model.cases:
        is_still = case.supports.held & ~case.supports.inclined[:, None]
        for part in (case.settlements, case.supports.only):
            is_still &= True if part is None else part == 0
        slides &= (is_still[ends].all(axis=1) | ~across).all(axis=1)
    return slides


def moved_points(model: Model, displacements: Array, sliding: Array) -> Array:
    """(n, d): where the joints are balanced, with large displacement and these springs."""
    points: Array = model.coordinates + displacements
    sliders = model.connectivity[sliding]
    points[sliders] = model.coordinates[sliders]
    return points
