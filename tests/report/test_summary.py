import math

import pytest

from multibay.report.benchmark import benchmark_grids
from multibay.report.table_one import panels
from tests.report.made_up import column, run, study_of


def texts(grid, title, group=None):
    return [cell.text for cell in column(grid, title, group)]


def test_best_mean_spread_and_interval_over_seeds(tmp_path):
    row = study_of(tmp_path, *(run(cost=cost, seed=cost) for cost in (10, 12, 14))).summary.iloc[0]
    assert (row.best_cost, row.mean_cost, row.sd_cost, row.mean_gap_to_best_percent) == (10, 12, 2, 20)
    assert row.ci_high - 12 == pytest.approx(4.303 * 2 / math.sqrt(3), rel=1e-3)  # t for 2 degrees, from a table


def test_a_run_without_a_layout_shows_beside_the_mean(tmp_path):
    study = study_of(tmp_path, run(cost=10), run(cost=20, seed=2), run(seed=3))
    assert texts(panels(study)[0], "Mean") == ["15.00 (2/3)"]
    assert texts(benchmark_grids(study)[0], "No layout") == ["1"]


def test_a_gap_to_an_optimum_of_0_is_the_excess_itself(tmp_path):
    study = study_of(tmp_path, run(cost=0, bound=0), run(cost=30, seed=2))
    assert list(study.runs.gap_to_best_percent) == [0, math.inf]
    assert texts(panels(study)[0], "Above best %") == ["+15.00 abs."]
    assert texts(benchmark_grids(study)[0], "Best is 0") == ["1"]


def test_a_run_stopped_by_its_limit_is_not_solved_at_the_limit(tmp_path):
    runs = [
        run("milp", 10, 10, seconds=2),
        run("milp", 12, 5, seed=2, seconds=60),
        run("milp", 12, 5, seed=3, seconds=60),
    ]
    row = study_of(tmp_path, *runs).summary.iloc[0]
    assert (row.median_seconds_to_proof, row.median_seconds_to_best_known) == (math.inf, math.inf)
    assert (row.proved, row.expected_seconds_to_best_known, row.ended) == (1, 122, "1 proved, 2 time")


def test_a_skipped_run_counts_in_no_share(tmp_path):
    study = study_of(tmp_path, run("milp-bap", 10), run("milp-bap", flexibility=10, stop_reason="skipped"))
    assert texts(panels(study)[0], "Cost") == ["10.00", "skipped"]
    assert texts(benchmark_grids(study)[0], "Runs %") == ["100.0"]


def test_the_papers_methods_come_first_with_the_best_and_the_proven_marked(tmp_path):
    study = study_of(
        tmp_path,
        *(run("milp-paper", 20, 5), run(cost=12, stop="10n"), run(cost=10, stop="500n"), run("exact", 10, 10)),
        *(run("milp-paper", 8, 5, flexibility=10), run(cost=9, stop="500n", flexibility=10)),
    )
    first = panels(study)[0]
    assert [group for group, _ in first.groups] == ["", "milp-paper", "tabu 500n"]
    assert [(cell.best, cell.proven) for cell in column(first, "Cost")] == [(False, False), (True, False)]
    assert [(cell.best, cell.proven) for cell in column(first, "Best")] == [(True, True), (False, False)]
    assert texts(first, "Gap %") == ["75.0", "37.5"]
