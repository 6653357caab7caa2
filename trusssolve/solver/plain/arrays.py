"""Products and tests that serve one truss and a stack alike."""

from collections.abc import Iterable
from math import gcd

import numpy as np

from trusssolve.model import Array

# Multiplications in one product. For more, OpenBLAS wakes its threads, and on a busy machine the
# wait for them takes several times as long as the work.
_MOST_PRODUCT = 2**18
ROWS_AT_ONCE = 32

Conditions = Iterable[Array]  # bool, each with two axes after that of the variants


def times(rows: Array, matrices: Array) -> Array:
    """rows @ matrices, many rows at a time if the variants share the matrix."""
    is_small = rows.size * matrices.shape[-1] <= _MOST_PRODUCT
    if is_small and rows.ndim == matrices.ndim == 2:
        product: Array = rows.dot(matrices)  # which has the least overhead
    elif is_small or matrices[..., 0, 0].size > 1:
        product = rows @ matrices
    else:
        inner, outer = matrices.shape[-2:]
        block = gcd(rows.size // inner, ROWS_AT_ONCE)
        while block > 4 and block * inner * outer > _MOST_PRODUCT:
            block //= 2
        shared = np.ascontiguousarray(matrices.reshape(inner, outer))  # a transpose is half as fast
        product = (rows.reshape(-1, block, inner) @ shared).reshape(*rows.shape[:-1], outer)
    return product


def squares(vectors: Array) -> Array:
    """From (c, d, m) to (c, m)."""
    sums: Array = np.einsum("...dm,...dm->...m", vectors, vectors)
    return sums


def dots(first: Array, second: Array) -> Array:
    """From two (c, k) to (c, 1)."""
    sums: Array = (first[..., None, :] @ second[..., None])[..., 0]
    return sums


def most(values: Array) -> Array:
    """From (c, k) to (c, 1)."""
    largest: Array = np.maximum.reduce(values, -1, keepdims=True)
    return largest


def peak(values: Array) -> Array:
    return most(abs(values))


def everywhere(condition: Array) -> bool:
    return int(np.count_nonzero(condition)) == condition.size


def by_variant(condition: Array) -> Array:
    """(1, 1) bool: whether it holds throughout each variant."""
    return np.asarray(condition.all(axis=(-2, -1), keepdims=True))
