"""Against a real Slurm, which `make slurm-test` starts."""

import os
import signal
import subprocess
from contextlib import contextmanager
from dataclasses import replace

import pytest

from multibay import read, solve
from multibay.formats.instance import write_instance
from multibay.support.resources import bundled
from tests.experiment.scripts import wait_until, write_mine
from tests.oracle import FOUR

pytestmark = pytest.mark.skipif("MULTIBAY_TEST_SLURM" not in os.environ, reason="run it with make slurm-test")

# This Slurm keeps no accounts, and nobody else waits for it.
QUICKLY = (
    *("--slurm-status-command", "squeue", "--slurm-no-account"),
    *("--slurm-init-seconds-before-status-checks", "3", "--seconds-between-status-checks", "2"),
)
ON_SLURM = ("--profile", "profiles/slurm", *QUICKLY)


def queue(fields, *filters):
    command = ["squeue", "--noheader", "--format", fields, *filters]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()


@contextmanager
def jobs_held_in_the_queue():
    subprocess.run(["scontrol", "update", "PartitionName=main", "State=DOWN"], check=True)
    try:
        yield
    finally:
        subprocess.run(["scontrol", "update", "PartitionName=main", "State=UP"], check=True)


def submitted(fields):
    (job,) = wait_until(lambda: queue(fields), seconds=600)
    return job


def cancel(snakemake):
    os.killpg(snakemake.pid, signal.SIGINT)
    snakemake.communicate(timeout=90)
    subprocess.run(["scancel", "--partition", "main"], check=True)  # Snakemake misses one that it has only just sent
    wait_until(lambda: not queue("%i"))


def finish(snakemake):
    output = snakemake.communicate(timeout=900)[0]
    assert snakemake.returncode == 0, output


def test_a_submission_asks_for_the_time_of_all_its_jobs(study):
    study.configure(seeds=6, methods=[{"method": "search", "time_limit": "20m"}])
    with jobs_held_in_the_queue():
        snakemake = study.start(*ON_SLURM)
        asked = submitted("%l %C")
        cancel(snakemake)
    assert asked == "2:24:00 1"


def test_grouped_jobs_that_use_their_whole_limit_all_end_in_time(study):
    """With a minute a job in place of the usual margin, half the time would not do."""
    write_mine(study.folder)
    study.configure(
        flexibility=30, seeds=4, methods=[{"method": "mine.py", "time_limit": 35, "options": {"wait": True}}]
    )
    snakemake = study.start(*ON_SLURM, "--until", "solve", "--set-resources", "solve:runtime=1")
    assert submitted("%l") == "4:00"
    finish(snakemake)
    assert [(record.stop_reason, record.cost) for record in study.records()] == [("time", 8.5)] * 4


def test_a_queued_job_runs_what_was_submitted(study):
    write_mine(study.folder)
    study.write("bound.sh", """echo '{"bound": 3}'""")
    outside = [{"method": "mine.py", "time_limit": 5}, {"command": ["sh", "bound.sh"], "time_limit": 5}]
    study.configure(flexibility=30, methods=[*outside, {"method": "tabu", "stop": "10n"}])
    with jobs_held_in_the_queue():
        snakemake = study.start(*ON_SLURM)
        submitted("%i")
        study.write("study.yaml", "methods: [half typed")
        study.write("helper.py", "SIDES = [")
        (study.folder / "bound.sh").unlink()
        write_instance(replace(FOUR, length=30.0), study.folder / "four.yaml")
    finish(snakemake)
    command, mine, tabu = study.records()
    assert (command.bound, mine.cost, mine.method, tabu.plant) == (3, 8.5, "mine.py", FOUR)
    assert len(study.rows()) == 3


@pytest.mark.parametrize(
    ("arguments", "environment"),
    [((), {"SNAKEMAKE_PROFILE": str(bundled("profiles/slurm"))}), (("--cores", "all", *ON_SLURM[:2]), {})],
    ids=["SNAKEMAKE_PROFILE", "make run"],
)
def test_a_login_node_with_one_core_leaves_a_job_its_threads(study, arguments, environment):
    study.configure(methods=[{"method": "search", "time_limit": 1, "threads": 2}])
    one_core = {"preexec_fn": lambda: os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])}
    snakemake = study.start(*arguments, *QUICKLY, "--until", "solve", env=os.environ | environment, **one_core)
    cores = submitted("%C")
    finish(snakemake)
    assert (cores, [record.options["threads"] for record in study.records()]) == ("2", [2])


def test_grouped_tabu_jobs_give_the_costs_of_a_local_run(study):
    instance = bundled("instances/synthetic-15.yaml")
    methods = [{"method": "tabu", "stop": ["10n", "100n"]}]
    study.configure(instances=[str(instance)], flexibility=[0, 20], seeds=3, methods=methods)
    before = queue("%i", "--states", "all")
    study.run(*ON_SLURM)
    assert len(set(queue("%i", "--states", "all")) - set(before)) == 1
    assert len(study.rows()) == 12
    for record in study.records():
        assert record.cost == solve(read(instance), "tabu", record.flexibility, record.seed, stop=record.stop).cost
        assert record.options["memory_limit"] == 750 * 2**20


def test_a_day_long_job_asks_for_its_time_and_keeps_its_incumbent_when_cancelled(study):
    entry = {"method": "milp-paper", "time_limit": "24h", "memory_limit": "2GiB"}
    study.configure(instances=["instances/synthetic-15.yaml"], flexibility=30, methods=[entry])
    snakemake = study.start(*ON_SLURM)
    (incumbent,) = wait_until(lambda: [r for r in study.records("checkpoints") if r.cost], seconds=600)
    (job,) = queue("%i %l %C %m")
    job_id, *asked = job.split()
    assert asked == ["1-00:32:00", "1", "2548M"]

    subprocess.run(["scancel", job_id], check=True)
    snakemake.communicate(timeout=90)
    (record,) = study.records()
    assert (record.status, record.stop_reason) == ("feasible", "terminated")
    assert record.cost <= incumbent.cost
    assert not queue("%i")
    assert "Solving" in study.run("--dry-run")
