"""An experiment as the workflow's rules see it: its jobs, and which of them have work left."""

import json
import os
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

from multibay.experiment.config import read_config
from multibay.experiment.expansion import expand
from multibay.experiment.folder import Folder
from multibay.experiment.job import Job, short_hash
from multibay.formats.files import save
from multibay.formats.record import read_record
from multibay.methods.registry import method_named
from multibay.support.errors import InputError
from multibay.support.resources import bundled

_DEFAULT_CONFIG = "config/config.yaml"


class Plan:
    """Snakemake deletes a job's outputs before it runs and after it fails, so records are not outputs.

    A job's output is a stamp, and the job solves only those of its runs that are not finished. What is solved again
    thus depends on the records alone, not on modification times or on Snakemake's own metadata.
    """

    def __init__(self, config_files: Sequence[Path], overrides: Mapping[str, Any]) -> None:
        default = Path(_DEFAULT_CONFIG) if Path(_DEFAULT_CONFIG).is_file() else bundled(_DEFAULT_CONFIG)
        files = [_as_typed(Path(file)) for file in config_files] or [default]
        self.config = read_config(files, overrides)
        self.folder = Folder(Path("results", self.config.name))
        self.jobs = {job.id: job for job in expand(self.config, files[-1])}
        self.folder.check_writable()
        self.methods = sorted({job.method for job in self.jobs.values()})
        self.work = self.folder.path / "work"

    @classmethod
    def or_exit(cls, config_files: Sequence[Path], overrides: Mapping[str, Any]) -> "Plan":
        """Snakemake would wrap the message in a traceback, and exit with status 1."""
        try:
            return cls(config_files, overrides)
        except InputError as error:
            print(f"error: {error}", file=sys.stderr)
            sys.exit(2)

    def stamp(self, job_id: str) -> str:
        return f"{self.work}/{job_id}.done"

    @cached_property
    def manifest(self) -> dict[str, Any]:
        runs = (run_id for job in self.jobs.values() for run_id in job.run_ids)
        return {
            "name": self.config.name,
            "config": self.config.model_dump(mode="json", exclude={"redo"}, exclude_none=True, exclude_defaults=True),
            "records": [str(self.folder.record(run_id).relative_to(self.folder.path)) for run_id in runs],
        }

    @cached_property
    def manifest_draft(self) -> str:
        return str(self.folder.planned)

    @cached_property
    def manifest_stamp(self) -> str:
        """Its name changes with the runs asked for, and with the code that makes a record stale."""
        code = [method_named(method).fingerprint for method in self.methods]
        return f"{self.work}/{short_hash([self.manifest, code])}.listed"

    @cached_property
    def to_redo(self) -> set[str]:
        """The finished runs that `redo` names."""
        if not self.config.redo:
            return set()
        return {run_id for job in self.jobs.values() for run_id in job.run_ids if self._wants_redoing(job, run_id)}

    @cached_property
    def open_jobs(self) -> set[str]:
        return {
            job.id
            for job in self.jobs.values()
            if any(run_id in self.to_redo or not self.folder.finished(run_id) for run_id in job.run_ids)
        }

    @property
    def samples(self) -> list[Job]:
        """An open job of each method entry: between them they need every kernel."""
        return list({(job.method, job.label): job for job in self.jobs.values() if job.id in self.open_jobs}.values())

    def align_stamps(self) -> None:
        """Leave a stamp on exactly those jobs that have no work left. A new one is as old as the job's last record."""
        if self.open_jobs:
            # Snakemake does not look behind a target that is up to date, so it would miss their stamps.
            Path(self.manifest_stamp).unlink(missing_ok=True)
        for job in self.jobs.values():
            stamp = Path(self.stamp(job.id))
            if job.id in self.open_jobs:
                stamp.unlink(missing_ok=True)
            elif not stamp.exists():
                finished_at = max(self.folder.record(run_id).stat().st_mtime for run_id in job.run_ids)
                save(stamp, f"{finished_at}\n".encode())
                os.utime(stamp, (finished_at, finished_at))

    def begin(self, forced: bool) -> None:
        """Write what the jobs need to know. A dry run does not get here."""
        for job in self.jobs.values():
            for run_id in job.run_ids:
                if forced or run_id in self.to_redo:
                    self.folder.reopen(run_id)
        save(Path(self.manifest_draft), json.dumps(self.manifest, indent=1).encode())
        for stamp in self.work.glob("*.listed"):
            if stamp != Path(self.manifest_stamp):
                stamp.unlink()

    def _wants_redoing(self, job: Job, run_id: str) -> bool:
        if not self.folder.finished(run_id):
            return False
        with suppress(InputError):  # a record that cannot be read is both failed and stale
            record = read_record(self.folder.record(run_id))
            stale = record.code_hash != method_named(job.method).fingerprint
            return {"failed": record.status == "failed", "stale": stale, "all": True}[self.config.redo or "all"]
        return True


def report_sources() -> list[str]:
    """The files whose editing redoes the report."""
    package = Path(__file__).parents[1]
    files = [*(package / "report").rglob("*"), *bundled("instances").glob("best-known*")]
    files += Path("instances").resolve().glob("best-known*")
    files += [*(package / "results").rglob("*"), *(package / "drawing").rglob("*")]
    return sorted({str(file) for file in files if file.is_file() and "__pycache__" not in file.parts})


def _as_typed(file: Path) -> Path:
    """Snakemake makes paths absolute; messages read better without that."""
    return file.relative_to(Path.cwd()) if file.is_relative_to(Path.cwd()) else file
