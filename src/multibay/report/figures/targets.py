"""Time-to-target distributions."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from multibay.report.figures.chart import (
    GREY,
    SHORTEST_TIME,
    Chart,
    Styles,
    absent,
    facets,
    finish,
    legend,
    line,
    log_ticks,
    on_basis,
)
from multibay.results.common import on_common_cases
from multibay.results.study import Study
from multibay.results.table import CASE
from multibay.support.wording import counted

_MOST_PANELS = 6


def data(study: Study) -> pd.DataFrame:
    """A row a run: when it reached the target, or when it ended without, and the share of runs there by then."""
    runs = study.made[study.made.best_known.notna()]
    if runs.empty:
        return pd.DataFrame()
    runs = runs.assign(panel=_panels(runs), seconds=np.minimum(runs.seconds_to_best_known, runs.seconds))
    runs = on_common_cases(runs, "panel").sort_values(["panel", "series", "seconds"])
    reached = runs.groupby(["panel", "series"], observed=True).reached
    runs = runs.assign(censored=~runs.reached, percent_reached=100 * reached.cumsum() / reached.transform("size"))
    runs = runs[["panel", "series", *CASE, "seed", "seconds", "censored", "percent_reached"]]
    return on_basis(runs, f"Each panel is on the cases that all its methods ran.{absent(study, runs)}")


def _panels(runs: pd.DataFrame) -> pd.Series:
    """Each instance alone, or classes of size where there are many."""
    if runs.instance.nunique() <= _MOST_PANELS:
        return runs.instance
    if runs.departments.isna().any() or runs.departments.nunique() == 1:
        return pd.Series("All instances", index=runs.index)
    sizes = runs.departments.groupby(pd.qcut(runs.departments, _MOST_PANELS, labels=False, duplicates="drop"))
    spans = list(zip(sizes.transform("min"), sizes.transform("max"), strict=True))
    names = {
        (low, high): f"{low:.0f}{f' to {high:.0f}' if high > low else ''} dept." for low, high in sorted(set(spans))
    }
    return pd.Series(pd.Categorical([names[span] for span in spans], list(names.values())), index=runs.index)


def draw(figure: Figure, runs: pd.DataFrame, styles: Styles) -> None:
    groups = list(runs.assign(seconds=runs.seconds.clip(lower=SHORTEST_TIME)).groupby("panel", observed=True))
    titles = [f"{name}, {counted(len(own.drop_duplicates(CASE)), 'case')}" for name, own in groups]
    for axes, (_, own) in zip(facets(figure, titles, 2.0, sharey=True), groups, strict=True):
        for series, steps in own.groupby("series", observed=True):
            style = styles[str(series)]
            times = [steps.seconds.iloc[0], *steps.seconds, own.seconds.max() * 1.5]
            axes.step(times, [0, *steps.percent_reached, steps.percent_reached.iloc[-1]], where="post", **line(style))
            ended = steps[steps.censored]
            axes.plot(
                ended.seconds, ended.percent_reached, "|", color=style["color"], markersize=5, markeredgewidth=0.4
            )
        axes.set(xscale="log", ylim=(-4, 104), xlim=(own.seconds.min() / 1.5, own.seconds.max() * 1.5))
        log_ticks(axes.xaxis)
    finish(figure, "Time (s)", "Runs at the best known (%)")
    tick = {"color": GREY, "marker": "|", "linestyle": "", "markersize": 6}
    legend(figure, styles, runs.series, {"censored run": tick} if runs.censored.any() else None, marker="")


CHART = Chart(
    "time-to-target",
    "Time to the best known cost",
    "The share of all runs, over flexibilities and seeds, that had reached the best known cost by each time. A run "
    "that ended first is censored: it is marked where it ended, and never lifts the curve.",
    "a case with a known layout",
    data,
    draw,
)
