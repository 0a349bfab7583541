import math

import pandas as pd
import pytest

from multibay.report.budgets import unequal_budgets
from multibay.report.statistics import statistics
from multibay.results.paired import cost_tests, time_tests
from multibay.results.significance import holm
from tests.report.made_up import run, study_of


def duel(cases, seeds=1, **tabu):
    """Search beats tabu in every case, by a different margin in each."""
    for case in range(cases):
        for seed in range(seeds):
            yield run("tabu", 101 + case, flexibility=case, seed=seed, **tabu)
            yield run("search", 100, flexibility=case, seed=seed, seconds=2)


def test_holm_on_a_worked_example():
    corrected = holm(pd.Series([0.01, 0.04, math.nan, 0.03, 0.005]))
    assert list(corrected) == pytest.approx([0.03, 0.06, math.nan, 0.06, 0.02], nan_ok=True)


def test_eight_wins_in_eight_cases_have_the_exact_p_value(tmp_path):
    row = cost_tests(study_of(tmp_path, *duel(8))).iloc[0]
    assert (row.cases, row.losses, row.leader, row.p) == (8, 8, "search", pytest.approx(2 / 2**8))


@pytest.mark.parametrize(("cases", "hopeless"), [(6, True), (7, False)])
def test_a_table_says_when_no_result_could_pass_the_correction(tmp_path, cases, hopeless):
    """Three tests: 3 * 2/64 is above 5%, and 3 * 2/128 below."""
    third = [run("milp", 200 + 2 * case, flexibility=case) for case in range(cases)]
    parts = statistics(study_of(tmp_path, *duel(cases), *third))
    table = next(part for part in parts if getattr(part, "title", None) == "Paired tests of cost")
    assert ("would not pass the correction" in table.note) == hopeless
    assert ("not significant" in str(table.rows)) == hopeless


def test_seeds_are_not_pairs(tmp_path):
    study = study_of(tmp_path, *duel(2, seeds=10))
    assert cost_tests(study).cases.item() == 2
    assert any("Too little data for a test of cost" in str(part) for part in statistics(study))


@pytest.mark.parametrize(("seconds", "losses"), [(5, 7), (1, 0)])
def test_a_censored_method_loses_only_if_it_was_still_running(tmp_path, seconds, losses):
    row = time_tests(study_of(tmp_path, *duel(7, seconds=seconds))).iloc[0]
    assert (row.wins, row.losses) == (0, losses)


@pytest.mark.parametrize(("options", "words"), [({"time_limit": 9}, "time limit"), ({"threads": 2}, "threads")])
def test_unequal_budgets_are_named(tmp_path, options, words):
    assert unequal_budgets(study_of(tmp_path, run("milp"), run("search"))) is None
    assert words in unequal_budgets(study_of(tmp_path, run("exact", options=options)))
