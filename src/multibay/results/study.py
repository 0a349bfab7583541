"""An experiment, scored: what every table, figure and sentence of a report is made from."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import pandas as pd

from multibay.results.best_known import BestKnown
from multibay.results.common import Group, common_groups
from multibay.results.effects import option_effects
from multibay.results.ranking import ranking
from multibay.results.references import references
from multibay.results.scores import case_table, score
from multibay.results.summary import summarise
from multibay.results.table import Results, read_results

PAPER_MILP = "milp-paper"
PAPER_TABU = "tabu"
PAPER_STOP_FACTOR = 500


@dataclass(frozen=True)
class Study:
    results: Results
    cases: pd.DataFrame  # a row for each instance and flexibility
    runs: pd.DataFrame  # a row a record
    references: BestKnown
    warnings: list[str]

    @cached_property
    def summary(self) -> pd.DataFrame:
        """A row for each case and series."""
        return summarise(self.runs)

    @cached_property
    def made(self) -> pd.DataFrame:
        """The runs that were not skipped."""
        return self.runs[~self.runs.skipped]

    @cached_property
    def groups(self) -> list[Group]:
        """The series with the cases that they all ran. The first group is the main comparison."""
        return common_groups(self.made)

    @cached_property
    def ranking(self) -> pd.DataFrame:
        """The series of the main comparison, best first."""
        return ranking(self.groups[0].of(self.made)) if self.groups else pd.DataFrame()

    @cached_property
    def effects(self) -> pd.DataFrame:
        return option_effects(self.made)

    @cached_property
    def series(self) -> list[str]:
        return list(self.runs.series.cat.categories)

    @cached_property
    def cases_run(self) -> pd.Series:
        """How many cases each series ran."""
        return self.summary.series[self.summary.runs > 0].value_counts()

    @cached_property
    def provers(self) -> set[str]:
        """The series that give bounds or solve a model. The others are heuristics."""
        runs = self.runs
        return set(runs.series[(runs.bound > 0) | runs.model_objective.notna() | (runs.solver.notna() & ~runs.outside)])

    @cached_property
    def claimants(self) -> set[str]:
        """The series whose bounds and proofs are only their own word."""
        return set(self.runs.series[self.runs.claimed])

    @cached_property
    def paper_tabu(self) -> str | None:
        """The tabu nearest to the paper's: in its options, then its stopping rule, then its finished runs."""
        tabu = self.runs_of(PAPER_TABU).dropna(subset="stop_factor")
        tabu = tabu.assign(distance=(tabu.stop_factor - PAPER_STOP_FACTOR).abs())
        nearness = ["tuned", "distance", "cut_short"]
        ranked = tabu.groupby("series", observed=True)[nearness].mean().sort_values(nearness, kind="stable")
        return None if ranked.empty else str(ranked.index[0])

    def runs_of(self, method: str) -> pd.DataFrame:
        """The checked runs of a built-in method."""
        return self.made[(self.made.method == method) & ~self.made.claimed]


def read_study(folder: Path, *more: Path) -> Study:
    results = read_results(folder, *more)
    table, warnings = references(results, [folder, *more])
    cases = case_table(results.runs, table)
    return Study(results, cases, score(results, cases), table, results.warnings + warnings)
