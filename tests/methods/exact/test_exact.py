import math
from dataclasses import replace

import pytest

from multibay import Instance, generate, solve
from multibay.methods.contract import Options
from multibay.methods.exact.cheap_bounds import cheap_bound
from multibay.methods.exact.plan import Plan, plan_for
from multibay.methods.exact.reach import _bays_by_size, bay_widths, estimate
from tests.oracle import FOUR, optimum, random_case


@pytest.mark.parametrize("method", ["exact", "auto"])
def test_the_four_department_plant_is_proven_at_8_5(method):
    record = solve(FOUR, method, flexibility=30)
    assert (record.status, record.stop_reason, record.cost, record.bound) == ("optimal", "proved", 8.5, 8.5)


@pytest.mark.parametrize("seed", range(400, 500))
@pytest.mark.sample(50)
def test_the_whole_method_agrees_with_enumeration(seed):
    instance, flexibility = random_case(seed)
    expected = optimum(instance, flexibility)

    record = solve(instance, "exact", flexibility)

    assert record.status == ("infeasible" if expected is None else "optimal")
    assert record.cost == (None if expected is None else pytest.approx(expected, rel=1e-6, abs=1e-5))


@pytest.mark.parametrize("method", ["exact", "auto"])
def test_areas_that_fit_in_sum_but_in_no_grouping_are_proven_infeasible(method):
    areas = (51.0, 50.0, 27.0, 26.0, 24.0, 21.0)
    instance = Instance("jam", 10.0, 10.0, 2, 10.0, 10.0, tuple("ABCDEF"), areas, ((0, 1, 1.0),))
    tighter = replace(instance, areas=(52.0, 50.0, 27.0, 26.0, 25.0, 19.0))

    assert optimum(instance) is not None
    assert optimum(tighter) is None
    assert solve(instance, method).status == "optimal"
    assert solve(tighter, method).status == "infeasible"


@pytest.mark.parametrize("seed", range(400))
@pytest.mark.sample(120)
def test_the_cheap_bound_never_passes_the_optimum(seed):
    instance, flexibility = random_case(seed)
    if (expected := optimum(instance, flexibility)) is not None:
        assert cheap_bound(instance.with_flexibility(flexibility)) <= expected + 1e-6


@pytest.mark.parametrize(("sides", "bays", "most"), [(1, 6, None), (2, 6, None), (1, 12, 1), (2, 6, 1), (2, 3, 2)])
def test_the_cheap_bound_says_something_and_holds_on_larger_plants(sides, bays, most):
    everywhere = tuple((i, j, 1.0 + (i * j) % 3) for i in range(12) for j in range(i))
    instance = replace(generate(12, bays=bays, sides=sides, fill=0.9), flows=everywhere, max_departments=most)
    cost = solve(instance, "exact").cost
    assert cost / 4 < cheap_bound(instance) <= cost


def test_past_its_reach_it_says_so_and_gives_a_layout_and_a_bound():
    record = solve(generate(70, bays=10), "exact")
    assert (record.status, record.stop_reason) == ("feasible", "out_of_reach")
    assert "70 departments" in record.message
    assert 0 < record.bound < record.cost


def test_a_table_past_the_memory_limit_is_left_out():
    instance = generate(24).with_flexibility(30)
    assert "GB of memory" in estimate(instance, 1, 10**9).obstacle
    assert plan_for(instance, Options(memory_limit=10**9), math.inf) == Plan(cuts=True)


def test_the_estimate_counts_the_bays_that_the_proof_lists():
    instance = replace(generate(14).with_flexibility(20), max_departments=4)
    assert _bays_by_size(instance).sum() == len(bay_widths(instance)) + 1


@pytest.mark.parametrize("method", ["exact", "auto"])
def test_at_a_time_limit_it_keeps_a_layout_and_a_valid_bound(method):
    record = solve(generate(60), method, flexibility=30, time_limit=0.5)
    assert (record.status, record.stop_reason) == ("feasible", "time")
    assert 0 <= record.bound < record.cost


def test_a_light_flow_is_lined_up_beside_a_very_heavy_one():
    flows = ((0, 1, 1e13), (2, 3, 1.0))
    instance = Instance("wide", 100, 10, 2, 2, 10, tuple("ABCD"), (100, 80, 20, 20), flows, max_departments=1)
    assert solve(instance, "exact").cost == 0


def test_a_light_flow_between_heavy_ones_keeps_the_bound_below_the_optimum():
    instance = Instance("wide", 20, 10, 1, 10, 10, tuple("ABCD"), (50,) * 4, ((0, 1, 1e12), (2, 3, 1e12), (0, 2, 0.3)))
    assert cheap_bound(instance) <= 3 == solve(instance, "exact").cost


def test_large_whole_areas_do_not_overflow():
    instance = Instance("mm", 100_000, 100_000, 1, 50_000, 50_000, ["A", "B"], [5_000_000_000] * 2, [[0, 1, 1]])
    assert cheap_bound(instance) <= 50_000 == solve(instance, "exact").cost
