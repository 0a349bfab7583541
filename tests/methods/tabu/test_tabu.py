from dataclasses import replace

import numpy as np
import pytest

import multibay
from multibay.methods.tabu.orders import lanes_for, layout_of, plant_of
from multibay.methods.tabu.settings import parse_tenure, tenure_for
from multibay.methods.tabu.walk import advance, random_walk
from tests.methods.tabu.plain import plain_neighbourhood, plain_value
from tests.oracle import optimum, random_case

ELEVEN = multibay.generate(11, bays=2)


def started(instance, seed, patience=10**6):
    plant, rng = plant_of(instance), np.random.default_rng(seed)
    walk = random_walk(plant, rng, patience, (instance.size + 1) // 2, blanks=3)
    return plant, lanes_for(len(walk.order)), walk, rng


def one_move(plant, lanes, walk, rng):
    moves = walk.progress[0]["moves"]
    while walk.progress[0]["moves"] == moves:
        advance(plant, lanes, walk, rng, 1)


@pytest.mark.parametrize("seed", range(40))
def test_the_fast_evaluation_agrees_with_the_plain_one_on_every_swap(seed):
    instance, flexibility = random_case(seed, sizes=(3, 16))
    instance = replace(instance, length=max(instance.length, 13.0))
    plant, lanes, walk, rng = started(instance.with_flexibility(flexibility), seed)
    for _ in range(5):
        expected = plain_neighbourhood(plant, walk.order) * [1, plant.penalty]
        one_move(plant, lanes, walk, rng)
        values = walk.values.transpose(0, 2, 1).reshape(-1, 2)[: len(expected)]
        np.testing.assert_allclose(values, expected, atol=1e-9)


def test_an_order_without_penalty_is_a_valid_layout_of_that_cost():
    fitting = 0
    for seed in range(300):
        instance, flexibility = random_case(seed, sizes=(3, 12))
        instance = instance.with_flexibility(flexibility)
        instance = replace(instance, length=max(instance.length, 13.0))
        plant, _, walk, _ = started(instance, seed)
        cost, excess = plain_value(plant, walk.order, np.zeros(30, np.int64), np.zeros(30))
        verdict = multibay.check(instance, layout_of(instance, plant, walk.order))
        assert verdict.cost == (None if excess else pytest.approx(cost, abs=1e-9))
        fitting += verdict.valid
    assert fitting > 50


def test_each_move_is_the_best_that_is_not_tabu_or_that_beats_the_best():
    plant, lanes, walk, rng = started(multibay.generate(20).with_flexibility(20), seed=3)
    swaps, recent, aspirations = np.transpose(np.triu_indices(len(walk.order), 1)), [], 0

    def value_now():
        return np.dot(plain_value(plant, walk.order, np.zeros(30, np.int64), np.zeros(30)), [1, plant.penalty])

    best = value_now()
    for _ in range(300):
        before, values = walk.order.copy(), plain_neighbourhood(plant, walk.order) @ [1, plant.penalty]
        tabu = np.array([set(before[swap]) in recent[-10:] for swap in swaps])
        allowed = ~np.isclose(values, value_now()) & (~tabu | (values < best - 1e-6))
        aspirations += values[allowed].min() < values[allowed & ~tabu].min()
        one_move(plant, lanes, walk, rng)
        assert value_now() == pytest.approx(values[allowed].min())
        recent.append(set(before[before != walk.order]))
        best = min(best, value_now())
    assert aspirations


def test_the_search_ends_kn_moves_after_its_last_new_best():
    plant, lanes, walk, rng = started(ELEVEN, seed=1, patience=110)
    last_best = 0
    while advance(plant, lanes, walk, rng, 10**6):
        last_best = walk.progress[0]["moves"]
    assert last_best > 0
    assert multibay.solve(ELEVEN, "tabu", stop="10n").iterations == last_best + 110


def test_pauses_do_not_change_the_course():
    orders = []
    for blocks in (1, 7, 10**6):
        plant, lanes, walk, rng = started(ELEVEN, seed=5, patience=100)
        while walk.progress[0]["moves"] - walk.progress[0]["last_best"] < 100:
            advance(plant, lanes, walk, rng, blocks)
        orders.append(walk.order.tolist())
    assert orders[0] == orders[1] == orders[2]


def test_a_seed_repeats_and_seeds_differ():
    first, again, other = (multibay.solve(ELEVEN, "tabu", 20, seed, stop="10n") for seed in (1, 1, 2))
    assert (first.layout, first.iterations) == (again.layout, again.iterations)
    assert first.layout != other.layout


def test_a_time_limit_ends_a_long_rule():
    record = multibay.solve(ELEVEN, "tabu", stop="999999999n", time_limit=0.05)
    assert (record.stop_reason, record.bound) == ("time", None)


def test_units_change_nothing():
    in_millimetres = replace(
        ELEVEN,
        **{name: getattr(ELEVEN, name) * 1e3 for name in ("length", "depth", "min_width", "max_width")},
        areas=tuple(area * 1e6 for area in ELEVEN.areas),
    )
    small, large = (multibay.solve(plant, "tabu", 10, stop="50n") for plant in (ELEVEN, in_millimetres))
    assert (large.cost, large.iterations) == (pytest.approx(small.cost * 1e3), small.iterations)


def test_on_one_side_it_finds_the_optimum_of_small_cases():
    for instance, flexibility in (case for case in map(random_case, range(60)) if case[0].sides == 1):
        best = optimum(instance, flexibility)
        costs = [multibay.solve(instance, "tabu", flexibility, seed, stop="50n").cost for seed in (1, 2, 3)]
        assert costs == [None] * 3 if best is None else min(costs) == pytest.approx(best)


def test_it_is_a_fair_baseline_at_11_departments():
    gaps = [
        min(multibay.solve(ELEVEN, "tabu", flexibility, seed).cost for seed in range(1, 6))
        / multibay.solve(ELEVEN, "milp", flexibility).cost
        for flexibility in (0, 10, 20, 30)
    ]
    assert min(gaps) >= 1 - 1e-9
    assert np.mean(gaps) <= 1.08


@pytest.mark.parametrize(("tenure", "moves"), [("0.25n", 3), (".5 * N", 6), ("n", 11), ("7", 7), (0, 0), ("10n", 110)])
def test_a_tenure_is_a_count_or_a_multiple_of_n_rounded_up(tenure, moves):
    assert tenure_for(parse_tenure(tenure), 11) == moves


@pytest.mark.parametrize("tenure", ["-1", 0.5, "half", "n/2", True, ""])
def test_another_tenure_is_refused(tenure):
    with pytest.raises(multibay.InputError, match="is no tenure"):
        multibay.solve(ELEVEN, "tabu", tenure=tenure)


@pytest.mark.parametrize("option", [{"tenure": "0.25n"}, {"blanks": 0}, {"penalty": 0.001}])
def test_each_option_changes_the_walk(option):
    def walk(**options):
        record = multibay.solve(multibay.generate(15), "tabu", 20, 3, stop="50n", **options)
        return record.cost, record.iterations

    assert walk(**option) != walk() == walk(tenure="0.5n", blanks=3, penalty=1) == (343.625, 867)
