import os
import signal
from dataclasses import replace
from pathlib import Path

import pytest

from multibay import InputError, read_record
from multibay.experiment.job import Job
from multibay.experiment.plan import Plan
from multibay.experiment.worker import Worker
from multibay.formats.instance import write_instance
from multibay.formats.record import write_record
from multibay.methods.contract import Outcome, StopReason
from multibay.results.table import listing
from multibay.support.errors import Unsupported
from tests.experiment.scripts import BEST, POOR, wait_until
from tests.oracle import FOUR


@pytest.fixture(autouse=True)
def in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_instance(FOUR, Path("four.yaml"))
    Path("study.yaml").write_text("instances: [four.yaml]\nflexibility: 30\n")


def plan_of(redo=None, **entry):
    return Plan([Path("study.yaml")], {"methods": [{"method": "scripted", **entry}], "redo": redo})


def work(plan):
    """Do what the workflow would. Returns whether the job succeeded."""
    plan.begin(forced=False)
    (job,) = plan.jobs.values()
    return Worker(job, plan.folder, threads=2).work()


def records():
    return [read_record(path) for path in sorted(Path("results/study/runs").rglob("*.json"))]


def calls():
    return sorted(Path("calls").read_text().split())


def find_best(instance, options, monitor):
    with Path("calls").open("a") as file:
        print(options.stop, file=file)
    monitor.offer(BEST)
    return Outcome(StopReason.ITERATIONS, details={"started_from": options.start and "incumbent"})


def signalled(number):
    def method(instance, options, monitor):
        monitor.offer(POOR)
        monitor.prove(3)
        wait_until(lambda: [r for r in map(read_record, Path().rglob("checkpoints/**/*.json")) if r.bound])
        os.kill(os.getppid(), number)
        return Outcome(wait_until(monitor.stop_reason))

    return method


def assert_resumes(add_method):
    add_method(find_best)
    assert plan_of().open_jobs and work(plan_of())
    (record,) = records()
    assert record.resumed and record.details["started_from"] == "incumbent"
    assert [point[1:] for point in record.trace] == [(50, None), (50, 3), (8.5, 3)]
    assert record.seconds_to_best >= record.details["resumed_at"] > 0
    assert not plan_of().open_jobs and not list(Path().rglob("checkpoints/**/*.json"))


def test_after_ctrl_c_there_is_no_record_and_the_run_goes_on(add_method):
    add_method(signalled(signal.SIGINT))
    assert not work(plan_of())
    assert records() == []
    assert_resumes(add_method)


def test_after_sigterm_there_is_a_record_and_the_run_goes_on(add_method):
    add_method(signalled(signal.SIGTERM))
    assert work(plan_of())
    assert [(r.status, r.stop_reason, r.cost, r.bound) for r in records()] == [("feasible", "terminated", 50, 3)]
    assert_resumes(add_method)


def test_a_job_that_is_killed_outright_goes_on_from_its_incumbent(add_method):
    add_method(signalled(signal.SIGKILL))
    if (pid := os.fork()) == 0:
        try:
            work(plan_of())
        finally:
            os._exit(0)
    assert os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]) == -signal.SIGKILL
    assert_resumes(add_method)


def test_a_new_stopping_rule_is_all_that_is_solved(add_method):
    add_method(find_best, stop="500n")
    work(plan_of(stop=["10n", "20n"]))
    work(plan_of(stop=["10n", "20n", "30n"]))
    assert calls() == [record.stop for record in records()] == ["10n", "20n", "30n"]


def test_a_rehearsal_sets_the_full_runs_record_aside_and_does_not_lose_it(add_method):
    add_method(find_best)
    for time_limit in (100, 5, 100):
        work(plan_of(time_limit=time_limit))
        assert [record.options["time_limit"] for record in records()] == [time_limit]
    assert len(calls()) == 2


@pytest.mark.parametrize(
    ("error", "ending"),
    [(Unsupported, ("unknown", "skipped")), (InputError, ("failed", "crashed")), (KeyError, ("failed", "crashed"))],
)
def test_a_run_that_cannot_start_gets_a_record_with_the_reason(add_method, error, ending):
    def refuse(instance, options):
        raise error("the reason")

    add_method(None, prepare=refuse)
    assert work(plan_of(label="mine"))
    (record,) = records()
    assert (record.status, record.stop_reason) == ending
    assert "the reason" in record.message and record.label == "mine"


def test_a_failed_run_waits_for_redo_failed(add_method):
    add_method(lambda *_: 1 / 0)
    work(plan_of())
    add_method(find_best)
    assert not plan_of().open_jobs and not plan_of(redo="stale").open_jobs
    work(plan_of(redo="failed"))
    assert [(record.status, record.resumed) for record in records()] == [("feasible", False)]
    assert not plan_of(redo="failed").open_jobs


def test_a_record_of_other_code_waits_for_redo_stale(add_method):
    add_method(find_best)
    work(plan_of())
    (path,) = Path().rglob("runs/**/*.json")
    write_record(read_record(path).model_copy(update={"code_hash": "older"}), path)
    assert not plan_of().open_jobs
    work(plan_of(redo="stale"))
    assert len(calls()) == 2 and not plan_of(redo="stale").open_jobs


def test_stamps_follow_the_records(add_method):
    add_method(find_best)
    work(plan_of())
    stamp = Path(plan_of().stamp(*plan_of().jobs))
    for redo, stamped in ((None, True), ("all", False), (None, True)):
        plan_of(redo=redo).align_stamps()
        assert stamp.exists() == stamped
    next(Path().rglob("runs/**/*.json")).unlink()
    plan_of().align_stamps()
    assert not stamp.exists()


def test_a_job_solves_the_instance_that_was_submitted_whatever_becomes_of_its_file(add_method):
    add_method(find_best)
    plan = plan_of()
    write_instance(replace(FOUR, length=30.0), Path("four.yaml"))
    plan.begin(forced=False)
    (job,) = plan.jobs.values()
    assert Worker(Job.from_json(job.to_json()), plan.folder, threads=1).work()
    assert [record.plant for record in records()] == [FOUR] == [plan.folder.plant(FOUR.digest)]


def test_a_stopping_rule_that_never_began_gets_no_record(add_method):
    add_method(signalled(signal.SIGTERM), stop="500n")
    plan = plan_of(stop=["10n", "20n"])
    (job,) = plan.jobs.values()
    Worker(job, plan.folder, threads=1).work()
    assert [record.stop for record in records()] == ["20n"]


def test_a_checkpoint_of_other_code_gives_its_layout_but_not_its_bound(add_method):
    add_method(signalled(signal.SIGINT))
    work(plan_of())
    (checkpoint,) = Path().rglob("checkpoints/**/*.json")
    write_record(read_record(checkpoint).model_copy(update={"code_hash": "other"}), checkpoint)
    add_method(find_best)
    work(plan_of())
    assert [(record.details["started_from"], record.bound) for record in records()] == [("incumbent", None)]


def test_a_running_experiment_lists_its_own_records_not_the_previous_ones(add_method):
    add_method(find_best)
    rehearsal, real = plan_of(time_limit=5), plan_of(time_limit=100)
    work(rehearsal)
    rehearsal.folder.planned.replace(rehearsal.folder.path / "experiment.json")
    work(real)
    assert listing(real.folder.path)[2] == real.manifest["records"] != rehearsal.manifest["records"]
