"""The tables of an experiment, as files in its folder."""

from pathlib import Path

import pandas as pd

from multibay.formats.files import save
from multibay.report import latex, markdown
from multibay.report.benchmark import benchmark_grids
from multibay.report.findings import findings
from multibay.report.study import Study
from multibay.report.table_one import LEGEND, panels
from multibay.report.troubles import error_grids, trouble_grids

_RUN_COLUMNS = [
    "instance",
    "flexibility",
    "method",
    "seed",
    "stop",
    "status",
    "cost",
    "bound",
    "seconds",
    "seconds_to_best",
    "label",
    "series",
    "stop_reason",
    "gap_percent",
    "model_objective",
    "within_bay_cost",
    "best_known",
    "best_known_proven",
    "gap_to_best_percent",
    "reached",
    "seconds_to_best_known",
    "seconds_to_proof",
    "primal_integral",
    "cpu_seconds",
    "peak_memory_mb",
    "iterations",
    "departments",
    "solver",
    "threads",
    "time_limit",
    "memory_limit",
    "resumed",
    "stale",
    "error",
    "message",
    "instance_hash",
    "code_hash",
    "file",
]
_FORMULA = r"^(?=\s*[=+\-@]|[\t\r])"


def write_summary(study: Study, folder: Path) -> None:
    write_csv(study.runs[_RUN_COLUMNS], folder / "runs.csv")
    write_csv(study.summary, folder / "summary.csv")
    save(folder / "headline.txt", "".join(f"{line}\n" for line in findings(study)).encode())
    grids = [*error_grids(study), *panels(study), *benchmark_grids(study), *trouble_grids(study)]
    for suffix, style in (("md", markdown), ("tex", latex)):
        text = style.document(f"Experiment {study.results.name}", LEGEND, grids)
        save(folder / f"summary.{suffix}", text.encode())


def write_csv(table: pd.DataFrame, path: Path) -> None:
    """Text that a spreadsheet would run as a formula gets an apostrophe before it."""
    texts = table.select_dtypes(exclude=["number", "bool"]).astype("string")
    guarded = table.assign(**{name: texts[name].str.replace(_FORMULA, "'", regex=True) for name in texts})
    save(path, guarded.to_csv(index=False, float_format="%.12g", lineterminator="\n").encode())
