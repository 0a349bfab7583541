"""Gap by method."""

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.figure import Figure

from multibay.report.figures.chart import GREY, WIDTH, Chart, Styles, gap_ticks, label
from multibay.report.study import Study
from multibay.report.summary import benchmark
from multibay.results.table import CASE
from multibay.support.wording import counted

_GOLDEN = 0.618034  # its multiples spread dots evenly, and alike in every build


def data(study: Study) -> pd.DataFrame:
    table = benchmark(study.runs, [*CASE, "series"]).rename(columns={"mean_gap": "gap_percent"})
    return table[[*CASE, "series", "gap_percent", "runs", "no_layout", "above_zero"]]


def draw(figure: Figure, gaps: pd.DataFrame, styles: Styles) -> None:
    groups = list(gaps.groupby("series", observed=True))
    figure.set_size_inches(WIDTH, 0.8 + 0.32 * len(groups))
    axes = figure.subplots()
    for row, (series, cases) in enumerate(groups):
        style, values = styles[str(series)], cases.gap_percent.dropna().to_numpy()
        if len(values):
            heights = row + 0.56 * ((np.arange(len(values)) * _GOLDEN + 0.5) % 1 - 0.5)
            sns.scatterplot(x=values, y=heights, color=style["color"], marker=style["marker"], alpha=0.7, s=20, ax=axes)
            axes.vlines(values.mean(), row - 0.4, row + 0.4, color=style["color"], linewidth=2)
        axes.text(1.01, row, _counts(cases), transform=axes.get_yaxis_transform(), va="center", size=7.5, color=GREY)
    axes.set_xscale("symlog", linthresh=1)
    gap_ticks(axes.xaxis, gaps.gap_percent, steps=(1, 2, 5))
    axes.set_yticks(range(len(groups)), [label(series) for series, _ in groups])
    axes.set(ylim=(len(groups) - 0.5, -0.5), xlabel="Cost above the best known (%)")
    axes.grid(axis="y", visible=False)


def _counts(cases: pd.DataFrame) -> str:
    left_out = {"without a layout": cases.no_layout.sum(), "above a cost of 0": cases.above_zero.sum()}
    notes = [f"{runs} {what}" for what, runs in left_out.items() if runs]
    return "\n".join(filter(None, [counted(cases.runs.sum(), "run"), ", ".join(notes)]))


CHART = Chart(
    "gap-by-method",
    "Gap by method",
    "A dot is one instance and flexibility, averaged over its seeds, and the bar is the mean of the dots. The axis is "
    "linear up to 1% and logarithmic after. On the right are the runs, and those of them that have no percentage.",
    "a run that was not skipped",
    data,
    draw,
)
