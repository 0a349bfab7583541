"""The files of an experiment's runs, under results/<name>/."""

import os
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from multibay.formats.files import save
from multibay.formats.record import Record, read_record, write_record
from multibay.support.errors import InputError


@dataclass(frozen=True)
class Folder:
    """A run is finished when it has a record and no checkpoint. An empty checkpoint asks for a fresh start."""

    path: Path

    @property
    def planned(self) -> Path:
        """The latest run's list of records, which becomes experiment.json when its jobs have ended."""
        return self.path / "work/planned.json"

    def record(self, run_id: str) -> Path:
        return self.path / f"runs/{run_id}.json"

    def checkpoint(self, run_id: str) -> Path:
        return self.path / f"checkpoints/{run_id}.json"

    def _superseded(self, run_id: str) -> Path:
        return self.path / f"superseded/{run_id}.json"

    def finished(self, run_id: str) -> bool:
        return self.record(run_id).exists() and not self.checkpoint(run_id).exists()

    def reopen(self, run_id: str) -> None:
        """Have a run solved again. Its record stays until the new one replaces it."""
        if self.finished(run_id):
            save(self.checkpoint(run_id), b"")

    def earlier_attempt(self, run_id: str) -> Record | None:
        with suppress(OSError, ValueError):
            return read_record(self.checkpoint(run_id))
        return None

    def make_way_for(self, run_id: str) -> None:
        """Set aside the records that this run had with other content or options, and bring back its own."""
        record = self.record(run_id)
        for other in record.parent.glob(f"{record.name.partition('.')[0]}.*.json"):
            if other != record:
                _move(other, self._superseded(run_id).with_name(other.name))
        if self._superseded(run_id).exists():
            _move(self._superseded(run_id), record)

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
