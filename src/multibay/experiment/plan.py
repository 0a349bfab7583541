"""An experiment as the workflow's rules see it: its jobs, and which of them have work left."""

import json
import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

from multibay.experiment.config import Config, read_config
from multibay.experiment.expansion import Expansion, expand
from multibay.experiment.folder import Folder
from multibay.experiment.job import Job, short_hash
from multibay.experiment.sources import Source
from multibay.formats.files import save
from multibay.formats.record import read_record
from multibay.methods.registry import METHODS
from multibay.support.errors import InputError
from multibay.support.resources import bundled

_DEFAULT_CONFIG = "config/config.yaml"
# A larger plant, or a public one, has a stand-in. A job compiles what that missed, outside its timing.
_SMALL, _MOST_SAMPLES = 64, 100


class Plan:
    """Snakemake deletes a job's outputs before it runs and after it fails, so records are not outputs.

    A job's output is a stamp, and the job solves only those of its runs that are not finished. What is solved again
    thus depends on the records alone, not on modification times or on Snakemake's own metadata.
    """

    def __init__(self, config_files: Sequence[Path], overrides: Mapping[str, Any]) -> None:
        files = [_as_typed(Path(file)) for file in config_files] or [default_config()]
        config = read_config(files, overrides)
        self._adopt(config, expand(config, files[-1]))
        self.folder.check_writable()

    def _adopt(self, config: Config, expansion: Expansion) -> None:
        self.config, self._sources, self._imported = config, expansion.sources, expansion.imported
        self.folder = Folder(Path("results", config.name))
        self.jobs = {job.id: job for job in expansion.jobs}
        self.methods = sorted({job.method for job in self.jobs.values()})
        self.work = self.folder.path / "work"

    def to_file(self, folder: Path) -> Path:
        """Save what a cluster's jobs need, under a name that no other plan has."""
        content = {"config": self.manifest["config"], "jobs": [job.to_json() for job in self.jobs.values()]}
        save(file := folder / f"plan-{short_hash(content)}.json", json.dumps(content).encode())
        return file

    @classmethod
    def from_file(cls, file: Path) -> "Plan":
        content, plan = json.loads(file.read_bytes()), cls.__new__(cls)
        plan._adopt(Config.model_validate(content["config"]), Expansion(list(map(Job.from_json, content["jobs"]))))
        return plan

    @cached_property
    def run_ids(self) -> list[str]:
        return [*(run_id for job in self.jobs.values() for run_id in job.run_ids), *self._imported]

    def stamp(self, job_id: str) -> str:
        return f"{self.work}/{job_id}.done"

    @cached_property
    def manifest(self) -> dict[str, Any]:
        return {
            "name": self.config.name,
            "config": self.config.model_dump(mode="json", exclude={"redo"}, exclude_none=True, exclude_defaults=True),
            "records": [str(self.folder.record(run_id).relative_to(self.folder.path)) for run_id in self.run_ids],
        }

    @cached_property
    def manifest_draft(self) -> str:
        return str(self.folder.planned)

    @cached_property
    def manifest_stamp(self) -> str:
        """Its name changes with the runs asked for, and with the code that makes a record stale."""
        code = [METHODS[method].fingerprint for method in self.methods if method in METHODS]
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

    def new_runs(self, forced: bool) -> dict[str, Job]:
        """The job of each run that will be solved."""
        runs = ((run_id, job) for job in self.jobs.values() for run_id in job.run_ids)
        return {run: job for run, job in runs if forced or run in self.to_redo or not self.folder.stored(run)}

    @property
    def samples(self) -> list[Job]:
        """Open jobs that need all the kernels between them, which depend on a plant's size and features."""
        kinds = {}
        for job in self.jobs.values():
            if job.id in self.open_jobs and not job.code:
                plant = job.source.plant if job.source.plant and job.source.plant.size <= _SMALL else None
                kinds[job.method, job.label, plant and (plant.size, frozenset(plant.features))] = job
        stand_in = Source("synthetic-6", "", recipe={"departments": 6, "bays": 2})
        return [job if kind[2] else replace(job, source=stand_in) for kind, job in kinds.items()][:_MOST_SAMPLES]

    def align_stamps(self) -> None:
        """Leave a stamp on exactly those jobs that have no work left. A new one is as old as the job's last record."""
        if self.open_jobs or not all(map(self.folder.finished, self._imported)):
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
        again = self.new_runs(forced)
        self.folder.make_way_for(set(self.run_ids))
        for run_id in again:
            self.folder.reopen(run_id)
        self._copy_inputs()
        save(Path(self.manifest_draft), json.dumps(self.manifest, indent=1).encode())
        for stamp in self.work.glob("*.listed"):
            if stamp != Path(self.manifest_stamp):
                stamp.unlink()

    def _copy_inputs(self) -> None:
        """The jobs and the report read these copies, so the user's own files may be edited, moved or deleted."""
        for source in self._sources.values():
            if all(Path(file).exists() for file in source.downloads):
                with suppress(InputError):  # a download that is damaged fails the jobs that need it
                    self.folder.save_plant(source.load())
        for code in {id(job.code): job.code for job in self.jobs.values() if job.code}.values():
            code.keep_copies(self.folder.code)
        for run_id, record in self._imported.items():
            if not self.folder.finished(run_id):
                self.folder.save_record(run_id, record)
                self.folder.close(run_id)

    def _wants_redoing(self, job: Job, run_id: str) -> bool:
        if not (file := self.folder.stored(run_id)):
            return False
        with suppress(InputError):  # a record that cannot be read is both failed and stale
            record = read_record(file)
            stale = not job.code and not job.entry.is_current(record.code_hash)
            return {"failed": record.status == "failed", "stale": stale, "all": True}[self.config.redo or "all"]
        return True


def default_config() -> Path:
    return Path(_DEFAULT_CONFIG) if Path(_DEFAULT_CONFIG).is_file() else bundled(_DEFAULT_CONFIG)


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
