import sys
from dataclasses import replace

from multibay.experiment import allocation
from multibay.experiment.sources import DOWNLOADS

# The Python that runs Snakemake. -P keeps a user's own files from standing in for modules.
PYTHON = [sys.executable, "-P", "-m"]

workflow.register_resource("turn", 1)


def job_of(wildcards):
    return plan.jobs[wildcards.job]


def solve_arguments(wildcards, resources):
    """On a cluster, a run without a memory limit of its own gets its allocation's."""
    job = job_of(wildcards)
    if workflow.remote_exec:
        job = replace(job, granted_memory=allocation.memory_limit(job, resources.mem_mb))
    return [RESULTS, job.to_json()]


def needs_of(wildcards):
    """A job with nothing left to solve needs nothing, so a new download or compilation does not run it again."""
    if wildcards.job not in plan.open_jobs:
        return []
    return [*rules.compile.output, *job_of(wildcards).source.downloads]


resource_scopes:
    turn="local",


onstart:
    if workflow.local_exec:
        # A job that was killed outright resumes from its checkpoint. On a cluster this would undo every scancel.
        rules.solve.rule.restart_times = max(1, workflow.execution_settings.retries)
    begin(plan, workflow)


onsuccess:
    print(f"The report: {rules.html.output.html}", file=sys.stderr)
