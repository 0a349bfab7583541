"""Awkward small plants, and each engine forced on them without the heuristic's help."""

import itertools
import math
import random
from dataclasses import replace

from multibay import generate
from multibay.methods.contract import StopReason
from multibay.methods.exact.cuts.buckets import Grain
from multibay.methods.exact.cuts.proof import CutProof
from multibay.methods.exact.proof import Proof
from multibay.methods.exact.team import Halt
from multibay.solving.tracker import Tracker
from tests.oracle import random_case

MEMORY = 10**9
GRAINS = (Grain(), Grain(20, 40, 0), Grain(8, 5, 30), Grain(3, 2, 4), Grain(1, 1, 10**6))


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


def any_plant(seed, most=10):
    """Half have up to five departments, for enumeration. Some get tiny areas, a full floor or several components."""
    rng = random.Random(f"twist {seed}")
    if seed % 2:
        instance, flexibility = random_case(seed)
        plant = instance.with_flexibility(flexibility)
    else:
        plant = awkward_plant(seed, rng.randint(6, most))
    twist = rng.randrange(8)
    if twist == 0:
        return replace(plant, areas=tuple(area * rng.choice((1, 1, 0.1, 0.001)) for area in plant.areas))
    if twist == 1:
        return replace(plant, flows=tuple(flow for flow in plant.flows if flow[0] % 2 == flow[1] % 2))
    if twist == 2:
        return replace(plant, flows=tuple((i, j, f * rng.choice((1e-3, 1, 1e4))) for i, j, f in plant.flows))
    if twist == 3 and not seed % 2:
        full = generate(plant.size, bays=2, sides=plant.sides, fill=1.0, seed=seed)
        return full.with_flexibility(rng.choice((0, 10, 30)))
    return plant


def grain_for(plant, turn):
    """The coarsest grains come close to trying every layout, so only the smallest plants get them."""
    return GRAINS[turn % (5 if plant.size <= 5 else 4 if plant.size <= 6 else 3 if plant.size <= 8 else 2)]


class Counted(Tracker):
    """Says stop once it has been asked this often, which is about once a node."""

    def __init__(self, instance, turns):
        super().__init__(instance, None)
        self.turns = turns

    def stop_reason(self):
        self.turns -= 1
        return super().stop_reason() or (StopReason.TIME if self.turns < 0 else None)


def by_table(instance, cost_to_beat=None, threads=1):
    """The tracker after a proof that began with no layout, or with only a cost to beat."""
    tracker = Tracker(instance, None)
    proof = Proof(instance, tracker, threads, MEMORY)
    if cost_to_beat:
        tracker.cost = cost_to_beat
    elif not proof.find_any_layout():
        return tracker
    return _closed(proof, tracker)


def by_cuts(instance, cost_to_beat=None, threads=1, grain=GRAINS[0], turns=math.inf):
    tracker = Counted(instance, turns)
    tracker.cost = cost_to_beat or math.inf
    return _closed(CutProof(instance, tracker, threads, grain), tracker)


def fault(tracker, expected):
    """What is wrong with a run, if the optimum is `expected` or there is no layout; else None."""
    if expected is None:
        return tracker.layout and f"cost {tracker.cost}, expected no layout"
    slack = 2e-6 * expected + 1e-5
    finished_well = tracker.layout is not None and tracker.proven and tracker.cost <= expected + slack
    if (
        (tracker.bound or 0) > expected + slack
        or tracker.cost < expected - slack
        or not (finished_well or tracker.turns < 0)
    ):
        return f"cost {tracker.cost}, bound {tracker.bound}, expected {expected}"
    return None


def _closed(proof, tracker):
    try:
        proof.close_gap()
    except Halt as halt:
        assert halt.reason == "proved" or tracker.turns < 0
    return tracker
