"""Folders of records to one tidy table."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from multibay.formats.record import Record, read_record
from multibay.problem.instance import Instance
from multibay.results import conditions, series
from multibay.results.audit import Auditor
from multibay.results.listing import Part, parts_of
from multibay.results.listing import listing as listing
from multibay.results.reconciling import reconcile
from multibay.results.rows import NUMBERS, row_of, trace_of
from multibay.support.errors import InputError

CASE = ["instance", "flexibility"]


@dataclass(frozen=True)
class Results:
    """One experiment, or several as one. `runs` has a row a record, and its index points into `traces`.

    `best` maps the row of each case's cheapest checked run to its record.
    """

    name: str
    parts: list[Part]
    runs: pd.DataFrame
    traces: list[np.ndarray]  # rows of seconds, cost and bound, with NaN for none
    best: dict[int, Record]
    plants: dict[str, Instance]  # by hash
    unreadable: dict[str, str]  # file: why
    warnings: list[str]  # where the parts do not fit together


def read_results(folder: Path, *more: Path) -> Results:
    """Read and check the records that each folder's experiment asks for, or all of them if it names none."""
    parts, auditor = parts_of([folder, *more]), Auditor()
    rows: list[dict[str, Any]] = []
    traces, unreadable = [], {}
    cheapest: dict[tuple[str, int, str | None], tuple[int, Record]] = {}
    for part in parts:
        for file in part.files:
            try:
                audit = auditor.audit(read_record(part.folder / file), part.folder)
            except (ValueError, OSError) as error:
                unreadable[str(part.folder / file) if more else file] = str(error)
                continue
            record = audit.record
            case = (record.instance, record.flexibility, record.instance_hash)
            if record.plant and record.layout and (case not in cheapest or _rank(record) < _rank(cheapest[case][1])):
                cheapest[case] = (len(rows), record)
            traces.append(trace_of(record))
            rows.append(row_of(audit) | {"highest_bound": traces[-1][-1, 2], "experiment": part.name, "file": file})
    if not rows:
        raise InputError(next(iter(unreadable.values())))
    runs, warnings = reconcile(_typed(pd.DataFrame(rows)))
    name = " + ".join(part.name for part in parts)
    return Results(name, parts, _in_series(runs), traces, dict(cheapest.values()), auditor.plants, unreadable, warnings)


def _rank(record: Record) -> tuple[float | None, bool]:
    return record.objective, record.status != "optimal"


def _typed(runs: pd.DataFrame) -> pd.DataFrame:
    """Give columns their types, and keep apart two plants of one name."""
    runs[NUMBERS] = runs[NUMBERS].apply(pd.to_numeric, errors="coerce").astype(float)
    runs["given_name"] = runs.instance
    namesakes = runs.instance_hash.fillna("").groupby(runs.instance).transform("nunique") > 1
    if namesakes.any():
        runs.loc[namesakes, "instance"] += " #" + runs.instance_hash[namesakes].fillna("").str[:6]
    runs["departments"] = runs.groupby("instance").departments.transform("max")
    return runs


def _in_series(runs: pd.DataFrame) -> pd.DataFrame:
    """Name each run's series and flag its conditions. Instances are ordered by size."""
    runs = runs.assign(point=series.grid_points(runs), cut_short=conditions.cut_short(runs))
    runs["setting"] = series.settings(runs)
    runs["series"] = series.marked_series(runs)
    runs["cpu_share"] = conditions.cpu_share(runs)
    runs["low_cpu"] = conditions.low_cpu(runs)
    instances = runs.sort_values(["departments", "instance"]).instance.unique()
    runs["instance"] = pd.Categorical(runs.instance, list(instances))
    return runs.sort_values([*CASE, "series", "seed"])
