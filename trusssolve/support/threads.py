"""Run jobs of numpy calls side by side, on the cores that its linear algebra would use."""

from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

T = TypeVar("T")
R = TypeVar("R")


def side_by_side(job: Callable[[T], R], items: Sequence[T]) -> list[R]:
    """`map`. Meanwhile each product of matrices keeps to one thread, lest they crowd each other."""
    if len(items) < 2:
        return list(map(job, items))
    from concurrent.futures import ThreadPoolExecutor

    from threadpoolctl import ThreadpoolController

    libraries = ThreadpoolController().select(user_api="blas")
    threads = min((own["num_threads"] for own in libraries.info()), default=1)
    if threads < 2:
        return list(map(job, items))
    on_errors = np.geterr()  # which is each thread's own

    def run(item: T) -> R:
        with np.errstate(**on_errors):
            return job(item)

    with libraries.limit(limits=1), ThreadPoolExecutor(threads) as pool:
        return list(pool.map(run, items))
