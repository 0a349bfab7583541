"""The runs that a reader must know about: wrong, failed, cut short, skipped, stale or unreadable."""

import pandas as pd

from multibay.methods.contract import StopReason
from multibay.report.grid import Column, Grid, cells, text_columns
from multibay.report.study import Study
from multibay.results.table import CASE
from multibay.support import wording

_MOST_ROWS = 200
_LONGEST_MESSAGE = 400


def failed(runs: pd.DataFrame) -> pd.Series:
    return runs.status == "failed"


def cut_short(runs: pd.DataFrame) -> pd.Series:
    return runs.stop_reason.isin([StopReason.INTERRUPTED, StopReason.TERMINATED]) & ~failed(runs)


def censored(runs: pd.DataFrame) -> pd.Series:
    """The runs that something stopped before they were done."""
    limits = [StopReason.TIME, StopReason.MEMORY, StopReason.OUT_OF_REACH]
    return runs.stop_reason.isin(limits) | failed(runs) | cut_short(runs)


def error_grids(study: Study) -> list[Grid]:
    """What makes the tables wrong or incomplete, and so stands before them."""
    wrong = study.runs[study.runs.error != ""]
    note = "Some runs contradict a proof or a known layout. A method, a record or the best known table is wrong."
    files = [cells([file, why[:_LONGEST_MESSAGE]]) for file, why in study.results.unreadable.items()]
    columns = text_columns("File", "Why")
    grids = [
        _listing("Errors", note, wrong, wrong.error, alarm=True),
        Grid(
            "Missing or unreadable records", "No table or figure counts them.", columns, files[:_MOST_ROWS], alarm=True
        ),
    ]
    return [grid for grid in grids if grid.rows]


def trouble_grids(study: Study) -> list[Grid]:
    runs = study.runs
    why = runs.message.fillna(runs.stop_reason).astype(str).str[-_LONGEST_MESSAGE:]
    kinds = {
        "Failed runs": (failed(runs), f"They count as runs, with any layout that they had. {_redo('failed')}"),
        "Runs cut short": (cut_short(runs), "A signal ended them before their own limit."),
        "Runs out of memory": (runs.stop_reason == StopReason.MEMORY, "They keep their best layout and bound."),
        "Resumed runs": (runs.resumed, "They went on from the checkpoint of a job that was cut off, clock included."),
        "Skipped runs": (runs.skipped, "The method cannot express these cases. They count in no mean or share."),
    }
    grids = [_listing(title, note, runs[chosen], why[chosen]) for title, (chosen, note) in kinds.items()]
    return [grid for grid in [*grids, _stale(runs[runs.stale])] if grid.rows]


def _redo(kind: str) -> str:
    return f"To solve them again, run the experiment with --config redo={kind}."


def _listing(title: str, note: str, runs: pd.DataFrame, why: pd.Series, alarm: bool = False) -> Grid:
    """A row for the runs of each instance and series that share a reason."""
    groups = runs.assign(why=why).groupby(["instance", "series", "why"], observed=True)
    rows = [
        cells(
            [
                instance,
                series,
                wording.listed(same.flexibility.unique()),
                wording.listed(same.seed.unique()),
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
