"""The runs that a reader must know about: wrong, failed, cut short, short of CPU, skipped, stale or unreadable."""

from typing import Any

import pandas as pd

from multibay.methods.contract import StopReason
from multibay.report.grid import Column, Grid, cells, text_columns
from multibay.results.conditions import LEAST_CPU_SHARE, failed
from multibay.results.study import Study
from multibay.results.table import CASE
from multibay.support import wording

_MOST_ROWS = 200
_LONGEST_MESSAGE = 400


def error_grids(study: Study) -> list[Grid]:
    """What makes the tables wrong or incomplete, and so stands before them."""
    runs = study.runs[failed(study.runs) | (study.runs.error != "")]
    why = [_failure(run) for run in runs.itertuples()]
    note = (
        "They count as runs, with any valid layout that they have, at the checker's cost. A run marked ERROR "
        "contradicts its own layout, a proof or a known layout, so it proves nothing. " + _redo("failed")
    )
    files = [cells([file, why[:_LONGEST_MESSAGE]]) for file, why in study.results.unreadable.items()]
    columns = text_columns("File", "Why")
    grids = [
        _listing("Failed runs and errors", note, runs, why, alarm=True),
        Grid(
            "Missing or unreadable records", "No table or figure counts them.", columns, files[:_MOST_ROWS], alarm=True
        ),
    ]
    return [grid for grid in grids if grid.rows]


def trouble_grids(study: Study) -> list[Grid]:
    runs = study.runs
    cut = "A signal ended them, or a limit did before their stopping rule. They say nothing of that rule."
    kinds = {
        "Runs cut short": (runs.cut_short, cut),
        "Runs out of memory": (runs.stop_reason == StopReason.MEMORY, "They keep their best layout and bound."),
        "Resumed runs": (runs.resumed, "They resumed from the checkpoint of a job that was cut off, clock included."),
        "Skipped runs": (runs.skipped, "The method cannot express these cases. They count in no mean or share."),
    }
    grids = [
        _listing(title, note, runs[chosen], [_reason(run) for run in runs[chosen].itertuples()])
        for title, (chosen, note) in kinds.items()
    ]
    grids += [_low_cpu(runs[runs.low_cpu]), _unchecked(runs[runs.unchecked]), _stale(runs[runs.stale])]
    return [grid for grid in grids if grid.rows]


def _failure(run: Any) -> str:
    reasons = [f"ERROR: {run.error}" if run.error else ""]
    if run.status == "failed" and (isinstance(run.message, str) or not run.error):
        reasons.append(_reason(run))
    return " ".join(filter(None, reasons))


def _reason(run: Any) -> str:
    """Of a traceback, the last line says what went wrong."""
    message = run.message.strip() if isinstance(run.message, str) else ""
    if "Traceback (most recent call last)" in message:
        message = message.splitlines()[-1]
    return wording.shortened(message or run.stop_reason, _LONGEST_MESSAGE)


def _low_cpu(runs: pd.DataFrame) -> Grid:
    note = (
        f"They got under {LEAST_CPU_SHARE:.0%} of the CPU time that their wall time and threads stand for: the machine "
        "was busy, or they waited. Their times are too long, and under a time limit their costs may be too high."
    )
    shares = runs.groupby(["instance", "series"], observed=True).cpu_share
    spans = zip(shares.transform("min"), shares.transform("max"), strict=True)
    return _listing("Runs with low CPU", note, runs, [f"got {wording.span(ends, '{:.0%}'.format)}" for ends in spans])


def _unchecked(runs: pd.DataFrame) -> Grid:
    note = "Their costs are their own word. They are in no ranking or test, and never the best known."
    why = ["no layout, or no plant to check it on"] * len(runs)
    return _listing("Unchecked runs", note, runs, why)


def _redo(kind: str) -> str:
    return f"To solve {kind} runs again, run the experiment with --config redo={kind}."


def _listing(title: str, note: str, runs: pd.DataFrame, why: list[str], alarm: bool = False) -> Grid:
    """A row for the runs of each instance and series that share a reason."""
    groups = runs.assign(why=why).groupby(["instance", "series", "why"], observed=True)
    rows = [
        cells(
            [
                instance,
                series,
                wording.listed(same.flexibility.unique()),
                wording.listed(sorted(same.seed.unique())),
                len(same),
                reason,
            ]
        )
        for (instance, series, reason), same in groups
    ]
    if len(rows) > _MOST_ROWS:
        note += f" These are the first {_MOST_ROWS} of {len(rows):,} rows; runs.csv has every run."
    columns = [
        *text_columns("Instance", "Method", "Flex %", "Seeds"),
        Column("Runs"),
        Column("Why", numeric=False),
    ]
    return Grid(title, note, columns, rows[:_MOST_ROWS], alarm)


def _stale(runs: pd.DataFrame) -> Grid:
    rows = [
        cells([series, len(same), len(same[CASE].drop_duplicates()), wording.listed(same.instance.unique())])
        for series, same in runs.groupby("series", observed=True)
    ]
    columns = [*text_columns("Method"), Column("Runs"), Column("Cases"), Column("Instances", numeric=False)]
    return Grid(
        "Stale runs", f"The method's code has changed since, but they still count. {_redo('stale')}", columns, rows
    )
