"""A folder of records to one tidy table."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from multibay.experiment.folder import Folder
from multibay.formats.record import Record, read_record
from multibay.methods.contract import StopReason
from multibay.methods.registry import METHODS
from multibay.solving.tracker import noise
from multibay.support.errors import InputError

CASE = ["instance", "flexibility"]
_COPIED = [
    "instance",
    "flexibility",
    "method",
    "seed",
    "stop",
    "status",
    "stop_reason",
    "cost",
    "bound",
    "model_objective",
    "within_bay_cost",
    "seconds",
    "seconds_to_best",
    "cpu_seconds",
    "peak_memory_mb",
    "iterations",
    "resumed",
    "message",
    "instance_hash",
    "code_hash",
]
_OPTIONS = ("solver", "threads", "time_limit", "memory_limit")
_NUMBERS = [
    "cost",
    "bound",
    "gap_percent",
    "model_objective",
    "within_bay_cost",
    "seconds",
    "seconds_to_best",
    "cpu_seconds",
    "peak_memory_mb",
    "departments",
    "threads",
    "time_limit",
    "memory_limit",
    "stop_factor",
    "iteration_limit",
    "iterations",
]


@dataclass(frozen=True)
class Results:
    """An experiment. `runs` has a row a record, and its index points into `traces`.

    A series is a method's label with its stopping rule. `best` maps the row of each case's cheapest run to its record.
    """

    name: str
    config: dict[str, Any] | None
    runs: pd.DataFrame
    traces: list[np.ndarray]  # rows of seconds, cost and bound, with NaN for none
    best: dict[int, Record]
    unreadable: dict[str, str]  # file: why


def read_results(folder: Path) -> Results:
    """Read the records that the folder's experiment asks for, or all of them if it names none."""
    name, config, files = listing(folder)
    rows: list[dict[str, Any]] = []
    traces, unreadable = [], {}
    cheapest: dict[tuple[str, int, str | None], tuple[int, Record]] = {}
    for file in files:
        try:
            record = read_record(folder / file)
        except (ValueError, OSError) as error:
            unreadable[file] = str(error)
            continue
        case = (record.instance, record.flexibility, record.instance_hash)
        if record.cost is not None and (case not in cheapest or _rank(record) < _rank(cheapest[case][1])):
            cheapest[case] = (len(rows), record)
        rows.append(_row(record) | {"file": file})
        traces.append(_trace(record))
    if not rows:
        raise InputError(next(iter(unreadable.values())))
    return Results(name, config, _tidy(pd.DataFrame(rows)), traces, dict(cheapest.values()), unreadable)


def listing(folder: Path) -> tuple[str, dict[str, Any] | None, list[str]]:
    """An experiment's name, its config and its record files, relative to its folder."""
    # While an experiment runs, experiment.json is still the previous one's.
    manifest = planned if (planned := Folder(folder).planned).is_file() else folder / "experiment.json"
    if manifest.is_file():
        try:
            content = json.loads(manifest.read_bytes())
            name, config, files = str(content["name"]), content.get("config"), [str(f) for f in content["records"]]
        except (ValueError, KeyError, TypeError, OSError, RecursionError) as error:
            cure = "Run the experiment again, or delete work/planned.json and experiment.json to use all of runs/."
            raise InputError(f"{manifest} is damaged ({error}). {cure}") from None
    else:
        name, config = folder.resolve().name, None
        files = sorted(path.relative_to(folder).as_posix() for path in (folder / "runs").rglob("*.json"))
    if not files:
        raise InputError(f"{folder} holds no records. Name a results folder with runs/ in it, such as results/default.")
    return name, config, files


def _rank(record: Record) -> tuple[float | None, bool, float]:
    return record.cost, record.status != "optimal", record.seconds


def _row(record: Record) -> dict[str, Any]:
    label, plant, method = record.label or record.method, record.plant, METHODS.get(record.method)
    placed = sum(len(bay.departments) for bay in record.layout.bays) if record.layout else None
    return {
        **{field: getattr(record, field) for field in _COPIED},
        "label": label,
        "series": f"{label} {record.stop}" if record.stop else label,
        "gap_percent": None if record.gap is None else 100 * record.gap,
        "departments": plant.size if plant else placed,
        "noise": noise(plant) if plant else 0.0,
        **{option: record.options.get(option) for option in _OPTIONS},
        "iteration_limit": record.options.get("iterations"),
        "stop_factor": record.stop and record.stop.removesuffix("n"),
        "skipped": record.stop_reason == StopReason.SKIPPED,
        "stale": bool(method and record.code_hash and record.code_hash != method.fingerprint),
        "machine": ", ".join(f"{key} {value}" for key, value in record.machine.items()),
        "versions": ", ".join(f"{package} {version}" for package, version in record.versions.items()),
    }


def _trace(record: Record) -> np.ndarray:
    """The trace, with the final cost and bound in it even if the record kept no history."""
    found = record.seconds if record.seconds_to_best is None else record.seconds_to_best
    points = [*record.trace, (found, record.cost, None), (record.seconds, record.cost, record.bound)]
    trace = np.array(sorted(points, key=lambda point: point[0]), dtype=float)
    trace[:, 1], trace[:, 2] = np.fmin.accumulate(trace[:, 1]), np.fmax.accumulate(trace[:, 2])
    return trace


def _tidy(runs: pd.DataFrame) -> pd.DataFrame:
    """Give columns their types, and order instances by size and series as the table of methods does."""
    runs[_NUMBERS] = runs[_NUMBERS].apply(pd.to_numeric, errors="coerce").astype(float)
    namesakes = runs.groupby("instance").instance_hash.transform("nunique") > 1
    if namesakes.any():
        runs.loc[namesakes, "instance"] += " #" + runs.instance_hash[namesakes].fillna("").str[:6]
    runs["departments"] = runs.groupby("instance").departments.transform("max")
    place = runs.method.map({name: place for place, name in enumerate(METHODS)})
    series = runs.assign(place=place).sort_values(["place", "label", "stop_factor"]).series.unique()
    instances = runs.sort_values(["departments", "instance"]).instance.unique()
    runs["series"] = pd.Categorical(runs.series, list(series))
    runs["instance"] = pd.Categorical(runs.instance, list(instances))
    return runs.sort_values([*CASE, "series", "seed"])
