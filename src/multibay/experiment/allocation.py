"""What a job asks of a cluster's scheduler."""

import math

from multibay.experiment.job import Job

_UNLIMITED_RUN_MINUTES = 5  # for a run that ends by counting, or by its own choice
_MARGIN_MINUTES = 3  # starting, compiling on a cold cache, and writing the record
_MARGIN_SHARE = 0.02
_SHORT_MINUTES, _SHORT_THREADS = 30, 2
_MIB = 2**20  # Snakemake's mem_mb and Slurm's M
_LONG_JOB_MB, _SHORT_JOB_MB, _SUPERVISOR_MB = 7000, 1500, 500


def minutes(job: Job) -> int:
    """The time limit and a margin. Stopping rules count one after another, as one worker would run them."""
    each = job.options.get("time_limit", 60 * _UNLIMITED_RUN_MINUTES) / 60
    return math.ceil(each * len(job.stops) * (1 + _MARGIN_SHARE)) + _MARGIN_MINUTES


def megabytes(job: Job) -> int:
    """Enough that the job's own memory limit acts before the scheduler's."""
    if limit := job.options.get("memory_limit"):
        return math.ceil(limit / _MIB) * _runs_at_once(job) + _SUPERVISOR_MB
    return (_SHORT_JOB_MB if group(job) else _LONG_JOB_MB) + _SUPERVISOR_MB


def memory_limit(job: Job, granted_mb: int) -> int:
    """The bytes that each run may use of what the scheduler granted its job."""
    return max(granted_mb - _SUPERVISOR_MB, granted_mb // 2) * _MIB // _runs_at_once(job)


def group(job: Job) -> str | None:
    """Short, light jobs share submissions. The tables of `exact` are large however short its time."""
    light = job.threads <= _SHORT_THREADS and job.options.get("memory_limit", 0) <= _SHORT_JOB_MB * _MIB
    return "short" if light and job.method != "exact" and minutes(job) <= _SHORT_MINUTES else None


def turns(job: Job, on_cluster: bool) -> int:
    """A submission runs its jobs one after another, but Snakemake adds up their times only if they cannot overlap.

    So each grouped job takes the one `turn` that a submission has.
    """
    return int(on_cluster and group(job) is not None)


def _runs_at_once(job: Job) -> int:
    return min(job.threads, len(job.stops))
