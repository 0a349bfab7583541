"""Who won, by how much and how surely: a few sentences and one table."""

import math
from collections.abc import Iterator
from typing import Any

import pandas as pd

from multibay.report.grid import Cell, Column, Grid, cells, text_columns
from multibay.results.budgets import differing_limits
from multibay.results.conditions import failed
from multibay.results.paired import FEWEST_PAIRS, TIME_MARGIN, TIME_RESOLUTION
from multibay.results.significance import LEVEL
from multibay.results.study import Study
from multibay.results.summary import benchmark
from multibay.support import wording
from multibay.support.wording import counted, duration, listed, percent

_MOST_NAMES = 4
_NOTE = (
    "Gap is the share of a run's cost above the best known, and 100% without a layout. Hits reached that cost, after "
    "the median time To hit. p, uncorrected, tests the gap against the first row's."
)


def headline(study: Study) -> list[str]:
    """A sentence or two a line."""
    if study.made.empty:
        return ["Nothing was compared: every run was skipped."]
    result = _single_run(study) if len(study.made) == 1 else _contest(study)
    return [*result, *_caveats(study)]


def ranking_grids(study: Study) -> list[Grid]:
    if study.ranking.empty:
        return []
    rows = [
        cells(
            [
                wording.whole(row.rank),
                Cell(row.Index, best=row.rank == 1),
                percent(row.mean_primal_gap),
                f"{row.reached}/{row.runs}",
                wording.seconds(row.median_seconds_to_best_known),
                wording.seconds(row.mean_seconds) + " !" * bool(row.low_cpu),
                f"{row.claimed_proofs} claimed" if row.claimed_proofs else row.proved or "",
                "" if row.rank == 1 else p_value(row.p),
            ]
        )
        for row in study.ranking.itertuples()
    ]
    measures = map(Column, ["Gap %", "Hits", "To hit, s", "Run, s", "Proofs", "p"])
    note = _NOTE + " ! marks runs with low CPU." * bool(study.ranking.low_cpu.any())
    title = f"Ranking on {counted(len(study.groups[0].cases), 'common case')}"
    return [Grid(title, note, [Column("#"), *text_columns("Method"), *measures], rows)]


def p_value(value: float) -> str:
    return wording.NOTHING if math.isnan(value) else "<0.001" if value < 1e-3 else f"{value:.3f}"


def _single_run(study: Study) -> Iterator[str]:
    run = next(study.made.itertuples())
    kind = "stated, without a layout to check, a cost of" if run.unchecked else "found a layout of cost"
    result = "found no layout" if math.isnan(run.cost) else f"{kind} {wording.cost(run.cost)}"
    proof = {
        "optimal": ", and proved it optimal",
        "infeasible": ", and proved that there is none",
        "claimed optimal": ", and claims that it is optimal",
        "claimed infeasible": ", and claims that there is none",
    }.get(run.status, "")
    yield f"On {wording.case(run.instance, run.flexibility)}, {run.series} {result} in {duration(run.seconds)}{proof}."
    if run.best_known_proven and not run.proved:
        yield f"The proven optimum is {wording.cost(run.best_known)}."
    elif run.excess > 0:
        yield f"The best known cost is {wording.cost(run.best_known)}."
    elif run.excess == 0 and not run.proved and not run.unchecked:
        yield "No better layout is known, but nothing proves that there is none."


def _contest(study: Study) -> Iterator[str]:
    ranked = study.ranking.dropna(subset="rank") if study.groups else study.ranking
    if ranked.empty or not ranked.with_layout.any():
        yield f"There is no winner: no run{' on the common cases' if study.groups else ''} has a checked layout."
        return
    leaders, others = (list(part.itertuples()) for part in (ranked[ranked["rank"] == 1], ranked[ranked["rank"] > 1]))
    cases = counted(leaders[0].cases, "case")
    standing = f"a mean gap of {percent(leaders[0].mean_primal_gap)}% to the best known costs"
    where = f"on the {cases} that all ranked methods ran, with {standing}"
    if len(ranked) == 1:
        hits = f"reached them in {leaders[0].reached} of {counted(leaders[0].runs, 'run')}"
        yield f"{leaders[0].Index} has {standing} on {cases}, and {hits}. No other checked method ran all of these."
    elif len(leaders) == 1:
        yield f"{leaders[0].Index} found the cheapest layouts {where}."
    else:
        tied = listed((row.Index for row in leaders), _MOST_NAMES)
        yield f"{tied} tie {where}.{_soonest(leaders)}"
    if others:
        yield _margin(leaders[0], others[0])
        yield _certainty(study, leaders[0], others)
    yield from _unranked(study, leaders[0].Index)


def _unranked(study: Study, leader: str) -> Iterator[str]:
    """The series that lack some of the common cases, each set against the leader on its own cases."""
    apart: dict[str, str] = {}
    for group in study.groups[1:]:
        gaps = benchmark(group.of(study.made), ["series"]).set_index("series").mean_primal_gap
        versus = f", against {percent(gaps[leader])}% for {leader}" if leader in group.series else ""
        for name in (name for name in group.series if name not in study.ranking.index):
            apart.setdefault(name, f"{name} ({percent(gaps[name])}% on {counted(len(group.cases), 'case')}{versus})")
    if apart:
        yield f"Not ranked, for lack of some of these cases: {listed(apart.values(), _MOST_NAMES - 1)}."


def _soonest(leaders: list[Any]) -> str:
    first, second = (row.median_seconds_to_best_known for row in leaders[:2])
    clear = second > max(first * (1 + TIME_MARGIN), first + TIME_RESOLUTION)
    if not clear or math.isinf(second) or any(row.low_cpu for row in leaders):
        return ""
    return f" {leaders[0].Index} got there soonest, in a median of {duration(first)} against {duration(second)}."


def _margin(leader: Any, second: Any) -> str:
    sentence = (
        f"Next is {second.Index} with {percent(second.mean_primal_gap)}%: worse than {leader.Index} in "
        f"{counted(int(second.behind), 'case')} and better in {second.ahead:.0f}."
    )
    if second.priced == second.cases and second.saving > 0:
        return f"{sentence} The layouts of {leader.Index} cost {percent(second.saving)}% less on average."
    if second.no_layout:
        return f"{sentence} It found no layout in {second.no_layout} of {counted(second.runs, 'run')}."
    return sentence


def _certainty(study: Study, leader: Any, others: list[Any]) -> str:
    open_ones = [row for row in others if not row.p < LEVEL]
    if not open_ones:
        instances = len({instance for instance, _ in study.groups[0].cases})
        few = f" With {counted(instances, 'instance')}, it may not hold for other plants." * (instances < FEWEST_PAIRS)
        highest = p_value(max(row.p for row in others))
        sign = "" if "<" in highest else "at most "
        return f"On these cases the lead is significant against every method behind (p {sign}{highest}).{few}"
    names = listed((row.Index for row in open_ones), _MOST_NAMES)
    least = p_value(min(row.p for row in open_ones))
    evidence = f"p {'=' if len(open_ones) == 1 else 'at least'} {least}"
    return f"The data cannot decide whether {leader.Index} is better than {names} ({evidence}): add seeds or cases."


def _caveats(study: Study) -> Iterator[str]:
    runs = study.runs
    kinds: dict[str, pd.Series] = {
        "in error": runs.error != "",
        "failed": failed(runs) & (runs.error == ""),
        "unchecked and not ranked": runs.unchecked,
        "cut short": runs.cut_short,
        "with much less CPU than wall time": runs.low_cpu,
        "skipped": runs.skipped,
        "stale": runs.stale,
    }
    odd = [
        f"{counted(int(chosen.sum()), 'run')} {what} ({listed(runs.label[chosen].unique(), 3)})"
        for what, chosen in kinds.items()
        if chosen.any()
    ]
    odd += [f"{counted(len(lost), 'record')} missing or unreadable"] if (lost := study.results.unreadable) else []
    if study.groups and (limits := differing_limits(study.groups[0].of(study.made[~study.made.unchecked]))):
        odd.append(f"the methods differ in {listed(limits)}")
    if odd:
        yield f"Take care: {'; '.join(odd)}."
