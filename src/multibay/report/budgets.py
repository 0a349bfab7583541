"""What each method was allowed, and what it ran on."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from multibay.report.grid import Column, Grid, cells, text_columns
from multibay.report.study import Study
from multibay.support import wording

_LIMITS: dict[str, tuple[str, Callable[[Any], str]]] = {
    "time_limit": ("Time limit", wording.duration),
    "stop": ("Stopping rule", str),
    "iteration_limit": ("Iteration limit", wording.whole),
    "memory_limit": ("Memory limit", lambda size: f"{size / 1e9:.3g} GB"),
    "threads": ("Threads", wording.whole),
}


def unequal_budgets(study: Study) -> str | None:
    """A warning, if the series differ in what they were allowed."""
    budgets = _budgets(study)
    differing = [title.lower() for title in budgets if budgets[title].nunique() > 1]
    if not differing:
        return None
    return (
        f"The methods had unequal budgets: they differ in {wording.listed(differing)}. "
        "So a comparison is of these settings, not of the methods at equal effort."
    )


def budget_grid(study: Study) -> Grid:
    budgets = _budgets(study)
    budgets = budgets.loc[:, (budgets != "none").any()]
    rows = []
    for series, runs in study.made.groupby("series", observed=True):
        effort = [study.cases_run[series], runs.seed.nunique(), wording.seconds(runs.seconds.mean())]
        rows.append(cells([series, wording.listed(runs.solver.dropna().unique()), *budgets.loc[series], *effort]))
    columns = [*text_columns("Method", "Solver"), *map(Column, [*budgets, "Cases", "Seeds", "Mean time used, s"])]
    return Grid("Budgets", unequal_budgets(study) or "No limit differs between methods.", columns, rows)


def environment_grid(study: Study, column: str, title: str, note: str = "") -> Grid:
    """The runs of each machine, or of each set of versions."""
    groups = study.made.groupby(study.made[column].replace("", "not recorded"))
    rows = [cells([text, len(runs), wording.listed(runs.label.unique())]) for text, runs in groups]
    columns = [
        Column(column.capitalize(), numeric=False),
        Column("Runs"),
        Column("Methods", numeric=False),
    ]
    return Grid(title, note if len(rows) > 1 else "", columns, rows)


def _budgets(study: Study) -> pd.DataFrame:
    groups = study.made.fillna({"threads": 1}).groupby("series", observed=True)
    return pd.DataFrame(
        {
            title: {
                series: wording.listed("none" if pd.isna(limit) else show(limit) for limit in runs[column].unique())
                for series, runs in groups
            }
            for column, (title, show) in _LIMITS.items()
        }
    )
