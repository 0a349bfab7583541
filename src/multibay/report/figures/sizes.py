"""Time against size."""

import pandas as pd
import seaborn as sns
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from multibay.report.figures.chart import (
    GREY,
    SHORTEST_TIME,
    WIDTH,
    Chart,
    Styles,
    absent,
    legend,
    line,
    log_ticks,
    on_basis,
)
from multibay.results.common import on_common_cases
from multibay.results.conditions import censored
from multibay.results.study import Study
from multibay.results.table import CASE
from multibay.support.wording import listed

_MOST_TICKS = 8


def data(study: Study) -> pd.DataFrame:
    runs = on_common_cases(study.made, "departments")
    groups = runs.assign(censored=censored(runs)).groupby(["series", "departments"], observed=True)
    times = groups.agg(
        median_seconds=("seconds", "median"), runs=("seconds", "size"), censored=("censored", "sum")
    ).reset_index()
    cases = runs.drop_duplicates(CASE).groupby("departments").size()
    counts = listed((f"{count} at {size:.0f}" for size, count in cases.items()), 16)
    basis = f"Cases common to the methods at each size: {counts} departments.{absent(study, runs)}"
    return on_basis(times.assign(cases=times.departments.map(cases)), basis)


def draw(figure: Figure, times: pd.DataFrame, styles: Styles) -> None:
    figure.set_size_inches(WIDTH, 3.8)
    axes = figure.subplots()
    times = times.assign(seconds=times.median_seconds.clip(lower=SHORTEST_TIME))
    for series, points in times.groupby("series", observed=True):
        style = styles[str(series)]
        sns.lineplot(points, x="departments", y="seconds", errorbar=None, ax=axes, **line(style))
        faces = [style["color"] if count == 0 else "white" for count in points.censored]
        axes.scatter(
            points.departments, points.seconds, 24, faces, marker=style["marker"], edgecolors=style["color"], zorder=3
        )
    axes.set(yscale="log", xlabel="Departments", ylabel="Median time of a run (s)")
    log_ticks(axes.yaxis)
    if times.departments.nunique() <= _MOST_TICKS:
        axes.set_xticks(times.departments.unique())
    else:
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    hollow = {"color": GREY, "marker": "o", "markerfacecolor": "white", "linestyle": ""}
    legend(figure, styles, times.series, {"hit a limit": hollow} if times.censored.any() else None)


CHART = Chart(
    "time-by-size",
    "Time against size",
    "The median over instances, flexibilities and seeds. A hollow marker has runs that a limit stopped, so it shows "
    "how long they were allowed, not how long they need.",
    "records that give their instance's size",
    data,
    draw,
)
