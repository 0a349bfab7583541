"""The proofs run without search, which would find most small optima by itself."""

from dataclasses import replace
from itertools import count

import pytest

import multibay
from multibay.datasets.random_rules import ruled_case
from multibay.methods.contract import Options, StopReason
from multibay.methods.exact import ruled
from multibay.methods.exact.ruled import proof
from multibay.methods.exact.ruled.few_moves import prove_by_movers
from multibay.methods.exact.ruled.ledger import Ledger
from multibay.methods.exact.ruled.stands import Floor
from multibay.problem.relocation import Relocation
from multibay.solving.tracker import Tracker
from tests.methods.awkward_rules import AWKWARD
from tests.methods.milp.cases import run
from tests.oracle_rules import optimum, random_ruled_case


def by_sets(floor, ledger):
    proof.prove_by_sets(floor, ledger, 10**9)


def proved(plant, engine=by_sets, above=None):
    """The optimum or None. `above` is a cost that the proof is told to beat, where pruning is hardest."""
    tracker = Tracker(plant, None)
    tracker.cost = above or tracker.cost
    ledger = Ledger(tracker)
    try:
        engine(Floor(plant), ledger)
    except ruled.Stopped:
        assert tracker.proven
    else:
        assert ledger.close().stop_reason == "proved"
    return tracker.cost if tracker.layout else None


def near(value):
    return None if value is None else pytest.approx(value, rel=1e-6, abs=1e-5)


@pytest.fixture
def every_stage(monkeypatch):
    """Small plants end at the first table unless it is the coarsest and the search gets no time between tables."""
    monkeypatch.setattr(proof, "_CHEAP_TABLE", 0)
    monkeypatch.setattr(proof, "_NODES_PER_SET", 0)


@pytest.mark.parametrize("seed", range(60))
def test_the_optimum_is_that_of_enumeration(seed):
    plant = random_ruled_case(seed, (3, 5))
    assert proved(plant) == near(optimum(plant))


@pytest.mark.parametrize("seed", range(40))
def test_no_stage_loses_an_optimum_a_hair_below_the_cutoff(seed, every_stage):
    kinds = {"kinds": ["crossing"], "sides": 2} if seed % 4 == 0 else {}
    plant = ruled_case(8, seed, **kinds).instance
    with pytest.MonkeyPatch.context() as one_table:
        one_table.setattr(proof, "_NODES_PER_SET", 1e18)
        best = proved(plant)
    assert proved(plant, above=best * (1 + 1e-5) + 1e-3) == near(best)


@pytest.mark.parametrize("seed", range(4))
def test_it_agrees_with_the_milp(seed):
    plant = ruled_case(7 + (seed == 0), seed, hidden=False).instance
    outcome, tracker = run(plant, "milp")
    assert proved(plant) == near(None if outcome.infeasible else tracker.cost)


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_cases(name):
    plant, best = AWKWARD[name]
    assert proved(plant) == near(best)
    if plant.relocation:
        assert proved(plant, prove_by_movers) == near(best)


@pytest.mark.parametrize("seed", range(60))
@pytest.mark.sample(30)
def test_the_proof_by_movers_agrees_with_the_proof_by_sets(seed):
    plant = ruled_case(4 + seed % 6, seed, hidden=seed % 3 > 0).instance
    present = plant.relocation or Relocation(ruled_case(plant.size, seed).hidden)
    plant = replace(plant, relocation=replace(present, max_moves=seed % 4))
    assert proved(plant, prove_by_movers) == near(proved(plant))


def test_a_small_cap_is_proved_on_a_large_plant():
    case = ruled_case(60, 1, kinds=["place", "blocked", "apart"])
    plant = replace(case.instance, relocation=Relocation(case.hidden, 1))
    tracker = Tracker(plant, None)
    assert ruled.prove(plant, Options(), tracker).stop_reason == "proved"
    assert tracker.bound == tracker.cost < multibay.check(plant, case.hidden).cost


@pytest.mark.parametrize("looks", [1, 5, 20, 60, 150, 400])
def test_the_bound_holds_at_any_interruption(looks, every_stage, monkeypatch):
    plant = ruled_case(8, 1, kinds=["crossing"], sides=2).instance
    best, tracker, asked = proved(plant), Tracker(plant, None), count()
    monkeypatch.setattr(proof, "_SLICE", 10**4)
    monkeypatch.setattr(tracker, "stop_reason", lambda: StopReason.TIME if next(asked) >= looks else None)
    assert not ruled.prove(plant, Options(), tracker).infeasible
    assert (tracker.bound or 0) <= best * (1 + 1e-9)


def test_past_its_reach_or_the_memory_limit_it_claims_nothing():
    for plant, limit in ((ruled_case(60, 1, kinds=["place"]), None), (ruled_case(11, 1, kinds=["place"]), 10**6)):
        outcome = ruled.prove(plant.instance, Options(memory_limit=limit), Tracker(plant.instance, None))
        assert (outcome.stop_reason, outcome.infeasible) == ("out_of_reach", False)
