"""What an experiment found, in a few sentences."""

from collections.abc import Iterator

import pandas as pd

from multibay.report.budgets import unequal_budgets
from multibay.report.study import Study
from multibay.report.summary import benchmark
from multibay.report.troubles import cut_short, failed
from multibay.results.table import CASE
from multibay.support import wording
from multibay.support.wording import counted, duration, listed

_MOST_RANKED = 12


def scope(study: Study) -> str:
    runs = study.runs
    sizes = wording.span(runs.departments.dropna(), wording.whole)
    return (
        f"{counted(len(runs), 'run')} of {counted(runs.method.nunique(), 'method')} "
        f"on {counted(runs.instance.nunique(), 'instance')}{sizes and f' of {sizes} departments'}, "
        f"at flexibility {listed(f'{flexibility}%' for flexibility in sorted(runs.flexibility.unique()))}."
    )


def findings(study: Study) -> list[str]:
    parts = (_single_run,) if len(study.made) == 1 else (_proofs, _quality)
    return [sentence for part in (*parts, _records, _caveats) for sentence in part(study)]


def _single_run(study: Study) -> Iterator[str]:
    run = next(study.made.itertuples())
    result = f"a layout of cost {wording.cost(run.cost)}" if study.made.cost.notna().all() else "no layout"
    proof = {"optimal": ", and proved it optimal", "infeasible": ", and proved that there is none"}.get(run.status, "")
    case = wording.case(run.instance, run.flexibility)
    yield f"On {case}, {run.series} found {result} in {duration(run.seconds)}{proof}."
    if run.best_known_proven and not proof:
        yield f"The proven optimum is {wording.cost(run.best_known)}."
    elif run.excess > 0:
        yield f"The best known cost is {wording.cost(run.best_known)}."
    elif run.excess == 0 and not proof:
        yield "No better layout is known, but nothing proves that there is none."


def _proofs(study: Study) -> Iterator[str]:
    cases, optimal = study.cases, study.made[study.made.status == "optimal"]
    proved = optimal[optimal.best_known_proven & (optimal.error == "")]
    settled = len(proved.drop_duplicates(CASE))
    sentence = f"These runs proved the optimum in {settled} of {counted(len(cases), 'case')}"
    if proved.departments.notna().any():
        sentence += f", with up to {proved.departments.max():.0f} departments"
    others = {
        "with an optimum proven before": cases.best_known_proven.sum() - settled,
        "proven to have no layout": cases.infeasible.sum(),
        "with no layout known": (cases.best_known.isna() & ~cases.infeasible).sum(),
    }
    rest = listed(f"{number} {what}" for what, number in others.items() if number)
    yield f"{sentence}. The others include {rest}." if rest else f"{sentence}."
    if settled:
        yield _provers(study, proved)


def _provers(study: Study, proved: pd.DataFrame) -> str:
    times = proved.groupby([*CASE, "series"], observed=True).seconds.max().groupby("series", observed=True)
    ranked = times.agg(["size", "max"]).sort_values(["size", "max"], ascending=[False, True])
    each = (
        f"{series} in {proofs} of {counted(study.cases_run[series], 'case')} (within {duration(slowest)})"
        for series, proofs, slowest in ranked.itertuples()
    )
    return f"Proofs came from {listed(each)}."


def _quality(study: Study) -> Iterator[str]:
    table = benchmark(study.runs, ["series"]).dropna(subset="share_reached")
    if table.reached.any():
        ranked = table.sort_values(["share_reached", "runs"], ascending=False).itertuples()
        shares = listed((f"{row.series} in {row.reached:,} of {row.with_target:,}" for row in ranked), _MOST_RANKED)
        yield f"Runs that reached the best known cost: {shares}."
    elif study.cases.best_known.notna().any():
        yield "No run reached a best known cost."


def _records(study: Study) -> Iterator[str]:
    cases = study.cases[study.cases.published.notna()]
    if len(cases):
        lead = cases.published - cases.best_found
        matched, beaten = (lead.abs() <= cases.slack).sum(), (lead > cases.slack).sum()
        yield (
            f"Of {counted(len(cases), 'case')} with a published cost, the best run matched it in {matched}, "
            f"lay below it in {beaten} and missed it in {len(cases) - matched - beaten}."
        )
    if names := listed(wording.case(*case) for case in study.cases.index[study.cases.new_best]):
        yield f"Better than the best known table: {names}. The command multibay best-known checks and keeps them."


def _caveats(study: Study) -> Iterator[str]:
    runs = study.runs
    kinds = {
        "that failed": failed(runs),
        "cut short": cut_short(runs),
        "without a layout": runs.cost.isna() & ~runs.skipped & ~runs.infeasible & ~failed(runs),
        "skipped": runs.skipped,
        "with a stale record": runs.stale,
    }
    odd = (
        f"{counted(chosen.sum(), 'run')} {what} ({listed(runs.label[chosen].unique())})"
        for what, chosen in kinds.items()
        if chosen.any()
    )
    if caveats := listed(odd):
        yield f"The experiment includes {caveats}."
    if unequal := unequal_budgets(study):
        yield unequal
