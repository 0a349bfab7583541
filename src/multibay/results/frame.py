"""The table of runs as users get it, in runs.csv and from the library."""

import logging
import os
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

    from multibay.results.study import Study

_log = logging.getLogger(__name__)
_COLUMNS = [
    *("instance", "flexibility", "method", "seed", "stop", "status", "cost", "bound", "seconds", "seconds_to_best"),
    *("label", "series", "stop_reason", "gap_percent", "model_objective", "within_bay_cost", "best_known"),
    *("best_known_proven", "gap_to_best_percent", "reached", "seconds_to_best_known", "seconds_to_proof"),
    *("primal_integral", "cpu_seconds", "peak_memory_mb", "iterations", "departments", "solver", "threads"),
    *("time_limit", "memory_limit", "resumed", "stale", "error", "message", "instance_hash", "code_hash", "file"),
    *("objective", "outside", "unchecked", "cut_short", "cpu_share", "low_cpu", "experiment"),
]


def read_results(folder: str | os.PathLike[str], *more: str | os.PathLike[str]) -> "pd.DataFrame":
    """The runs of one or more results folders, a row a run, with the columns of `runs.csv`.

    Every layout is checked, and `cost` is the checker's. Warnings go to the log. No file is written.

    Args:
        folder: A results folder, such as `results/default`.
        *more: Further folders, merged as `multibay report` merges them.
    """
    # pandas loads only now, so that `import multibay` stays quick.
    from multibay.results.study import read_study

    study = read_study(Path(folder), *map(Path, more))
    for warning in [*study.results.unreadable.values(), *study.warnings]:
        _log.warning("%s", warning)
    return run_table(study).astype({"instance": str, "series": str}).reset_index(drop=True)


def run_table(study: "Study") -> "pd.DataFrame":
    """The fixed columns, then one for each option that varies: `option_NAME` where its name is taken."""
    from multibay.results.rows import LIMITS
    from multibay.results.series import varied_options

    runs = study.runs
    table = runs.assign(objective=runs.cost, cost=runs.travel_cost)[_COLUMNS].copy()
    varied = [option for option in varied_options(runs) if option not in LIMITS]
    for option in sorted(varied, key=lambda option: option in _COLUMNS):
        name = option
        while name in table:
            name = f"option_{name}"
        table[name] = [
            texts[option] if isinstance(values.get(option), list | dict) else values.get(option)
            for values, texts in zip(runs.options, runs.option_texts, strict=True)
        ]
    return table
