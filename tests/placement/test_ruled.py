"""Placement, quick proofs and the fewest moves under rules, moves and weights of travel."""

import itertools
import math
import random
from dataclasses import replace

import numpy as np
import pytest

from multibay import InputError, Instance, check, place
from multibay.datasets.random_rules import ruled_case
from multibay.placement.bays import rows_of
from multibay.placement.feasibility import obstacle
from multibay.placement.fewest_moves import least_moving, movers
from multibay.problem.depths import bays_by_department
from multibay.problem.layout import Bay, Layout
from multibay.problem.relocation import Relocation
from multibay.problem.replicas import Replicas
from multibay.problem.travel import Travel
from tests.oracle import FOUR, placed_cost
from tests.oracle_rules import optimum, random_ruled_case

THREE = Instance("three", 40, 10, 2, 10, 10, tuple("ABC"), (60, 60, 30), ((0, 1, 1),))
PRESENT = Layout((Bay(1, 0, 10, ("A", "C")), Bay(1, 30, 10, ("B",))))


def arrangements(instance):
    """Every way to cut every order into bays and sides, once."""
    found = set()
    for order in itertools.permutations(range(instance.size)):
        for cuts in itertools.product((0, 1), repeat=instance.size - 1):
            edges = [0, *(k + 1 for k, cut in enumerate(cuts) if cut), instance.size]
            bays = tuple(tuple(sorted(order[a:b])) for a, b in itertools.pairwise(edges))
            found |= {(bays[:k], bays[k:]) for k in range(len(bays) * (instance.sides == 1), len(bays) + 1)}
    return found


@pytest.mark.parametrize("seed", range(40))
def test_every_placement_is_valid_and_the_best_of_them_is_the_optimum(seed):
    instance = random_ruled_case(seed, sizes=(3, 4))
    costs = [check(instance, layout).objective for rows in arrangements(instance) if (layout := place(instance, rows))]
    assert None not in costs
    best = optimum(instance)
    assert not costs if best is None else min(costs) == pytest.approx(best, rel=1e-6, abs=1e-6)
    assert not (costs and obstacle(instance))


@pytest.mark.parametrize("seed", range(30))
def test_the_general_placement_meets_the_linear_program(seed):
    rng = random.Random(seed)
    size, split = 14, rng.randint(3, 11)
    areas = [round(rng.uniform(1, 9), rng.choice((0, 2))) for _ in range(size)]
    flows = [(*pair, rng.randint(1, 9)) for pair in itertools.combinations(range(size), 2) if rng.random() < 0.4]
    rows = [[(i,) for i in range(split)], [(i,) for i in range(split, size)]]
    length = max(sum(areas[:split]), sum(areas[split:])) + rng.choice((0, 3, 100))
    instance = Instance("row", length, 1, 2, 1, 9, tuple(map(str, range(size))), areas, flows)
    layout = place(replace(instance, rules=[{"place": ["0"], "side": 1}]), rows)
    assert check(instance, layout).cost == pytest.approx(placed_cost(instance, rows), rel=1e-6)


@pytest.mark.parametrize(("size", "seed"), [*((12, seed) for seed in range(30)), (60, 1), (60, 3), (200, 0)])
def test_the_bays_of_a_valid_layout_are_placed_no_worse_and_nothing_proves_it_impossible(size, seed):
    case = ruled_case(size, seed)
    instance = replace(case.instance, travel=Travel(1, 2, seed % 3 / 2, 1 + seed % 2))
    placed = place(instance, rows_of(instance, case.hidden))
    assert check(instance, placed).objective <= check(instance, case.hidden).objective * (1 + 1e-9)
    assert obstacle(instance) is None


@pytest.mark.parametrize(("cap", "price", "objective"), [(0, 0, 30), (1, 0, 10), (None, 5, 15), (None, 25, 30)])
def test_a_bay_stays_at_home_where_that_is_necessary_or_cheaper(cap, price, objective):
    instance = replace(THREE, relocation=Relocation(PRESENT, cap, (price,) * 3))
    assert check(instance, place(instance, [[[0, 2], [1]]])).objective == objective


def test_a_replica_stands_by_the_flow_that_it_serves():
    rules = [{"place": ["A"], "at": 5}, {"place": ["B"], "at": 35}]
    instance = Instance("pair", 40, 10, 2, 10, 10, tuple("ABXY"), (90,) * 4, (), rules=rules)
    instance = replace(instance, replicas=[Replicas("G", ("X", "Y"))], group_flows=[(0, 4, 1), (1, 4, 1)])
    assert check(instance, place(instance, [[[0], [1]], [[2], [3]]])).cost == 0


@pytest.mark.parametrize(
    ("sides", "words"),
    [
        ([[0, 1], [2]], "for each bay a list"),
        ([[["A"]]], "instance.index"),
        ([[[0.5]]], "department indices"),
        (None, "for each side"),
        ([[], []], "no department"),
        ([[[0]], [[1]], [[2]]], "side 3"),
        ([[[4]]], "index 4"),
        ([[[-1]]], "index -1"),
        ([[[0], [0]]], "'A'.* 2 times"),
    ],
)
def test_bad_arguments_get_a_clear_error(sides, words):
    with pytest.raises(InputError, match=words):
        place(FOUR, sides)


def test_arrays_serve_as_lists():
    assert place(THREE, np.array([[[0]], [[1]]])) == place(THREE, [[[0]], [[1]]]) is not None


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ([{"together": ["A", "B"]}], "too small for 'A' and 'B'"),
        ([{"size": ["C"], "min_width": 11}], "too small for 'C'"),
        ([{"size": ["C"], "min_depth": 5}, {"together": ["A", "C"]}], "too small for 'A' and 'C'"),
        ([{"together": ["A", "C"]}, {"apart": [["A"], ["C"]]}], "both share a bay and be apart"),
        ([{"place": ["A"], "at": 2}], "No place on the floor"),
        ([{"place": ["A"], "side": 1}, {"place": ["A"], "side": 2}], "No place on the floor"),
        ([{"place": ["A"], "between": [10, 25]}, {"blocked": [17, 18]}], "No place on the floor"),
        ([{"blocked": [5, 35]}], "need an area of 150"),
        ([{"place": ["A"], "side": 1, "at": 5}, {"place": ["B"], "side": 1, "at": 12}], "overlap"),
        ([{"place": ["A", "B"], "side": 1, "at": 5}], "too small for 'A' and 'B'"),
        ([{"apart": [["A"], ["B"]], "distance": 31}], "can be at most 30"),
        ([{"place": ["A", "B"], "side": 2, "between": [0, 19]}], "need an area of 120"),
    ],
)
def test_plainly_impossible_rules_are_proved_so_and_named(rules, words):
    instance = replace(THREE, rules=rules)
    assert words in obstacle(instance)
    assert all(str(rule) in obstacle(instance) for rule in instance.rules)


def test_rules_that_just_hold_are_not_called_impossible():
    rules = [{"apart": [["A"], ["B"]], "distance": 30.000001}, {"blocked": [10, 30]}, {"place": ["A", "C"], "at": 5}]
    instance = replace(THREE, rules=rules, relocation=Relocation(PRESENT, 0))
    assert check(instance, PRESENT).valid
    assert obstacle(instance) is None


def test_a_cap_below_the_moves_that_rules_force_is_proved_too_low():
    instance = replace(THREE, rules=[{"blocked": [0, 4]}], relocation=Relocation(PRESENT, 1))
    assert "At most 1 may move, but 2 must" in obstacle(instance)


@pytest.mark.parametrize("seed", range(40))
def test_the_arrangement_that_moves_least_keeps_the_rules_and_the_cost(seed):
    case = ruled_case(10, seed, rules=seed % 3)
    instance, new = replace(case.instance, travel=Travel(1, seed % 2, seed % 5 // 3)), case.hidden
    # Today's layout is the mirror image, with one department missing, one that is gone, and a side that is wrong.
    bays = [replace(bay, side=3 - bay.side, start=instance.length - bay.end) for bay in new.bays]
    present = Layout((replace(bays[0], departments=("Gone", *bays[0].departments[1:])), *bays[1:]))
    arranged, home = least_moving(instance, present, new), bays_by_department(present)
    assert check(instance, arranged).objective <= check(instance, new).objective * (1 + 1e-9)
    if not instance.relocation:
        most = math.inf if instance.names_a_place or instance.sides == 1 else 0
        assert len(movers(home, arranged)) <= min(most, len(movers(home, new)))
