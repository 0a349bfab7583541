"""A run of 24 hours on a fake clock, killed halfway. The job's own code makes every checkpoint."""

import time
from itertools import pairwise
from pathlib import Path

import pytest

from multibay import read_record
from multibay.experiment.folder import Folder
from multibay.experiment.plan import Plan
from multibay.experiment.worker import Worker
from multibay.formats.instance import write_instance
from multibay.methods.contract import Outcome
from multibay.solving.recording import Usage
from multibay.solving.supervisor import Supervisor
from tests.experiment.scripts import BEST, POOR
from tests.oracle import FOUR

HOUR, DAY = 3600, 86400
STEP = 30  # seconds between the supervisor's looks, each after five better bounds
SILENT = range(11 * HOUR, 13 * HOUR)  # the solver has no news when it is killed


class Killed(BaseException):
    pass


class Day:
    """Stands in for the clock, and for the solving process and its watch."""

    def __init__(self, kill_at):
        self.now, self.kill_at, self.bound, self.longest_trace = 0, kill_at, 0.0, 0

    def solve(self, supervisor):
        tracker = supervisor.run.tracker(supervisor.earlier)
        while not (reason := tracker.stop_reason()):
            self.now += STEP
            if self.now in (HOUR, 20 * HOUR):
                tracker.offer(POOR if self.now == HOUR else BEST)
            for _ in range(0 if self.now in SILENT else 5):
                self.bound += 1e-4
                tracker.prove(self.bound)
            supervisor.on_tick(tracker)
            self.longest_trace = max(self.longest_trace, len(tracker.trace))
            if self.now == self.kill_at:
                raise Killed
        return tracker, Outcome(reason), Usage(tracker.elapsed)


def test_a_day_with_a_kill_halfway_loses_nothing_and_stays_bounded(tmp_path, monkeypatch, add_method):
    monkeypatch.chdir(tmp_path)
    write_instance(FOUR, Path("four.yaml"))
    Path("day.yaml").write_text(f"instances: [four.yaml]\nflexibility: 30\nmethods: [{add_method(lambda *_: None)}]")
    plan = Plan([Path("day.yaml")], {})
    plan.begin(forced=False)
    (job,) = plan.jobs.values()
    day, saved = Day(kill_at=12 * HOUR + STEP), []
    for clock in ("monotonic", "perf_counter"):
        monkeypatch.setattr(time, clock, lambda: day.now)
    monkeypatch.setattr(Supervisor, "_solve", lambda supervisor: day.solve(supervisor))

    def keep(folder, run_id, record):  # the disk would take most of the test's time
        saved.append((day.now, record.bound, len(record.trace)))
        day.checkpoint = record

    with monkeypatch.context() as patch, pytest.raises(Killed):
        patch.setattr(Folder, "save_checkpoint", keep)
        Worker(job, plan.folder, threads=1).work()
    plan.folder.save_checkpoint(job.id, at_kill := day.checkpoint)
    assert (at_kill.cost, at_kill.bound) == (50, day.bound)
    assert 0 <= day.kill_at - at_kill.seconds <= 60
    assert plan.folder.checkpoint(job.id).stat().st_size < 20_000

    monkeypatch.setattr(Folder, "save_checkpoint", keep)
    assert Worker(job, plan.folder, threads=1).work()
    record = read_record(plan.folder.record(job.id))
    assert (record.stop_reason, record.seconds, record.cost, record.bound) == ("time", DAY, 8.5, day.bound)
    assert day.now == DAY + day.kill_at - at_kill.seconds
    assert record.resumed and record.details["resumed_cost"] == 50 and plan.folder.finished(job.id)
    assert next(point for point in record.trace if point[1])[:2] == (HOUR, 50)

    times, bounds, lengths = map(list, zip(*saved, strict=True))
    assert bounds == sorted(bounds) and max(*lengths, len(record.trace)) <= 200
    assert max(later - earlier for earlier, later in pairwise(times)) <= 60
    assert day.longest_trace <= 5000 < day.bound / 1e-4
