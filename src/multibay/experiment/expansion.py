"""A config to its jobs: instance by flexibility by method by seed."""

import itertools
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from multibay.experiment.config import Config, MethodEntry, contained
from multibay.experiment.job import Job
from multibay.experiment.sources import Source, find_file
from multibay.methods.registry import method_named
from multibay.support.errors import InputError, suggestion

_DAY = 86400.0
_MOST_JOBS = 1_000_000
# The longest of several stopping rules outlasts the others together, so a third worker would stand idle.
_WORKERS = 2


def expand(config: Config, config_file: Path) -> list[Job]:
    sources = _sources(config, config_file)
    jobs: list[Job] = []
    taken: set[tuple[str, str | None]] = set()
    for number, entry in enumerate(config.methods, 1):
        with _located(f"{config_file}: methods item {number}"):
            for job in _jobs(config, entry, _narrowed(sources, entry, config_file.parent), _MOST_JOBS - len(jobs)):
                if not taken.isdisjoint(slots := {(job.stem, stop) for stop in job.stops}):
                    raise InputError(f"an earlier item runs {job.label!r} too. Give each its own `label`.")
                taken |= slots
                jobs.append(job)
    return jobs


def _sources(config: Config, config_file: Path) -> dict[str, Source]:
    sources: dict[str, Source] = {}
    for number, item in enumerate(config.instances, 1):
        with _located(f"{config_file}: instances item {number}"):
            if isinstance(item, str):
                source = Source.named(item, config_file.parent)
            else:
                source = Source.generated(item.generate.model_dump(), item.name)
            if twin := sources.get(contained(source.name)):
                both = " and ".join(each.path or each.name for each in (twin, source))
                raise InputError(f"two instances are named {source.name!r}: {both}. Remove one, or change its `name`.")
            sources[source.name] = source
    return sources


def _narrowed(sources: dict[str, Source], entry: MethodEntry, config_folder: Path) -> list[Source]:
    by_file = {Path(source.path).resolve(): source for source in sources.values() if source.path}
    chosen = {}
    for item in entry.instances or sources:
        file = find_file(item, config_folder)
        source = sources.get(item) or (by_file.get(file.resolve()) if file else None)
        if source is None:
            raise InputError(f"instances: {item!r} is not among the experiment's instances.{suggestion(item, sources)}")
        chosen[source.name] = source
    return list(chosen.values())


def _jobs(config: Config, entry: MethodEntry, sources: list[Source], room: int) -> Iterator[Job]:
    flexibilities, seeds = entry.flexibility or config.flexibility, entry.seeds or config.seeds
    if len(sources) * len(flexibilities) * len(seeds) > room:
        raise InputError(f"the experiment has more than {_MOST_JOBS:,} jobs. Split it, or use fewer seeds.")
    options = entry.options
    if time_limit := _time_limit(entry.method, options, config.cap):
        options["time_limit"] = time_limit
    first_stop = options.pop("stop", None)
    stops = tuple(entry.stop or [first_stop])
    threads = options.pop("threads", min(len(stops), _WORKERS))
    if threads > 1 and not first_stop:
        options["threads"] = threads
    for source, flexibility, seed in itertools.product(sources, flexibilities, seeds):
        yield Job(source, entry.method, entry.label or entry.method, flexibility, seed, options, stops, threads)


def _time_limit(method: str, options: dict[str, Any], cap: float | None) -> float | None:
    """A run that ends by counting has no limit unless it is given one, so `cap` leaves it, and its record, alone."""
    limit = options.get("time_limit")
    own = None if "iterations" in options else method_named(method).unlimited_seconds
    if limit is None and own is not None and own > min(cap or _DAY, _DAY):
        limit = _DAY
    return min(limit, cap) if limit and cap else limit


@contextmanager
def _located(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
