"""Gap by method."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from multibay.report.figures.chart import Chart, Styles, common_basis, gap_ticks, label, on_basis
from multibay.results.study import Study
from multibay.results.summary import benchmark
from multibay.results.table import CASE

_WIDTH = 5.2  # inches: it stands beside the ranking
_GOLDEN = 0.618034  # its multiples spread dots evenly, and alike in every build


def data(study: Study) -> pd.DataFrame:
    """The cases and series of the main comparison, in the order of its ranking."""
    if not study.groups:
        return pd.DataFrame()
    table = benchmark(study.groups[0].of(study.made), [*CASE, "series"])
    table = table.rename(columns={"mean_gap": "gap_percent", "mean_primal_gap": "primal_gap_percent"})
    table["series"] = table.series.cat.set_categories(study.ranking.index)
    table = table[[*CASE, "series", "primal_gap_percent", "gap_percent", "runs", "no_layout", "above_zero"]]
    return on_basis(table, common_basis(study, table))


def draw(figure: Figure, gaps: pd.DataFrame, styles: Styles) -> None:
    groups = list(gaps.groupby("series", observed=True))
    figure.set_size_inches(_WIDTH, 0.7 + min(0.4, max(0.17, 2.3 / len(groups))) * len(groups))
    axes = figure.subplots()
    for row, (series, cases) in enumerate(groups):
        style, values = styles[str(series)], cases.primal_gap_percent.to_numpy()
        heights = row + 0.56 * ((np.arange(len(values)) * _GOLDEN + 0.5) % 1 - 0.5)
        axes.scatter(values, heights, 14, style["color"], marker=style["marker"], alpha=0.6, linewidths=0)
        axes.vlines(values.mean(), row - 0.4, row + 0.4, color=style["color"], linewidth=2)
    axes.set_xscale("symlog", linthresh=1)
    gap_ticks(axes.xaxis, gaps.primal_gap_percent, steps=(1, 3))
    axes.set_yticks(range(len(groups)), [label(series) for series, _ in groups])
    axes.set(ylim=(len(groups) - 0.5, -0.5), xlabel="Gap to the best known cost (%)")
    axes.grid(axis="y", visible=False)


CHART = Chart(
    "gap-by-method",
    "Gap by method",
    "A dot is a case, averaged over its seeds, and the bar is their mean. The axis is logarithmic above 1%.",
    "a case with a known layout",
    data,
    draw,
)
