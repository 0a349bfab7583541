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
from multibay.solving.child import Child
from multibay.solving.recording import Usage
from multibay.solving.run import Run
from multibay.solving.signals import stop_on_signals
from multibay.solving.tracker import Tracker
from multibay.support.errors import InputError

_TICK_SECONDS = 0.1
# A method that is asked to stop gets this long to hand in its last layout and bound; more after a long time limit.
_GRACE_SECONDS = 2.0
_GRACE_SHARE, _LONGEST_GRACE = 0.02, 60.0
# Without a memory limit, a run ends here, before the system ends it and its supervisor together.
_SAFE_SHARE_OF_MEMORY = 0.9
# A child inherits locks as they stand, so no thread may fork while another is inside numba or an import.
_FORK_LOCK = threading.Lock()


def solve_supervised(
    instance: Instance,
    method: str = "auto",
    flexibility: int = 0,
    seed: int = 1,
    *,
    on_tick: Callable[[float, float | None, float | None], None] | None = None,
    on_compile: Callable[[], None] | None = None,
    **options: Any,
) -> Record:
    """As `solve`, with limits enforced from outside. Ctrl-C and SIGTERM return the best layout so far.

    `on_tick(seconds, cost, bound)` is called a few times a second, and `on_compile()` once if numba has to compile.
    """
    run = Run.checked(instance, method, flexibility, seed, **options)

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
    """`earlier` is the checkpoint to go on from. `on_tick` gets a tracker that follows the child's."""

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
            outcome, seconds = self._watch(child, tracker)
        finally:
            code, cpu_seconds, peak_bytes = child.end()
        outcome = outcome or _sudden_end(code)
        if self._request and outcome.stop_reason is StopReason.CRASHED:
            # A scheduler signals every process of a job, and a solver may die of that first.
            outcome = Outcome(self._request)
        return tracker, outcome, Usage(seconds, cpu_seconds, max(peak_bytes, self._peak_bytes))

    def _watch(self, child: Child, tracker: Tracker) -> tuple[Outcome | None, float]:
        """Follow the child until it ends or must be killed. A child that died gives no outcome."""
        time_limit = self.run.options.time_limit or math.inf
        memory_limit = self.run.options.memory_limit or _SAFE_SHARE_OF_MEMORY * machine.allowed_memory()
        deadline = time_limit + min(_GRACE_SECONDS + _GRACE_SHARE * time_limit, _LONGEST_GRACE)
        asked = None
        while True:
            if ending := _follow(child, tracker):
                return ending
            self.on_tick(tracker)
            if self._request and not asked:
                asked, deadline = self._request, min(deadline, tracker.elapsed + _GRACE_SECONDS)
                child.ask_to_stop(asked)
            self._peak_bytes = max(self._peak_bytes, child.memory())
            if self._peak_bytes > memory_limit:
                message = f"Stopped at {self._peak_bytes / 1e6:,.0f} MB: the limit is {memory_limit / 1e6:,.0f} MB."
                return Outcome(StopReason.MEMORY, message=message), tracker.elapsed
            if machine.about_to_run_out(self._peak_bytes):
                message = f"Stopped at {self._peak_bytes / 1e6:,.0f} MB: the machine had almost no memory left."
                return Outcome(StopReason.MEMORY, message=message), tracker.elapsed
            if tracker.elapsed > deadline:
                message = "The method did not stop when it was due to, so it was killed."
                return Outcome(asked or StopReason.TIME, message=message), tracker.elapsed


def _follow(child: Child, tracker: Tracker) -> tuple[Outcome | None, float] | None:
    """Take in the child's news for one tick. Returns its outcome and seconds if it has ended."""
    until = time.monotonic() + _TICK_SECONDS
    while (wait := until - time.monotonic()) > 0 and child.link.poll(wait):
        try:
            news, detail = child.link.recv()
        except (EOFError, OSError):
            return None, tracker.elapsed
        if isinstance(news, InputError):
            raise news
        if isinstance(news, Outcome):
            return news, detail
        tracker.adopt(news, detail)
    return None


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
