"""The methods side by side: how often and how soon each reaches the best known cost and a proof."""

from collections.abc import Callable

import pandas as pd

from multibay.report.grid import Column, Grid, cells, text_columns
from multibay.results.common import Group, common_groups
from multibay.results.study import Study
from multibay.results.summary import benchmark
from multibay.support import wording

_NOTE = (
    "Methods stand together only on cases that they all ran, and each block says how many. The gap is the share of a "
    "run's cost that lies above the best known cost, and 100% without a layout. "
    "A run that ended before it arrived is censored: it never counts as arriving at its limit, and a median that would "
    "need it is left out. Expected time is the time that all runs spent, censored ones too, divided by the arrivals. "
    "The slowest proof is among those that were made."
)
_REACHED, _PROVED, _ABOVE = "Reached the best known cost", "Proofs", "Gap to the best known"
_MEASURES: dict[str, tuple[Column, Callable[[float], str]]] = {
    "runs": (Column("Runs"), wording.whole),
    "share_reached": (Column("Runs %", _REACHED), lambda share: wording.percent(100 * share)),
    "median_seconds_to_best_known": (Column("Median s", _REACHED), wording.seconds),
    "expected_seconds_to_best_known": (Column("Expected s", _REACHED), wording.seconds),
    "proved": (Column("Runs", _PROVED), wording.whole),
    "claimed_proofs": (Column("Claimed", _PROVED), wording.whole),
    "median_seconds_to_proof": (Column("Median s", _PROVED), wording.seconds),
    "slowest_seconds_to_proof": (Column("Slowest s", _PROVED), wording.seconds),
    "mean_primal_gap": (Column("Mean %", _ABOVE), wording.percent),
    "no_layout": (Column("No layout", _ABOVE), wording.whole),
    "above_zero": (Column("Best is 0", _ABOVE), wording.whole),
    "mean_seconds": (Column("Mean s"), wording.seconds),
    "peak_memory_mb": (Column("Peak MB"), wording.whole),
}
_ONLY_IF_ANY = ("no_layout", "above_zero", "claimed_proofs")


def benchmark_grids(study: Study) -> list[Grid]:
    """A row a series, and then, if there are several instances, a row for each instance and series."""
    if not study.groups:
        return []
    grids = [_grid("Methods on their common cases", _NOTE, "Common cases", _blocks("", study.made))]
    if study.runs.instance.nunique() > 1:
        note = "The same measures for each instance, over the flexibilities that a block's methods all ran."
        instances = study.made.groupby("instance", observed=True)
        blocks = [block for name, runs in instances for block in _blocks(f"{name}, ", runs)]
        grids.append(_grid("Methods on each instance", note, "Instance, common cases", blocks))
    return grids


def _blocks(prefix: str, runs: pd.DataFrame) -> list[pd.DataFrame]:
    groups = common_groups(runs)
    return [benchmark(group.of(runs), ["series"]).assign(block=prefix + block_name(groups, group)) for group in groups]


def block_name(groups: list[Group], group: Group) -> str:
    """Its number of cases, and its own number where there are several groups."""
    number = f" (set {groups.index(group) + 1})" if len(groups) > 1 else ""
    return wording.counted(len(group.cases), "case") + number


def _grid(title: str, note: str, heading: str, blocks: list[pd.DataFrame]) -> Grid:
    table = pd.concat(blocks)
    shown = {name: measure for name, measure in _MEASURES.items() if name not in _ONLY_IF_ANY or table[name].any()}
    rows = [
        cells([row["block"], row["series"], *(show(row[name]) for name, (_, show) in shown.items())])
        for row in table.to_dict("records")
    ]
    return Grid(title, note, [*text_columns(heading, "Method"), *(column for column, _ in shown.values())], rows)
