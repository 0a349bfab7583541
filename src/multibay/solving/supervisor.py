"""A run watched from outside: whatever happens to the solver, the record holds the best so far and the true reason."""

import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from numba.core import event

from multibay.formats.record import Record
from multibay.methods.contract import Outcome, StopReason
from multibay.problem.instance import Instance
from multibay.solving import machine
from multibay.solving.child import READY, Child
from multibay.solving.recording import Usage
from multibay.solving.run import Run
from multibay.solving.signals import stop_on_signals
from multibay.solving.tracker import Tracker
from multibay.support.errors import InputError

OVERRUN = "The method did not stop when it was due to, so it was killed."
OnTick = Callable[[float, float | None, float | None], None]
_TICK_SECONDS = 0.1
# A method that is asked to stop gets this long to hand in its last layout and bound; more after a long time limit.
_GRACE_SECONDS = 2.0
_GRACE_SHARE, _LONGEST_GRACE = 0.02, 60.0
_PREPARATION_SECONDS = 120.0  # for an outside method's import and `prepare`
# Without a memory limit, a run ends here, before the system ends it and its supervisor together.
_SAFE_SHARE_OF_MEMORY = 0.9
_REQUESTS = (StopReason.INTERRUPTED, StopReason.TERMINATED)
# A child inherits locks as they stand, so no thread may fork while another is inside numba or an import.
_FORK_LOCK = threading.Lock()


def solve_supervised(
    instance: Instance,
    method: Any = "auto",
    flexibility: int = 0,
    seed: int = 1,
    *,
    on_tick: OnTick | None = None,
    on_compile: Callable[[], None] | None = None,
    **options: Any,
) -> Record:
    """As `solve`, with limits enforced from outside. Ctrl-C and SIGTERM return the best layout so far.

    `on_tick(seconds, cost, bound)` is called a few times a second, and `on_compile()` once if numba has to compile.
    """
    return supervised(Run.checked(instance, method, flexibility, seed, **options), on_tick, on_compile)


def supervised(run: Run, on_tick: OnTick | None = None, on_compile: Callable[[], None] | None = None) -> Record:
    def tick(tracker: Tracker) -> None:
        if on_tick:
            on_tick(tracker.elapsed, tracker.cost if tracker.layout else None, tracker.bound)

    supervisor = Supervisor(run, tick)
    with announcing_compilation(on_compile):
        try:
            settled = supervisor.prepare()
        except KeyboardInterrupt:
            return run.record(run.tracker(), Outcome(StopReason.INTERRUPTED), order=False)
        with stop_on_signals(supervisor.request_stop):
            return supervisor.finish(settled)


@dataclass
class Supervisor:
    """`earlier` is the checkpoint to resume from. `on_tick` gets a tracker that follows the child's."""

    run: Run
    on_tick: Callable[[Tracker], None]
    earlier: Record | None = None
    _request: StopReason | None = None
    _peak_bytes: int = 0

    def request_stop(self, reason: StopReason) -> None:
        self._request = self._request or reason

    def prepare(self) -> Outcome | None:
        with _FORK_LOCK:
            return self.run.prepare()

    def finish(self, settled: Outcome | None) -> Record:
        """Solve, unless the outcome is settled already, and make the record."""
        if settled:
            tracker, outcome, usage = self.run.tracker(self.earlier), settled, None
        else:
            tracker, outcome, usage = self._solve()
        with _FORK_LOCK:
            return self.run.record(tracker, outcome, usage)

    def _solve(self) -> tuple[Tracker, Outcome, Usage]:
        with _FORK_LOCK:
            tracker = self.run.tracker(self.earlier)
            child = Child(self.run, tracker)
        try:
            outcome, seconds = self._await_preparation(child, tracker) or self._watch(child, tracker)
        finally:
            code, cpu_seconds, peak_bytes = child.end()
        outcome = outcome or _sudden_end(code)
        if not self.run.entry.built_in and outcome.stop_reason in _REQUESTS and not self._request:
            # Taken at its word, it would stop the whole experiment.
            outcome = Outcome(StopReason.CRASHED, message=f"The method {outcome.stop_reason} itself.")
        if self._request and outcome.stop_reason is StopReason.CRASHED:
            # A scheduler signals every process of a job, and a solver may die of that first.
            outcome = Outcome(self._request)
        return tracker, outcome, Usage(seconds, cpu_seconds, max(peak_bytes, self._peak_bytes))

    def _await_preparation(self, child: Child, tracker: Tracker) -> tuple[Outcome | None, float] | None:
        """Hold the clock while the child prepares an isolated method. Returns an ending, or None once it is ready."""
        if not self.run.entry.isolated:
            return None
        elapsed, deadline = tracker.elapsed, time.monotonic() + _PREPARATION_SECONDS
        while not child.link.poll(_TICK_SECONDS):
            tracker.set_clock(elapsed)
            self.on_tick(tracker)
            if ending := self._out_of_memory(child) or (Outcome(self._request) if self._request else None):
                return ending, elapsed
            if child.dead and not child.link.poll():
                return None, elapsed
            if time.monotonic() > deadline:
                message = f"The method took more than {_PREPARATION_SECONDS:g} s to import and prepare."
                return Outcome(StopReason.CRASHED, message=message), elapsed
        tracker.set_clock(elapsed)
        news, _ = _received(child)
        return None if news == READY else (news, elapsed)

    def _out_of_memory(self, child: Child) -> Outcome | None:
        limit = self.run.options.memory_limit or _SAFE_SHARE_OF_MEMORY * machine.allowed_memory()
        self._peak_bytes = max(self._peak_bytes, child.memory())
        if self._peak_bytes > limit:
            why = f"the limit is {limit / 1e6:,.0f} MB"
        elif machine.about_to_run_out(self._peak_bytes):
            why = "the machine had almost no memory left"
        else:
            return None
        return Outcome(StopReason.MEMORY, message=f"Stopped at {self._peak_bytes / 1e6:,.0f} MB: {why}.")

    def _watch(self, child: Child, tracker: Tracker) -> tuple[Outcome | None, float]:
        """Follow the child until it ends or must be killed. A child that died gives no outcome."""
        time_limit = self.run.options.time_limit or math.inf
        deadline = time_limit + grace_after(time_limit)
        asked = None
        while True:
            if ending := _follow(child, tracker, trusted=self.run.entry.built_in):
                return ending
            self.on_tick(tracker)
            if self._request and not asked:
                asked, deadline = self._request, min(deadline, tracker.elapsed + _GRACE_SECONDS)
                child.ask_to_stop(asked)
            if outcome := self._out_of_memory(child):
                return outcome, tracker.elapsed
            if tracker.elapsed > deadline:
                return Outcome(asked or StopReason.TIME, message=OVERRUN), tracker.elapsed


def grace_after(time_limit: float) -> float:
    return min(_GRACE_SECONDS + _GRACE_SHARE * time_limit, _LONGEST_GRACE)


def _follow(child: Child, tracker: Tracker, trusted: bool) -> tuple[Outcome | None, float] | None:
    """Take in the child's news for one tick. Returns its outcome and seconds if it has ended."""
    until = time.monotonic() + _TICK_SECONDS
    while (wait := until - time.monotonic()) > 0 and child.link.poll(wait):
        news, detail = _received(child)
        if news is None or isinstance(news, Outcome):
            return news, detail if news and trusted else tracker.elapsed
        if trusted:
            tracker.adopt(news, detail)
        else:  # an outside method shares its process with the child's tracker, so this one checks again
            tracker.offer(detail, found_at=news[0])
            if news[2] is not None:
                tracker.prove(news[2])
    return (None, tracker.elapsed) if not trusted and child.dead and not child.link.poll() else None


def _received(child: Child) -> tuple[Any, Any]:
    """The child's next message; (None, None) if it died."""
    try:
        news, detail = child.link.recv()
    except (EOFError, OSError):
        return None, None
    if isinstance(news, InputError):
        raise news
    return news, detail


def _sudden_end(code: int) -> Outcome:
    if code == -signal.SIGTERM:
        return Outcome(StopReason.TERMINATED)
    if code == -signal.SIGINT:
        return Outcome(StopReason.INTERRUPTED)
    cause = f"exited with status {code}" if code >= 0 else f"died of {signal.Signals(-code).name}"
    hint = ", which the system also sends when memory runs out" if code == -signal.SIGKILL else ""
    return Outcome(StopReason.CRASHED, message=f"The solver's process {cause}{hint}.")


@contextmanager
def announcing_compilation(announce: Callable[[], None] | None) -> Iterator[None]:
    pending = [announce] if announce else []

    class FirstCompilation(event.Listener):
        def on_start(self, _: event.Event) -> None:
            if pending:
                pending.pop()()

        def on_end(self, _: event.Event) -> None:
            pass

    with event.install_listener("numba:compile", FirstCompilation()):
        yield
