import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numba
import psutil
import pytest

from multibay import InputError
from multibay.methods.contract import Outcome, StopReason
from multibay.solving import supervisor
from multibay.solving.supervisor import solve_supervised
from tests.experiment.scripts import POOR, gone, wait_until
from tests.oracle import FOUR


@pytest.fixture(autouse=True)
def short_grace(monkeypatch):
    monkeypatch.setattr(supervisor, "_GRACE_SECONDS", 0.5)


@pytest.fixture
def after_progress(add_method):
    """A method that finds a layout and a bound, then does what the test says."""

    def add(then):
        def method(instance, options, monitor):
            monitor.offer(POOR)
            monitor.prove(3)
            return then(monitor)

        return add_method(method)

    return add


def ending(record):
    assert (record.cost, record.bound) == (50, 3)
    return record.status, record.stop_reason


def hang(monitor):
    time.sleep(600)


def obey(monitor):
    return Outcome(wait_until(monitor.stop_reason))


def test_a_solver_that_overruns_its_time_is_killed(after_progress):
    assert ending(solve_supervised(FOUR, after_progress(hang), 30, time_limit=0.5)) == ("feasible", "time")


def test_a_large_run_gives_way_when_the_machine_is_nearly_full(after_progress, monkeypatch):
    seen = []
    nearly_full = psutil.virtual_memory()._replace(total=10**9, available=10**7)
    plenty = nearly_full._replace(available=10**9)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: nearly_full if 3 in seen else plenty)

    record = solve_supervised(
        FOUR, after_progress(hang), 30, memory_limit="8GB", on_tick=lambda *now: seen.append(now[2])
    )

    assert ending(record) == ("feasible", "memory")


def test_the_memory_of_a_solvers_own_process_counts(after_progress, tmp_path):
    def start_hog(monitor):
        hog = subprocess.Popen([sys.executable, "-c", f"import time; x = b'x' * {limit}; time.sleep(600)"])
        (tmp_path / "pid").write_text(str(hog.pid))
        hog.wait()

    limit = psutil.Process().memory_info().rss + 50_000_000
    record = solve_supervised(FOUR, after_progress(start_hog), 30, memory_limit=limit)
    assert ending(record) == ("feasible", "memory")
    assert record.peak_memory_mb >= round(limit / 1e6, 1)
    assert wait_until(lambda: gone(int((tmp_path / "pid").read_text())))


@pytest.mark.parametrize(
    ("then", "expected", "message"),
    [
        (lambda _: os.kill(os.getpid(), signal.SIGKILL), ("failed", "crashed"), "SIGKILL"),
        (lambda _: os._exit(3), ("failed", "crashed"), "status 3"),
        (lambda _: 1 / 0, ("failed", "crashed"), "ZeroDivisionError"),
        (lambda _: bytearray(2**62), ("feasible", "memory"), "memory"),
        (lambda _: signal.raise_signal(signal.SIGTERM), ("feasible", "terminated"), ""),
    ],
)
def test_a_solver_that_dies_leaves_its_best_and_the_reason(after_progress, then, expected, message):
    record = solve_supervised(FOUR, after_progress(then), 30)
    assert ending(record) == expected
    assert message in (record.message or "")


@pytest.mark.parametrize("then", [obey, hang])
@pytest.mark.parametrize(("number", "reason"), [(signal.SIGINT, "interrupted"), (signal.SIGTERM, "terminated")])
def test_a_signal_returns_the_best_so_far(after_progress, then, number, reason):
    def on_tick(seconds, cost, bound):
        if bound:
            signal.raise_signal(number)

    assert ending(solve_supervised(FOUR, after_progress(then), 30, on_tick=on_tick)) == ("feasible", reason)


def test_an_input_error_in_the_child_reaches_the_caller(after_progress):
    def refuse(monitor):
        raise InputError("past the licence")

    with pytest.raises(InputError, match="past the licence"):
        solve_supervised(FOUR, after_progress(refuse), 30)


def test_scratch_files_go_with_the_run_and_chatter_stays_off_stdout(after_progress, capfd):
    def litter(monitor):
        os.write(1, b"chatter")
        return Outcome(StopReason.TIME, message=tempfile.mkstemp()[1])

    record = solve_supervised(FOUR, after_progress(litter), 30)
    assert not Path(record.message).parent.exists()
    assert capfd.readouterr() == ("", "chatter")


def test_nothing_outlives_a_supervisor_that_is_killed(after_progress, tmp_path):
    def start_solver(monitor):
        solver = subprocess.Popen(["sleep", "600"])
        (tmp_path / "draft").write_text(f"{os.getpid()}\n{solver.pid}\n{tempfile.gettempdir()}")
        (tmp_path / "draft").rename(tmp_path / "note")
        solver.wait()

    method = after_progress(start_solver)
    if (pid := os.fork()) == 0:
        try:
            solve_supervised(FOUR, method, 30)
        finally:
            os._exit(0)
    wait_until((tmp_path / "note").exists)
    child, solver, scratch = (tmp_path / "note").read_text().splitlines()
    os.kill(pid, signal.SIGKILL)
    os.waitpid(pid, 0)
    assert wait_until(lambda: gone(int(child)) and gone(int(solver)) and not Path(scratch).exists())


def test_compilation_is_announced_once_and_only_when_it_happens(add_method):
    kernels = [numba.njit(lambda: 1), numba.njit(lambda: 2)]
    method = add_method(lambda *_: Outcome(StopReason.TIME), prepare=lambda *_: [kernel() for kernel in kernels])
    announced = []
    for attempt in ("cold", "warm"):
        solve_supervised(FOUR, method, on_compile=lambda attempt=attempt: announced.append(attempt))
    assert announced == ["cold"]
