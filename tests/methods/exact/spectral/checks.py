"""Each step of the bound against an independent answer. benchmarks/check_bounds.py runs these on many more seeds."""

import itertools
import math
import random
from contextlib import suppress
from dataclasses import replace
from functools import cache

import numpy as np

from multibay import Instance, generate
from multibay.methods.exact import spectral
from multibay.methods.exact.proof import Proof
from multibay.methods.exact.spectral.cuts import certify, graph_of, least_cuts
from multibay.methods.exact.spectral.descent import Tightener, Vectors, settle
from multibay.methods.exact.spectral.sweep import AreaSweep
from multibay.methods.exact.team import Halt
from multibay.solving.tracker import Tracker
from tests.oracle import optimum, random_case


@cache
def proven_optimum(instance):
    """By enumeration up to five departments, and past that by the table of all subsets. None if there is no layout."""
    if instance.size <= 5:
        return optimum(instance)
    tracker = Tracker(instance, None)
    proof = Proof(instance, tracker, 1, 10**9)
    if not proof.find_any_layout():
        return None
    with suppress(Halt):
        proof.close_gap()
    assert tracker.proven
    return tracker.cost


def awkward_flows(rng, size):
    """Dense or sparse, whole or fractional, even or very unequal; with components and departments without flow."""
    parts = [rng.randrange(rng.choice((1, 1, 1, 3))) for _ in range(size)]
    density = rng.choice((0.2, 0.5, 1.0))
    whole, fractional = lambda: rng.randint(1, 9), lambda: rng.uniform(0.1, 9)
    amount = rng.choice((whole, whole, fractional, lambda: 1, lambda: 10 ** rng.uniform(-2, 4)))
    pairs = itertools.combinations(range(size), 2)
    return tuple((i, j, amount()) for i, j in pairs if parts[i] == parts[j] and rng.random() < density)


def awkward_plant(seed):
    rng = random.Random(seed)
    if seed % 4 == 0:
        instance, flexibility = random_case(seed, (3, 4))
        return instance.with_flexibility(flexibility)
    size, sides = rng.randint(6, 9), rng.choice((1, 2, 2))
    bays = rng.randint(2, size // sides)
    plant = generate(size, bays=bays, sides=sides, fill=rng.choice((0.6, 0.8, 0.95, 1.0)), seed=seed)
    shrink = rng.choice((lambda: 1, lambda: 1, lambda: rng.uniform(0.95, 1), lambda: rng.choice((1, 1, 0.01))))
    return replace(
        plant,
        areas=tuple(area * shrink() for area in plant.areas),
        length=plant.length + rng.choice((0, 0, rng.uniform(0, 9), 50)),
        min_width=plant.min_width * rng.choice((1, 1, 1, 0.2)),
        flows=rng.choice((plant.flows, awkward_flows(rng, size))),
        max_departments=rng.choice((None, None, math.ceil(size / (bays * sides)))),
    ).with_flexibility(rng.choice((0, 0, 10, 30)))


def cuts_by_enumeration(instance, edges):
    """The least cut of a set in each bucket; for a bucket with no set, more than any cut."""
    sets = np.array(list(itertools.product((0, 1), repeat=instance.size)))
    cuts = ((sets @ instance.flow_matrix()) * (1 - sets)).sum(axis=1)
    shares = sets @ np.array(instance.areas) / sum(instance.areas)
    inside = (shares[:, None] >= edges[:-1] - 1e-12) & (shares[:, None] <= edges[1:] + 1e-12)
    return np.where(inside, cuts[:, None], 2 * cuts.max()).min(axis=0)


def check_parabolas(seed):
    """Optimisers that stop anywhere, even at once, certify nothing above a true cut."""
    instance, rng = awkward_plant(seed), random.Random(seed)
    if not instance.pair_flows:
        return
    graph, edges = graph_of(instance), np.linspace(0, 1, rng.choice((3, 20, 400)))
    vectors, bend = Vectors.random(instance.size), rng.uniform(0, 3)
    settle(graph, bend, vectors, rng.choice((0, 3, 60)), lambda: None)
    tight = Tightener(graph, rng.random()).improve(rng.choice((1, 15, 150)), lambda: None)
    for parabola in (certify(graph, bend, rng.uniform(-1, 1), vectors.at), tight):
        assert (least_cuts(parabola, edges) <= cuts_by_enumeration(instance, edges)).all()


def check_sweep(seed):
    """With the true least cuts, which no certificate can pass, the sweep stays below the optimum at any bucket size."""
    instance = awkward_plant(seed)
    if (best := proven_optimum(instance)) is not None:
        for per_bay in (1, 2, 3, 7, None):
            sweep = AreaSweep(instance, per_bay)
            assert sweep.least_cost(cuts_by_enumeration(instance, sweep.edges), lambda: None) <= best


def check_chain(seed):
    """Where only the buckets that one tight layout visits are cheap, the sweep must find that layout's chain."""
    rng = random.Random(seed)
    sides, low, size = rng.choice((1, 2, 2)), rng.choice((10.0, 8.0, 5.5, 1.0)), rng.randint(2, 12)
    areas = [rng.choice((10.0, low, rng.uniform(0.01, 10), rng.uniform(low, 10))) for _ in range(size)]
    ends, centres = [rng.uniform(0, 5) for _ in range(sides)], []
    for area in areas:
        side = ends.index(min(ends)) if rng.random() < 0.9 else 0
        ends[side] += max(low, area)
        centres.append(ends[side] - max(low, area) / 2)
    instance = Instance("chain", max(ends), 1.0, sides, low, 10.0, tuple(map(str, range(size))), tuple(areas), ())
    order = np.argsort(centres)
    for per_bay in (1, 2, 3, 7, None):
        sweep = AreaSweep(instance, per_bay)
        visited = np.searchsorted(sweep.edges, np.cumsum(np.array(areas)[order])[:-1] / sum(areas), "right") - 1
        cuts = np.full(len(sweep.edges) - 1, 50.0)
        cuts[visited] = [rng.uniform(0.5, 1) for _ in visited]
        assert sweep.least_cost(cuts, lambda: None) <= cuts[visited] @ np.diff(np.sort(centres))


def check_bound(seed, seconds):
    instance = awkward_plant(seed)
    tracker = Tracker(instance, None)
    spectral.bound(instance, tracker, seconds)
    best = proven_optimum(instance)
    assert best is None or (tracker.bound or 0) <= best
