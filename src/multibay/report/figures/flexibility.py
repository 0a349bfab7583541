"""Cost against flexibility."""

from typing import Any

import pandas as pd
import seaborn as sns
from matplotlib.figure import Figure

from multibay.report.figures.chart import Chart, Styles, facets, finish, legend, spread
from multibay.results.study import Study
from multibay.results.table import CASE

_MOST_PANELS = 9
_DODGE = 0.022  # of the axis, between neighbouring series
_BEST_KNOWN = {"color": "#a8a8a8", "linewidth": 1.5}
_DOTS: dict[str, Any] = {"linestyle": "", "markersize": 4.5}


def data(study: Study) -> pd.DataFrame:
    found = study.summary[study.summary.runs > 0]
    flexibilities = found[found.with_layout > 0].groupby("instance", observed=True).flexibility.nunique()
    varied = found.instance.isin(flexibilities.index[flexibilities > 1])
    return found.loc[varied, [*CASE, "series", "best_cost", "best_known", "runs", "with_layout"]]


def draw(figure: Figure, costs: pd.DataFrame, styles: Styles) -> None:
    shown = spread(list(costs.instance.unique()), _MOST_PANELS)
    for axes, instance in zip(facets(figure, shown, height=2.2), shown, strict=True):
        own = costs[costs.instance == instance]
        sns.lineplot(own, x="flexibility", y="best_known", errorbar=None, ax=axes, **_BEST_KNOWN)
        groups = own.groupby("series", observed=True)
        step = _DODGE * (own.flexibility.max() - own.flexibility.min())
        for place, (series, points) in enumerate(groups):
            shifted = points.flexibility + (place - (groups.ngroups - 1) / 2) * step
            axes.plot(shifted, points.best_cost, **styles[str(series)] | _DOTS)
        axes.set_xticks(spread(sorted(own.flexibility.unique()), 7))
    finish(figure, "Flexibility (%)", "Best cost")
    legend(figure, styles, costs.series, {"best known": _BEST_KNOWN}, **_DOTS)


CHART = Chart(
    "cost-by-flexibility",
    "Cost against flexibility",
    "Each method's best cost over its seeds. Methods are shifted sideways so that none hides another, and a point is "
    f"missing where one found no layout. At most {_MOST_PANELS} instances are drawn, from the smallest to the largest.",
    "an instance with layouts at two flexibilities",
    data,
    draw,
)
