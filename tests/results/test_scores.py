import math
from dataclasses import replace

import numpy as np
import pytest

from multibay.results.best_known import TABLE, Known, write_best_known
from multibay.results.scores import primal_integral
from tests.oracle import FOUR
from tests.report.made_up import POOR, bare, four, run, study_of


@pytest.fixture
def known(tmp_path, monkeypatch):
    """Puts one row for the plant FOUR into the table of the present folder."""
    monkeypatch.chdir(tmp_path)

    def put(cost, status, **fields):
        row = Known(
            instance="four", flexibility=30, cost=cost, status=status, source="x", instance_hash=FOUR.digest, **fields
        )
        write_best_known({("four", 30): row}, TABLE)

    return put


def test_gaps_are_to_the_table_where_it_is_better(tmp_path, known):
    known(40, "proven")
    assert study_of(tmp_path, four(POOR, 50)).runs.gap_to_best_percent.item() == 25


def test_another_plant_of_the_same_name_is_not_compared_with_the_table(tmp_path, known):
    known(40, "proven")
    runs = study_of(tmp_path, four(plant=replace(FOUR, length=21.0))).runs
    assert (runs.best_known.item(), runs.best_known_proven.item(), runs.error.item()) == (8.5, False, "")


def test_a_cost_that_meets_four_decimals_meets_the_optimum(tmp_path, known):
    known(8.50004, "proven")
    runs = study_of(tmp_path, four()).runs
    assert (runs.gap_to_best_percent.item(), runs.best_known_proven.item(), runs.error.item()) == (0, True, "")


def test_beating_the_table_is_news_unless_it_was_proven(tmp_path, known):
    known(9, "best-known")
    study = study_of(tmp_path, four())
    assert study.cases.new_best.item() and study.runs.error.item() == ""
    known(9, "proven")
    assert "below the proven optimum" in study_of(tmp_path).runs.error.item()


def test_a_bound_above_any_checked_layout_is_an_error_and_proves_nothing(tmp_path):
    study = study_of(tmp_path, run("tabu", 9), run("exact", 10, 10), run("auto", status="infeasible"))
    sound, above, infeasible = study.runs.error
    assert sound == "" and "above a known layout" in above and "infeasible" in infeasible
    assert list(study.runs.status) == ["feasible", "feasible", "unknown"]
    assert study.runs.bound.isna().all() and not study.runs.proved.any()
    assert not study.cases.best_known_proven.item()


@pytest.mark.parametrize(("proof_at", "wrong"), [(0, False), (20, True)])
def test_a_layout_answers_bounds_at_higher_flexibilities_only(tmp_path, proof_at, wrong):
    runs = study_of(tmp_path, run("tabu", 9, flexibility=10), run("exact", 10, 10, flexibility=proof_at)).runs
    assert list(runs.method[runs.error != ""]) == ["exact"] * wrong


@pytest.mark.parametrize("outsider", [{"method": "exact", "outside": True}, {"method": "mine.py"}])
def test_an_outside_proof_is_only_a_claim(tmp_path, outsider):
    none = run(status="infeasible", instance="other", **outsider)
    study = study_of(tmp_path, run("milp", 10, 5), run(cost=10, bound=10, label="mine", **outsider), none)
    assert sorted(study.runs.status) == ["claimed infeasible", "claimed optimal", "feasible"]
    assert not (study.cases.best_known_proven | study.cases.infeasible).any() and not study.runs.proved.any()
    assert study.runs.gap_percent[study.runs.method == "milp"].item() == 50


def test_a_bare_cost_is_never_the_best_known_and_refutes_no_proof(tmp_path):
    study = study_of(tmp_path, run("exact", 10, 10), bare(5))
    assert (study.cases.best_known.item(), study.cases.best_known_proven.item()) == (10, True)
    assert list(study.runs.series) == ["exact", "theirs (unchecked)"]
    assert list(study.runs.error != "") == [False, True]


def test_a_row_of_the_table_whose_layout_has_another_cost_is_ignored(tmp_path, known):
    known(4, "best-known", layout=POOR)
    study = study_of(tmp_path, four())
    assert study.cases.best_known.item() == 8.5 and "is ignored" in study.warnings[0]


def test_the_time_to_the_best_known_cost_comes_from_the_trace(tmp_path):
    slow = run(cost=10, seconds=9, seconds_to_best=4, trace=[(1, 20, None), (4, 10, None)])
    assert list(study_of(tmp_path, slow, run(cost=11, seed=2)).runs.seconds_to_best_known) == [4, math.inf]


@pytest.mark.parametrize(
    ("trace", "best", "expected"),
    [
        ([(1, 20), (3, 10)], 10, 1 + 2 * 0.5),
        ([(1, 40)], 10, 1 + 9 * 0.75),
        ([(5, math.nan)], 10, 10),
        ([(1, 3), (2, 0)], 0, 2),
    ],
)
def test_the_primal_integral_over_ten_seconds(trace, best, expected):
    assert primal_integral(np.array(trace, dtype=float), best, 10) == pytest.approx(expected)
