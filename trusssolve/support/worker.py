"""One process that does a job on the items sent to it, and both ends of the talk with it."""

import multiprocessing
import os
import pickle
import signal
import sys
import threading
import time
import traceback
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any, Generic, TypeVar, cast

T = TypeVar("T")
R = TypeVar("R")
START_METHOD = "fork" if sys.platform == "linux" else "spawn"
_GATHERING = 0.05  # seconds for which answers are held, as waking the parent for each is slow
_CRASHES = {"SIGSEGV", "SIGBUS", "SIGILL", "SIGFPE", "SIGABRT"}


@dataclass
class Answer(Generic[R]):
    """What the job returned or raised, left pickled until its turn comes."""

    pickled: bytes

    def result(self) -> R:
        value, remote_traceback = pickle.loads(self.pickled)
        if remote_traceback:
            raise value from RuntimeError(f"in a worker process:\n{remote_traceback}")
        return cast(R, value)


@dataclass
class Death:
    reason: str


class Worker(Generic[T, R]):
    """The parent's end. A process starts when there is work, and again if it has died."""

    pipe: Connection

    def __init__(self, job: Callable[[T], R]) -> None:
        self.tasks: deque[tuple[int, T]] = deque()  # numbered items that await a reply
        self._job, self._answers_singly = job, False
        self._process: BaseProcess | None = None

    def begin(self, *, singly: bool = False) -> None:
        """Send the tasks. Never to a busy process: each end could wait for the other to read."""
        if not (self._process and self._process.is_alive()):
            self.close()
            self._start()
        self._answers_singly = singly or len(self.tasks) == 1
        with suppress(ConnectionError):  # `receive` will find that it has died
            self.pipe.send(([item for _, item in self.tasks], singly))

    def receive(self) -> dict[int, Answer[R] | Death]:
        """Replies to the first tasks. After a death they are tried singly, so that it costs one."""
        try:
            return {self.tasks.popleft()[0]: Answer(pickled) for pickled in self.pipe.recv()}
        except (EOFError, OSError):
            death = Death(cause_of_death(self._exit_code()))
        lost = [self.tasks.popleft()[0]] if self._answers_singly else []
        if self.tasks:
            self.begin(singly=True)
        return dict.fromkeys(lost, death)

    def close(self) -> None:
        if process := self._process:
            process.kill()
            process.join()
            self.pipe.close()
            self._process = None

    def _start(self) -> None:
        context: Any = multiprocessing.get_context(START_METHOD)
        self.pipe, far_end = context.Pipe()
        process = context.Process(target=_serve, args=(self._job, far_end), daemon=True)
        with far_end, _ctrl_c_deferred():
            process.start()
            self._process = process

    def _exit_code(self) -> int:
        assert self._process
        self._process.join()
        return self._process.exitcode or 0


def cause_of_death(exit_code: int) -> str:
    if exit_code >= 0:
        return f"its process ended unexpectedly (exit code {exit_code})"
    names = {known.value: known.name for known in signal.Signals}
    name = names.get(-exit_code, f"signal {-exit_code}")
    if name in _CRASHES:
        return f"its process crashed ({name})"
    hint = ", as the system does when memory runs out" if name == "SIGKILL" else ""
    return f"its process was killed ({name}){hint}"


@contextmanager
def _ctrl_c_deferred() -> Iterator[None]:
    """A new process inherits this, and so prints no traceback before it can ignore Ctrl-C."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    previous = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, previous)


def _serve(job: Callable[[T], R], pipe: Connection) -> None:
    """The life of the worker's process."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent hears it too, and stops us
    threading.Thread(target=_leave_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):  # the parent has gone
        while True:
            _answer(job, pipe, *pipe.recv())


def _answer(job: Callable[[T], R], pipe: Connection, items: list[T], singly: bool) -> None:
    answers, due = [], time.monotonic() + _GATHERING
    for count, item in enumerate(items, 1):
        answers.append(_pickled_answer(job, item))
        if singly or count == len(items) or time.monotonic() > due:
            pipe.send(answers)
            answers, due = [], time.monotonic() + _GATHERING


def _leave_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _pickled_answer(job: Callable[[T], R], item: T) -> bytes:
    try:
        return pickle.dumps((job(item), ""))
    except BaseException as error:
        return pickle.dumps((_portable(error), traceback.format_exc()))


def _portable(error: BaseException) -> BaseException:
    """The error itself if it survives pickling, or else one that describes it."""
    try:
        pickle.loads(pickle.dumps(error))
    except Exception:
        return RuntimeError(f"{type(error).__name__}: {error}")
    return error
