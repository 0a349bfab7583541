"""Runs to a row for each case and series, and to a row for each series."""

import numpy as np
import pandas as pd
from scipy import stats

from multibay.results.table import CASE

CONFIDENCE = 0.95


def summarise(runs: pd.DataFrame) -> pd.DataFrame:
    """A row for each case and series. Costs are over the runs `with_layout`; skipped runs count in nothing else."""
    keys = [*CASE, "series"]
    shared = [
        "method",
        "label",
        "setting",
        "stop",
        "outside",
        "departments",
        "best_known",
        "best_known_proven",
        "published",
    ]
    listed = runs.groupby(keys, observed=True)
    made = runs[~runs.skipped]
    measures = made.groupby(keys, observed=True).agg(
        best_cost=("cost", "min"),
        mean_cost=("cost", "mean"),
        sd_cost=("cost", "std"),
        worst_cost=("cost", "max"),
        bound=("bound", "max"),
        model_objective=("model_objective", "min"),
        best_excess=("excess", "min"),
        mean_excess=("excess", "mean"),
        best_gap_to_best_percent=("gap_to_best_percent", "min"),
        mean_gap_to_best_percent=("gap_to_best_percent", "mean"),
        mean_primal_gap=("primal_gap", "mean"),
        mean_primal_integral=("primal_integral", "mean"),
        mean_seconds=("seconds", "mean"),
        mean_seconds_to_best=("seconds_to_best", "mean"),
    )
    summary = listed[shared].first().join([_attainment(runs, keys), measures])
    summary["ended"] = listed.stop_reason.agg(_tally)
    summary["status"] = listed.status.agg(_tally)
    open_part = (summary.best_cost - summary.bound).clip(lower=0)
    summary["gap_percent"] = (100 * open_part / summary.best_cost).mask(open_part == 0, 0.0)
    count = summary.with_layout.where(summary.with_layout > 1)
    margin = stats.t.ppf((1 + CONFIDENCE) / 2, count - 1) * summary.sd_cost / np.sqrt(count)
    return summary.assign(ci_low=summary.mean_cost - margin, ci_high=summary.mean_cost + margin).reset_index()


def benchmark(runs: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """A row for each value of `keys`. Its means are over seeds and then over cases, so each case weighs the same.

    `mean_primal_gap` is in percent and counts every run. `mean_gap` is over the runs whose gap is a number.
    """
    runs = runs[~runs.skipped]
    above_zero = np.isinf(runs.gap_to_best_percent)
    measures = {
        "mean_gap": runs.gap_to_best_percent.mask(above_zero),
        "mean_primal_gap": 100 * runs.primal_gap,
        "mean_seconds": runs.seconds,
    }
    runs = runs.assign(above_zero=above_zero, **measures)
    by_case = runs.groupby(list(dict.fromkeys([*keys, *CASE])), observed=True)[list(measures)].mean()
    means = by_case.groupby(keys, observed=True)
    table = _attainment(runs, keys).join(means.mean())
    table = table.assign(cases=means.size(), above_zero=runs.groupby(keys, observed=True).above_zero.sum())
    return table.assign(no_layout=table.runs - table.with_layout).reset_index()


def integrals(runs: pd.DataFrame) -> pd.DataFrame:
    """For each series, its primal integral and its primal gap in percent, over time and at the end."""
    average = (100 * runs.primal_integral / runs.horizon).fillna(100 * runs.primal_gap)
    measures = runs.assign(integral=runs.primal_integral, average=average, final=100 * runs.primal_gap)
    cases = measures.groupby(["series", *CASE], observed=True)[["integral", "average", "final"]].mean()
    return cases.groupby("series", observed=True).mean()


def share_interval(count: int, total: int) -> tuple[float, float]:
    """Wilson's interval."""
    return stats.binomtest(count, total).proportion_ci(CONFIDENCE, method="wilson")


def _attainment(runs: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """How often and how soon runs reached the best known cost and a proof.

    A run that ended first is censored: it ranks after every run that arrived, so a median that needs it is infinite.
    """
    runs = runs.assign(made=~runs.skipped, failed=runs.status == "failed", wrong=runs.error != "")
    runs["with_target"] = runs.made & ~runs.infeasible
    runs["to_target"] = runs.seconds_to_best_known.where(runs.with_target)
    runs["to_proof"] = runs.seconds_to_proof.where(runs.made)
    runs["proof"] = runs.seconds.where(runs.proved)
    runs["claimed_proof"] = runs.status.str.startswith("claimed")
    runs["spent"] = np.minimum(runs.to_target, runs.seconds)
    groups = runs.groupby(keys, observed=True)
    table = groups.agg(
        runs=("made", "sum"),
        with_layout=("cost", "count"),
        with_target=("with_target", "sum"),
        skipped=("skipped", "sum"),
        failed=("failed", "sum"),
        errors=("wrong", "sum"),
        cut_short=("cut_short", "sum"),
        unchecked=("unchecked", "sum"),
        low_cpu=("low_cpu", "sum"),
        reached=("reached", "sum"),
        claimed_proofs=("claimed_proof", "sum"),
        proved=("proved", "sum"),
        slowest_seconds_to_proof=("proof", "max"),
        peak_memory_mb=("peak_memory_mb", "max"),
    )
    return table.assign(
        share_reached=table.reached / table.with_target,
        median_seconds_to_best_known=groups.to_target.median(),
        expected_seconds_to_best_known=(groups.spent.sum() / table.reached).where(table.with_target > 0),
        median_seconds_to_proof=groups.to_proof.median(),
    )


def _tally(words: pd.Series) -> str:
    """The one word that all runs share, or each word with its count."""
    kinds, counts = np.unique(words.to_numpy(dtype=str), return_counts=True)
    return str(kinds[0]) if len(kinds) == 1 else ", ".join(f"{n} {kind}" for kind, n in zip(kinds, counts, strict=True))
