"""The summary in the shape of the paper's Table 1, in panels narrow enough for a page."""

import math
from collections.abc import Callable
from typing import Any

from multibay.report.grid import Cell, Column, Grid, cells, text_columns
from multibay.results.study import PAPER_MILP, Study
from multibay.support import wording

LEGEND = (
    "Bold marks the best cost that any method found in its row, and * a proven optimum. Times are in seconds. "
    "Gap is the share of the cost that the bound leaves open. Above best is the percent over the best known cost, "
    "averaged over the runs; where that cost is 0 it is the excess itself, marked abs. SD is the standard deviation "
    "over seeds, To best the mean time at which a run found its best layout, and Hits the runs that reached the best "
    "known cost. A count such as (3/5) says that only 3 of 5 runs found a layout, and that costs are over those. "
    "Model solved means that a MILP closed its own model, which proves nothing about the layout. "
    "An outside method's bound and proof are only its claims. An unchecked cost has no layout behind it. A run that "
    "was cut short did not reach its stopping rule or its limit, and one with low CPU did not have the processor to "
    "itself."
)
_PROVER = ("Cost", "Bound", "Gap %", "Time", "Ended", "Above best %")
_HEURISTIC = ("Best", "Mean", "SD", "To best", "Hits", "Above best %")
_SERIES_A_PANEL = 2
_SERIES_AN_OVERVIEW = 10


def panels(study: Study) -> list[Grid]:
    """The paper's two methods side by side, then the best cost of every series, then the other series in full."""
    milps = study.runs_of(PAPER_MILP).series
    paper = [name for name in (None if milps.empty else milps.iloc[0], study.paper_tabu) if name]
    others = sorted((name for name in study.series if name not in paper), key=lambda name: name not in study.provers)
    groups = [paper, *_chunks(others, _SERIES_A_PANEL)] if len(paper) > 1 else _chunks(paper + others, _SERIES_A_PANEL)
    details = [_detail(study, group) for group in groups]
    overviews = [_overview(study, group) for group in _chunks(study.series, _SERIES_AN_OVERVIEW)]
    return [details[0], *overviews, *details[1:]] if len(details) > 1 else details


def _chunks(names: list[str], size: int) -> list[list[str]]:
    return [names[first : first + size] for first in range(0, len(names), size)]


def _detail(study: Study, names: list[str]) -> Grid:
    def fill(name: str, row: Any, case: Any) -> list[Cell]:
        if row is None or row.runs == 0:
            return cells([_best(row, case), *[""] * (len(_PROVER) - 1)])
        return cells([_best(row, case), *(_proof(row) if name in study.provers else _spread(row)), _above_best(row)])

    columns = [
        Column(
            "Claimed bound" if title == "Bound" and name in study.claimants else title, name, numeric=title != "Ended"
        )
        for name in names
        for title in (_PROVER if name in study.provers else _HEURISTIC)
    ]
    return _panel(study, wording.listed(names), names, columns, fill)


def _overview(study: Study, names: list[str]) -> Grid:
    columns = [Column(name) for name in names]
    return _panel(study, "Best cost of each method", names, columns, lambda _, row, case: [_best(row, case)])


def _panel(
    study: Study, title: str, names: list[str], columns: list[Column], fill: Callable[[str, Any, Any], list[Cell]]
) -> Grid:
    found = {(row.instance, row.flexibility, row.series): row for row in study.summary.itertuples()}
    published = study.cases.published.notna().any()
    rows = []
    for case in study.cases.itertuples():
        instance, flexibility = case.Index
        of_case = [found.get((instance, flexibility, name)) for name in names]
        if any(of_case):
            known = "infeasible" if case.infeasible else wording.cost(case.best_known)
            head = [
                instance,
                flexibility,
                Cell(known, proven=case.best_known_proven),
                *[wording.cost(case.published)] * int(published),
            ]
            body = [cell for name, row in zip(names, of_case, strict=True) for cell in fill(name, row, case)]
            rows.append(cells(head) + body)
    heads = [*text_columns("Instance"), Column("Flex %"), Column("Best known"), *[Column("Published")] * int(published)]
    return Grid(title, "", heads + columns, rows)


def _best(row: Any, case: Any) -> Cell:
    if row is None:
        return Cell("not run")
    flag = " ERROR" if row.errors else ""
    if row.runs == 0:
        return Cell("skipped")
    notes = {"unchecked": row.unchecked, "cut short": row.cut_short, "low CPU": row.low_cpu}
    marks = ", ".join(note if runs == row.runs else f"{runs} {note}" for note, runs in notes.items() if runs)
    marks = (f" [{marks}]" if marks else "") + flag
    if row.with_layout == 0:
        none = "infeasible" if row.proved else "claimed infeasible" if row.claimed_proofs else "no layout"
        return Cell(("failed" if row.failed == row.runs else none) + marks)
    sound = not flag and not row.unchecked
    return Cell(
        wording.cost(row.best_cost) + _shortfall(row) + marks,
        best=row.best_cost <= case.best_found + case.slack and sound,
        proven=case.best_known_proven and row.best_excess == 0 and sound,
    )


def _shortfall(row: Any) -> str:
    return f" ({row.with_layout}/{row.runs})" if 0 < row.with_layout < row.runs else ""


def _proof(row: Any) -> list[str]:
    gap = 0.0 if row.proved and not math.isnan(row.best_cost) else row.gap_percent
    return [
        wording.cost(row.bound),
        wording.percent(gap),
        wording.seconds(row.mean_seconds),
        row.ended.replace("_", " "),
    ]


def _spread(row: Any) -> list[str]:
    spread = (
        "0" if row.with_layout > 1 and row.sd_cost <= 1e-9 * row.mean_cost else wording.cost(row.sd_cost, row.mean_cost)
    )
    mean = wording.cost(row.mean_cost) + _shortfall(row)
    return [mean, spread, wording.seconds(row.mean_seconds_to_best), f"{row.reached}/{row.runs}"]


def _above_best(row: Any) -> str:
    return wording.gap(row.mean_gap_to_best_percent, row.mean_excess)
