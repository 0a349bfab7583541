"""The heuristic finds most optima by itself, so these tests run the proof without it."""

import pytest

from multibay import generate, solve
from multibay.methods.exact import proof as proof_module
from multibay.methods.exact.proof import Proof
from multibay.methods.exact.team import Halt
from multibay.solving.tracker import Tracker
from tests.methods.exact.cases import awkward_plant, by_table
from tests.oracle import optimum, random_case


@pytest.mark.parametrize("seed", range(400))
def test_the_proof_agrees_with_enumeration(seed):
    instance, flexibility = random_case(seed)
    expected = optimum(instance, flexibility)

    tracker = by_table(instance.with_flexibility(flexibility), threads=1 + seed % 2)

    if expected is None:
        assert tracker.layout is None
    else:
        assert tracker.proven
        assert tracker.cost == pytest.approx(expected, rel=1e-6, abs=1e-5)
        assert all(bound <= expected * (1 + 1e-6) + 1e-5 for _, _, bound in tracker.trace if bound is not None)


@pytest.mark.parametrize("seed", range(150))
@pytest.mark.sample(60)
def test_no_table_loses_a_layout_that_is_barely_better_than_the_cutoff(seed, monkeypatch):
    """A tight cutoff prunes hardest, and without a budget for searching, every grid and price has its turn."""
    monkeypatch.setattr(proof_module, "_WORK_PER_VALUE", -1 if seed % 2 else 1)
    instance = awkward_plant(seed, 7 + seed % 5)
    known = solve(instance, "search", iterations=100_000)
    cost = known.cost if known.layout else by_table(instance).cost

    tracker = by_table(instance, cost_to_beat=cost * (1 + 1e-5) + 1e-9, threads=1 + seed // 2 % 2)

    assert tracker.proven
    assert tracker.cost <= cost * (1 + 1e-6)


@pytest.mark.parametrize("seed", range(200))
@pytest.mark.sample(30)
def test_the_proof_agrees_with_the_milp(seed):
    instance = awkward_plant(seed, 6) if seed % 2 else random_case(seed, (6, 6))[0].with_flexibility(seed % 3 * 10)
    tracker = by_table(instance)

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

    tracker = by_table(instance.with_flexibility(flexibility))

    assert searches == [True]
    assert (tracker.cost, tracker.proven) == (0, True)
