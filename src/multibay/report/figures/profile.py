"""Performance profiles, after Dolan and More (2002)."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from multibay.report.figures.chart import Chart, Styles, common_basis, facets, finish, legend, line, log_ticks, on_basis
from multibay.results.paired import TIME_RESOLUTION
from multibay.results.study import Study
from multibay.results.table import CASE

_GOALS = {"To the best known cost": "median_seconds_to_best_known", "To a proof": "median_seconds_to_proof"}


def data(study: Study) -> pd.DataFrame:
    """For each goal, case and series, its time over the fastest series' time: infinite if it never arrived."""
    if not study.groups:
        return pd.DataFrame()
    made = study.groups[0].of(study.summary)
    made = made[~made.series.isin(made.series[made.unchecked > 0])]
    proving = made[made.series.isin((study.provers - study.claimants) & set(made.series[made.bound.notna()]))]
    parts = []
    for (goal, column), rows in zip(_GOALS.items(), (made, proving), strict=True):
        rows = rows[[*CASE, "series"]].assign(goal=goal, seconds=rows[column].clip(lower=TIME_RESOLUTION)).dropna()
        if rows.series.nunique() > 1 and np.isfinite(rows.seconds).any():
            fastest = rows.groupby(CASE, observed=True).seconds.transform("min")
            parts.append(rows.assign(ratio=(rows.seconds / fastest).fillna(np.inf)))
    return on_basis(pd.concat(parts), common_basis(study, made)) if parts else pd.DataFrame()


def draw(figure: Figure, ratios: pd.DataFrame, styles: Styles) -> None:
    goals = list(ratios.groupby("goal", sort=False))
    for axes, (_, own) in zip(facets(figure, [goal for goal, _ in goals], sharey=True), goals, strict=True):
        total = len(own.drop_duplicates(CASE))
        end = max(10, 2 * own.ratio[np.isfinite(own.ratio)].max())
        for series, cases in own.groupby("series", observed=True):
            steps = np.unique([1, *cases.ratio[np.isfinite(cases.ratio)], end])
            shares = [100 * (cases.ratio <= step).sum() / total for step in steps]
            axes.step(steps, shares, where="post", **line(styles[str(series)]))
        axes.set(xscale="log", xlim=(1, end), ylim=(-4, 104))
        log_ticks(axes.xaxis)
    finish(figure, "Time as a multiple of the fastest method's", "Cases within that time (%)")
    legend(figure, styles, ratios.series, marker="")


CHART = Chart(
    "performance-profile",
    "Performance profile",
    "The share of the common cases in which a method's median run arrived within a factor of the fastest method's. "
    "The left end says how often it was fastest, and the right end how often it arrived at all. It does not arrive "
    "where its median is censored. Times under 1 ms count as 1 ms. Unchecked costs and claimed proofs are left out.",
    "two methods, and a case in which one reached the best known cost",
    data,
    draw,
)
