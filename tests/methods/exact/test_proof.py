"""The heuristic finds most optima by itself, so these tests run the proof without it."""

import itertools
import random
from dataclasses import replace

import pytest

from multibay import generate, solve
from multibay.methods.exact import proof as proof_module
from multibay.methods.exact.proof import Proof
from multibay.methods.exact.team import Halt
from multibay.solving.tracker import Tracker
from tests.oracle import optimum, random_case

MEMORY = 10**9


def proven(instance, cost_to_beat=None, threads=1):
    """The tracker after a proof that began with no layout, or with only a cost to beat."""
    tracker = Tracker(instance, None)
    proof = Proof(instance, tracker, threads, MEMORY)
    if cost_to_beat:
        tracker.cost = cost_to_beat
    elif not proof.find_any_layout():
        return tracker
    try:
        proof.close_gap()
    except Halt as halt:
        assert halt.reason == "proved"
    return tracker


def awkward_plant(seed, size):
    rng = random.Random(seed)
    sides = rng.choice((1, 2, 2, 2))
    bays = rng.randint(2, size // 2)
    plant = generate(size, bays=bays, sides=sides, fill=rng.choice((0.6, 0.8, 0.95, 0.99)), seed=seed)
    dense = tuple((i, j, rng.uniform(1, 9)) for i, j in itertools.combinations(range(size), 2))
    return replace(
        plant,
        areas=rng.choice((plant.areas, tuple(area * rng.uniform(0.95, 1) for area in plant.areas))),
        length=plant.length + rng.choice((0, 0, rng.uniform(0, 9))),
        flows=rng.choice((plant.flows, plant.flows, plant.flows[::2], dense)),
        max_departments=rng.choice((None, None, -(-size // (bays * sides)))),
    ).with_flexibility(rng.choice((0, 10, 20, 30)))


@pytest.mark.parametrize("seed", range(400))
def test_the_proof_agrees_with_enumeration(seed):
    instance, flexibility = random_case(seed)
    expected = optimum(instance, flexibility)

    tracker = proven(instance.with_flexibility(flexibility), threads=1 + seed % 2)

    if expected is None:
        assert tracker.layout is None
    else:
        assert tracker.proven
        assert tracker.cost == pytest.approx(expected, rel=1e-6, abs=1e-5)
        assert all(bound <= expected * (1 + 1e-6) + 1e-5 for _, _, bound in tracker.trace if bound is not None)


@pytest.mark.parametrize("seed", range(150))
def test_no_table_loses_a_layout_that_is_barely_better_than_the_cutoff(seed, monkeypatch):
    """A tight cutoff prunes hardest, and without a budget for searching, every grid and price has its turn."""
    monkeypatch.setattr(proof_module, "_WORK_PER_VALUE", -1 if seed % 2 else 1)
    instance = awkward_plant(seed, 7 + seed % 5)
    known = solve(instance, "search", iterations=100_000)
    cost = known.cost if known.layout else proven(instance).cost

    tracker = proven(instance, cost_to_beat=cost * (1 + 1e-5) + 1e-9, threads=1 + seed // 2 % 2)

    assert tracker.proven
    assert tracker.cost <= cost * (1 + 1e-6)


@pytest.mark.parametrize("seed", range(200))
def test_the_proof_agrees_with_the_milp(seed):
    instance = awkward_plant(seed, 6) if seed % 2 else random_case(seed, (6, 6))[0].with_flexibility(seed % 3 * 10)
    tracker = proven(instance)

    record = solve(instance, "milp")

    assert record.status == ("optimal" if tracker.layout else "infeasible")
    if tracker.layout:
        assert tracker.cost == pytest.approx(record.cost, rel=2e-6)


def test_a_table_past_the_memory_limit_ends_the_proof_without_a_claim():
    instance = generate(13).with_flexibility(20)
    tracker = Tracker(instance, None)
    proof = Proof(instance, tracker, 1, row_memory=10_000)
    proof.find_any_layout()

    with pytest.raises(Halt) as halt:
        proof.close_gap()

    assert halt.value.reason == "memory"
    assert tracker.layout is not None
    assert not tracker.proven


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_cost_of_0_found_as_the_budget_runs_out_ends_the_proof(monkeypatch):
    """One thread can find it while another gives up. No grid can be scaled to it."""
    instance, flexibility = random_case(263)
    best, searches = solve(instance, "exact", flexibility), []
    monkeypatch.setattr(Proof, "_search", lambda proof, *_, **__: searches.append(proof._monitor.offer(best.layout)))

    tracker = proven(instance.with_flexibility(flexibility))

    assert searches == [True]
    assert (tracker.cost, tracker.proven) == (0, True)
