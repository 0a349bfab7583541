"""Which engine a plant gets, and what `exact` and `auto` claim for plants with features."""

import math
from dataclasses import replace

import pytest

from multibay import generate, solve
from multibay.methods.contract import Options
from multibay.methods.exact import driver
from multibay.methods.exact.plan import Plan, plan_for
from multibay.methods.exact.relaxed import core_of
from multibay.problem.travel import Travel
from tests import oracle_rules


@pytest.mark.parametrize(
    ("size", "table", "cuts"), [(11, True, False), (15, True, False), (21, True, True), (40, False, True), (63, 0, 0)]
)
def test_only_the_engines_that_a_plant_needs_are_planned(size, table, cuts):
    plan = plan_for(generate(size).with_flexibility(30), Options(threads=2), math.inf)
    assert (plan.table is not None, plan.cuts, plan.dense, plan.ruled) == (table, cuts, False, False)


def test_a_plant_past_the_table_is_proved():
    record = solve(generate(31), "exact")
    assert (record.status, record.bound) == ("optimal", record.cost)


def test_departments_without_flow_do_not_hold_up_a_proof():
    plant = generate(32, fill=0.6)
    plant = replace(plant, flows=tuple(flow for flow in plant.flows if max(flow[:2]) < 24))
    record = solve(plant, "exact", time_limit=120)
    assert (record.status, record.cost) == ("optimal", solve(core_of(plant), "exact").cost)


@pytest.mark.parametrize("method", ["exact", "auto"])
def test_with_travel_inside_the_bays_there_is_a_bound_and_no_proof(method):
    plant = generate(9)
    record = solve(replace(plant, travel=Travel(spine=2, inside=1)), method, time_limit=1)
    assert record.status == "feasible"
    assert record.bound <= 2 * solve(plant, "exact").cost * (1 + 1e-9) < record.cost
    assert "leaves out travel inside the bays" in record.message


@pytest.mark.parametrize("seed", range(15))
def test_under_rules_the_optimum_is_that_of_enumeration(seed):
    plant = oracle_rules.random_ruled_case(seed, (3, 4))
    expected, record = oracle_rules.optimum(plant), solve(plant, "exact")
    assert record.status == ("infeasible" if expected is None else "optimal")
    assert record.bound == (None if expected is None else pytest.approx(expected, rel=2e-6, abs=1e-5))


@pytest.mark.parametrize("seed", range(15))
def test_the_relaxed_plant_claims_nothing_false(seed, monkeypatch):
    plant = oracle_rules.random_ruled_case(seed, (3, 4))
    monkeypatch.setattr(driver, "plan_for", lambda *_: Plan(cuts=bool(plant.pair_flows and plant.travel.spine)))
    monkeypatch.setattr(driver, "_QUICK_SEARCH_SECONDS", 0.01)
    expected, record = oracle_rules.optimum(plant), solve(plant, "exact")
    if expected is not None:
        assert record.status != "infeasible"
        assert (record.bound or 0) <= expected * (1 + 2e-6) + 1e-5
