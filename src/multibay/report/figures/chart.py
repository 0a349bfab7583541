"""What every figure has, and the look that they share."""

import itertools
import math
import textwrap
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.axis import Axis, YAxis
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

from multibay.drawing.fonts import font_settings
from multibay.methods.registry import METHODS
from multibay.results.study import Study
from multibay.results.table import CASE
from multibay.support.wording import counted, listed, shortened

WIDTH = 7.2  # inches: the text width of a two-column journal page
GREY = "#707070"
SHORTEST_TIME = 1e-4  # a logarithmic axis has no 0
# Okabe and Ito's colours without their yellow, then Tol's: colour-blind readers can tell them apart.
_COLOURS = ("#D55E00", "#CC79A7", "#E69F00", "#0072B2", "#009E73", "#000000", "#56B4E9", "#882255", "#999933")
MARKERS = "os^DvPX*"
_DASHES = ("-", (0, (4, 1.5)), (0, (1, 1.2)), (0, (5, 1.5, 1, 1.5)), (0, (8, 2)), (0, (3, 1, 1, 1, 1, 1)))
_LONGEST_LABEL = 48
_LETTERS_AN_INCH = 17
_LETTERS_A_LEGEND, _LETTERS_A_HANDLE = 115, 8
_LETTERS_A_TITLE_ROW = 81
_PANELS_A_ROW = 3

Styles = dict[str, dict[str, Any]]  # series: its color, marker and linestyle


@dataclass(frozen=True)
class Chart:
    """`data` is empty where the experiment lacks what the figure `needs`."""

    name: str
    title: str
    caption: str
    needs: str
    data: Callable[[Study], pd.DataFrame]
    draw: Callable[[Figure, pd.DataFrame, Styles], None]


def settings() -> dict[Any, Any]:
    """Matplotlib's settings for every figure. Labels hold users' names, so none is read as mathematics."""
    sizes = {
        "figure.constrained_layout.hspace": 0.06,
        "font.size": 8.5,
        "axes.labelsize": 8.5,
        "axes.titlesize": 9,
        "legend.fontsize": 8,
    }
    ticks = {"xtick.labelsize": 8, "ytick.labelsize": 8, "xtick.major.size": 3, "ytick.major.size": 3}
    lines = {"lines.linewidth": 1.3, "lines.markersize": 4, "axes.grid": True, "grid.color": "#ebebeb"}
    frame = {"axes.spines.top": False, "axes.spines.right": False, "axes.edgecolor": GREY}
    files = {
        "axes.formatter.limits": (-4, 8),
        "axes.formatter.useoffset": False,
        "text.parse_math": False,
        "pdf.fonttype": 42,
    }
    return dict(sns.axes_style("ticks")) | sizes | ticks | lines | frame | font_settings() | files


def series_styles(study: Study) -> Styles:
    """A built-in method has one colour in every experiment. Its series differ in marker and dashes.

    Each outside label takes a colour that no other method here has, while there are any.
    """
    runs = study.runs.drop_duplicates("series")
    owners = list(zip(runs.method.mask(runs.outside, runs.label), runs.outside, strict=True))
    method_of = dict(zip(runs.series, owners, strict=True))
    colours = dict(zip(((name, False) for name in METHODS), itertools.cycle(_COLOURS)))
    taken = {colours[owner] for owner in owners if owner in colours}
    free = itertools.cycle([colour for colour in reversed(_COLOURS) if colour not in taken])
    colours |= dict(zip(sorted(set(owners) - set(colours)), free, strict=False))
    earlier: Counter[str] = Counter()
    styles = {}
    for series in sorted(study.series, key=lambda name: name != study.paper_tabu):
        colour = colours[method_of[series]]
        styles[series] = {
            "color": colour,
            "marker": MARKERS[earlier[colour] % len(MARKERS)],
            "linestyle": _DASHES[earlier[colour] % len(_DASHES)],
        }
        earlier[colour] += 1
    return {series: styles[series] for series in study.series}


def on_basis(data: pd.DataFrame, basis: str) -> pd.DataFrame:
    """Attach the sentence that says which cases the figure rests on."""
    data.attrs["basis"] = basis
    return data


def common_basis(study: Study, shown: pd.DataFrame) -> str:
    """The sentence for a figure whose series all ran all the cases of `shown`."""
    return (
        f"On the {counted(len(shown.drop_duplicates(CASE)), 'case')} that all these methods ran.{absent(study, shown)}"
    )


def absent(study: Study, shown: pd.DataFrame) -> str:
    names = study.made.series[~study.made.series.isin(shown.series)].unique()
    return f" Not shown: {listed(map(label, names), 4)}." if len(names) else ""


def write_basis(figure: Figure, data: pd.DataFrame) -> None:
    """It stands in the figure itself, which may be published without its caption."""
    if basis := data.attrs.get("basis"):
        lines = textwrap.wrap(basis, int(_LETTERS_AN_INCH * figure.get_figwidth()))
        figure.set_figheight(figure.get_figheight() + 0.14 * len(lines))
        figure.suptitle("\n".join(lines), x=0.01, ha="left", size=7.5, color=GREY)


def label(name: object) -> str:
    """A user's name on one line that fits a figure."""
    return shortened(str(name), _LONGEST_LABEL)


def spread(items: Sequence[Any], most: int) -> list[Any]:
    """At most `most` items, evenly from the first to the last."""
    return [items[round(place)] for place in np.linspace(0, len(items) - 1, min(most, len(items)))]


def facets(figure: Figure, titles: Iterable[object], height: float = 2.3, sharey: bool = False) -> list[Axes]:
    """A titled panel for each title, in rows."""
    names = [str(title) for title in titles]
    columns = 2 if len(names) == 4 else min(len(names), _PANELS_A_ROW)
    rows = math.ceil(len(names) / columns)
    figure.set_size_inches(WIDTH, rows * height + 0.9)
    panels = list(figure.subplots(rows, columns, squeeze=False, sharey=sharey).flat)
    for unused in panels[len(names) :]:
        unused.remove()
    for axes, name in zip(panels, names, strict=False):
        axes.set_title(shortened(name, _LETTERS_A_TITLE_ROW // columns), loc="left")
    return panels[: len(names)]


def finish(figure: Figure, x: str, y: str) -> None:
    """Name the shared axes: x under the lowest panels, and y once for all rows."""
    rows, columns = figure.axes[0].get_gridspec().get_geometry()  # type: ignore[union-attr]
    for place, axes in enumerate(figure.axes):
        axes.set(xlabel=x if place + columns >= len(figure.axes) else "", ylabel=y if rows == 1 and place == 0 else "")
    if rows > 1:
        figure.supylabel(y, size="medium")


def legend(figure: Figure, styles: Styles, shown: Iterable[str], extra: Styles | None = None, **changes: Any) -> None:
    """One legend under the figure, for the series `shown` and for `extra` signs."""
    names = set(shown)
    entries = [(name, style | changes) for name, style in styles.items() if name in names] + [*(extra or {}).items()]
    fitting = _LETTERS_A_LEGEND // (max(len(label(name)) for name, _ in entries) + _LETTERS_A_HANDLE)
    columns = math.ceil(len(entries) / math.ceil(len(entries) / fitting))
    # Matplotlib fills columns first, and people read rows first.
    entries = [entry for column in range(columns) for entry in entries[column::columns]]
    texts = [label(name) for name, _ in entries]
    handles = [Line2D([], [], **style) for _, style in entries]
    figure.legend(handles, texts, loc="outside lower center", ncols=columns, frameon=False, handlelength=2.6)


def line(style: dict[str, Any]) -> dict[str, Any]:
    return style | {"marker": ""}


def log_ticks(axis: Axis) -> None:
    """Plain numbers on a logarithmic axis."""
    low, high = axis.get_view_interval()
    steps = (1.0,) if high > 50 * low else (1.0, 2.0, 5.0) if high > 4 * low else tuple(range(1, 10))
    axis.set_major_locator(LogLocator(subs=steps, numticks=9 if isinstance(axis, YAxis) else 6))
    _plain_ticks(axis)


def gap_ticks(axis: Axis, values: pd.Series, steps: Sequence[int] = (1,)) -> None:
    """Ticks for a symmetric logarithmic axis of percentages that is linear between -1 and 1."""
    low, high = min(0.0, values.min()), max(1.0, values.max())
    axis.set_ticks([0, *(sign * step * 10**power for sign in (-1, 1) for power in range(7) for step in steps)])
    _plain_ticks(axis)
    set_limits = axis.axes.set_ylim if isinstance(axis, YAxis) else axis.axes.set_xlim
    set_limits(min(-0.15, 1.4 * low), 1.4 * high)


def _plain_ticks(axis: Axis) -> None:
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}".replace("-", "\N{MINUS SIGN}")))
    axis.set_minor_locator(NullLocator())
