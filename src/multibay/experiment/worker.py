"""The process of one job: it solves the job's unfinished runs, and keeps their progress on the disk."""

import os
import sys
import time
from contextlib import suppress

from filelock import FileLock

from multibay.experiment.folder import Folder
from multibay.experiment.job import Job
from multibay.formats.record import Record
from multibay.methods.contract import Outcome, StopReason
from multibay.methods.registry import method_named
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
            for run_id in self.job.run_ids:
                self.folder.make_way_for(run_id)
            stops = [stop for stop in self.job.stops if not self.folder.finished(self.job.run_id(stop))]
            if stops:
                self._plant = self.job.source.load()
                self._solve_all(sorted(stops, key=lambda stop: int((stop or "0n")[:-1]), reverse=True))
        return self.request is not StopReason.INTERRUPTED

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
        options = {
            "memory_limit": job.granted_memory,
            **job.options,
            "stop": stop,
            "threads": 1 if stop else self.threads,
        }
        run = Run.checked(self._plant, job.method, job.flexibility, job.seed, **options)
        record = _Attempt(self, run, run_id).result()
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

    def __init__(self, worker: Worker, run: Run, run_id: str) -> None:
        self._worker, self._run, self._run_id = worker, run, run_id
        earlier = worker.folder.earlier_attempt(run_id)
        self._earlier = earlier if earlier and earlier.trace else None
        if self._earlier and self._earlier.code_hash != method_named(run.method).fingerprint:
            # The checker vouches for the layout, but a bound from other code would pass as this code's.
            self._earlier.trace = [(seconds, cost, None) for seconds, cost, _ in self._earlier.trace]
        self._supervisor = Supervisor(run, self._tick, self._earlier)
        self._saved_steps, self._next_save = 0, 0.0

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
        return self._labelled(record)

    def _tick(self, tracker: Tracker) -> None:
        if request := self._worker.pending_request():
            self._supervisor.request_stop(request)
        began, news = time.monotonic(), len(tracker.trace) > self._saved_steps
        if tracker.trace and began >= self._next_save + (0 if news else _HEARTBEAT_SECONDS):
            record = self._run.record(tracker, Outcome(StopReason.INTERRUPTED), order=False)
            with suppress(InputError):  # a disk that is full for a moment must not end a day's run
                self._worker.folder.save_checkpoint(self._run_id, self._labelled(record))
            self._saved_steps = len(tracker.trace)
            self._next_save = began + min((time.monotonic() - began) / _CHECKPOINT_SHARE, 1.0)

    def _labelled(self, record: Record) -> Record:
        record.label = self._worker.job.label
        if self._earlier:
            record.resumed = True
            record.details = record.details | {"resumed_at": self._earlier.seconds, "resumed_cost": self._earlier.cost}
        return record
