"""The search under rules, moves, weights of travel and replicas."""

import random
from dataclasses import replace

import numpy as np
import pytest

from multibay import Instance, check, generate
from multibay.datasets.catalogue import load
from multibay.datasets.random_rules import ruled_case
from multibay.methods import search
from multibay.methods.contract import Options
from multibay.methods.search.general.cooling import cool
from multibay.methods.search.general.encoding import Encoding
from multibay.methods.search.general.starts import first_bays
from multibay.methods.search.general.tables import NOW, PRICE, new_state
from multibay.methods.search.schedule import Schedule
from multibay.problem.checker import price_of_moves, violations
from multibay.problem.cost import costing
from multibay.problem.layout import Bay, Layout
from multibay.problem.relocation import Relocation
from multibay.problem.replicas import Replicas, split_by_shares
from multibay.problem.travel import Travel
from multibay.solving.tracker import Tracker
from tests.methods.search.test_search import searched
from tests.methods.search.travel_oracle import best_with_widths, optimum_on_grid, travel_case
from tests.oracle_rules import optimum, random_ruled_case
from tests.public import DATA, needs_data

TERMS = ["crossing", "inside", "inside ends", "spine crossing", "spine inside", "spine crossing inside ends"]


def with_replicas(plant, groups):
    """The first departments in pairs, each of which takes the flows of its first member."""
    end = {2 * k: plant.size + k for k in range(groups)}
    flows = [(end.get(i, i), end.get(j, j), amount) for i, j, amount in plant.flows]
    return replace(
        plant,
        replicas=[Replicas(f"G{k}", plant.departments[2 * k : 2 * k + 2]) for k in range(groups)],
        flows=[flow for flow in flows if max(flow[:2]) < plant.size],
        group_flows=[flow for flow in flows if max(flow[:2]) >= plant.size],
    )


@pytest.mark.parametrize("seed", range(40))
def test_it_finds_what_enumeration_finds_under_rules_and_moves(seed):
    instance = random_ruled_case(seed, sizes=(3, 5))
    best, tracker = optimum(instance), searched(instance, 15_000)
    assert tracker.layout is None if best is None else tracker.cost == pytest.approx(best, rel=1e-6, abs=1e-6)


@pytest.mark.parametrize(("terms", "size"), [*((terms, 6) for terms in TERMS), (TERMS[-1], 7)])
def test_it_finds_what_enumeration_finds_for_each_term_of_travel(terms, size):
    instance = travel_case(1, size, terms)
    assert searched(instance, 30_000).cost == pytest.approx(optimum_on_grid(instance))


@pytest.mark.parametrize(("terms", "size"), [("spine", 7), ("crossing", 6), ("inside", 5), (TERMS[-1], 6)])
def test_it_chooses_the_layout_and_the_split_of_replicas_together(terms, size):
    instance = travel_case(1, size, f"{terms} replicas")
    assert searched(instance, 15_000).cost == pytest.approx(optimum_on_grid(instance))


@needs_data
def test_it_finds_the_published_optimum_of_nug22():
    plant = replace(load("mreflp-N-22-r2", DATA), length=11, depth=1, sides=2, travel=Travel(crossing=1))
    tracker = Tracker(plant, None)
    tracker.prove(3596)  # only so that the search stops there
    search.run(plant, tracker, seed=1, iterations=3_000_000)
    assert tracker.cost == 3596


def test_replicas_do_better_than_a_split_by_shares():
    instance = with_replicas(generate(30), groups=8)
    assert searched(instance, 100_000).cost < searched(instance.with_split(split_by_shares(instance)), 100_000).cost


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("terms", ["spine inside", "spine inside ends"])
def test_it_widens_bays_at_least_as_well_as_a_grid_of_widths(terms, seed):
    instance = replace(travel_case(seed, 4, terms), sides=1, length=32).with_flexibility(30)
    assert searched(instance, 20_000).cost <= best_with_widths(instance, steps=4) * (1 + 1e-9)


def test_a_width_between_the_limits_is_found_where_it_is_best():
    """Two bays of width w cost w along the spine and 100 / w inside."""
    instance = Instance("two", 40, 20, 1, 5, 15, ("A", "B"), (100, 100), ((0, 1, 1),), 1, travel=Travel(inside=1))
    tracker = searched(instance, 2000)
    assert tracker.cost == pytest.approx(20, rel=1e-7)
    assert [bay.width for bay in tracker.layout.bays] == pytest.approx([10, 10], rel=1e-3)


@pytest.mark.parametrize("seed", range(12))
def test_running_totals_match_the_checker_after_many_moves(seed):
    travel = Travel(1.5, 4, seed % 3 / 2, 1 + seed % 2)
    instance = replace(ruled_case(14, seed).instance, travel=travel)
    encoding = Encoding(instance)
    state = new_state(encoding.site, seed)
    state.plan[:] = encoding.plan_of(first_bays(encoding))
    money = encoding.flow_unit * travel.weighted(instance.widest_bay, instance.sides - 1, instance.depth)
    verdicts = set()
    for price in (2, 1000, 1000, 1000, 0.1, 20, 1000, 1000):
        state.faults[PRICE] = price
        cool(encoding.site, state, Schedule(0.3, 0.3), 0.0, 1.0, 1, 3000)
        layout = encoding.layout_of(state.plan)
        objective = costing(instance, layout).cost + price_of_moves(instance, layout)
        assert state.tally[0]["cost"] * money == pytest.approx(objective)
        assert state.faults[NOW].any() == any(violations(instance, layout))
        verdicts.add(state.faults[NOW].any())
    assert True in verdicts


@pytest.mark.parametrize(("size", "seed"), [(60, 1), (60, 3), (200, 3), (200, 1000)])
def test_it_finds_a_valid_layout_under_rules_drawn_from_a_hidden_one(size, seed):
    case = ruled_case(size, seed)
    assert searched(case.instance, 1000 * size).cost < check(case.instance, case.hidden).objective


@pytest.mark.parametrize("threads", [1, 2])
def test_all_features_together_give_a_valid_layout_that_repeats(threads):
    case = ruled_case(20, 3, kinds=["moves"], flexibility=20, sides=2)
    rules = ruled_case(20, 3, rules=8, flexibility=20, sides=2).instance.rules
    instance = with_replicas(replace(case.instance, rules=rules, travel=Travel(2, 3, 1, 2)), groups=3)
    first, again = (searched(instance, 30_000, threads=threads).layout for _ in range(2))
    assert first == again
    assert check(instance, first).valid


def test_a_present_layout_that_breaks_a_rule_and_lacks_a_department_is_fixed_with_the_fewest_moves():
    present = Layout((Bay(1, 0, 10, ("A", "B")), Bay(1, 10, 10, ("C", "Gone")), Bay(1, 20, 10, ("D",))))
    rules = [{"apart": [["A"], ["B"]]}, {"place": ["New"], "at": 25}]
    instance = Instance("old", 30, 10, 1, 10, 10, ("A", "B", "C", "D", "New"), (40,) * 5, (), rules=rules)
    assert searched(replace(instance, relocation=Relocation(present, prices=(1,) * 5)), 5000).cost == 1


def test_a_large_present_layout_with_a_few_departments_swapped_is_fixed_with_no_more_moves():
    case = ruled_case(142, 1, kinds=["place", "blocked", "together", "apart", "size"])
    names = case.instance.departments
    swapped = {names[a]: names[b] for pair in ((0, 5), (7, 20), (9, 30)) for a, b in (pair, pair[::-1])}
    bays = [replace(bay, departments=tuple(swapped.get(n, n) for n in bay.departments)) for bay in case.hidden.bays]
    instance = replace(case.instance, flows=(), relocation=Relocation(Layout(tuple(bays)), prices=(1,) * 142))
    assert 0 < searched(instance, 100_000, seed=2).cost <= len(swapped)


def test_a_present_layout_written_with_few_digits_may_stay():
    width = 10 / 3
    present = Layout(tuple(Bay(1, round(k * width, 7), width, (name,)) for k, name in enumerate("ABC")))
    instance = Instance("thirds", 10, 1, 1, width, width, tuple("ABC"), (3,) * 3, ((0, 2, 1),))
    assert searched(replace(instance, relocation=Relocation(present, 0)), 2000).cost == pytest.approx(2 * width)


def test_without_a_layout_it_names_the_rule_that_was_hardest_to_keep():
    rules = [{"place": ["D"], "between": [0, 20]}, {"apart": [["A"], ["B"], ["C"]], "distance": 15}]
    instance = Instance("three", 30, 10, 1, 10, 10, tuple("ABCD"), (10,) * 4, ((0, 1, 1),), rules=rules)
    outcome = search.solve(instance, Options(), Tracker(instance, None), iterations=10_000)
    assert not outcome.infeasible
    assert outcome.message.startswith("No valid layout was found")
    assert outcome.message.endswith(f"hardest to keep: {instance.rules[1]}.")


def test_without_rules_the_message_blames_the_packing():
    instance = Instance("tight", 20, 10, 1, 10, 10, tuple("ABCDE"), (60, 45, 44, 30, 20), ())
    assert "fit the departments" in search.attempt(instance, Tracker(instance, None), seed=1, iterations=2000).message


@pytest.mark.parametrize(("length", "flow"), [(1e-3, 1e6), (1e4, 1e-3)])
def test_units_change_only_the_size_of_the_cost(length, flow):
    rng, names = random.Random(1), tuple("ABCDEF")
    areas, flows = np.array([rng.randint(20, 60) for _ in names]), [(i, i + 1, rng.randint(1, 9)) for i in range(5)]

    def cost(unit, amount):
        rules = [{"blocked": [12 * unit, 15 * unit]}, {"apart": [["A"], ["B"]], "distance": 17 * unit}]
        floor = (40 * unit, 10 * unit, 2, 7 * unit, 12 * unit)
        scaled = [(i, j, each * amount) for i, j, each in flows]
        return searched(Instance("units", *floor, names, areas * unit**2, scaled, rules=rules), 20_000).cost

    assert cost(length, flow) == pytest.approx(cost(1, 1) * length * flow)
