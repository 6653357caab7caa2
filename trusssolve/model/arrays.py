"""Masks and labels."""

from collections.abc import Sequence
from typing import Any

import numpy as np

Array = np.ndarray[Any, np.dtype[Any]]


AXES = "xyz"
MOMENT_PLANES = {1: [], 2: [(0, 1)], 3: [(1, 2), (2, 0), (0, 1)]}  # by dimension


def given(values: Array) -> Array:
    """Where a property has a value. Unlike `isnan`, this also works on exact expressions."""
    return np.asarray(values.astype(str) != "nan" if values.dtype == object else values == values)


def largest(values: Array) -> float:
    return float(np.abs(values).max(initial=0))


def in_space(vectors: Array) -> Array:
    """Vectors (..., d) with three components, exact or not."""
    padded = np.zeros((*vectors.shape[:-1], 3), vectors.dtype)
    padded[..., : vectors.shape[-1]] = vectors
    return padded


def positions(mask: Array) -> list[int]:
    """The indices at which a mask is true, for looping over."""
    return list(np.flatnonzero(mask).tolist())


def labels_at(labels: Sequence[str], chosen: Array) -> list[str]:
    """The labels that a mask, or an array of indices, picks."""
    return list(
        map(labels.__getitem__, positions(chosen) if chosen.dtype == bool else chosen.tolist())
    )
