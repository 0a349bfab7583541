"""The process of one job: it solves the job's unfinished runs, and keeps their progress on the disk."""

import os
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from filelock import FileLock

from multibay.experiment.folder import Folder
from multibay.experiment.job import Job
from multibay.experiment.outside import Code
from multibay.formats.record import Record
from multibay.methods.contract import Outcome, StopReason
from multibay.problem.instance import Instance
from multibay.solving.child import crash
from multibay.solving.run import Run
from multibay.solving.signals import stop_on_signals
from multibay.solving.supervisor import Supervisor
from multibay.solving.tracker import Tracker
from multibay.support.errors import InputError, Unsupported

# Saving a checkpoint may take this share of the time, which matters for large plants and slow disks only.
_CHECKPOINT_SHARE = 0.02
# A checkpoint also holds the clock, so it is saved this often even without news.
_HEARTBEAT_SECONDS = 60.0
# An outside method has read its files by this time, and an edit no longer matters.
_LOADING_SECONDS = 2.0


class _Edited(BaseException):
    """An outside method's file was written while its run began. No handler of a method's errors may catch this."""


class Worker:
    def __init__(self, job: Job, folder: Folder, threads: int) -> None:
        self.job, self.folder, self.threads = job, folder, threads
        self.request: StopReason | None = None
        self._parent = os.getppid()

    def work(self) -> bool:
        """Returns whether every run has a record now; after Ctrl-C some have only a checkpoint."""
        lock = self.folder.path / f"work/{self.job.id}.lock"
        # A cluster's jobs outlive a Snakemake that was killed, and its successor submits them again.
        with FileLock(lock), stop_on_signals(self._request_stop):
            stops = [stop for stop in self.job.stops if not self.folder.finished(self.job.run_id(stop))]
            if stops:
                self._plant = self._load_plant()
                self._solve_all(sorted(stops, key=lambda stop: int((stop or "0n")[:-1]), reverse=True))
        return self.request is not StopReason.INTERRUPTED

    def _load_plant(self) -> Instance:
        """As it was when the experiment began, whatever has become of its file."""
        source = self.job.source
        if not source.public and (saved := self.folder.plant(source.content, source.name)):
            return replace(saved, name=source.name)
        self.folder.save_plant(plant := source.load())
        return plant

    def _request_stop(self, reason: StopReason) -> None:
        self.request = self.request or reason

    def _solve_all(self, stops: list[str | None]) -> None:
        if len(stops) == 1:
            self._solve(stops[0])
            return
        from joblib import Parallel, delayed

        # Threads will do: each only watches the process in which its run is solved.
        Parallel(min(self.threads, len(stops)), backend="threading")(delayed(self._solve)(stop) for stop in stops)

    def _solve(self, stop: str | None) -> None:
        if self.request:  # a run that never began gets no record
            return
        job, run_id = self.job, self.job.run_id(stop)
        own = {"stop": stop, "threads": 1} if stop else {"threads": self.threads}
        options = {"memory_limit": job.granted_memory, **job.options, **own}
        with self.folder.solving(run_id):
            if job.code:
                self._keep(run_id, self._solve_outside(job.code, options))
            else:
                run = Run.checked(self._plant, job.method, job.flexibility, job.seed, **options)
                self._keep(run_id, _Attempt(self, run, run_id).result())

    def _solve_outside(self, code: Code, options: dict[str, Any]) -> Record:
        job, stamps = self.job, code.stamps()
        with code.as_submitted(self.folder.code) as submitted:
            run = Run.checked(
                self._plant, submitted.method, job.flexibility, job.seed, **options | submitted.fixed_options
            )
            with suppress(_Edited):
                return _Attempt(self, run, job.id, lambda: submitted == code and code.stamps() != stamps).result()
        return self._solve_outside(code, options)

    def _keep(self, run_id: str, record: Record) -> None:
        with suppress(OSError):  # a log that cannot be written must not cost the record
            print(record, file=sys.stderr)
        cut_short = record.stop_reason in (StopReason.INTERRUPTED, StopReason.TERMINATED)
        if cut_short:
            self.folder.save_checkpoint(run_id, record)
        if record.stop_reason == StopReason.INTERRUPTED:
            self._request_stop(StopReason.INTERRUPTED)
        else:
            self.folder.save_record(run_id, record)
        if not cut_short:
            self.folder.close(run_id)

    def pending_request(self) -> StopReason | None:
        if os.getppid() != self._parent:  # Snakemake was killed
            self._request_stop(StopReason.INTERRUPTED)
        return self.request


class _Attempt:
    """One go at a run, from its checkpoint if it has one."""

    def __init__(self, worker: Worker, run: Run, run_id: str, edited: Callable[[], bool] = lambda: False) -> None:
        self._worker, self._run, self._run_id, self._edited = worker, run, run_id, edited
        earlier = worker.folder.earlier_attempt(run_id)
        self._earlier = earlier if earlier and earlier.trace else None
        if self._earlier and not run.entry.is_current(self._earlier.code_hash):
            # The checker vouches for the layout, but a bound from other code would pass as this code's.
            self._earlier.trace = [(seconds, cost, None) for seconds, cost, _ in self._earlier.trace]
        self._supervisor = Supervisor(run, self._tick, self._earlier)
        self._saved_steps, self._next_save = 0, 0.0
        self._loaded_at = (self._earlier.seconds if self._earlier else 0.0) + _LOADING_SECONDS

    def result(self) -> Record:
        """A run that is skipped or breaks gets its record too, so that it stops neither the others nor the report."""
        worker, supervisor = self._worker, self._supervisor
        try:
            settled = supervisor.prepare()
            record = supervisor.finish(settled or (Outcome(worker.request) if worker.request else None))
        except Unsupported as error:
            record = supervisor.finish(Outcome(StopReason.SKIPPED, message=str(error)))
        except InputError as error:
            record = supervisor.finish(Outcome(StopReason.CRASHED, message=str(error)))
        except Exception as error:
            record = supervisor.finish(crash(error))
        self._refuse_edit(record.seconds)
        return self._labelled(record)

    def _refuse_edit(self, seconds: float) -> None:
        if seconds < self._loaded_at and self._edited():
            raise _Edited

    def _tick(self, tracker: Tracker) -> None:
        self._refuse_edit(tracker.elapsed)
        if request := self._worker.pending_request():
            self._supervisor.request_stop(request)
        began, news = time.monotonic(), tracker.changes > self._saved_steps
        if tracker.trace and began >= self._next_save + (0 if news else _HEARTBEAT_SECONDS):
            record = self._run.record(tracker, Outcome(StopReason.INTERRUPTED), order=False)
            with suppress(InputError):  # a disk that is full for a moment must not end a day's run
                self._worker.folder.save_checkpoint(self._run_id, self._labelled(record))
            self._saved_steps = tracker.changes
            self._next_save = began + min((time.monotonic() - began) / _CHECKPOINT_SHARE, 1.0)

    def _labelled(self, record: Record) -> Record:
        job = self._worker.job
        record.label, record.method = job.label, job.method
        record.options |= job.code.fixed_options if job.code else {}
        if self._earlier:
            record.resumed = True
            record.details = record.details | {"resumed_at": self._earlier.seconds, "resumed_cost": self._earlier.cost}
        return record
