"""Convergence of cost and bound."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from multibay.report.figures import chart
from multibay.report.figures.chart import GREY, SHORTEST_TIME, Chart, Styles
from multibay.results.study import Study
from multibay.results.table import CASE
from multibay.support import wording

_MOST_PANELS = 6
_POINTS = 200


def data(study: Study) -> pd.DataFrame:
    """For one case of each instance shown, the median run's cost and bound at each of a range of times."""
    runs = study.made[study.made.best_known > 0]
    runs = runs[runs.flexibility == runs.groupby("instance", observed=True).flexibility.transform("max")]
    shown = runs[runs.instance.isin(chart.spread(list(runs.instance.unique()), _MOST_PANELS))]
    if shown.empty:
        return pd.DataFrame()
    keys = [*CASE, "series"]
    curves = {key: _curve(study, own) for key, own in shown.groupby(keys, observed=True)}
    return pd.concat(curves, names=keys).reset_index(keys)


def _curve(study: Study, runs: pd.DataFrame) -> pd.DataFrame:
    traces = [study.results.traces[row] for row in runs.index]
    times = np.unique(np.concatenate([trace[:, 0] for trace in traces]).clip(min=SHORTEST_TIME))
    if len(times) > _POINTS:
        times = np.geomspace(times[0], times[-1], _POINTS)
    states = np.array([_states(trace, times) for trace in traces])
    # Without a layout a run ranks last, and likewise without a bound, so the median does not flatter.
    cost = np.median(np.nan_to_num(states[:, :, 0], nan=np.inf), axis=0)
    bound = np.median(np.nan_to_num(states[:, :, 1], nan=-np.inf), axis=0)
    if runs.claimed.any() or (runs.error != "").any():
        bound[:] = np.nan
    percents = 100 * (np.column_stack([cost, bound]) / runs.best_known.iloc[0] - 1)
    curve = pd.DataFrame(percents, columns=["cost_percent", "bound_percent"]).replace([np.inf, -np.inf], np.nan)
    return curve.assign(seconds=times)[["seconds", "cost_percent", "bound_percent"]]


def _states(trace: np.ndarray, times: np.ndarray) -> np.ndarray:
    """The cost and bound at each time. A run that has ended keeps its last."""
    states = np.vstack([[np.nan, np.nan], trace[:, 1:]])
    return states[np.searchsorted(trace[:, 0], times, side="right")]


def draw(figure: Figure, curves: pd.DataFrame, styles: Styles) -> None:
    cases = list(curves.groupby(CASE, sort=False))
    titles = [wording.case(name, flexibility) for (name, flexibility), _ in cases]
    panels = chart.facets(figure, titles, 2.5, sharey=True)
    for axes, (_, own) in zip(panels, cases, strict=True):
        axes.axhline(0, color=GREY, linewidth=0.6)
        for series, curve in own.groupby("series", sort=False):
            style = styles[str(series)]
            for values in (curve.cost_percent, curve.bound_percent):
                axes.step(curve.seconds, values, where="post", **chart.line(style))
                axes.plot(curve.seconds.iloc[-1], values.iloc[-1], **style)
        axes.set_xscale("log")
        axes.set_xlim(own.seconds.min() / 1.5, own.seconds.max() * 1.5)
        axes.set_yscale("symlog", linthresh=1, linscale=0.6)
        chart.log_ticks(axes.xaxis)
        chart.gap_ticks(axes.yaxis, pd.concat([curves.cost_percent, curves.bound_percent]))
    chart.finish(figure, "Time (s)", "Distance from the best known (%)")
    for word, offset in (("costs", 6), ("bounds", -6))[: 1 + int(curves.bound_percent.notna().any())]:
        place = ("axes fraction", "data")
        panels[0].annotate(
            word, (0, 0), (4, offset), xycoords=place, textcoords="offset points", va="center", color=GREY, size=7
        )
    chart.legend(figure, styles, curves.series)


CHART = Chart(
    "convergence",
    "Convergence of cost and bound",
    "Costs fall towards the best known cost from above, bounds rise towards it from below, and they meet at a proof. "
    "A line is the median over seeds, and a marker is where its last run ended. Each panel is an instance at its "
    f"highest flexibility whose best known cost is above 0; at most {_MOST_PANELS}, from the smallest to the largest. "
    "Bounds that are only claimed, or in error, are not drawn.",
    "a case whose best known cost is above 0",
    data,
    draw,
)
