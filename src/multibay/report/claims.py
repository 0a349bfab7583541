"""The four claims of Lee and Chae's paper, tested on an experiment's own runs."""

import math
from dataclasses import dataclass
from enum import StrEnum

import pandas as pd

from multibay.methods.contract import StopReason
from multibay.report.study import PAPER_MILP, PAPER_STOP_FACTOR, PAPER_TABU, Study
from multibay.report.troubles import cut_short, failed
from multibay.results.table import CASE
from multibay.support.wording import counted, duration, listed, percent, span

_SMALL, _LARGE = 11, 15  # departments
_FAR_LESS = 10  # times
_FAIR_LIMIT, _PAPER_LIMIT = 60, 24 * 3600  # seconds
_NO_GAIN = 0.1  # percent of the mean cost


class Verdict(StrEnum):
    HELD = "held"
    FAILED = "did not hold"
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


def _verdict(held: bool) -> Verdict:
    return Verdict.HELD if held else Verdict.FAILED


def _tabu_matches(study: Study) -> tuple[Verdict, str]:
    cases = _small_cases(study)
    if cases.empty:
        return Verdict.UNTESTED, f"It needs tabu, {PAPER_MILP} and a proven optimum for a case of {_SMALL} departments."
    matched, unproved = cases.matched.all(), int((~cases.proved).sum())
    evidence = (
        f"The best of {counted(cases.seeds.max(), 'run')} of {study.paper_tabu} (the paper made 20) met the proven "
        f"optimum in {cases.matched.sum()} of {counted(len(cases), 'case')}"
    )
    misses = span(cases.gap[~cases.matched & (cases.gap < math.inf)], _percent)
    evidence += f", and missed it by {misses}. " if misses else ". "
    evidence += (
        f"All its runs took {duration(cases.tabu_seconds.sum())}; {PAPER_MILP} took {duration(cases.seconds.sum())}"
    )
    evidence += f" and ended without a proof in {counted(unproved, 'case')}." if unproved else "."
    faster = cases.tabu_seconds.sum() * _FAR_LESS <= cases.seconds.sum()
    if matched and not faster:
        if unproved:
            return Verdict.UNTESTED, f"{evidence} The MILP was stopped too early for the times to be compared."
        evidence += f" That is short of the factor of {_FAR_LESS} that is taken here to mean far less."
    return _verdict(matched and faster), evidence


def _small_cases(study: Study) -> pd.DataFrame:
    """Tabu is charged for all its seeds, since its best run needs them all. The MILP is its fastest run."""
    runs = study.made[(study.made.departments == _SMALL) & study.made.best_known_proven]
    tabu = runs[runs.series == study.paper_tabu].groupby(CASE, observed=True)
    milp = runs[(runs.method == PAPER_MILP) & ~failed(runs)].sort_values(["seconds_to_proof", "seconds"])
    cases = tabu.agg(
        matched=("reached", "any"),
        gap=("gap_to_best_percent", "min"),
        tabu_seconds=("seconds", "sum"),
        seeds=("seed", "size"),
    )
    return cases.join(milp.drop_duplicates(CASE).set_index(CASE)[["seconds", "proved"]], how="inner")


def _percent(value: float) -> str:
    return f"{percent(value)}%"


def _milp_stalls(study: Study) -> tuple[Verdict, str]:
    runs = study.made[(study.made.method == PAPER_MILP) & (study.made.departments >= _LARGE) & ~study.made.infeasible]
    runs = runs[~failed(runs) & ~cut_short(runs)]
    if runs.empty:
        return Verdict.UNTESTED, f"It needs a finished run of {PAPER_MILP} with {_LARGE} departments or more."
    closed = runs.proved | (runs.stop_reason == StopReason.MODEL_SOLVED)
    gaps = span(runs.gap_percent[~closed].dropna(), _percent)
    evidence = f"{PAPER_MILP} solved its model in {closed.sum()} of {counted(len(runs), 'run')} of that size"
    evidence += f", and left gaps of {gaps}." if gaps else "."
    verdict, allowed = _verdict(not closed.any()), runs.time_limit.fillna(runs.seconds).max()
    if verdict is Verdict.HELD and allowed < _FAIR_LIMIT:
        verdict = Verdict.UNTESTED
        evidence += f" But it had {duration(allowed)} at most, too little to show that it cannot; the paper gave 24 h."
    elif verdict is Verdict.HELD and allowed < _PAPER_LIMIT:
        evidence += f" This holds for a limit of {duration(allowed)} only; the paper gave 24 h."
    others = study.made[study.made.proved & (study.made.method != PAPER_MILP)].merge(runs[CASE].drop_duplicates())
    if len(others):
        provers, cases = listed(others.series.sort_values().unique()), len(others.drop_duplicates(CASE))
        evidence += f" Proofs for {cases} of these cases came from {provers}."
    return verdict, evidence


def _flexibility_pays(study: Study) -> tuple[Verdict, str]:
    cases = study.cases.dropna(subset="best_found").reset_index().groupby("instance", observed=True)
    least, most = cases.first(), cases.last()
    tested = (least.flexibility < most.flexibility) & (least.best_found > 0)
    least, most = least[tested], most[tested]
    if least.empty:
        return Verdict.UNTESTED, "It needs an instance with layouts at two flexibilities, and a cost above 0."
    saving = least.best_found - most.best_found
    fell, rose = int((saving > least.slack).sum()), int((saving < -least.slack).sum())
    proven = sum(((ends.best_known_proven) & (ends.best_found == ends.best_known)).sum() for ends in (least, most))
    change = (100 * saving / least.best_found).mean()
    rises = f" and rose on {rose}, which an optimum cannot do" if rose else ""
    evidence = (
        f"From the least flexibility to the most, the best cost found fell on {fell} of "
        f"{counted(len(least), 'instance')}{rises}. The mean {'saving' if change >= 0 else 'loss'} was "
        f"{percent(abs(change))}%, and {proven} of the {2 * len(least)} costs compared are proven optima."
    )
    return _verdict(fell > len(least) / 2), evidence


def _patience_is_idle(study: Study) -> tuple[Verdict, str]:
    """Runs are matched by seed, so that both rules have the same number of tries."""
    runs = study.made[(study.made.method == PAPER_TABU) & (study.made.stop_reason != StopReason.TIME)]
    runs = runs[~failed(runs) & ~cut_short(runs)]
    later = runs[(runs.stop_factor > PAPER_STOP_FACTOR) & (runs.stop_factor == runs.stop_factor.max())]
    pairs = runs[runs.stop_factor == PAPER_STOP_FACTOR].merge(
        later, on=[*CASE, "label", "seed"], suffixes=("", "_later")
    )
    if pairs.empty:
        return Verdict.UNTESTED, f"It needs tabu runs that end by {PAPER_STOP_FACTOR}n and by a later stopping rule."
    cases = pairs.groupby(CASE, observed=True)
    better_cases = int((cases.cost_later.min() < cases.cost.min().fillna(math.inf) - cases.slack.max()).sum())
    better_runs = int((pairs.primal_gap_later < pairs.primal_gap).sum())
    gain = (100 * (1 - pairs.cost_later / pairs.cost)).fillna(0).mean()
    evidence = (
        f"Going on to {pairs.stop_later.iloc[0]} improved {better_runs} of {counted(len(pairs), 'run')}, and the best "
        f"cost in {better_cases} of {counted(cases.ngroups, 'case')}. It lowered the cost by {percent(gain)}% "
        f"on average, and took {duration(pairs.seconds_later.sum())} against {duration(pairs.seconds.sum())}."
    )
    return _verdict(better_cases == 0 and gain < _NO_GAIN), evidence
