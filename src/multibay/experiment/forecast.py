"""How long the runs that are left can take at most, and how long they are likely to take."""

from collections import defaultdict
from collections.abc import Mapping
from statistics import fmean

from multibay.experiment.grid import most_seconds
from multibay.experiment.job import Job
from multibay.experiment.plan import Plan
from multibay.support.wording import counted

_START_SECONDS = 1.5  # of a job's process, until that is measured
_LONGEST_START = 20.0  # beyond this, cores were idle for another reason
_UNKNOWN_SECONDS = 0.5  # a run that ends by counting, until one like it has ended


def limit_of(job: Job) -> float | None:
    """The seconds that each of its runs may take; None if they end by counting."""
    return job.options["time_limit"] if job.code else most_seconds(job.entry, job.options)


def work_ahead(plan: Plan, forced: bool = False) -> str:
    """How many runs are new, and the most core-hours that they can take."""
    runs = [(limit_of(job), job.options.get("threads", 1)) for job in plan.new_runs(forced).values()]
    name, total = plan.config.name, len(plan.run_ids)
    head = f"{name}: {len(runs):,} of {counted(total, 'run')} {'is' if len(runs) == 1 else 'are'} new."
    hours = sum(limit * threads for limit, threads in runs if limit) / 3600
    amount = f"{hours:,.0f}" if hours >= 100 else f"{max(hours, 0.001):.3g}"
    if not (unlimited := sum(limit is None for limit, _ in runs)):
        return f"{head} That takes at most {amount} core-hours." if runs else head
    limited = f"Those with a time limit take at most {amount} core-hours. " if hours else ""
    return f"{head} {limited}{counted(unlimited, 'run')} {'has' if unlimited == 1 else 'have'} no time limit."


class Forecast:
    """A run is expected to take as long as those like it have, and until one has ended, its time limit."""

    def __init__(self, cores: int | None) -> None:
        """`cores` is None on a cluster, where the runs that are being solved show what it grants."""
        self._cores = cores
        self._seen: dict[tuple[object, ...], list[float]] = defaultdict(list)
        self._jobs_done = self._solved_seconds = 0.0

    def learn(self, job: Job, seconds: float) -> None:
        for kind in _kinds(job):
            self._seen[kind].append(seconds)
        self._jobs_done += 1 / len(job.stops)
        self._solved_seconds += seconds * job.options.get("threads", 1)

    def rests_on_limits(self, left: Mapping[str, Job]) -> bool:
        """Whether some of these runs may well end long before the time that is expected of them."""
        return any(limit_of(job) and _kinds(job)[-1] not in self._seen for job in left.values())

    def seconds_left(self, left: Mapping[str, Job], running: Mapping[str, float], elapsed: float = 0.0) -> float:
        """`left` has the job of each unfinished run, and `running` the seconds since some of them began.

        `elapsed` is the time since the first run began. What the runs do not account for went into starting jobs.
        """
        start = _START_SECONDS
        if self._cores and self._jobs_done >= 2 * self._cores:
            idle = elapsed * self._cores - self._solved_seconds - sum(running.values())
            start = min(max(idle / self._jobs_done, 0.0), _LONGEST_START)
        means = {kind: fmean(seconds) for kind, seconds in self._seen.items()}
        work = longest = 0.0
        for run_id, job in left.items():
            limit, spent = limit_of(job), running.get(run_id, 0.0)
            likely = next((means[kind] for kind in _kinds(job) if kind in means), limit or _UNKNOWN_SECONDS)
            if spent > likely and limit:
                likely = limit
            rest = max(likely - spent, 0.0) + (0 if run_id in running else start / len(job.stops))
            work, longest = work + rest * job.options.get("threads", 1), max(longest, rest)
        busy = sum(left[run_id].options.get("threads", 1) for run_id in running if run_id in left)
        return max(longest, work / (self._cores or max(busy, 1)))


def _kinds(job: Job) -> list[tuple[object, ...]]:
    """From the most alike to the least."""
    return [(job.key,), (job.label, limit_of(job))]
