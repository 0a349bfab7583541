from dataclasses import replace

import highspy
import pytest

import multibay
from multibay import InputError, Instance
from multibay.support.errors import Unsupported
from tests.methods.milp.cases import run, scaled
from tests.oracle import FOUR, optimum, random_case

METHODS = ("milp", "milp-paper", "milp-bap")


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("method", ["milp", "milp-paper"])
def test_the_optimum_is_that_of_enumeration(method, seed):
    instance, flexibility = random_case(seed)
    best = optimum(instance, flexibility)
    outcome, tracker = run(instance, method, flexibility)
    assert outcome.infeasible == (best is None)
    if best is not None:
        assert tracker.proven
        assert (tracker.cost, outcome.model_objective) == pytest.approx((best, best), abs=1e-5)
        assert tracker.bound <= best + 1e-6


@pytest.mark.parametrize("seed", range(30))
def test_bap_gives_the_optimum_of_the_floor_cut_to_whole_bays_and_no_bound(seed):
    instance = replace(random_case(seed)[0], min_width=10.0)
    best = optimum(replace(instance, length=max(1.0, instance.length // 10 * 10)))
    outcome, tracker = run(instance, "milp-bap")
    assert outcome.infeasible == (optimum(instance) is None)
    if best is not None:
        assert tracker.cost == pytest.approx(best, abs=1e-6)
        assert all(bay.start % 10 == 0 for bay in tracker.layout.bays)
        assert not tracker.bound


def test_bap_skips_a_range_of_widths():
    with pytest.raises(Unsupported, match="flexibility 0"):
        multibay.solve(FOUR, "milp-bap", 10)


def test_fbap2_reaches_7_5_where_the_best_layout_costs_8_5():
    paper, ours = (multibay.solve(FOUR, method, 30) for method in ("milp-paper", "milp"))
    assert (paper.model_objective, paper.bound, paper.cost) == pytest.approx((7.5, 7.5, 8.5))
    assert (paper.status, paper.stop_reason) == ("feasible", "model_solved")
    assert (ours.status, ours.cost, ours.bound) == ("optimal", 8.5, 8.5)


@pytest.mark.parametrize(("lengths", "flows"), [(1e-3, 1), (1e6, 1), (1, 1e-3), (1e-3, 1e-3), (1e6, 1e6)])
@pytest.mark.parametrize("method", METHODS)
def test_units_scale_the_result_and_change_nothing_else(method, lengths, flows):
    flexibility = 0 if method == "milp-bap" else 30
    plain, other = (multibay.solve(plant, method, flexibility) for plant in (FOUR, scaled(FOUR, lengths, flows)))
    assert other.status == plain.status
    assert other.cost == pytest.approx(plain.cost * lengths * flows)
    assert other.model_objective == pytest.approx(plain.model_objective * lengths * flows)


@pytest.mark.parametrize("changes", [{"length": 1e9}, {"min_width": 0.01}, {"max_width": 1e9, "length": 21.0}])
def test_a_vast_floor_or_range_of_widths_does_no_harm(changes):
    instance = replace(FOUR, **changes)
    record = multibay.solve(instance, "milp")
    assert (record.status, record.cost) == ("optimal", pytest.approx(optimum(instance), abs=1e-6))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("areas", [(5.0,), (60.0, 70.0)])
def test_a_plant_without_flow_costs_nothing(method, areas):
    record = multibay.solve(Instance("idle", 20.0, 10.0, 1, 10.0, 10.0, tuple("AB"[: len(areas)]), areas, ()), method)
    assert (record.status, record.cost) == ("optimal", 0)


def test_a_warm_start_leads_to_the_same_proof():
    plant = multibay.generate(8)
    cold, warm = (multibay.solve(plant, "milp", 20, warm_start=warm_start) for warm_start in (False, True))
    assert (warm.status, warm.cost) == ("optimal", pytest.approx(cold.cost))


@pytest.mark.parametrize("ending", ["lp", "mps"])
@pytest.mark.parametrize(("method", "flexibility"), [("milp", 30), ("milp-paper", 30), ("milp-bap", 0)])
def test_a_written_model_has_the_same_optimum_in_the_plants_units(method, flexibility, ending, tmp_path):
    path = tmp_path / f"model.{ending}"
    record = multibay.solve(scaled(FOUR, 3, 7), method, flexibility, write_model=path)
    reader = highspy.Highs()
    reader.silent()
    reader.readModel(str(path))
    reader.run()
    assert reader.getObjectiveValue() == pytest.approx(record.model_objective, rel=1e-4)


@pytest.mark.parametrize(("name", "cure"), [("model.txt", r"\.lp or \.mps"), ("missing/model.lp", "cannot write")])
def test_a_wrong_model_file_is_refused(name, cure, tmp_path):
    with pytest.raises(InputError, match=cure):
        multibay.solve(FOUR, "milp", write_model=tmp_path / name)


@pytest.mark.parametrize("method", ["milp", "milp-paper"])
def test_a_model_too_large_to_build_is_skipped(method):
    with pytest.raises(Unsupported, match="too large"):
        run(multibay.generate(1000), method)


def test_the_time_limit_cuts_building_short():
    outcome, tracker = run(multibay.generate(40), "milp-paper", time_limit=1e-6)
    assert (outcome.stop_reason, outcome.infeasible, tracker.layout) == ("time", False, None)
