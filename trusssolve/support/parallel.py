"""Do one job for each of many items, on several cores when that pays, keeping their order."""

from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing
from typing import Any, TypeVar

T = TypeVar("T")
R = TypeVar("R")
Progress = Callable[..., Iterable[Any]]  # called like tqdm(results, total=count)


class WorkerLost(Exception):
    """A process died at its work. The message is a clause that says how."""


def in_order(
    job: Callable[[T], R],
    items: Sequence[T],
    jobs: int,
    lost: Callable[[T, str], R] | None = None,
) -> Generator[R, None, None]:
    """`map`, with only a few results waiting at any time. Closing it stops every worker.

    Each worker gets `job` once, so what it caches lasts. An item whose process dies gives
    `lost(item, reason)`, or without `lost` raises WorkerLost.
    """
    if jobs == 1:
        yield from map(job, items)
        return
    from trusssolve.support.worker import Death
    from trusssolve.support.worker_pool import WorkerPool

    with closing(WorkerPool(job, items, jobs)) as pool:
        for index, item in enumerate(items):
            reply = pool.reply_to(index)
            if not isinstance(reply, Death):
                yield reply.result()
            elif lost is None:
                raise WorkerLost(reply.reason)
            else:
                yield lost(item, reply.reason)
