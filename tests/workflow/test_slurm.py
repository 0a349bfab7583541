"""Against a real Slurm, which `make slurm-test` starts."""

import os
import subprocess

import pytest

from multibay import read, solve
from multibay.support.resources import bundled
from tests.experiment.scripts import wait_until

pytestmark = pytest.mark.skipif("MULTIBAY_TEST_SLURM" not in os.environ, reason="run it with make slurm-test")

# This Slurm keeps no accounts, and nobody else waits for it.
ON_SLURM = (
    *("--profile", "profiles/slurm", "--slurm-status-command", "squeue", "--slurm-no-account"),
    *("--slurm-init-seconds-before-status-checks", "3", "--seconds-between-status-checks", "2"),
)


def queue(fields, *filters):
    command = ["squeue", "--noheader", "--format", fields, *filters]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()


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
