"""The statistics of a report, as tables, and as sentences where the data are too few for one."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from multibay.report.benchmark import block_name
from multibay.report.budgets import budget_grid
from multibay.report.grid import Cell, Column, Grid, cells, text_columns
from multibay.results import paired
from multibay.results.study import Study
from multibay.results.summary import CONFIDENCE, integrals, share_interval
from multibay.support import wording

_COST_TEST = (
    "Wilcoxon's signed-rank test on the primal gap, averaged over seeds. A run has a gap of 100% without a layout, "
    "or above an optimum of 0. Unchecked costs are left out."
)
_TIME_TEST = (
    "The sign test on the median time to the best known cost. A method that never arrived is censored: it loses a "
    "case only if the other arrived while it was still running, and otherwise the case is undecided. So are times "
    "within 10% or 1 ms of each other. Cases with an unchecked cost or too little CPU are left out."
)
_PAIRING = (
    "Each pair is a case that both methods ran. The two-sided p-values are corrected by Holm's method over this table "
    f"and judged at {paired.LEVEL:.0%}. Flexibilities of one instance are related, so with few instances a result says "
    "little about other plants. The ranking's own test counts seeds too, and speaks only of the cases that were run."
)


def statistics(study: Study) -> list[Grid | str]:
    if study.made.empty:
        return ["Too little data: every run was skipped."]
    return [
        budget_grid(study),
        _intervals(study),
        _integrals(study),
        *_tests("cost", _COST_TEST, paired.cost_tests(study)),
        *_tests("time", _TIME_TEST, paired.time_tests(study)),
    ]


def _intervals(study: Study) -> Grid | str:
    repeated = study.summary[study.summary.with_layout > 1]
    if repeated.empty:
        return "Too little data for confidence intervals: they need layouts from two seeds of one method on one case."
    same = repeated.worst_cost == repeated.best_cost
    alike = f"In {same.sum():,} of the {len(repeated):,} cells with several seeds, every layout had the same cost"
    if same.all():
        return f"{alike}, so there is no spread to make an interval of."
    rows = [
        cells(
            [
                row.instance,
                row.flexibility,
                row.series,
                f"{row.with_layout}/{row.runs}",
                wording.cost(row.mean_cost),
                f"{wording.cost(row.ci_low)} to {wording.cost(row.ci_high)}",
                f"{row.reached}/{row.runs}",
                _share_interval(row),
            ]
        )
        for row in repeated[~same].itertuples()
    ]
    level = f"{CONFIDENCE:.0%} interval"
    columns = [*text_columns("Instance"), Column("Flex %"), *text_columns("Method"), Column("Layouts")]
    columns += [Column(title, "Cost") for title in ("Mean", level)]
    columns += [Column(title, "Reached the best known cost") for title in ("Runs", f"{level}, %")]
    note = "Student's t interval for the mean, which is rough with few seeds, and Wilson's for the share."
    return Grid(
        "Confidence intervals over seeds",
        note + (f" {alike}; those are left out." if same.any() else ""),
        columns,
        rows,
    )


def _share_interval(row: Any) -> str:
    low, high = share_interval(row.reached, row.runs)
    return f"{100 * low:.0f} to {100 * high:.0f}"


def _integrals(study: Study) -> Grid | str:
    if not study.groups:
        return "Too little data: the primal integral needs a case with a known layout."
    rows = [
        cells([block_name(study.groups, group), series, wording.seconds(integral), *map(wording.percent, gaps)])
        for group in study.groups
        for series, integral, *gaps in integrals(group.of(study.made)).itertuples()
    ]
    columns = [*text_columns("Common cases", "Method")]
    columns += map(Column, ["Integral, s", "Gap over time, %", "Final gap, %"])
    note = (
        "The primal gap is the excess over the best known cost as a share of the run's cost, and 100% before its first "
        "layout. Its integral rewards good layouts found early: lower is better. All runs of a case are integrated "
        "up to the end of its longest run, and a run that ended sooner keeps its last gap. "
        "Means are over seeds, then cases."
    )
    return Grid("Primal integral", note, columns, rows)


def _tests(measure: str, method: str, tests: pd.DataFrame) -> Iterator[Grid | str]:
    made = tests[tests.p.notna()]
    too_few = f"differ in {measure} in fewer than {paired.FEWEST_PAIRS} cases, from which no test can tell anything"
    if tests.empty:
        yield f"Too little data for a test of {measure}: it needs two methods on the same cases."
    elif made.empty:
        yield f"Too little data for a test of {measure}: any two methods {too_few}."
    else:
        rows = [
            cells(
                [
                    row.first,
                    row.second,
                    row.cases,
                    row.wins,
                    row.losses,
                    _p_value(row.p),
                    _p_value(row.p_holm),
                    _outcome(row),
                ]
            )
            for row in made.itertuples()
        ]
        columns = [
            *text_columns("A", "B"),
            *map(Column, ["Cases", "A better", "B better", "p", "Corrected p"]),
            *text_columns("Better"),
        ]
        notes = [method, _PAIRING]
        if untested := len(tests) - len(made):
            notes.append(f"Too little data for {untested} of the {len(tests)} pairs of methods: they {too_few}.")
        if paired.least_corrected_p(made) >= paired.LEVEL:
            notes.append(
                f"Too little data for {len(made)} tests at once: even a method that won all {made.cases.max()} cases "
                "would not pass the correction. Add instances, or compare fewer methods."
            )
        yield Grid(f"Paired tests of {measure}", " ".join(notes), columns, rows)


def _outcome(row: Any) -> Cell:
    return Cell(row.leader, best=True) if row.p_holm < paired.LEVEL else Cell("not significant")


def _p_value(value: float) -> str:
    return "<0.0001" if value < 1e-4 else f"{value:.4f}"
