"""Vectors with three components whatever the dimension, exact or not."""

import numpy as np

from trusssolve.model import Array


def in_space(vectors: Array) -> Array:
    return np.hstack([vectors, np.zeros((len(vectors), 3 - vectors.shape[1]), vectors.dtype)])


def cross(a: Array, b: Array) -> Array:
    """Many times quicker than numpy's."""
    (ax, ay, az), (bx, by, bz) = a.tolist(), b.tolist()
    return np.array([ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx])
