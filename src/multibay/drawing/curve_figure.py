"""The figure of saving against moves."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from multibay.drawing.curve import Point


def curve_figure(points: Sequence[Point]) -> Figure:
    savings = [point.plan.saving for point in points if point.plan and point.plan.saving]
    figure = Figure(figsize=(7, 4.2), layout="constrained", facecolor="white")
    axes = figure.subplots()
    axes.plot([len(saving.moves) for saving in savings], [saving.saving_percent for saving in savings], "o-")
    axes.set(xlabel="Departments that move", ylabel="Saving, % of the present cost")
    return figure
