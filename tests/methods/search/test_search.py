"""The search as its callers see it."""

import math
import random
from dataclasses import fields, replace

import pytest

from multibay import InputError, Instance, check, generate, solve
from multibay.methods import search
from multibay.methods.contract import StopReason
from multibay.methods.search import reporter, team
from multibay.methods.search.annealer import Annealer
from multibay.methods.search.budget import Budget
from multibay.methods.search.tuning import Tuning
from multibay.solving.tracker import Tracker
from tests.oracle import FOUR, optimum, random_case


def searched(instance, iterations, seed=1, threads=1, start=None):
    tracker = Tracker(instance, None)
    tracker.offer(start)
    search.run(instance, tracker, seed=seed, threads=threads, iterations=iterations)
    return tracker


def groups(layout):
    return [(bay.side, bay.departments) for bay in layout.bays]


@pytest.mark.parametrize("seed", range(80))
def test_it_finds_what_enumeration_finds(seed):
    instance, flexibility = random_case(seed)
    best = optimum(instance, flexibility)
    tracker = searched(instance.with_flexibility(flexibility), 20_000)
    assert tracker.layout is None if best is None else tracker.cost == pytest.approx(best, rel=1e-6, abs=1e-6)


def test_a_record_counts_the_moves_and_says_why_it_ended():
    record = solve(FOUR, "search", flexibility=30, iterations=5001, threads=2)
    assert (record.cost, record.iterations, record.stop_reason) == (8.5, 5001, StopReason.ITERATIONS)


@pytest.mark.parametrize("threads", [1, 3])
def test_a_number_of_moves_gives_the_same_layout_again(threads):
    instance = generate(40).with_flexibility(20)
    first, again, other = (searched(instance, 30_000, seed, threads).layout for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize(("length", "flow"), [(1e-3, 1), (1e6, 1), (1, 1e-3), (0.3048, 1e6)])
def test_units_change_nothing_but_the_cost(length, flow):
    instance = generate(30).with_flexibility(10)
    scaled = replace(
        instance,
        **{name: getattr(instance, name) * length for name in ("length", "depth", "min_width", "max_width")},
        areas=tuple(area * length**2 for area in instance.areas),
        flows=tuple((i, j, amount * flow) for i, j, amount in instance.flows),
    )
    plain, other = searched(instance, 30_000), searched(scaled, 30_000)
    assert groups(other.layout) == groups(plain.layout)
    assert other.cost == pytest.approx(plain.cost * length * flow)


@pytest.mark.parametrize("flexibility", [0, 5])
@pytest.mark.parametrize(("bays", "fill"), [(4, 0.999), (7, 0.995), (20, 0.98)])
def test_it_packs_a_nearly_full_floor_of_three_departments_a_bay(bays, fill, flexibility):
    rng = random.Random(bays)
    triples = [[rng.uniform(1, 2) for _ in range(3)] for _ in range(2 * bays)]
    areas = tuple(100 * fill * share / sum(triple) for triple in triples for share in triple)
    instance = replace(generate(6 * bays), areas=areas, length=10.0 * bays, depth=10.0).with_flexibility(flexibility)
    assert check(instance, searched(instance, 500_000).layout).valid


def test_it_lays_a_shuffled_chain_out_in_order():
    rng = random.Random(1)
    lengths, chain = [float(rng.randint(1, 9)) for _ in range(25)], rng.sample(range(25), 25)
    flows = tuple((chain[k], chain[k + 1], 1.0) for k in range(24))
    instance = Instance("chain", sum(lengths), 1.0, 1, 1.0, 9.0, tuple(map(str, range(25))), tuple(lengths), flows, 1)
    assert searched(instance, 300_000).cost == sum(lengths) - (lengths[chain[0]] + lengths[chain[-1]]) / 2


def test_a_good_start_is_refined_where_a_fresh_search_is_far_behind():
    instance = generate(200)
    start = searched(instance, 150_000)
    assert searched(instance, 150_000, seed=2, start=start.layout).cost < start.cost


def test_a_large_plant_has_a_layout_before_the_first_move():
    instance = generate(1000, fill=0.98).with_flexibility(10)
    tracker = Tracker(instance, None)
    assert search.run(instance, tracker, seed=1, seconds=0) == 0
    assert check(instance, tracker.layout).valid


def test_a_request_to_stop_ends_every_thread():
    def stop(tracker):
        tracker.requested_stop = StopReason.INTERRUPTED

    instance = generate(40)
    assert search.run(instance, Tracker(instance, None, stop), seed=1, threads=2, iterations=10**12) < 10**12


def test_a_failure_in_one_thread_ends_the_others(monkeypatch):
    anneal, failures = Annealer.anneal, [KeyboardInterrupt]

    def fail_once(*arguments):
        if failures:
            raise failures.pop()
        return anneal(*arguments)

    monkeypatch.setattr(Annealer, "anneal", fail_once)
    with pytest.raises(KeyboardInterrupt):
        searched(generate(40), 10**12, threads=2)


def test_it_stops_at_a_cost_of_zero():
    instance = replace(generate(12), flows=())
    tracker = Tracker(instance, None)
    assert search.run(instance, tracker, seed=1, iterations=10**12) == 0
    assert tracker.cost == 0


@pytest.mark.parametrize("rules", [(), ({"blocked": [0, 1]},)])
def test_a_layout_is_dated_by_when_it_was_found_and_not_by_when_it_was_offered(monkeypatch, rules):
    """The clock here counts the moves tried, and the reporter holds back every offer but the first."""
    instance, budgets = replace(generate(8), length=41.0, rules=rules), []
    monkeypatch.setattr(reporter, "_PAUSE", math.inf)
    monkeypatch.setattr(team, "Budget", lambda *arguments: budgets.append(Budget(*arguments)) or budgets[-1])
    monkeypatch.setattr(Tracker, "elapsed", property(lambda _: sum(budget.spent for budget in budgets)))
    assert 0 < searched(instance, 100_000).seconds_to_best < 20_000


@pytest.mark.parametrize("name", [field.name for field in fields(Tuning)])
def test_each_tuning_option_changes_the_course_of_the_search(monkeypatch, name):
    def course(**options):
        anneals = []

        def spy(self, plan, schedule, moves, price=None):
            anneals.append((plan.tobytes(), schedule, moves))
            return anneal(self, plan, schedule, moves, price)

        monkeypatch.setattr(Annealer, "anneal", spy)
        solve(generate(12), "search", 30, iterations=8000, **{"full_length": 0.2, "patience": 10} | options)
        return anneals

    anneal, other = Annealer.anneal, {"hot_per_bay": 3, "first_length": 2, "repricing": 5}
    assert course(**{name: other.get(name, 1)}) != course()


def test_a_tuning_option_out_of_range_is_refused():
    with pytest.raises(InputError, match=r"hot.*write a number from"):
        solve(FOUR, "search", hot=-1)
