"""An experiment, scored: what every table, figure and sentence of a report is made from."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import pandas as pd

from multibay.report.summary import summarise
from multibay.results.best_known import read_best_known
from multibay.results.scores import case_table, score
from multibay.results.table import Results, read_results

PAPER_MILP = "milp-paper"
PAPER_TABU = "tabu"
PAPER_STOP_FACTOR = 500


@dataclass(frozen=True)
class Study:
    results: Results
    cases: pd.DataFrame  # a row for each instance and flexibility
    runs: pd.DataFrame  # a row a record
    summary: pd.DataFrame  # a row for each case and series

    @cached_property
    def made(self) -> pd.DataFrame:
        """The runs that were not skipped."""
        return self.runs[~self.runs.skipped]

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
        return set(runs.series[(runs.bound > 0) | runs.model_objective.notna() | runs.solver.notna()])

    @cached_property
    def paper_tabu(self) -> str | None:
        """The tabu series whose stopping rule is nearest to the paper's."""
        tabu = self.made[(self.made.method == PAPER_TABU) & self.made.stop_factor.notna()]
        return None if tabu.empty else str(tabu.series[(tabu.stop_factor - PAPER_STOP_FACTOR).abs().idxmin()])


def read_study(folder: Path) -> Study:
    results = read_results(folder)
    cases = case_table(results.runs, read_best_known())
    runs = score(results, cases)
    return Study(results, cases, runs, summarise(runs))
