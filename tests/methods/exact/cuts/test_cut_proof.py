"""The engine of low cuts, forced on small plants. `benchmarks/prover_agreement.py` does the same on 2,000."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

from multibay import generate
from multibay.methods.exact.cuts.buckets import BUCKET_BITS, Grain, buckets_of
from multibay.methods.exact.cuts.listing import Lister
from multibay.methods.exact.cuts.node import root_of
from multibay.methods.exact.cuts.proof import CutProof
from multibay.methods.exact.cuts.relaxation import Relaxation
from multibay.methods.exact.team import Team
from multibay.solving.tracker import Tracker
from tests.methods.exact.cases import GRAINS, any_plant, awkward_plant, by_cuts, by_table, fault, grain_for
from tests.oracle import optimum


@pytest.mark.parametrize("seed", range(1, 80, 2))
def test_it_agrees_with_enumeration(seed):
    plant = any_plant(seed)
    tracker = by_cuts(plant, threads=1 + seed // 10 % 2, grain=grain_for(plant, seed // 2), turns=300)
    assert fault(tracker, optimum(plant)) is None


@pytest.mark.parametrize("seed", range(0, 80, 2))
def test_it_finds_a_layout_that_is_barely_better_than_the_cutoff(seed):
    plant = any_plant(seed)
    best = by_table(plant).cost
    tracker = by_cuts(plant, best * (1 + 1e-5) + 1e-9, grain=grain_for(plant, seed // 2), turns=300)
    assert fault(tracker, best) is None


@pytest.mark.parametrize(("sides", "flexibility", "seed"), list(itertools.product((1, 2), (0, 20), (1, 2))))
def test_it_proves_what_the_table_proves_from_nothing(sides, flexibility, seed):
    plant = generate(13, sides=sides, seed=seed).with_flexibility(flexibility)
    tracker = by_cuts(plant, threads=seed)
    assert tracker.proven
    assert tracker.cost == pytest.approx(by_table(plant).cost, rel=1e-6)


def test_it_proves_that_no_grouping_fits():
    plant = replace(generate(6, bays=1), depth=10, areas=(52, 50, 27, 26, 25, 19))
    tracker = by_cuts(plant)
    assert (optimum(plant), tracker.layout) == (None, None)


def test_a_resumed_proof_never_aims_below_its_bound(monkeypatch):
    plant, aims, work_off = generate(18), [], CutProof._work_off
    monkeypatch.setattr(CutProof, "_work_off", lambda *given: (aims.append(given[2]), work_off(*given)))
    first = by_cuts(plant)
    resumed = Tracker(plant, None)
    resumed.offer(first.layout)
    resumed.prove(sorted(set(aims))[-2])
    aims.clear()
    bound = resumed.bound

    CutProof(plant, resumed, 1, Grain()).close_gap()

    assert resumed.proven
    assert min(aims, default=math.inf) > bound


@pytest.mark.parametrize("seed", range(10))
def test_a_list_holds_exactly_the_sets_below_its_limit_that_the_masks_allow(seed):
    buckets, rng = buckets_of(awkward_plant(seed, 9), GRAINS[seed % 3], 1e9), np.random.default_rng(seed)
    count = len(buckets.low)
    node = root_of(buckets).holding(2, count // 2).lacking(8, count // 3)
    lister = Lister(buckets, Relaxation(buckets), Team(lambda: None, 2), Grain())
    members = np.arange(512)[:, None] >> np.arange(9) & 1
    cuts = ((members @ buckets.whole_flows) * (1 - members)).sum(axis=1)
    places, loads = members @ buckets.weights >> BUCKET_BITS, members @ buckets.loads
    limits = rng.integers(cuts.max(), size=count)

    lists = lister.listed_to(lister.listed_to(node, limits // 2), limits, shared=True).lists

    assert (buckets.low[places] - 1e-9 <= loads).all() and (loads <= buckets.high[places] + 1e-9).all()
    for bucket, (must, may) in enumerate(node.masks.T):
        wanted = [
            s for s in np.flatnonzero(places == bucket) if must & ~s == s & ~may == 0 and cuts[s] < limits[bucket]
        ]
        own = slice(lists.starts[bucket], lists.ends[bucket])
        assert sorted(lists.sets[own]) == wanted
        assert list(lists.cuts[own]) == list(cuts[lists.sets[own]]) == sorted(cuts[wanted])
