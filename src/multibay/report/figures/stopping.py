"""Cost and time against tabu's stopping rule."""

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.figure import Figure

from multibay.report.figures.chart import (
    MARKERS,
    SHORTEST_TIME,
    Chart,
    Styles,
    facets,
    label,
    legend,
    log_ticks,
    on_basis,
)
from multibay.results.effects import STOP, matched_runs
from multibay.results.study import Study
from multibay.results.summary import benchmark
from multibay.results.table import CASE
from multibay.support.wording import counted

_MOST_LINES = 6


def data(study: Study) -> pd.DataFrame:
    ruled = study.made[study.made.stop_factor.notna() & study.made.best_known.notna()]
    # Each grid point has lines of its own, so that a line compares the rules alone.
    families = [own for _, own in ruled.groupby(["label", "point"], sort=False) if own.stop.nunique() > 1]
    if not families or (runs := pd.concat(matched_runs(own, STOP) for own in families)).empty:
        return pd.DataFrame()
    runs["label"] = [run.setting.replace(f" {run.stop}", "", 1) for run in runs.itertuples()]
    few = len(runs.drop_duplicates(["label", "instance"])) <= _MOST_LINES
    runs["line"] = runs.instance if few else "all instances"
    table = benchmark(runs, ["label", "line", "stop_factor", "series"])
    table = table.rename(
        columns={"mean_gap": "gap_percent", "mean_primal_gap": "primal_gap_percent", "line": "instance"}
    )
    columns = ["label", "instance", "stop_factor", "series", "primal_gap_percent", "gap_percent", "mean_seconds"]
    cases, all_cases = len(runs.drop_duplicates(CASE)), len(pd.concat(families).drop_duplicates(CASE))
    basis = f"On the cases in which every rule ran and no run was cut short: {cases} of {counted(all_cases, 'case')}."
    return on_basis(table[[*columns, "cases", "runs", "no_layout", "above_zero"]], basis)


def draw(figure: Figure, rules: pd.DataFrame, styles: Styles) -> None:
    cost, time = facets(figure, ["Cost", "Time"])
    factors = sorted(rules.stop_factor.unique())
    lines = {}
    for number, ((method, instance), points) in enumerate(rules.groupby(["label", "instance"], observed=True)):
        name = label(instance) if rules.label.nunique() == 1 else label(f"{method}, {instance}")
        name += f" ({counted(points.cases.iloc[0], 'case')})"
        lines[name] = {"color": styles[points.series.iloc[0]]["color"], "marker": MARKERS[number % len(MARKERS)]}
        lines[name] |= {"markersize": 6, "markerfacecolor": "white" if number % 2 else lines[name]["color"]}
        lines[name]["markeredgecolor"] = lines[name]["color"]
        places = np.searchsorted(factors, points.stop_factor)
        for axes, values in ((cost, points.primal_gap_percent), (time, points.mean_seconds.clip(lower=SHORTEST_TIME))):
            sns.lineplot(x=places, y=values.to_numpy(), errorbar=None, ax=axes, **lines[name])
    cost.set(ylabel="Mean gap to the best known (%)")
    cost.axhline(0, color="none")
    time.set(yscale="log", ylabel="Mean time of a run (s)")
    log_ticks(time.yaxis)
    for axes in (cost, time):
        axes.set_xticks(range(len(factors)), [f"{factor:.0f}n" for factor in factors])
        axes.set_xlabel("Stopping rule: moves without a new best")
    legend(figure, {}, [], lines)


CHART = Chart(
    "stopping-rules",
    "Cost and time against stopping rule",
    "Tabu search, averaged over seeds and cases. A run without a layout has a gap of 100%.",
    "tabu runs that finish under two stopping rules",
    data,
    draw,
)
