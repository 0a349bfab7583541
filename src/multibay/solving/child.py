"""A run in a forked process, which can be measured and killed, and leaves nothing behind."""

import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
import traceback
from contextlib import suppress
from multiprocessing import Pipe
from typing import Any, NoReturn

import psutil

from multibay.methods.contract import Outcome, StopReason
from multibay.methods.outside.guard import crashed
from multibay.problem.layout import Layout
from multibay.solving import machine
from multibay.solving.containment import CappedLog, claim_descendants, marked
from multibay.solving.run import Run
from multibay.solving.tracker import Tracker
from multibay.support.errors import InputError, Unsupported

# A supervisor that gets SIGKILL cannot tidy up, so this shell does: it reads the child's id, then waits for the end of
# its input. The child leads a process group, which takes in solvers that are programs of their own, such as CBC.
_UNDERTAKER = """trap '' INT TERM HUP; read -r child; read -r done || kill -9 -"$child"; rm -rf "$1" """
_UNTIL_KILLED_SECONDS = 10
READY = "ready"


class Child:
    """Forking spares the child the imports and kernels that the parent has loaded.

    `link` brings (point, layout) for each improvement and at last (outcome or InputError, seconds). An isolated
    method is prepared here, and the link first brings (READY, None). It takes a `StopReason`.
    """

    def __init__(self, run: Run, tracker: Tracker) -> None:
        self._scratch = tempfile.mkdtemp(prefix="multibay-")
        self._undertaker = subprocess.Popen(
            ["/bin/sh", "-c", _UNDERTAKER, "sh", self._scratch],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            bufsize=0,
            start_new_session=True,
        )
        self.link, far_end = Pipe()
        self._log = None if run.entry.built_in else CappedLog()
        self._descendants: set[psutil.Process] = set()
        elapsed = tracker.elapsed
        self.pid = os.fork()
        if self.pid == 0:
            self.link.close()
            self.link = far_end
            self._live(run, tracker, elapsed)
        far_end.close()
        if self._log:
            self._log.start()

    @property
    def dead(self) -> bool:
        """A process that it forked can keep the link open."""
        return psutil.Process(self.pid).status() == psutil.STATUS_ZOMBIE

    def memory(self) -> int:
        """Resident bytes, of the child and of the processes that it started."""
        total = 0
        with suppress(psutil.Error):
            process = psutil.Process(self.pid)
            self._descendants = {each for each in self._descendants if each.is_running()}
            self._descendants.update(process.children(recursive=True))
            for member in (process, *self._descendants):
                total += member.memory_info().rss
        return total

    def ask_to_stop(self, reason: StopReason) -> None:
        with suppress(OSError):
            self.link.send(reason)

    def end(self) -> tuple[int, float, int]:
        """Kill whatever still runs. Returns the exit code, CPU seconds and peak bytes."""
        unwaited_cpu = 0.0
        with suppress(psutil.Error):
            self._descendants.update(psutil.Process(self.pid).children(recursive=True))
        for solver in self._descendants.union(marked(self._scratch) if self._log else ()):
            with suppress(psutil.Error):
                unwaited_cpu += sum(solver.cpu_times()[:2])
                solver.kill()
        for kill in (os.kill, os.killpg):
            with suppress(ProcessLookupError, PermissionError):
                kill(self.pid, signal.SIGKILL)
        self._undertaker.communicate(b"\n\n")
        _, status, usage = os.wait4(self.pid, 0)
        self.link.close()
        if self._log:
            self._log.close()
        cpu = usage.ru_utime + usage.ru_stime + unwaited_cpu
        return os.waitstatus_to_exitcode(status), cpu, machine.peak_memory(usage)

    def _live(self, run: Run, tracker: Tracker, elapsed: float) -> NoReturn:
        try:
            self._leave_parent()
            self._sent: Layout | None = tracker.layout
            tracker.on_change = self._report
            threading.Thread(target=self._listen, args=(tracker,), daemon=True).start()
            result: Any
            try:
                if run.entry.isolated:
                    run.prepare_method()
                    self.link.send((READY, None))
                tracker.set_clock(elapsed)
                result = run.execute(tracker)
            except InputError as error:
                result = (Unsupported if isinstance(error, Unsupported) else InputError)(str(error))
            except BaseException as error:
                result = crashed(error) if self._log else crash(error)
            sys.stderr.flush()
            self.link.send((result, tracker.elapsed))
            if self._log:
                time.sleep(_UNTIL_KILLED_SECONDS)  # while it lives, its descendants can be found
        finally:
            os._exit(1)

    def _leave_parent(self) -> None:
        os.setsid()
        assert self._undertaker.stdin
        self._undertaker.stdin.write(b"%d\n" % os.getpid())
        self._undertaker.stdin.close()
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            signal.signal(number, signal.SIG_DFL)
        os.environ["TMPDIR"] = os.environ["TMP"] = tempfile.tempdir = self._scratch
        if self._log:
            claim_descendants(self._scratch)
            os.dup2(self._log.inlet, 2)
            os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        # Solvers chatter, and standard output is for results. New streams hold no lock or text of the parent's.
        os.dup2(2, 1)
        sys.stdout = sys.stderr = os.fdopen(2, "w", buffering=1, errors="backslashreplace", closefd=False)

    def _report(self, tracker: Tracker) -> None:
        self.link.send((tracker.trace[-1], None if tracker.layout is self._sent else tracker.layout))
        self._sent = tracker.layout

    def _listen(self, tracker: Tracker) -> None:
        with suppress(EOFError, OSError):
            tracker.requested_stop = self.link.recv()


def crash(error: BaseException) -> Outcome:
    """The outcome of a run that raised. Call it while handling the exception."""
    message = f"{type(error).__name__}: {error}"
    return Outcome(StopReason.CRASHED, message=message, details={"traceback": traceback.format_exc()})
