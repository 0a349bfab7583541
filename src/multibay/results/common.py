"""The cases on which series can be compared. A mean over other cases would reward skipping the hard ones."""

import itertools
from dataclasses import dataclass

import pandas as pd

from multibay.results.table import CASE

Cases = frozenset[tuple[str, int]]
_LEAST_KEPT = 0.75


@dataclass(frozen=True)
class Group:
    """Each of these series ran each of these cases."""

    series: list[str]
    cases: Cases

    def of(self, runs: pd.DataFrame) -> pd.DataFrame:
        return runs[runs.series.isin(self.series) & pd.MultiIndex.from_frame(runs[CASE]).isin(self.cases)]


def common_groups(runs: pd.DataFrame) -> list[Group]:
    """Groups that hold every series between them, on the cases that have a known layout.

    The first takes in series while it keeps three quarters of the most cases that any two share. So a series that ran
    few cases does not shrink everybody's comparison: it gets a later group, with the others on its own cases. Unchecked
    runs have no say in the first group's cases.
    """
    runs = runs[~runs.skipped & runs.best_known.notna()]
    cells = runs.groupby(["series", *CASE], observed=True).unchecked.any()
    ran, checked = _cases_of(cells), _cases_of(cells[~cells])
    if not ran:
        return []
    main = _main_cases(list((checked or ran).values()))
    groups = [_group(ran, main)]
    for name in sorted(ran, key=lambda name: -len(ran[name])):
        if not any(name in group.series for group in groups):
            groups.append(_group(ran, ran[name] & main or ran[name]))
    return groups


def on_common_cases(runs: pd.DataFrame, by: str) -> pd.DataFrame:
    """For each value of the column `by`, the runs of its first group."""
    kept = [groups[0].of(own) for _, own in runs.groupby(by, observed=True) if (groups := common_groups(own))]
    return pd.concat(kept) if kept else runs.iloc[:0]


def _cases_of(cells: pd.Series) -> dict[str, Cases]:
    by_series = itertools.groupby(cells.index, key=lambda cell: cell[0])
    return {name: frozenset(cell[1:] for cell in own) for name, own in by_series}


def _group(ran: dict[str, Cases], cases: Cases) -> Group:
    return Group([name for name, own in ran.items() if cases <= own], cases)


def _main_cases(coverage: list[Cases]) -> Cases:
    """Begin with the two series that share most, and add the one that costs the fewest cases while enough remain."""
    shared = max((a & b for a, b in itertools.combinations(coverage, 2)), key=len, default=frozenset())
    cases = shared or max(coverage, key=len)
    least = _LEAST_KEPT * len(cases)
    while narrower := [cases & own for own in coverage if least <= len(cases & own) < len(cases)]:
        cases = max(narrower, key=len)
    return cases
