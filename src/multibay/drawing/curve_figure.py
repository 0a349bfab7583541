"""The figure of saving against moves."""

from collections.abc import Sequence
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from multibay.drawing.curve import Point, distance_saved
from multibay.drawing.fonts import font_settings
from multibay.drawing.picture import MUTED
from multibay.drawing.plan import Plan
from multibay.support.wording import percentage, shortened

_COST, _DISTANCE = "#0072b2", "#d55e00"
_MOST_LABELS = 12


def curve_figure(points: Sequence[Point]) -> Figure:
    """Each layout stands at the moves that it makes, which may be fewer than its cap allows."""
    plans = sorted((point.plan for point in points if point.plan and point.plan.saving), key=lambda p: len(p.movers))
    settings: Any = font_settings() | {"font.size": 9, "text.parse_math": False}
    with matplotlib.rc_context(settings):
        figure = Figure(figsize=(7, 4.4), layout="constrained", facecolor="white")
        axes = figure.subplots()
        moves = [len(plan.movers) for plan in plans]
        axes.axhline(0, color=MUTED, linewidth=0.6)
        _plot_savings(axes, plans)
        distances = list(map(distance_saved, plans))
        axes.plot(
            moves,
            distances,
            "s--",
            color=_DISTANCE,
            markersize=4,
            linewidth=1,
            label="Total distance, along the spine and inside the bays",
        )
        axes.set(xlabel="Departments that move", ylabel="Saving on the present layout")
        axes.set_title(f"{shortened(plans[0].instance.name, 50)}: saving against moves", loc="left", fontweight="bold")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        axes.yaxis.set_major_formatter(PercentFormatter())
        axes.margins(0.06, 0.12)
        axes.grid(color="#e4e7eb")
        axes.spines[["top", "right"]].set_visible(False)
        figure.legend(loc="outside lower center", ncols=3, frameon=False)
    return figure


def _plot_savings(axes: Axes, plans: list[Plan]) -> None:
    """A proven point is filled, and any other hollow."""
    spots = [(len(plan.movers), plan.saving.saving_percent) for plan in plans if plan.saving]
    proven = [bool(plan.record and plan.record.status == "optimal" and not plan.record.outside) for plan in plans]
    axes.plot(*zip(*spots, strict=True), color=_COST)
    for wanted, fill, label in ((True, _COST, "Cost, proven best"), (False, "white", "Cost, best found")):
        if chosen := [spot for spot, is_proven in zip(spots, proven, strict=True) if is_proven == wanted]:
            axes.plot(*zip(*chosen, strict=True), "o", color=_COST, markerfacecolor=fill, label=label, zorder=3)
    distances = dict(zip(spots, map(distance_saved, plans), strict=True))
    for spot, distance in distances.items() if len(distances) <= _MOST_LABELS else ():
        offset = (8, -14) if distance > spot[1] else (-3, 7)  # away from the other line
        axes.annotate(percentage(spot[1]), spot, offset, textcoords="offset points", ha="center", color=_COST)
