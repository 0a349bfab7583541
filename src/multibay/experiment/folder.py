"""The files of an experiment's runs, under results/<name>/."""

import fcntl
import os
import re
import time
import uuid
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from pydantic import TypeAdapter

from multibay.experiment.job import short_hash
from multibay.formats.files import save
from multibay.formats.record import Record, read_record, write_record
from multibay.problem.instance import Instance
from multibay.support.errors import InputError


@dataclass(frozen=True)
class Folder:
    """A run is finished when it has a record and no checkpoint. An empty checkpoint asks for a fresh start."""

    path: Path

    @property
    def planned(self) -> Path:
        """The latest run's list of records, which becomes experiment.json when its jobs have ended."""
        return self.path / "work/planned.json"

    @property
    def manifest(self) -> Path | None:
        """The file that lists its records. While an experiment runs, experiment.json is still the previous one's."""
        return next((file for file in (self.planned, self.path / "experiment.json") if file.is_file()), None)

    @property
    def code(self) -> Path:
        """Copies of the files of outside methods, named by their content."""
        return self.path / "work/code"

    def log(self, run_id: str) -> Path:
        """The runs of one job's stopping rules share it."""
        return self.path / f"logs/{re.sub(r'-[0-9]+n(?=[.])', '', run_id)}.log"

    def record(self, run_id: str) -> Path:
        return self.path / f"runs/{run_id}.json"

    def checkpoint(self, run_id: str) -> Path:
        return self.path / f"checkpoints/{run_id}.json"

    def _superseded(self, run_id: str) -> Path:
        return self.path / f"superseded/{run_id}.json"

    def finished(self, run_id: str) -> bool:
        return self.record(run_id).exists() and not self.checkpoint(run_id).exists()

    def stored(self, run_id: str) -> Path | None:
        """The record of a run that has ended, even if it was set aside."""
        ended = not self.checkpoint(run_id).exists()
        return next((file for file in (self.record(run_id), self._superseded(run_id)) if ended and file.exists()), None)

    def reopen(self, run_id: str) -> None:
        """Have a run solved again. Its record stays until the new one replaces it."""
        if self.finished(run_id):
            save(self.checkpoint(run_id), b"")

    def earlier_attempt(self, run_id: str) -> Record | None:
        with suppress(OSError, ValueError):
            return read_record(self.checkpoint(run_id))
        return None

    def make_way_for(self, run_ids: Collection[str]) -> None:
        """Set aside the records that these runs had with other content or options, and bring back their own."""
        stems = {run_id.partition(".")[0] for run_id in run_ids}
        for folder in {stem.rpartition("/")[0] for stem in stems}:
            for file in (self.path / "runs" / folder).glob("*.json"):
                if (other := f"{folder}/{file.stem}") not in run_ids and other.partition(".")[0] in stems:
                    _move(file, self._superseded(other))
            for file in (self.path / "superseded" / folder).glob("*.json"):
                if (own := f"{folder}/{file.stem}") in run_ids:
                    _move(file, self.record(own))

    def plant(self, digest: str | None, name: str = "") -> Instance | None:
        """The instance with this digest as the experiment read it; of several, the one with this name."""
        if not (digest and digest.isalnum()):
            return None
        for file in (self._plant_file(digest, name), *(self.path / "instances").glob(f"{digest[:16]}.*.json")):
            with suppress(OSError, ValueError):
                if (plant := TypeAdapter(Instance).validate_json(file.read_bytes())).digest == digest:
                    return plant
        return None

    def save_plant(self, plant: Instance) -> None:
        file, content = self._plant_file(plant.digest, plant.name), TypeAdapter(Instance).dump_json(plant)
        if not file.is_file() or file.read_bytes() != content:
            draft = file.with_name(f".{uuid.uuid4().hex}")  # several jobs may save one plant at once
            save(draft, content)
            draft.replace(file)

    def _plant_file(self, digest: str, name: str) -> Path:
        return self.path / f"instances/{digest[:16]}.{short_hash(name)}.json"

    @contextmanager
    def solving(self, run_id: str) -> Iterator[None]:
        """Mark a run as being solved. The mark is a lock, which the system lifts however the job ends."""
        mark = self.path / f"work/running/{short_hash(run_id)}"
        mark.parent.mkdir(parents=True, exist_ok=True)
        with mark.open("w") as file:
            with suppress(OSError):  # some shared file systems have no locks
                fcntl.flock(file, fcntl.LOCK_EX)
            print(run_id, end="", file=file, flush=True)
            try:
                yield
            finally:
                mark.unlink(missing_ok=True)

    def running(self) -> dict[str, float]:
        """The seconds since each run that is being solved began."""
        found = {}
        for mark in (self.path / "work/running").glob("*"):
            with suppress(OSError), mark.open() as file:
                try:
                    fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
                except OSError:
                    found[file.read()] = time.time() - mark.stat().st_mtime
        return found

    def save_checkpoint(self, run_id: str, record: Record) -> None:
        write_record(record, self.checkpoint(run_id))

    def save_record(self, run_id: str, record: Record) -> None:
        write_record(record, self.record(run_id))

    def close(self, run_id: str) -> None:
        self.checkpoint(run_id).unlink(missing_ok=True)

    def check_writable(self) -> None:
        """Test without making anything, so that a dry run leaves no trace."""
        nearest = next(folder for folder in (self.path, *self.path.absolute().parents) if os.path.lexists(folder))
        if not nearest.is_dir() or not os.access(nearest, os.W_OK | os.X_OK):
            problem = "may not be written to" if nearest.is_dir() else "is not a folder"
            raise InputError(f"{self.path} cannot be written: {nearest} {problem}. Work in another folder.")


def _move(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    source.replace(target)
