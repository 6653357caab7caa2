"""Share items out among workers, never far ahead of the one whose result is wanted."""

from collections.abc import Callable, Sequence
from multiprocessing.connection import wait
from typing import Generic, TypeVar

from trusssolve.support.worker import Answer, Death, Worker

T = TypeVar("T")
R = TypeVar("R")
_LARGEST_SHARE = 20  # items handed over at once
_FEWEST_SHARES = 8  # for each worker, so that they all finish at about the same time
_SHARES_AHEAD = 3  # for each worker; this bounds the results that wait in memory


class WorkerPool(Generic[T, R]):
    def __init__(self, job: Callable[[T], R], items: Sequence[T], jobs: int) -> None:
        self._items = items
        self._workers = [Worker(job) for _ in range(jobs)]
        self._share = max(1, min(_LARGEST_SHARE, len(items) // (_FEWEST_SHARES * jobs)))
        self._handed_out = 0
        self._replies: dict[int, Answer[R] | Death] = {}

    def reply_to(self, index: int) -> Answer[R] | Death:
        """Wait for what became of an item. Ask for each once, in order."""
        horizon = min(len(self._items), index + _SHARES_AHEAD * self._share * len(self._workers))
        while index not in self._replies:
            self._hand_out(horizon)
            self._collect()
        return self._replies.pop(index)

    def close(self) -> None:
        for worker in self._workers:
            worker.close()

    def _hand_out(self, horizon: int) -> None:
        for worker in self._workers:
            if not worker.tasks and self._handed_out < horizon:
                share = self._items[self._handed_out : self._handed_out + self._share]
                worker.tasks.extend(enumerate(share, self._handed_out))
                self._handed_out += len(share)
                worker.begin()

    def _collect(self) -> None:
        busy = [worker for worker in self._workers if worker.tasks]
        ready = wait([worker.pipe for worker in busy])
        for worker in busy:
            if worker.pipe in ready:
                self._replies |= worker.receive()
