"""Jobs here come from the standard library, so that a spawned process can import them."""

import multiprocessing
import os
import signal
import subprocess
import sys
from contextlib import closing
from functools import partial

import pytest

from trusssolve.support.parallel import WorkerLost, in_order
from trusssolve.support.worker import Worker, cause_of_death

evaluate = partial(eval)
needs_signals = pytest.mark.skipif(os.name != "posix", reason="needs signals")
EXIT = "__import__('os')._exit(7)"
KILL = "__import__('signal').raise_signal(9)"


@pytest.fixture(params=["fork", "spawn"])
def start_method(request, monkeypatch):
    if request.param not in multiprocessing.get_all_start_methods():
        pytest.skip(f"needs {request.param}")
    monkeypatch.setattr("trusssolve.support.worker.START_METHOD", request.param)
    return request.param


def reason_only(item, reason):
    return reason


def test_results_keep_their_order(start_method):
    assert list(in_order(str, range(500), 3)) == [str(number) for number in range(500)]


def test_no_items_give_no_results():
    assert list(in_order(str, [], 2)) == []


def test_large_items_and_large_results_pass_each_other():
    items = [bytes([number]) * 1_000_000 for number in range(32)]
    assert list(in_order(bytes, items, 2)) == items


def test_a_worker_keeps_its_job_from_one_share_to_the_next(start_method):
    take_next = partial(next, iter(range(200)))  # a fresh copy would start again from 0
    assert list(in_order(take_next, [None] * 200, 2)).count(0) <= 2


def test_only_a_few_items_are_taken_ahead(tmp_path):
    folders = [tmp_path / str(number) for number in range(1000)]
    with closing(in_order(os.mkdir, folders, 2)) as results:
        next(results)
    assert len(list(tmp_path.iterdir())) <= 120


def test_an_error_is_raised_in_its_turn_with_the_workers_traceback(start_method):
    results = in_order(evaluate, ["1", "2", "1 / 0", "int('x')", *["3"] * 100], 2)
    assert [next(results), next(results)] == [1, 2]
    with pytest.raises(ZeroDivisionError) as raised:
        next(results)
    assert "Traceback" in str(raised.value.__cause__)
    assert not multiprocessing.active_children()


def test_an_error_that_cannot_be_pickled_is_described():
    with pytest.raises(RuntimeError, match="KeyError"):
        list(in_order(evaluate, ["{}[lambda: 0]"], 2))


def test_a_death_loses_only_the_item_in_hand(start_method):
    items = [EXIT if number in (7, 8, 99) else str(number) for number in range(100)]
    reason = "its process ended unexpectedly (exit code 7)"
    expected = [reason if item == EXIT else int(item) for item in items]
    assert list(in_order(evaluate, items, 2, reason_only)) == expected


def test_a_worker_that_dies_while_idle_loses_nothing():
    with closing(Worker(str)) as worker:
        for number in range(2):
            worker.tasks.append((number, number))
            worker.begin()
            assert worker.receive()[number].result() == str(number)
            (process,) = multiprocessing.active_children()
            process.kill()
            process.join()


@needs_signals
def test_a_death_is_an_error_unless_the_caller_provides_for_it():
    results = in_order(evaluate, ["1", KILL, "3"], 2)
    assert next(results) == 1
    with pytest.raises(WorkerLost, match=r"killed \(SIGKILL\), as the system does when memory"):
        next(results)


@needs_signals
@pytest.mark.parametrize(
    ("number", "reason"),
    [
        (signal.SIGSEGV, "its process crashed (SIGSEGV)"),
        (signal.SIGTERM, "its process was killed (SIGTERM)"),
        (40, "its process was killed (signal 40)"),
    ],
)
def test_other_signals_are_not_blamed_on_memory(number, reason):
    assert cause_of_death(-number) == reason


def test_closing_stops_workers_that_are_sending_large_results(start_method, capfd):
    results = in_order(bytes, [20_000_000] * 16, 2)
    next(results)
    results.close()
    assert (multiprocessing.active_children(), capfd.readouterr().err) == ([], "")


@needs_signals
@pytest.mark.parametrize("stop", ["ctrl-c", "kill"])
def test_busy_workers_go_quietly_with_their_parent(start_method, stop):
    script = f"""
import signal
from trusssolve.support import parallel, worker
worker.START_METHOD = {start_method!r}
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    list(parallel.in_order(exec, ["import os, time; os.write(1, b'.'); time.sleep(90)"] * 2, 2))
except KeyboardInterrupt:
    pass
"""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    parent = subprocess.Popen([sys.executable, "-c", script], start_new_session=True, **pipes)
    assert parent.stdout.read(2) == b".."
    if stop == "kill":
        parent.kill()
    else:
        os.killpg(parent.pid, signal.SIGINT)
    assert parent.communicate(timeout=60) == (b"", b"")  # ends only when the workers have too


def test_one_job_imports_nothing():
    script = (
        "import sys; from trusssolve.support.parallel import in_order\n"
        "before = set(sys.modules); list(in_order(str, [1], 1))\n"
        "print(set(sys.modules) - before, 'multiprocessing' in before)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set() False\n"
