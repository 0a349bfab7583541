"""Runs measured against the best known costs, and the contradictions among them."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from multibay.results.best_known import BestKnown
from multibay.results.table import CASE, Results
from multibay.solving.tracker import OPTIMALITY_TOLERANCE


def case_table(runs: pd.DataFrame, table: BestKnown) -> pd.DataFrame:
    """A row a case: its best known cost, from the table or from these runs, and whether that is proven.

    `ceiling` is the cost of a layout known to exist and `floor` a proven bound, so no sound run passes either.
    """
    rows = [
        _case(name, flexibility, of_case, table) for (name, flexibility), of_case in runs.groupby(CASE, observed=True)
    ]
    cases = pd.DataFrame(rows).astype({"instance": runs.instance.dtype})
    # A layout stays valid as flexibility grows, so a bound stays valid as it shrinks.
    cases["ceiling"] = cases.groupby("instance", observed=True).ceiling.cummin()
    cases["floor"] = cases[::-1].groupby("instance", observed=True).floor.cummax()
    return cases.set_index(CASE)


def score(results: Results, cases: pd.DataFrame) -> pd.DataFrame:
    """The runs, each with its gap to the best known cost, its times to that cost and to a proof, and its errors.

    A time is infinite where the run ended first, and a gap is infinite above a best known cost of 0.
    """
    runs = results.runs.join(cases.drop(columns="departments"), on=CASE)
    excess = runs.cost - runs.best_known
    runs["excess"] = excess.mask(excess.abs() <= runs.slack, 0.0)
    runs["gap_to_best_percent"] = (100 * runs.excess / runs.best_known).mask(runs.excess == 0, 0.0)
    runs["primal_gap"] = (runs.excess.clip(lower=0) / runs.cost).mask(runs.excess == 0, 0.0).fillna(1.0)
    runs["reached"] = runs.excess <= 0
    runs["proved"] = runs.status.isin(["optimal", "infeasible"])
    runs["seconds_to_proof"] = runs.seconds.where(runs.proved, np.inf)
    traces = [results.traces[row] for row in runs.index]
    runs["seconds_to_best_known"] = list(map(_time_to, traces, runs.best_known + runs.slack))
    runs["primal_integral"] = list(map(primal_integral, traces, runs.best_known, runs.horizon))
    runs["error"] = [" ".join(_errors(run)) for run in runs.itertuples()]
    return runs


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
    if known and known.instance_hash not in set(runs.instance_hash):
        known = None
    found, bound = runs.cost.min(), runs.bound.max()
    listed, listed_proven = (known.cost, known.status == "proven") if known else (np.nan, False)
    least = np.fmin(found, listed)
    slack = runs.noise.max() + (known.slack if known else OPTIMALITY_TOLERANCE * np.nan_to_num(least))
    floor = np.fmax(bound, listed if listed_proven else np.nan)
    beats_table = found < listed - slack
    best = listed if beats_table and listed_proven else found if found <= least + slack else listed
    return {
        "instance": name,
        "flexibility": flexibility,
        "departments": runs.departments.max(),
        "best_found": found,
        "best_known": best,
        "best_known_proven": bool(abs(floor - least) <= slack) or (listed_proven and best == listed),
        "published": known.published_cost if known and known.published_cost is not None else np.nan,
        "new_best": bool(beats_table and not listed_proven),
        "infeasible": bool(np.isnan(least) and (runs.status == "infeasible").any()),
        "slack": slack,
        "ceiling": np.nan_to_num(least, nan=np.inf),
        "floor": np.nan_to_num(floor),
        "horizon": runs.seconds.max(),
    }


def _errors(run: Any) -> Iterator[str]:
    if run.cost < run.floor - run.slack:
        yield f"Its cost {run.cost:.10g} is below the proven optimum or bound {run.floor:.10g}."
    if run.bound > run.ceiling + run.slack:
        yield f"Its bound {run.bound:.10g} is above a known layout of cost {run.ceiling:.10g}."
    if run.status == "infeasible" and run.ceiling < np.inf:
        yield f"It says infeasible, but a layout of cost {run.ceiling:.10g} is known."
