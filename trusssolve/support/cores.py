"""How to share the cores between processes and the threads of linear algebra."""

import os
import sys
from collections.abc import Sequence
from contextlib import suppress

from trusssolve.support.machine import core_count

_THREAD_SETTINGS = (
    "OPENBLAS_NUM_THREADS",
    "OMP_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)
_ITEMS_FOR_A_PROCESS = 40
_LARGE = 200_000  # bytes of deck; less takes no longer than starting a process
_HEAVY = 1_000_000  # some 30,000 bars; with fewer, threads cost more to wake than they save
_HUGE = 10_000_000  # a deck that needs the memory, and the cores, to itself
_M_ARENA_MAX = -8  # from malloc.h


def file_size(name: str) -> int:
    if name == "-":
        return _HEAVY  # for all that is known
    with suppress(OSError, ValueError):
        return os.stat(name).st_size  # noqa: PTH116 (a Path for each of 1,000 decks takes 15 ms)
    return 0


def job_count(asked: int | None, sizes: Sequence[int]) -> int:
    """How many processes to use for decks of these sizes."""
    worthwhile = len(sizes) // _ITEMS_FOR_A_PROCESS + sum(size > _LARGE for size in sizes)
    jobs = asked or (1 if max(sizes, default=0) > _HUGE else min(core_count(), worthwhile))
    return max(1, min(jobs, len(sizes), 60))  # Windows can wait on no more


def share_threads(jobs: int, sizes: Sequence[int]) -> None:
    """This has an effect only before numpy is imported."""
    is_light = max(sizes, default=0) < _HEAVY
    if not is_light:
        _share_one_heap()
    if jobs > 1 or is_light:
        for setting in _THREAD_SETTINGS:
            os.environ.setdefault(setting, str(1 if is_light else max(1, core_count() // jobs)))


def _share_one_heap() -> None:
    """glibc gives each thread its own, so what one frees is lost to the rest: 15 % of the peak."""
    if sys.platform == "linux":
        import ctypes

        with suppress(AttributeError, OSError):  # another C library
            ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
