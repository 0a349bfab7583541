"""What else an experiment found, beside its headline."""

from collections.abc import Iterator

import pandas as pd

from multibay.report.budgets import unequal_budgets
from multibay.results.study import Study
from multibay.results.table import CASE
from multibay.support import wording
from multibay.support.wording import counted, duration, listed


def scope(study: Study) -> str:
    runs = study.runs
    sizes = wording.span(runs.departments.dropna(), wording.whole)
    return (
        f"{counted(len(runs), 'run')} of {counted(runs.label.nunique(), 'method')} "
        f"on {counted(runs.instance.nunique(), 'instance')}{sizes and f' of {sizes} departments'}, "
        f"at flexibility {listed(f'{flexibility}%' for flexibility in sorted(runs.flexibility.unique()))}."
    )


def findings(study: Study) -> list[str]:
    unequal = unequal_budgets(study)
    return [*_proofs(study), *_claims(study), *_records(study), *_prices(study), *([unequal] if unequal else [])]


def _claims(study: Study) -> Iterator[str]:
    claimed = study.made[study.made.status.str.startswith("claimed")].drop_duplicates([*CASE, "series"])
    counts = claimed.groupby("series", observed=True).size()
    if each := listed(f"{series} in {counted(cases, 'case')}" for series, cases in counts.items()):
        yield f"Proofs that are only claimed, and make no cost proven: {each}."


def _prices(study: Study) -> Iterator[str]:
    if names := listed(study.runs.instance[study.runs.cost > study.runs.travel_cost].unique()):
        yield f"Moves have a price in {names}, so costs here include it. runs.csv has travel alone as cost."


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
