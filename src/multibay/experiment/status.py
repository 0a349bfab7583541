"""How far an experiment is, read from its results folder alone. Nothing is written, so it can run at any time."""

import json
import math
import os
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from multibay.experiment.folder import Folder
from multibay.formats.record import Record, read_record
from multibay.problem.checker import check
from multibay.support.errors import InputError, suggestion


@dataclass
class ExperimentStatus:
    """The runs of an experiment, by their paths under runs/.

    Args:
        folder: The results folder.
        done: The runs that have ended, the failed ones too.
        running: The seconds since each run that is being solved began.
        left: The runs that wait, or that were cut off.
        failed: Why each failed run failed.
        best: For each instance and flexibility, the record or checkpoint with the cheapest checked layout.
    """

    folder: Path
    done: list[str] = field(default_factory=list)
    running: dict[str, float] = field(default_factory=dict)
    left: list[str] = field(default_factory=list)
    failed: dict[str, str] = field(default_factory=dict)
    best: dict[tuple[str, int], Record] = field(default_factory=dict)

    def __str__(self) -> str:
        total = len(self.done) + len(self.running) + len(self.left)
        failed = f" ({len(self.failed):,} failed)" if self.failed else ""
        counts = f"{len(self.running):,} running, {len(self.left):,} left"
        return f"{self.folder}: {len(self.done):,} of {total:,} runs done{failed}, {counts}."


def experiment_status(folder: str | os.PathLike[str] | None = None) -> ExperimentStatus:
    """The runs that are done, running and left, and the best layout of each case so far.

    Args:
        folder: A results folder, or its name under results/. By default, the experiment that was started last.
    """
    files = Folder(_chosen(folder))
    status, running = ExperimentStatus(files.path), files.running()
    for run_id in _listed(files):
        finished = files.finished(run_id)
        if finished:
            status.done.append(run_id)
        elif run_id in running:
            status.running[run_id] = running[run_id]
        else:
            status.left.append(run_id)
        try:
            record = read_record(files.record(run_id)) if finished else files.earlier_attempt(run_id)
        except InputError as error:
            status.failed[run_id] = str(error)
            continue
        if record and record.status == "failed":
            status.failed[run_id] = record.message or record.stop_reason
        elif record:
            _keep_if_best(record, status.best, files)
    return status


def _chosen(given: str | os.PathLike[str] | None) -> Path:
    begun = {path: manifest for path in Path("results").glob("*") if (manifest := Folder(path).manifest)}
    if given is None and begun:
        return max(begun, key=lambda path: begun[path].stat().st_mtime)
    if given is None:
        raise InputError("no experiment has begun under results/ here. Name its folder: multibay status results/NAME")
    for path in (Path(given), Path("results", given)):
        if Folder(path).manifest:
            return path
    hint = suggestion(str(Path("results", Path(given).name)), map(str, begun))
    raise InputError(f"{given} holds no experiment.{hint} Name a folder that `multibay run` wrote: results/NAME.")


def _listed(files: Folder) -> list[str]:
    assert files.manifest
    try:
        return [
            name.removeprefix("runs/").removesuffix(".json")
            for name in json.loads(files.manifest.read_bytes())["records"]
        ]
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise InputError(f"{files.manifest} is damaged ({error}). Run the experiment again.") from None


def _keep_if_best(record: Record, best: dict[tuple[str, int], Record], files: Folder) -> None:
    case = (record.instance, record.flexibility)
    if record.layout is None or record.cost is None or (case in best and _rank(best[case]) <= _rank(record)):
        return
    if plant := record.plant or files.plant(record.instance_hash, record.instance):
        with suppress(InputError):
            cost = check(plant, record.layout, record.flexibility).cost
            if cost is not None and math.isclose(cost, record.cost, rel_tol=1e-9):
                best[case] = record


def is_proven(record: Record) -> bool:
    """An outside method's proof is only its claim."""
    return record.status == "optimal" and not record.outside


def _rank(record: Record) -> tuple[float, bool]:
    """Costs that differ by rounding alone tie, and a proof then decides."""
    return float(f"{record.cost if record.objective is None else record.objective:.10g}"), not is_proven(record)
