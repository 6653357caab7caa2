import numpy as np
import orjson  # noqa: F401 (which `in_full` uses for a few numbers only if it is loaded)
import pytest
from helpers import seeds

from trusssolve.typeset.numbers import in_full


def as_repr(rows):
    return [",".join(repr(value) if value == value else "" for value in row) for row in rows]


@pytest.mark.parametrize("seed", seeds(3, 100))
def test_a_few_numbers_are_spelt_as_python_spells_them(seed):
    random = np.random.default_rng(seed)
    digits = random.normal(size=(400, 5)).round(random.choice([0, 2, 17]))
    values = digits * 10.0 ** random.integers(-13, 15, digits.shape)
    assert in_full(values, "") == as_repr(values.tolist())


@pytest.mark.parametrize(
    "value", [1e-5, 9.99e-5, 1e-4, 10.00002, 1e-9, 1e-10, 5e-324, 0.0, 1e15, 1e16, np.inf, np.nan]
)
def test_so_are_those_at_the_edge_of_a_notation(value):
    assert in_full(np.array([[value, -value]]), "") == as_repr([[value, -value]])
