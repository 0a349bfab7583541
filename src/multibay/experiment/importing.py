"""Runs made elsewhere, as records of an experiment."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from multibay.datasets.imported import read_imported
from multibay.experiment.job import short_hash, stem
from multibay.experiment.sources import Source, find_file
from multibay.formats.record import Record
from multibay.problem.instance import Instance
from multibay.support.errors import InputError


class Plants(Mapping[str, Instance]):
    """The experiment's instances by name. A public one is fetched only when it is asked for."""

    def __init__(self, sources: Mapping[str, Source], data_dir: str | None) -> None:
        self._sources, self._data_dir = sources, data_dir
        self._loaded: dict[str, Instance] = {}

    def __getitem__(self, name: str) -> Instance:
        if name not in self._loaded:
            self._sources[name].fetch(self._data_dir)
            self._loaded[name] = self._sources[name].load()
        return self._loaded[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._sources)

    def __len__(self) -> int:
        return len(self._sources)


def imported_runs(file: str, label: str, config_folder: Path, plants: Plants) -> dict[str, Record]:
    """The records by the ids of their runs. Each holds its layout, so the results folder needs no other file."""
    if not (path := find_file(file, config_folder)):
        raise InputError(f"results: {file}: no such file, in the working folder or beside the config.")
    return {_run_id(record, label): record for record in read_imported(path, label, plants)}


def _run_id(record: Record, label: str) -> str:
    content = record.model_dump(mode="json", exclude={"plant"}, exclude_defaults=True)
    return f"{stem(record.instance, label, record.flexibility, record.seed)}.{short_hash(content)}"
