"""The data behind the figures. test_page.py draws them."""

import math

import pytest

from multibay.report.figures import convergence, gaps, profile, sizes, stopping, targets
from multibay.report.figures.chart import series_styles
from tests.report.made_up import run, study_of


def test_a_censored_run_never_lifts_the_time_to_target_curve(tmp_path):
    runs = [
        run(cost=12, seconds=1),
        run(cost=10, seed=2, seconds=2),
        run(seed=3, seconds=3),
        run(cost=10, seed=4, seconds=4),
    ]
    data = targets.data(study_of(tmp_path, *runs))
    assert list(data.percent_reached) == [0, 25, 25, 50]
    assert list(data.censored) == [True, False, True, False]


def test_profile_ratios_are_to_the_fastest_and_infinite_without_arrival(tmp_path):
    runs = [run("tabu", 12, seconds=0.5), run("search", 10, seconds=2), run("auto", 10, seconds=6)]
    assert list(profile.data(study_of(tmp_path, *runs)).ratio) == [math.inf, 1, 3]


def test_convergence_follows_cost_and_bound(tmp_path):
    proof = run("milp", 8, 8, seconds=3, seconds_to_best=2, trace=[(1, 16, 2), (2, 8, 4), (3, 8, 8)])
    data = convergence.data(study_of(tmp_path, proof))
    assert data[["seconds", "cost_percent", "bound_percent"]].to_numpy().tolist() == [
        [1, 100, -75],
        [2, 0, -50],
        [3, 0, 0],
    ]


def test_times_at_a_limit_are_marked(tmp_path):
    data = sizes.data(study_of(tmp_path, run("milp", 8, 8, size=4), run("milp", 9, 2, size=9, instance="large")))
    assert list(data.censored) == [0, 1]


def test_a_method_has_one_colour_in_every_experiment(tmp_path):
    few = series_styles(study_of(tmp_path / "few", run(stop="10n")))
    many = series_styles(study_of(tmp_path / "many", run("milp"), run(stop="10n"), run(stop="500n")))
    assert few["tabu 10n"]["color"] == many["tabu 10n"]["color"] == many["tabu 500n"]["color"] != many["milp"]["color"]
    assert many["tabu 10n"] != many["tabu 500n"]


def test_outside_methods_take_colours_that_are_free(tmp_path):
    runs = [run(), run("search"), *(run("command", label=label, outside=True) for label in "abc")]
    assert len({style["color"] for style in series_styles(study_of(tmp_path, *runs)).values()}) == 5


@pytest.mark.parametrize("figure", [gaps, profile, sizes, targets])
def test_no_figure_counts_a_case_that_one_method_skipped(tmp_path, figure):
    hard = [run("tabu", 20, flexibility=10), run("search", flexibility=10, stop_reason="skipped")]
    data = figure.data(study_of(tmp_path, run("tabu", 10), run("search", 11), *hard))
    assert set(data.series) == {"tabu", "search"}
    assert set(data.runs) == {1} if figure is sizes else set(data.flexibility) == {0}


def test_a_case_with_a_run_cut_short_says_nothing_of_stopping_rules(tmp_path):
    cut = [run(cost=10, stop="10n", flexibility=5), run(cost=20, stop="500n", flexibility=5, stop_reason="time")]
    data = stopping.data(study_of(tmp_path, run(cost=20, stop="10n"), run(cost=10, stop="500n"), *cut))
    assert list(data.primal_gap_percent) == [50, 0] and "1 of 2 cases" in data.attrs["basis"]
