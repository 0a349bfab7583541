"""What each method was allowed, and what it ran on."""

from multibay.report.grid import Column, Grid, cells, text_columns
from multibay.results.budgets import budgets, differing_limits
from multibay.results.study import Study
from multibay.support import wording


def unequal_budgets(study: Study) -> str | None:
    """A warning, if the series differ in what they were allowed."""
    if not (differing := differing_limits(study.made)):
        return None
    return (
        f"The methods had unequal budgets: they differ in {wording.listed(differing)}. "
        "So a comparison is of these settings, not of the methods at equal effort."
    )


def budget_grid(study: Study) -> Grid:
    limits = budgets(study.made)
    limits = limits.loc[:, (limits != "none").any()]
    rows = []
    for series, runs in study.made.groupby("series", observed=True):
        solvers = wording.listed(runs.solver.dropna().unique())
        rows.append(cells([series, solvers, *limits.loc[series], study.cases_run[series], runs.seed.nunique()]))
    columns = [*text_columns("Method", "Solver"), *map(Column, [*limits, "Cases", "Seeds"])]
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
