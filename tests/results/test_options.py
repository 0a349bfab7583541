import pytest

from multibay.results.frame import read_results
from tests.report.made_up import folder_of, run, study_of


def mine(cost, flexibility=0, seed=1, **options):
    return run("mine.py", cost, label="mine", outside=True, flexibility=flexibility, seed=seed, options=options)


def test_each_grid_point_is_a_series_with_a_column_for_each_option_that_varies(tmp_path):
    records = [mine(10, rounds=rounds, time_limit=limit, fixed=1) for rounds in (100, 20) for limit in (1, 2.5)]
    runs = read_results(folder_of(tmp_path, *records))
    assert list(runs.series) == [f"mine rounds={r} time_limit={t}s" for r in (20, 100) for t in (1, 2.5)]
    assert (list(runs.rounds), list(runs.time_limit)) == ([20, 20, 100, 100], [1, 2.5, 1, 2.5])
    assert "fixed" not in runs


def test_an_option_takes_no_fixed_columns_place(tmp_path):
    runs = read_results(
        folder_of(tmp_path, mine(10, cost_=0, iterations=5, file=[1]), mine(10, iterations=6, file=[2]))
    )
    assert (list(runs.option_iterations), list(runs.option_file)) == ([5, 6], ["[1]", "[2]"])
    assert runs.iterations.isna().all() and runs.file.str.startswith("runs/").all()


def test_a_record_older_than_an_option_ran_with_its_default(tmp_path):
    records = [run("milp", 10, options={}), run("milp", 10, seed=2, options={"solver": "highs", "threads": 1})]
    assert set(read_results(folder_of(tmp_path, *records)).series) == {"milp"}


def test_a_limit_that_differs_only_from_case_to_case_makes_no_series(tmp_path):
    runs = read_results(folder_of(tmp_path, mine(10, time_limit=1), mine(10, 10, time_limit=5)))
    assert set(runs.series) == {"mine"}


def test_an_effect_is_measured_with_all_else_equal(tmp_path):
    grid = [mine(10 * a * b, a=a, b=b) for a in (1, 2) for b in (1, 4)]
    effects = study_of(tmp_path, *grid, mine(10, 10, a=2, b=1)).effects.set_index(["option", "value"])
    assert list(effects.mean_primal_gap["a"]) == pytest.approx([(0 + 75) / 2, (50 + 87.5) / 2])
    assert list(effects.mean_primal_gap["b"]) == pytest.approx([(0 + 50) / 2, (75 + 87.5) / 2])
    assert set(effects.cases) == {1}
