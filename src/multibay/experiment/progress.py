"""One bar for all the runs of an experiment, with the time left; a few plain lines where there is no terminal."""

import os
import threading
import time
from contextlib import suppress
from typing import TextIO

from rich import progress as bars
from rich.console import Console

from multibay.experiment.forecast import Forecast
from multibay.experiment.plan import Plan
from multibay.formats.record import read_record
from multibay.support.errors import InputError
from multibay.support.wording import duration

# Looking at the folder takes at most this share of a core, which matters for many runs on a slow disk.
_LOOKING_SHARE = 0.01
_PLAIN_LINES, _LONGEST_SILENCE = 5, 3600.0
_STAGES = {"compile": "Compiling", "solve": "Solving", "manifest": "Writing the report"}


class Progress:
    """It counts records on the disk, since Snakemake hears of a cluster's jobs late, and of grouped ones together."""

    def __init__(self, plan: Plan, local_cores: int | None, stream: TextIO) -> None:
        self._folder, self._stream = plan.folder, stream
        self._left = {run: job for run, job in plan.new_runs(forced=False).items() if not plan.folder.finished(run)}
        self._total, self._forecast = len(self._left), Forecast(local_cores)
        self._stage, self._plain_step, self._said_at = "Starting", 0, time.monotonic()
        self._solving_since: float | None = None
        console = Console(file=stream, markup=False, highlight=False, emoji=False, soft_wrap=True)
        self._bar = _bar(console) if stream.isatty() and console.is_interactive else None
        if self._bar:
            self._task = self._bar.add_task(self._stage, total=self._total or None, left="")
            self._bar.start()
        self._stopped = threading.Event()
        self._thread = threading.Thread(target=self._follow, daemon=True)
        self._thread.start()

    def enter(self, rule: str, message: str) -> None:
        """Snakemake has started a job of this rule."""
        self._stage = _STAGES.get(rule, self._stage)
        if rule == "compile":
            self.say(message)

    def say(self, text: str) -> None:
        if self._bar:
            self._bar.console.print(text)
        else:
            write_line(self._stream, text)

    def stop(self) -> None:
        self._stopped.set()
        self._thread.join()
        if self._bar:
            with suppress(OSError):  # the terminal was closed
                self._bar.stop()

    def _follow(self) -> None:
        pause = 0.0
        while not self._stopped.wait(pause):
            began = time.thread_time()
            with suppress(OSError):
                self._look()
            pause = max(0.5, (time.thread_time() - began) / _LOOKING_SHARE)

    def _look(self) -> None:
        for run_id in list(filter(self._folder.finished, self._left)):
            job = self._left.pop(run_id)
            with suppress(InputError):
                self._forecast.learn(job, read_record(self._folder.record(run_id)).seconds)
        done, running = self._total - len(self._left), self._folder.running()
        if running:
            self._stage = _STAGES["solve"]
        left = ""
        if self._left and (running or done):
            self._solving_since = self._solving_since or time.monotonic()
            seconds = self._forecast.seconds_left(self._left, running, time.monotonic() - self._solving_since)
            how_sure = "up to" if self._forecast.rests_on_limits(self._left) else "about"
            left = f"{how_sure} {duration(max(1, round(seconds)))} left"
        if self._bar:
            self._bar.update(self._task, description=self._stage, completed=done, left=left, refresh=True)
        elif left:
            step, now = done * _PLAIN_LINES // self._total, time.monotonic()
            if step > self._plain_step or now > self._said_at + _LONGEST_SILENCE:
                self._plain_step, self._said_at = step, now
                self.say(f"{done:,} of {self._total:,} new runs done, {left}")


def _bar(console: Console) -> bars.Progress:
    return bars.Progress(
        bars.TextColumn("{task.description}"),
        bars.BarColumn(),
        bars.MofNCompleteColumn(),
        bars.TextColumn("runs"),
        bars.TimeElapsedColumn(),
        bars.TextColumn("{task.fields[left]}"),
        console=console,
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )


def write_line(stream: TextIO, text: str) -> None:
    """Past the stream's buffer, so that a reader that has left, as `head` does, changes nothing."""
    with suppress(OSError):
        os.write(stream.fileno(), f"{text}\n".encode(stream.encoding, "backslashreplace"))
