from multibay.results.comparison import compare
from tests.report.made_up import bare, line, run, study_of


def compared(tmp_path, before, after):
    return compare(study_of(tmp_path / "a", *before), study_of(tmp_path / "b", *after))


def changes(comparison):
    return {(change.method, change.measure, change.better) for change in comparison.differences}


def test_costs_bounds_proofs_and_lost_layouts(tmp_path):
    before = [run("tabu", 10), run("milp", 10, 5), run("search", 11), run("auto", 12)]
    after = [run("tabu", 12), run("milp", 10, 10), run("search"), run("auto", 12)]
    comparison = compared(tmp_path, before, after)
    assert (comparison.compared, comparison.unchanged) == (4, 1)
    assert changes(comparison) == {
        ("tabu", "best cost", False),
        ("milp", "bound", True),
        ("milp", "proofs", True),
        ("search", "runs with a layout", False),
        ("search", "best cost", False),
    }


def test_only_a_clear_change_in_time_counts(tmp_path):
    before = [run("milp", 9, 9, seconds=10, seconds_to_best=1), run("exact", 9, 9, seconds=0.01)]
    after = [run("milp", 9, 9, seconds=2, seconds_to_best=1.2), run("exact", 9, 9, seconds=0.05)]
    assert changes(compared(tmp_path, before, after)) == {("milp", "time to proof", True)}


def test_other_methods_are_compared_by_their_best_cost(tmp_path):
    comparison = compared(tmp_path, [run("tabu", 10)], [run("search", 9)])
    assert changes(comparison) == {("any method", "best cost", True)}
    assert comparison.notes == ["Only in A: tabu in 1 case.", "Only in B: search in 1 case."]


def test_a_changed_plant_is_not_compared(tmp_path):
    comparison = compared(tmp_path, [run(cost=10)], [run(cost=5, plant=line(length=99.0))])
    assert not comparison.differences and "differs: plant" in str(comparison)


def test_unequal_limits_are_named(tmp_path):
    comparison = compared(tmp_path, [run(cost=10, options={"time_limit": 1})], [run(cost=10)])
    assert comparison.notes == ["Unequal time limits or threads: tabu in 1 case."]


def test_a_cost_that_was_edited_or_cannot_be_checked_is_no_improvement(tmp_path):
    halved = run(cost=10).model_copy(update={"cost": 5})
    comparison = compared(tmp_path, [run(cost=10), bare(10)], [halved, bare(5)])
    assert changes(comparison) == {("tabu", "errors", False)}
    assert "costs 10, not 5" in str(comparison) and "Unchecked costs" in str(comparison)


def test_a_series_is_matched_although_one_side_was_cut_short(tmp_path):
    comparison = compared(tmp_path, [run(cost=10, stop="500n")], [run(cost=12, stop="500n", stop_reason="time")])
    assert comparison.compared == 1 and "Runs cut short: tabu 500n in 1 case." in comparison.notes
