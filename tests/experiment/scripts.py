"""Layouts of `FOUR` at flexibility 30 for scripted methods to offer, and a way to wait for a process."""

import time

import psutil

from multibay import Bay, Layout

BEST = Layout((Bay(1, 1.5, 7.0, ("D",)), Bay(1, 8.5, 10.0, ("C", "B")), Bay(2, 0.0, 10.0, ("A",))))  # costs 8.5
POOR = Layout((Bay(1, 0.0, 10.0, ("C", "B")), Bay(1, 10.0, 10.0, ("D",)), Bay(2, 0.0, 10.0, ("A",))))  # costs 50

# A user's method. It reads the order of its bays from a module beside it, and its mark from a data file.
MINE = """
import time
from pathlib import Path

import multibay
from helper import SIDES


def solve(instance, options, monitor, *, rounds=1, wait=False):
    print("rounds:", rounds)
    monitor.offer(multibay.place(instance, SIDES))
    while wait and not monitor.stop_reason():
        time.sleep(0.05)
    details = {"mark": Path(__file__).with_name("mark.txt").read_text(), "threads": options.threads}
    return multibay.Outcome(monitor.stop_reason() or "iterations", iterations=rounds, details=details)
"""


def write_mine(folder):
    """It costs 8.5 on `FOUR` at flexibility 30."""
    folder.mkdir(exist_ok=True)
    (folder / "mine.py").write_text(MINE)
    (folder / "helper.py").write_text("SIDES = [[[3], [2, 1]], [[0]]]\n")
    (folder / "mark.txt").write_text("beside")


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.02)
    return result


def gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
