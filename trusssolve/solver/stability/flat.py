"""Hold a truss that lies in a plane or on a line there, so long as no load pulls it out."""

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from trusssolve.model import AXES, Array, positions
from trusssolve.solver.accuracy.tolerances import (
    ACCURATE,
    ALIGNED,
    COARSELY_ROUNDED,
    CONVERGED,
    DOUBTFUL,
    EPSILON,
    MARGIN,
    OUT_OF_PLANE,
    ROUND_OFF,
    ROUNDED,
    ROUNDING_GROWTH,
    SURELY_SOLID,
)
from trusssolve.solver.partition import all_axes, held_projectors
from trusssolve.solver.stability.typed_digits import typed_uncertainty
from trusssolve.solver.structure import Structure


class Flatness(Enum):
    EXACT = auto()  # to round-off
    TYPED = auto()  # to the digits of its coordinates, and to ROUNDED
    NEAR = auto()  # to either, which is for a truss that is otherwise a mechanism


class Flat(NamedTuple):
    structure: Structure  # with its bars turned into its plane or line, and held there
    normals: Array  # (k, d) unit vectors
    tilts: Array  # (k,) radians by which each may be off
    slack: Array  # (n, d, d) projectors on the directions that only the flatness holds
    rounding: float  # the largest angle by which a bar or a load leaves it; 0 if only round-off

    @property
    def where(self) -> str:
        """'in the x-y plane'."""
        inside = [AXES[axis] for axis in positions(np.abs(self.normals).max(axis=0) < ACCURATE)]
        if self.normals.shape[1] - len(self.normals) == 1:
            return f"on a line along {inside[0]}" if inside else "on one line"
        return f"in the {'-'.join(inside)} plane" if len(inside) == 2 else "in one plane"

    @property
    def loose_nodes(self) -> Array:
        return np.asarray(self.slack.any(axis=(1, 2)))

    def is_left_by(self, displacements: Array) -> bool:
        least = (ROUNDING_GROWTH * self.rounding + ACCURATE) * np.abs(displacements).max()
        return bool(np.abs(displacements @ self.normals.T).max() > least)

    def carried(self, displacements: Array) -> Array:
        """(n, d): how the loose nodes follow supports that leave the plane, as if it were rigid.

        Any other movement out of the plane would do as well, as it stretches no bar.
        """
        points, lift = self.structure.coordinates, np.zeros_like(displacements)
        for normal in self.normals:
            is_held = np.linalg.norm(self.slack @ normal, axis=1) < 0.5
            heights = displacements[is_held] @ normal
            if heights.any():
                arms = points - points[is_held].mean(axis=0)
                slope = np.linalg.lstsq(arms[is_held], heights - heights.mean(), OUT_OF_PLANE)[0]
                lift += np.outer(heights.mean() + arms @ slope, normal)
        return np.asarray((self.slack @ lift[:, :, None])[:, :, 0])


def flat_under(loads: Sequence[Array], structure: Structure, *readings: Flatness) -> Flat | None:
    """The structure in the first reading that no load leaves. Each is stricter than the last."""
    for flatness in readings:
        if (flat := flattened(structure, flatness)) is None:
            break
        if (rounding := _rounding_under(loads, flat)) is not None:
            return flat._replace(rounding=rounding)
    return None


def _rounding_under(loads: Sequence[Array], flat: Flat) -> float | None:
    """None if a load leaves by more than its digits, or those of the coordinates, account for."""
    noise, rounding = _angle_noise(flat.structure), flat.rounding
    for load in loads:
        sizes = np.linalg.norm(load, axis=1, keepdims=True)
        leaving = np.abs((flat.slack @ load[:, :, None])[:, :, 0] @ flat.normals.T)
        real = leaving > noise * sizes + CONVERGED * sizes.max()
        if not real.any():
            continue
        typed = np.minimum(
            2 * typed_uncertainty(load) @ np.abs(flat.normals.T), COARSELY_ROUNDED * sizes
        )
        if (real & (leaving > flat.tilts * sizes + typed)).any():
            return None
        rounding = max(rounding, (leaving / np.where(real, sizes, np.inf)).max())
    return rounding


def flattened(structure: Structure, flatness: Flatness = Flatness.EXACT) -> Flat | None:
    """None unless the truss is flat, and something is slack."""
    if not structure.element_count:
        return None
    normals, tilts = _normals(structure, flatness)
    if not len(normals):
        return None
    supports, identity = structure.supports, np.eye(structure.dimension)
    held = held_projectors(supports)
    # A direction is slack at a node if it is square to the truss and to all that supports it.
    resisted = identity - normals.T @ normals + held + (supports.springs != 0)[:, None] * identity
    resisted[structure.tied] += identity  # a constraint may carry a load out of the plane
    values, vectors = np.linalg.eigh(resisted)
    vectors = vectors * (values < max(CONVERGED, tilts.max() ** 2))[:, None, :]
    slack = vectors @ vectors.transpose(0, 2, 1)
    if not slack.any():
        return None
    leaving = structure.cosines @ normals.T
    rounding = float(np.abs(leaving).max())
    if rounding > _angle_noise(structure):
        cosines = structure.cosines - leaving @ normals
        structure = structure.pointing(cosines / np.linalg.norm(cosines, axis=1, keepdims=True))
    else:
        rounding = 0.0
    return Flat(_holding(structure, held + slack), normals, tilts, slack, rounding)


def _holding(structure: Structure, projectors: Array) -> Structure:
    """Held along these directions, in the nodes' present axes wherever they will do."""
    supports = structure.supports
    axes = all_axes(supports).copy()
    in_node_axes = axes @ projectors @ axes.transpose(0, 2, 1)
    share = np.einsum("naa->na", in_node_axes).copy()
    skew = (np.abs(in_node_axes * (1 - np.eye(structure.dimension))) > ALIGNED).any(axis=(1, 2))
    if skew.any():
        share[skew], turned = np.linalg.eigh(projectors[skew])
        axes[skew] = turned.transpose(0, 2, 1)
    return structure.holding(share > 0.5, axes if skew.any() else supports.axes)


def _normals(structure: Structure, flatness: Flatness) -> tuple[Array, Array]:
    """The unit vectors that are square to the whole truss, and the angle that each may be off."""
    points = structure.coordinates
    points = points[
        structure.tied | (np.bincount(structure.connectivity.ravel(), minlength=len(points)) > 0)
    ]
    offsets = points - points[0]
    spread = offsets.T @ offsets
    if np.linalg.det(spread / spread.trace()) > SURELY_SOLID:
        return np.empty((0, len(spread))), np.empty(0)
    # Exactly level axes are kept exact; only the others need a decomposition.
    level, identity = ~offsets.any(axis=0), np.eye(points.shape[1])
    directions = np.linalg.svd(offsets[:, ~level], full_matrices=len(points) < 3)[2]
    directions = directions @ identity[~level]
    thickness = np.abs(directions @ offsets.T).max(axis=1)
    # A long truss is thin beside its length, but its posts stand square to it.
    thin = np.abs(directions @ structure.cosines.T).max(axis=1) < OUT_OF_PLANE
    doubt = np.full(len(directions), MARGIN * EPSILON * np.abs(points).max())
    if flatness is not Flatness.EXACT and thin.any():
        doubt += 2 * (typed_uncertainty(points) @ np.abs(directions.T)).max(axis=0)
    doubt = np.minimum(doubt, COARSELY_ROUNDED * thickness[0])
    within = (np.maximum if flatness is Flatness.NEAR else np.minimum)(
        doubt, ROUNDED * thickness[0]
    )
    thin &= thickness <= within
    tilts = np.minimum((doubt + 3 * thickness)[thin] / thickness[~thin].min(), OUT_OF_PLANE)
    return np.concatenate([identity[level], directions[thin]]), np.append(
        np.zeros(level.sum()), tilts
    )


def _angle_noise(structure: Structure) -> float:
    return float(np.clip(MARGIN * structure.direction_noise.max(), ROUND_OFF, DOUBTFUL))
