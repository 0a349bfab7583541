"""Runs measured against the best known costs, and the contradictions among them."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from multibay.methods.contract import StopReason
from multibay.results.best_known import BestKnown
from multibay.results.table import CASE, Results
from multibay.solving.tracker import OPTIMALITY_TOLERANCE

_PROOFS = ["optimal", "infeasible"]


def case_table(runs: pd.DataFrame, table: BestKnown) -> pd.DataFrame:
    """A row a case: its best known cost, from the table or from checked layouts, and whether that is proven.

    `ceiling` is the cost of a layout known to exist, so a bound above it is wrong. `floor` is the highest bound that
    is neither wrong nor a mere claim.
    """
    rows = [
        _case(name, flexibility, of_case, table) for (name, flexibility), of_case in runs.groupby(CASE, observed=True)
    ]
    cases = pd.DataFrame(rows).astype({"instance": runs.instance.dtype}).set_index(CASE)
    # A layout stays valid as flexibility grows, so a bound stays valid as it shrinks.
    cases["ceiling"] = cases.groupby("instance", observed=True).ceiling.cummin()
    joined = runs.join(cases[["ceiling", "slack"]], on=CASE)
    sound = joined[~_claimed(joined) & ~_overreaches(joined)]
    sound = sound.assign(none=sound.status == "infeasible").groupby(CASE, observed=True)
    own_floor = np.fmax(sound.bound.max().reindex(cases.index), cases.listed_optimum).fillna(0.0)
    cases["floor"] = own_floor[::-1].groupby("instance", observed=True).cummax()
    cases["best_known_proven"] = (own_floor - cases.best_known).abs() <= cases.slack
    cases["infeasible"] = sound.none.any().reindex(cases.index, fill_value=False)
    return cases


def score(results: Results, cases: pd.DataFrame) -> pd.DataFrame:
    """The runs, each with its gap to the best known cost, its times to that cost and to a proof, and its errors.

    A time is infinite where the run ended first, and a gap is infinite above a best known cost of 0.
    """
    runs = results.runs.join(cases.drop(columns="departments"), on=CASE)
    traces = [results.traces[row] for row in runs.index]
    runs["error"] = [" ".join(_errors(run)) for run in runs.itertuples()]
    runs = _with_standing(runs)
    open_part = (runs.cost - runs.bound).clip(lower=0)
    runs["gap_percent"] = (100 * open_part / runs.cost).mask(open_part == 0, 0.0)
    excess = runs.cost - runs.best_known
    runs["excess"] = excess.mask(excess.abs() <= runs.slack, 0.0)
    runs["gap_to_best_percent"] = (100 * runs.excess / runs.best_known).mask(runs.excess == 0, 0.0)
    runs["primal_gap"] = (runs.excess / runs.cost).mask(runs.excess <= 0, 0.0).fillna(1.0)
    runs["reached"] = runs.excess <= 0
    runs["proved"] = runs.status.isin(_PROOFS)
    runs["seconds_to_proof"] = runs.seconds.where(runs.proved, np.inf)
    runs["seconds_to_best_known"] = list(map(_time_to, traces, runs.best_known + runs.slack))
    runs["primal_integral"] = list(map(primal_integral, traces, runs.best_known, runs.horizon))
    return runs


def _claimed(runs: pd.DataFrame) -> pd.Series:
    return runs.outside | runs.unchecked


def _overreaches(runs: pd.DataFrame) -> pd.Series:
    """Whether a run's bound, or its proof that there is no layout, rules out a layout that exists."""
    return runs.highest_bound.mask(runs.status == "infeasible", np.inf) > runs.ceiling + runs.slack


def _with_standing(runs: pd.DataFrame) -> pd.DataFrame:
    """A run in error loses its bound and its proof, and an outside method's proof is worded as its claim."""
    wrong, claimed, proof = runs.error != "", _claimed(runs), runs.status.isin(_PROOFS)
    status = runs.status.mask(proof & claimed, "claimed " + runs.status)
    status = status.mask(proof & wrong, runs.cost.isna().map({True: "unknown", False: "feasible"}))
    ended_by_proof = runs.stop_reason == StopReason.PROVED
    reason = runs.stop_reason.mask(ended_by_proof & claimed, "claimed_proof").mask(ended_by_proof & wrong, "error")
    return runs.assign(status=status, stop_reason=reason, bound=runs.bound.mask(wrong), claimed=claimed)


def primal_integral(trace: np.ndarray, best_known: float, horizon: float) -> float:
    """Berthold's integral of the primal gap up to `horizon` seconds. The gap is 1 before the first layout."""
    costs = trace[:, 1]
    with np.errstate(divide="ignore", invalid="ignore"):
        gaps = np.where(costs <= best_known, 0.0, np.nan_to_num(1 - best_known / costs, nan=1.0))
    edges = np.minimum(np.concatenate([[0.0], trace[:, 0], [horizon]]), horizon)
    return float(np.diff(edges) @ np.concatenate([[1.0], gaps]))


def _time_to(trace: np.ndarray, target: float) -> float:
    return float(trace[trace[:, 1] <= target, 0].min(initial=np.inf))


def _case(name: str, flexibility: int, runs: pd.DataFrame, table: BestKnown) -> dict[str, Any]:
    known = table.get((name, flexibility))
    found = runs.cost.mask(runs.unchecked).min()
    listed, listed_proven = (known.cost, known.status == "proven") if known else (np.nan, False)
    least = np.fmin(found, listed)
    slack = runs.noise.max() + (known.slack if known else OPTIMALITY_TOLERANCE * np.nan_to_num(least))
    beats_table = found < listed - slack
    return {
        "instance": name,
        "flexibility": flexibility,
        "departments": runs.departments.max(),
        "best_found": found,
        "best_known": listed if beats_table and listed_proven else found if found <= least + slack else listed,
        "listed_optimum": listed if listed_proven else np.nan,
        "published": known.published_cost if known and known.published_cost is not None else np.nan,
        "new_best": bool(beats_table and not listed_proven),
        "slack": slack,
        "ceiling": np.nan_to_num(least, nan=np.inf),
        "horizon": runs.seconds.max(),
    }


def _errors(run: Any) -> Iterator[str]:
    if run.fault:
        yield run.fault
    if run.cost < run.floor - run.slack:
        yield f"Its cost {run.cost:.10g} is below the proven optimum or bound {run.floor:.10g}."
    if run.highest_bound > run.ceiling + run.slack:
        yield f"Its bound {run.highest_bound:.10g} is above a known layout of cost {run.ceiling:.10g}."
    if run.status == "infeasible" and run.ceiling < np.inf:
        yield f"It says infeasible, but a layout of cost {run.ceiling:.10g} is known."
