"""The methods side by side: how often and how soon each reaches the best known cost and a proof."""

from collections.abc import Callable

from multibay.report.grid import Column, Grid, cells, text_columns
from multibay.report.study import Study
from multibay.report.summary import benchmark
from multibay.support import wording

_NOTE = (
    "A run that ended before it arrived is censored: it never counts as arriving at its limit, and a median that would "
    "need it is left out. Expected time is the time that all runs spent, censored ones too, divided by the arrivals. "
    "The slowest proof is among those that were made."
)
_REACHED, _PROVED, _ABOVE = "Reached the best known cost", "Proofs", "Above best"
_MEASURES: dict[str, tuple[Column, Callable[[float], str]]] = {
    "runs": (Column("Runs"), wording.whole),
    "share_reached": (Column("Runs %", _REACHED), lambda share: wording.percent(100 * share)),
    "median_seconds_to_best_known": (Column("Median s", _REACHED), wording.seconds),
    "expected_seconds_to_best_known": (Column("Expected s", _REACHED), wording.seconds),
    "proved": (Column("Runs", _PROVED), wording.whole),
    "median_seconds_to_proof": (Column("Median s", _PROVED), wording.seconds),
    "slowest_seconds_to_proof": (Column("Slowest s", _PROVED), wording.seconds),
    "mean_gap": (Column("Mean %", _ABOVE), wording.percent),
    "no_layout": (Column("No layout", _ABOVE), wording.whole),
    "above_zero": (Column("Best is 0", _ABOVE), wording.whole),
    "peak_memory_mb": (Column("Peak MB"), wording.whole),
}
_LEFT_OUT = ("no_layout", "above_zero")


def benchmark_grids(study: Study) -> list[Grid]:
    """A row a series, and then, if there are several instances, a row for each instance and series."""
    grids = [_grid(study, "Methods over all their cases", _NOTE, {"series": "Method"})]
    if study.runs.instance.nunique() > 1:
        note = "The same measures for each instance, over its flexibilities and seeds."
        grids.append(_grid(study, "Methods on each instance", note, {"instance": "Instance", "series": "Method"}))
    return [grid for grid in grids if grid.rows]


def _grid(study: Study, title: str, note: str, keys: dict[str, str]) -> Grid:
    table = benchmark(study.runs, list(keys))
    shown = {name: measure for name, measure in _MEASURES.items() if name not in _LEFT_OUT or table[name].any()}
    if len(shown) > len(_MEASURES) - len(_LEFT_OUT):
        note += " The runs counted after the mean have no percentage, and are not in it."
    rows = [
        cells([*(row[key] for key in keys), *(show(row[name]) for name, (_, show) in shown.items())])
        for row in table.to_dict("records")
    ]
    return Grid(title, note, [*text_columns(*keys.values()), *(column for column, _ in shown.values())], rows)
