"""The effect of each option that a label's runs vary, with all else held equal."""

import pandas as pd

from multibay.results.series import value_order
from multibay.results.significance import against_leader
from multibay.results.summary import benchmark
from multibay.results.table import CASE

STOP = "stop"
_BLOCK = [*CASE, "others"]


def option_effects(runs: pd.DataFrame) -> pd.DataFrame:
    """A row for each label, option and value, with `benchmark`'s measures and the `p` against the `best` value."""
    tables = []
    for label, own in runs[runs.best_known.notna()].sort_values("series", kind="stable").groupby("label", sort=False):
        for option in [*([STOP] if own.stop.nunique() > 1 else []), *dict(own.point.iloc[0])]:
            if len(matched := matched_runs(own, option)):
                tables.append(_effect(matched).assign(label=label, option=option))
    return pd.concat(tables, ignore_index=True) if tables else pd.DataFrame()


def matched_runs(runs: pd.DataFrame, option: str) -> pd.DataFrame:
    """One label's runs, with the option's `value`, where every value ran on one case with the same other options.

    A run that was cut short says nothing of its stopping rule, and the seeds that finished beside it are the lucky
    ones. So for that option its whole block is left out.
    """
    points = [dict(point) | {STOP: str(stop)} for point, stop in zip(runs.point, runs.stop, strict=True)]
    runs = runs.assign(value=[point.pop(option) for point in points]).assign(others=list(map(str, points)))
    values = runs.value.nunique()
    blocks = runs.assign(void=runs.unchecked | (runs.cut_short & (option == STOP))).groupby(_BLOCK, observed=True)
    return runs[(blocks.value.transform("nunique") == values) & ~blocks.void.transform("any") & (values > 1)]


def _effect(runs: pd.DataFrame) -> pd.DataFrame:
    table = benchmark(runs, ["value"]).set_index("value").loc[sorted(runs.value.unique(), key=value_order)]
    gaps = 100 * runs.groupby(["value", *_BLOCK], observed=True).primal_gap.mean()
    table["mean_primal_gap"] = gaps.groupby("value").mean()
    best = table.mean_primal_gap.idxmin()
    # Runs of one seed often share their first steps, so pairing them shows a small effect sooner.
    paired = (runs.groupby([*_BLOCK, "seed"], observed=True).value.nunique() == len(table)).all()
    return table.assign(
        best=table.mean_primal_gap == table.mean_primal_gap[best],
        p=against_leader(runs, "value", best, [*_BLOCK, "seed"] if paired else _BLOCK),
        series=runs.groupby("value").series.first().astype(str),
    ).reset_index()
