"""The four claims of Lee and Chae's paper, tested on an experiment's own runs."""

import math
from dataclasses import dataclass
from enum import StrEnum

import pandas as pd

from multibay.methods.contract import StopReason
from multibay.results.conditions import failed
from multibay.results.study import PAPER_MILP, PAPER_STOP_FACTOR, PAPER_TABU, Study
from multibay.results.table import CASE
from multibay.support.wording import counted, duration, listed, percent, span

_SMALL, _LARGE = 11, 15  # departments
_FAR_LESS = 10  # times
_FAIR_LIMIT, _PAPER_LIMIT = 60, 24 * 3600  # seconds
_NO_GAIN = 0.1  # percent of the mean cost
_FEWEST_SEEDS, _PAPER_SEEDS = 10, 20
_FEWEST_CASES = 4  # the paper's evidence at each size


class Verdict(StrEnum):
    HELD = "held"
    FAILED = "did not hold"
    UNDECIDED = "cannot decide"
    UNTESTED = "not tested"


@dataclass(frozen=True)
class Claim:
    statement: str
    chart: str  # the figure behind it
    verdict: Verdict
    evidence: str


def claims(study: Study) -> list[Claim]:
    matches = f"Tabu's best run matches the MILP optimum at {_SMALL} departments, in far less time."
    return [
        Claim(matches, "time-to-target", *_tabu_matches(study)),
        Claim(f"The MILP cannot prove optimality from {_LARGE} departments on.", "convergence", *_milp_stalls(study)),
        Claim("More flexibility lowers the cost.", "cost-by-flexibility", *_flexibility_pays(study)),
        Claim(f"Stopping later than {PAPER_STOP_FACTOR}n brings nothing.", "stopping-rules", *_patience_is_idle(study)),
    ]


def _verdict(held: bool, evidence: str, doubts: dict[str, object]) -> tuple[Verdict, str]:
    """`doubts` are the reasons why the data might not decide, each with whether it applies."""
    if reasons := [reason for reason, applies in doubts.items() if applies]:
        return Verdict.UNDECIDED, f"{evidence} The data cannot decide: {'; '.join(reasons)}."
    return Verdict.HELD if held else Verdict.FAILED, evidence


def _sound(runs: pd.DataFrame) -> pd.DataFrame:
    return runs[~failed(runs) & ~runs.cut_short & (runs.error == "")]


def _tabu_matches(study: Study) -> tuple[Verdict, str]:
    cases = _small_cases(study)
    if cases.empty:
        needs = f"finished runs of tabu and {PAPER_MILP}, and a proven optimum, for a case of {_SMALL} departments"
        return Verdict.UNTESTED, f"It needs {needs}."
    matched, unproved = cases.matched.all(), int((~cases.proved).sum())
    evidence = (
        f"The best of {span(cases.seeds, '{:.0f}'.format)} finished runs of {study.paper_tabu} met the proven "
        f"optimum in {cases.matched.sum()} of {counted(len(cases), 'case')}"
    )
    misses = span(cases.gap[~cases.matched & (cases.gap < math.inf)], _percent)
    evidence += f", and missed it by {misses}. " if misses else ". "
    evidence += (
        f"All its runs took {duration(cases.tabu_seconds.sum())}; {PAPER_MILP} took {duration(cases.seconds.sum())}"
    )
    evidence += f" and ended without a proof in {counted(unproved, 'case')}." if unproved else "."
    faster = cases.tabu_seconds.sum() * _FAR_LESS <= cases.seconds.sum()
    if matched and not faster and not unproved:
        evidence += f" That is short of the factor of {_FAR_LESS} that is taken here to mean far less."
    needed = _FEWEST_SEEDS if matched else _PAPER_SEEDS
    doubts = {
        f"it takes {needed} seeds a case, not {cases.seeds.min()}": cases.seeds.min() < needed,
        "this tabu has other settings than the paper's": cases.altered.any(),
        "the MILP was stopped too early for the times to be compared": matched and not faster and unproved,
        "some runs got too little CPU for their times to count": matched and (cases.low_cpu | cases.tabu_low_cpu).any(),
    }
    return _verdict(matched and faster, evidence, doubts)


def _small_cases(study: Study) -> pd.DataFrame:
    """Tabu is charged for all its seeds, since its best run needs them all. The MILP is its fastest run."""
    tabu, milp = (
        _sound(runs[(runs.departments == _SMALL) & runs.best_known_proven])
        for runs in map(study.runs_of, (PAPER_TABU, PAPER_MILP))
    )
    tabu = tabu.assign(altered=tabu.tuned | (tabu.stop_factor != PAPER_STOP_FACTOR))[tabu.series == study.paper_tabu]
    cases = tabu.groupby(CASE, observed=True).agg(
        matched=("reached", "any"),
        gap=("gap_to_best_percent", "min"),
        tabu_seconds=("seconds", "sum"),
        tabu_low_cpu=("low_cpu", "any"),
        altered=("altered", "any"),
        seeds=("seed", "nunique"),
    )
    fastest = milp.sort_values(["seconds_to_proof", "seconds"]).drop_duplicates(CASE).set_index(CASE)
    return cases.join(fastest[["seconds", "proved", "low_cpu"]], how="inner")


def _percent(value: float) -> str:
    return f"{percent(value)}%"


def _milp_stalls(study: Study) -> tuple[Verdict, str]:
    """One solved model refutes the claim. To uphold it takes several cases and a fair chance in each."""
    runs = _sound(study.runs_of(PAPER_MILP))
    runs = runs[(runs.departments >= _LARGE) & ~runs.infeasible]
    if runs.empty:
        return Verdict.UNTESTED, f"It needs a finished run of {PAPER_MILP} with {_LARGE} departments or more."
    closed = runs.proved | (runs.stop_reason == StopReason.MODEL_SOLVED)
    gaps = span(runs.gap_percent[~closed].dropna(), _percent)
    evidence = f"{PAPER_MILP} solved its model in {closed.sum()} of {counted(len(runs), 'run')} of that size"
    evidence += f", and left gaps of {gaps}." if gaps else "."
    others = study.made[study.made.proved & (study.made.method != PAPER_MILP)].merge(runs[CASE].drop_duplicates())
    if len(others):
        provers, cases = listed(others.series.sort_values().unique()), len(others.drop_duplicates(CASE))
        evidence += f" Proofs for {cases} of these cases came from {provers}."
    if closed.any():
        return Verdict.FAILED, evidence
    chances = runs.assign(allowed=runs.time_limit.fillna(runs.seconds)).groupby(CASE, observed=True).allowed.max()
    if _FAIR_LIMIT <= (allowed := chances.min()) < _PAPER_LIMIT:
        evidence += f" This speaks of a limit of {duration(allowed)} only; the paper gave 24 h."
    doubts = {
        f"it had only {duration(allowed)}, and the paper gave 24 h": allowed < _FAIR_LIMIT,
        f"it takes {_FEWEST_CASES} cases": len(chances) < _FEWEST_CASES,
        "some runs got much less CPU than their time limit": runs.low_cpu.any(),
    }
    return _verdict(True, evidence, doubts)


def _flexibility_pays(study: Study) -> tuple[Verdict, str]:
    """A cost is settled if it is a proven optimum, or the best of many seeds."""
    runs = _sound(study.made[~study.made.unchecked])
    seeds = runs.groupby([*CASE, "series"], observed=True).seed.nunique().groupby(CASE, observed=True).max()
    cases = study.cases.assign(seeds=seeds).dropna(subset="best_found")
    cases["optimal"] = cases.best_known_proven & (cases.best_found == cases.best_known)
    cases["settled"] = cases.optimal | (cases.seeds >= _FEWEST_SEEDS)
    by_instance = cases.reset_index().groupby("instance", observed=True)
    least, most = by_instance.first(), by_instance.last()
    tested = (least.flexibility < most.flexibility) & (least.best_found > 0)
    least, most = least[tested], most[tested]
    if least.empty:
        return Verdict.UNTESTED, "It needs an instance with layouts at two flexibilities, and a cost above 0."
    saving = least.best_found - most.best_found
    fell, rose = saving > least.slack, int((saving < -least.slack).sum())
    change = (100 * saving / least.best_found).mean()
    rises = f" and rose on {rose}, which an optimum cannot do" if rose else ""
    evidence = (
        f"From the least flexibility to the most, the best cost found fell on {fell.sum()} of "
        f"{counted(len(least), 'instance')}{rises}. The mean {'saving' if change >= 0 else 'loss'} was "
        f"{percent(abs(change))}%, and {least.optimal.sum() + most.optimal.sum()} of the {2 * len(least)} costs "
        "compared are proven optima."
    )
    # A better search could only lower a cost: the first end's would undo a fall, and the last end's make one.
    held, refuted = (fell & least.settled).mean() > 0.5, (~fell & most.settled).mean() >= 0.5
    doubt = f"too many of these costs are neither proven nor the best of {_FEWEST_SEEDS} seeds"
    return _verdict(held, evidence, {doubt: not held and not refuted})


def _patience_is_idle(study: Study) -> tuple[Verdict, str]:
    """Runs are matched by seed, so that both rules have the same number of tries."""
    runs = study.runs_of(PAPER_TABU)
    nearest = runs[(runs.series == study.paper_tabu) & (runs.stop_factor == PAPER_STOP_FACTOR)]
    pairs = nearest.merge(
        runs[runs.stop_factor > PAPER_STOP_FACTOR].drop(columns="slack"),
        on=[*CASE, "options_key", "seed"],
        suffixes=("", "_later"),
    )
    pairs = pairs[pairs.stop_factor_later == pairs.stop_factor_later.max()].drop_duplicates([*CASE, "seed"])
    tried = len(pairs)
    pairs = _sound(pairs[~pairs.cut_short_later & (pairs.status_later != "failed") & (pairs.error_later == "")])
    if pairs.empty:
        return Verdict.UNTESTED, f"It needs tabu runs that end by {PAPER_STOP_FACTOR}n and by a later stopping rule."
    cases = pairs.groupby(CASE, observed=True)
    better_cases = int((cases.cost_later.min() < cases.cost.min().fillna(math.inf) - cases.slack.max()).sum())
    better_runs = int((pairs.primal_gap_later < pairs.primal_gap).sum())
    gain = (100 * (1 - pairs.cost_later / pairs.cost)).fillna(0).mean()
    evidence = (
        f"Continuing to {pairs.stop_later.iloc[0]} improved {better_runs} of {counted(len(pairs), 'run')}, and the "
        f"best cost in {better_cases} of {counted(cases.ngroups, 'case')}. It lowered the cost by {percent(gain)}% "
        f"on average, and took {duration(pairs.seconds_later.sum())} against {duration(pairs.seconds.sum())}."
    )
    held, seeds = better_cases == 0 and gain < _NO_GAIN, cases.size().min()
    doubts = {
        f"it takes {_FEWEST_SEEDS} seeds a case, not {seeds}": seeds < _FEWEST_SEEDS,
        "this tabu has other settings than the paper's": pairs.tuned.any(),
        f"{counted(tried - len(pairs), 'pair')} of runs did not finish, and might have improved": held
        and tried > len(pairs),
    }
    return _verdict(held, evidence, doubts)
