"""The dense provers against independent answers. benchmarks/check_bounds.py runs these on many more seeds."""

import math
import random
from dataclasses import replace

import pytest

from multibay import Instance
from multibay.methods.contract import Options, StopReason
from multibay.methods.exact.dense.driver import prove_shape
from multibay.methods.exact.dense.shapes import Columns, Singles, shape_of
from multibay.solving.tracker import Tracker
from tests.methods.exact.spectral.checks import awkward_flows, proven_optimum


def plant(areas, flows, *, sides, length, depth=1.0, widths=(1.0, 1.0), most=None):
    names = tuple(f"D{i}" for i in range(len(areas)))
    return Instance("rows", length, depth, sides, *widths, names, tuple(areas), flows, most)


def _size_and_flows(rng):
    size = rng.choice((3, 4, 6, 7, 8, 9, 10))
    return size, awkward_flows(rng, size) or ((0, 1, 1),)


def equal_plant(seed):
    """Areas are equal or nearly so, or `max_departments` sets the count. Some floors are as short as is allowed."""
    rng = random.Random(seed)
    (size, flows), sides, per_bay = _size_and_flows(rng), rng.choice((1, 1, 2)), rng.choice((1, 2, 2, 3, 4))
    width, most = rng.choice((1.0, 0.3, 15.1)), rng.choice((None, None, per_bay))
    least = 0.01 if most else rng.choice((1, 0.85))
    areas = [width * rng.uniform(least, 1) for _ in range(size)]
    pairs, rest = divmod(size, per_bay * sides + 1)
    length = width * rng.choice((size, 2 * pairs + (rest > 0), size + 0.4))
    widths = (width, width * (1.3 if most else 1))
    return plant(areas, flows, sides=sides, length=length, depth=per_bay, widths=widths, most=most)


def single_plant(seed):
    """Lengths are whole multiples of some unit on two sides, and anything on one. Some are below the least width."""
    rng = random.Random(seed)
    (size, flows), sides, longest = _size_and_flows(rng), rng.choice((1, 2, 2, 2)), rng.choice((2, 5, 20, 64))
    unit, size = rng.choice((1.0, 0.1, 2.5)), min(size, 9)
    lengths = [unit * (rng.randint(1, longest) if sides == 2 else rng.uniform(0.01, longest)) for _ in range(size - 2)]
    lengths += [unit, unit * longest]
    rng.shuffle(lengths)
    low = unit * rng.choice((1, 1, longest // 2))
    flows = tuple(flow for flow in flows if flow[1] < size) or ((0, 1, 1),)
    length = math.fsum(max(low, each) for each in lengths)
    return plant(lengths, flows, sides=sides, length=length, widths=(low, max(lengths)), most=1)


def check_proof(instance, seed):
    """From no layout; then with a cost to beat that is a hair above the optimum, where pruning is hardest."""
    rng, best = random.Random(seed), proven_optimum(instance)
    shape = shape_of(instance)
    assert isinstance(shape, Columns | Singles)
    # Small blocks make a small plant use layers, as a large one does.
    shape = replace(shape, block_bits=rng.choice((1, 2, 3, 4, 5, shape.block_bits)))
    for cost_to_beat in (math.inf, best * (1 + 1e-5) + 1e-9):
        tracker = Tracker(instance, None)
        tracker.cost = cost_to_beat
        assert prove_shape(shape, Options(threads=rng.choice((1, 2))), tracker).stop_reason is StopReason.PROVED
        assert tracker.proven
        assert tracker.cost == pytest.approx(best, rel=1e-6, abs=1e-10)
        assert all((bound or 0) <= best * (1 + 1e-6) + 1e-10 for _, _, bound in tracker.trace)
