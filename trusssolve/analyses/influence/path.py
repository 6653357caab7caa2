"""The way that a moving load takes, and the direction in which it acts."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from trusssolve.errors import DeckError
from trusssolve.model import AXES, Array, Model, positions
from trusssolve.model.moving_load import MovingLoad
from trusssolve.solver.accuracy.tolerances import ACCURATE, IN_LINE


class JointPath(NamedTuple):
    joints: tuple[str, ...]
    points: Array  # (p, d)
    distances: Array  # (p,) from the first joint, along the path
    direction: Array  # (d,) the unit vector of the load

    @property
    def tangents(self) -> Array:
        """(p - 1, d): the unit vector along each panel."""
        return np.asarray(np.diff(self.points, axis=0) / np.diff(self.distances)[:, None])

    @property
    def way(self) -> str:
        """The load's direction: '-y', or '(0.6, -0.8)'."""
        axis, *others = positions(self.direction != 0)
        if others:
            return f"({', '.join(f'{part + 0.0:.4g}' for part in self.direction)})"
        return ("+" if self.direction[axis] > 0 else "-") + AXES[axis]


def path_of(model: Model, load: MovingLoad) -> JointPath:
    if not load.path:
        message = (
            "say which nodes the load passes, with --path A,B,C or `moving_load: {path: [A, B, C]}`"
        )
        raise DeckError(model.source.problem(message))
    for label in load.path:
        if label not in model.node_index:  # a solution's model has left it out
            message = f"node {label} of the path is not used by any element"
            raise DeckError(model.source.problem(message))
    points = model.coordinates[[model.node_index[label] for label in load.path]]
    panels = np.linalg.norm(np.diff(points, axis=0), axis=1)
    for at in positions(panels <= 2 * ACCURATE * panels.sum())[:1]:
        message = (
            f"nodes {load.path[at]} and {load.path[at + 1]} of the path are at the same place; "
            "end the path at one, and start another at the other"
        )
        raise DeckError(model.source.problem(message))
    direction = np.array(load.direction) if load.direction else _down(model)
    direction = direction / np.abs(direction).max()
    distances = np.append(0.0, np.cumsum(panels))
    return JointPath(load.path, points, distances, direction / np.linalg.norm(direction))


def path_warnings(model: Model, path: JointPath, load: MovingLoad) -> Iterator[str]:
    if model.dimension == 3 and not load.direction:
        yield f"down is taken as {path.way}; `direction` or --load-direction says otherwise"
    tangents = path.tangents
    for at in positions(np.einsum("pd,pd->p", tangents[:-1], tangents[1:]) < -0.5)[:1]:
        yield f"the path turns back at node {path.joints[at + 1]}; are its nodes in order?"
    if (load.spacing or load.uniform) and np.abs(tangents @ path.direction).max() > IN_LINE:
        yield (
            "the path slopes; spacings and the uniform load are measured along it, not on its plan"
        )


def _down(model: Model) -> Array:
    if model.dimension == 1:
        message = (
            "a 1D model has no down; give the moving load a direction, x or -x, with "
            "--load-direction or `direction`"
        )
        raise DeckError(model.source.problem(message))
    if model.dimension == 2:
        return np.array([0.0, -1.0])
    for case in model.cases:
        for gravity in (case.gravity, case.mass_gravity):
            if gravity is not None and gravity.any():
                return np.asarray(gravity[gravity.any(axis=1).argmax()])
    # y is up in a drawing in the x-y plane, and where the supports are level in y but not in z.
    spread = np.ptp(model.coordinates, axis=0)
    feet = model.coordinates[model.cases[0].supports.supported]
    is_level = (feet == feet[:1]).all(axis=0)
    is_y_up = spread[1] and (not spread[2] or (is_level[1] and not is_level[2]))
    return np.array([0.0, -1.0, 0.0] if is_y_up else [0.0, 0.0, -1.0])
