"""Rule out slips in many variants of a small model at once."""

from collections.abc import Mapping

import numpy as np

from trusssolve.deck.slips import KINDS
from trusssolve.deck.slips.geometry import doubled_elements
from trusssolve.model import Array, Model

_DETOUR = 4e-3  # of an element's length: twice the most that either slip of geometry leaves


def may_have_slips(model: Model, arrays: Mapping[str, Array], lengths: Array) -> Array:
    """(v,) bool, or (1,) for all: False where the new arrays surely bring none of their own."""
    kinds = {kind for kind, (_, parts) in KINDS.items() if not parts.isdisjoint(arrays)}
    kinds -= set(model.source.allowed)
    suspect = np.array(["duplicate_bars" in kinds and len(doubled_elements(model)) > 0])
    if "thick_bars" in kinds:
        suspect = suspect | (arrays.get("area", model.area) > lengths**2).any(axis=1)
    if kinds & {"overlapping_bars", "coincident_nodes"}:
        suspect = suspect | _has_node_on_element(model, arrays["coordinates"], lengths)
    return suspect


def _has_node_on_element(model: Model, points: Array, lengths: Array) -> Array:
    """Where nodes coincide or bars overlap, the way by some third node is hardly a detour."""
    distances = np.sqrt(
        sum((axis[:, None] - axis[:, :, None]) ** 2 for axis in points.T.swapaxes(1, 2))
    )
    start, end = model.connectivity.T
    is_on = distances[:, start] + distances[:, end] <= (1 + _DETOUR) * lengths[:, :, None]
    return np.asarray(is_on.sum(axis=(1, 2)) > 2 * len(start))
