"""The effect of each option that varies."""

import pandas as pd
from matplotlib.figure import Figure

from multibay.report.figures.chart import GREY, Chart, Styles, facets, finish, on_basis
from multibay.results.effects import STOP
from multibay.results.study import Study
from multibay.support.wording import counted, duration, shortened

_MOST_PANELS = 12
_MOST_UPRIGHT = 4
_LONGEST_VALUE = 14


def data(study: Study) -> pd.DataFrame:
    """The stopping rule has a figure of its own."""
    if study.effects.empty:
        return pd.DataFrame()
    table = study.effects[study.effects.option != STOP].rename(columns={"mean_primal_gap": "primal_gap_percent"})
    table = table[["label", "option", "value", "series", "cases", "runs", "primal_gap_percent", "mean_seconds", "p"]]
    return on_basis(table, "Each panel is on the cases where all its values ran with the same other options.")


def draw(figure: Figure, effects: pd.DataFrame, styles: Styles) -> None:
    groups = list(effects.groupby(["label", "option"], sort=False))[:_MOST_PANELS]
    titles = [f"{label}, {counted(own.cases.iloc[0], 'case')}" for (label, _), own in groups]
    panels = facets(figure, titles, 2.1)
    finish(figure, "", "Mean gap to the best known (%)")
    for axes, ((_, option), own) in zip(panels, groups, strict=True):
        places, upright = range(len(own)), len(own) <= _MOST_UPRIGHT
        bars = axes.bar(places, own.primal_gap_percent, 0.55, color=styles[own.series.iloc[0]]["color"])
        times = [duration(seconds) for seconds in own.mean_seconds]
        axes.bar_label(bars, times, padding=2, size=7, color=GREY, rotation=0 if upright else 90)
        values = [shortened(value, _LONGEST_VALUE) for value in own.value]
        axes.set_xticks(places, values, rotation=0 if upright else 45, ha="center" if upright else "right")
        axes.set(xlabel=shortened(str(option), 40), ylim=(0, 1.3 * own.primal_gap_percent.max() or 1))
        axes.grid(axis="x", visible=False)


CHART = Chart(
    "option-effects",
    "The effect of each option",
    "The mean gap for each value of an option, over seeds, cases and the values of the other options. Above a bar "
    f"stands the mean time of a run. At most {_MOST_PANELS} options are drawn.",
    "a method that ran with two values of an option on one case",
    data,
    draw,
)
