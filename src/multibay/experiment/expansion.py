"""A config to its jobs: instance by flexibility by method by options by seed."""

import itertools
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from multibay.experiment.config import Config, MethodEntry, contained
from multibay.experiment.grid import points
from multibay.experiment.importing import Plants, imported_runs
from multibay.experiment.job import Job
from multibay.experiment.outside import Code, locate_command, locate_method
from multibay.experiment.sources import Source, find_file
from multibay.formats.record import Record
from multibay.methods.outside.target import split_target
from multibay.solving.options import method_for
from multibay.support.errors import InputError, suggestion

_MOST_JOBS = 1_000_000


@dataclass
class Expansion:
    """What a config asks for. `imported` holds the runs made elsewhere, by their ids."""

    jobs: list[Job]
    sources: dict[str, Source] = field(default_factory=dict)
    imported: dict[str, Record] = field(default_factory=dict)


def expand(config: Config, config_file: Path) -> Expansion:
    whole = Expansion([], _sources(config, config_file))
    plants = Plants(whole.sources, config.data_dir)
    taken: set[str] = set()
    for number, entry in enumerate(config.methods, 1):
        place = f"{config.origin('methods')}: methods item {number}"
        if entry.method:
            with _located(f"{place}, method"):
                method_for(locate_method(entry.method, config_file.parent), {})
        with _located(place):
            jobs, imported = [], {}
            if entry.results:
                label = entry.label or contained(Path(entry.results).stem)
                imported = imported_runs(entry.results, label, config_file.parent, plants)
            else:
                jobs = _jobs(config, entry, whole, config_file.parent)
                label = jobs[0].label
            slots = {run_id.partition(".")[0] for run_id in itertools.chain(imported, *(job.run_ids for job in jobs))}
            if not taken.isdisjoint(slots):
                raise InputError(f"an earlier item runs {label!r} too. Give each its own `label`.")
            taken |= slots
            whole.jobs += jobs
            whole.imported |= imported
    return whole


def _sources(config: Config, config_file: Path) -> dict[str, Source]:
    sources: dict[str, Source] = {}
    for number, item in enumerate(config.instances, 1):
        with _located(f"{config.origin('instances')}: instances item {number}"):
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


def _jobs(config: Config, entry: MethodEntry, whole: Expansion, config_folder: Path) -> list[Job]:
    name = locate_method(entry.method or "command", config_folder)
    command = entry.command and locate_command(entry.command, config_folder)
    fixed = {"command": command} if command else {}
    method = method_for(name, fixed)
    code = None if method.built_in else Code.of(method, name, command, entry.command)
    label = entry.label or contained(_default_label(name, code))
    sources = _narrowed(whole.sources, entry, config_folder)
    flexibilities, seeds = entry.flexibility or config.flexibility, entry.seeds or config.seeds
    grid = points(name, entry.given, fixed, config.cap)
    if len(whole.jobs) + len(sources) * len(flexibilities) * len(grid) * len(seeds) > _MOST_JOBS:
        raise InputError(f"the experiment has more than {_MOST_JOBS:,} jobs. Split it, or use fewer seeds.")
    return [
        Job(source, name, label, flexibility, seed, **point._asdict(), code=code)
        for source, flexibility, point, seed in itertools.product(sources, flexibilities, grid, seeds)
    ]


def _default_label(name: str, code: Code | None) -> str:
    if code and code.command:  # of [python, solver.py], the script
        programs = [argument for argument in code.command if str(Path(argument).resolve()) in code.files]
        return Path((programs or code.command[:1])[-1]).stem
    source = split_target(name)[0]
    return Path(source).stem if source.endswith(".py") else name


@contextmanager
def _located(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
