import itertools
import math
from dataclasses import replace

import pytest

from multibay import Instance, generate
from multibay.methods.contract import StopReason
from multibay.methods.exact import spectral
from multibay.methods.exact.cheap_bounds import cheap_bound
from multibay.problem.travel import Travel
from multibay.solving.tracker import Tracker
from tests.methods.exact.spectral.checks import check_bound, check_chain, check_parabolas, check_sweep


def bounded(instance, seconds=math.inf):
    tracker = Tracker(instance, None)
    spectral.bound(instance, tracker, seconds)
    return tracker


@pytest.mark.parametrize("seed", range(60))
def test_no_parabola_passes_a_true_cut(seed):
    check_parabolas(seed)


@pytest.mark.parametrize("seed", range(100))
def test_the_sweep_stays_below_the_optimum(seed):
    check_sweep(seed)


@pytest.mark.parametrize("seed", range(60))
def test_the_sweep_has_a_chain_for_any_layout(seed):
    check_chain(seed)


@pytest.mark.parametrize("seed", range(10))
def test_the_bound_stays_below_the_optimum(seed):
    check_bound(seed, 0.1)


@pytest.mark.parametrize(("sides", "best"), [(1, 2 * (20 + 32 + 36 + 32 + 20)), (2, 2 * (32 + 32))])
def test_equal_flows_between_all_leave_almost_no_gap(sides, best):
    flows = tuple((i, j, 1) for i, j in itertools.combinations(range(12), 2))
    clique = Instance("clique", 12, 1, sides, 2, 2, tuple("ABCDEFGHIJKL"), (1,) * 12, flows)
    assert 0.95 * best < bounded(clique).bound <= best


def test_the_bound_rises_far_past_the_cheap_one():
    plant = generate(40)
    bounds = [bound for _, _, bound in bounded(plant).trace]
    assert len(bounds) > 2
    assert cheap_bound(plant) < 0.3 * 3780 < 0.6 * 3780 < bounds[-1] < 3780  # a layout of that cost is known


def test_it_does_nothing_without_time_or_when_told_to_stop():
    assert bounded(generate(40), 0).bound is None
    tracker = Tracker(generate(40), None)
    tracker.on_change = lambda _: setattr(tracker, "requested_stop", StopReason.INTERRUPTED)
    spectral.bound(tracker.instance, tracker, math.inf)
    assert len(tracker.trace) == 1


def test_weights_on_travel_get_no_bound():
    assert bounded(replace(generate(20), travel=Travel(spine=0.01))).bound is None
