import os

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the tests run side by side already
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
pytest.register_assert_rewrite("helpers")


@pytest.fixture(params=["dense", "sparse"])
def either_path(request, monkeypatch):
    """Run a test on the dense path, and again on the sparse one with tiny leaves and strips."""
    if request.param == "sparse":
        monkeypatch.setattr("trusssolve.solver.dense.MOST_DENSE_ROWS", 0)
        monkeypatch.setattr("trusssolve.solver.sparse.ordering.LEAF_ROWS", 4)
        monkeypatch.setattr("trusssolve.solver.sparse.fronts._STRIP", 4)


@pytest.fixture
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path
