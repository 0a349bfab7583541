"""A run in the caller's own process, as the library makes it."""

import resource
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from multibay.formats.record import Record
from multibay.methods.contract import Outcome, StopReason
from multibay.methods.outside.guard import Overrun
from multibay.solving import machine
from multibay.solving.recording import Usage
from multibay.solving.run import Run
from multibay.solving.signals import stop_on_signals
from multibay.solving.supervisor import OVERRUN, grace_after, supervised


def in_process(run: Run) -> Record:
    """Ctrl-C returns the best layout so far. A file, an entry point or a command still gets a process of its own."""
    if run.entry.isolated:
        return supervised(run)
    if settled := run.prepare():
        return run.record(run.tracker(), settled)
    tracker, cpu_before = run.tracker(), machine.cpu_seconds()

    def interrupt(reason: StopReason) -> None:
        if tracker.requested_stop:  # the second Ctrl-C does not wait for the method
            raise KeyboardInterrupt
        tracker.requested_stop = reason

    try:
        with stop_on_signals(interrupt, signal.SIGINT), _alarm(None if run.entry.built_in else run.options.time_limit):
            outcome = run.execute(tracker)
    except Overrun:
        outcome = Outcome(StopReason.TIME, message=OVERRUN)
    peak = machine.peak_memory(resource.getrusage(resource.RUSAGE_SELF))
    return run.record(tracker, outcome, Usage(tracker.elapsed, machine.cpu_seconds() - cpu_before, peak))


@contextmanager
def _alarm(time_limit: float | None) -> Iterator[None]:
    """Break into a function that overruns its time. Only the main thread can, and only with the timer free."""
    if (
        not time_limit
        or threading.current_thread() is not threading.main_thread()
        or any(signal.getitimer(signal.ITIMER_REAL))
    ):
        yield
        return

    def ring(*_: object) -> None:
        raise Overrun

    previous = signal.signal(signal.SIGALRM, ring)
    signal.setitimer(signal.ITIMER_REAL, min(time_limit + grace_after(time_limit), 1e8))
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
