"""Products of vectors with three components, exact or not."""

import numpy as np

from trusssolve.model import Array


def cross(a: Array, b: Array) -> Array:
    """Many times quicker than numpy's."""
    (ax, ay, az), (bx, by, bz) = a.tolist(), b.tolist()
    return np.array([ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx])
