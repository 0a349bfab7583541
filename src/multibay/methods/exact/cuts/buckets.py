"""Buckets of load, and the steps between them that one bay can make.

A load is an area divided by the depth: a length along the spine. Each department has a whole weight of at least
one bucket, so every set of a chain falls into a later bucket than the set before. The first bucket holds only the empty
set, and the last only the set of all.
"""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from multibay.problem.instance import FIT_TOLERANCE, Instance

BUCKET_BITS = 20
# Tests that only discard are looser than the tests that accept, so rounding never discards a layout.
LOOSE = 1 + 10 * FIT_TOLERANCE
_ON_GRID = 1e-9
_MOST_BUCKETS = 1000
_FLOW_BITS = 29


@dataclass(frozen=True)
class Grain:
    """How fine the relaxation is, and how long the lists. Any values give a valid proof."""

    buckets_per_bay: int = 64
    steps: int = 64  # to the widest half bay
    most_sets: int = 25_000_000  # in the lists of one node
    memory: float = math.inf  # bytes of the whole process, at which lists stop growing


@dataclass(frozen=True)
class Buckets:
    """An instance for this engine. Bit i of a set is department `order[i]`; those with the most flow come first."""

    instance: Instance
    order: np.ndarray
    loads: np.ndarray
    weights: np.ndarray  # a set's bucket is the sum of these, shifted right by BUCKET_BITS
    flows: np.ndarray
    whole_flows: np.ndarray  # in multiples of `flow_unit`, rounded down
    flow_unit: float
    low: np.ndarray  # the least and the greatest load of a set in each bucket; neither ever falls
    high: np.ndarray
    step: float  # half widths are rounded down to multiples of this

    @property
    def capacity(self) -> float:
        return self.instance.capacity / self.instance.depth

    def members(self, mask: int) -> list[int]:
        """The bits of a set."""
        return [bit for bit in range(len(self.order)) if mask >> bit & 1]

    def widths(self, loads: np.ndarray) -> np.ndarray:
        return np.minimum(np.maximum(loads, self.instance.min_width), self.instance.max_width)

    def halves(self, loads: np.ndarray) -> np.ndarray:
        """In steps, rounded down."""
        return (self.widths(loads) * (0.5 / self.step) + _ON_GRID).astype(np.int32)

    def edges(self, tails: np.ndarray, heads: np.ndarray, low: np.ndarray, high: np.ndarray) -> np.ndarray:
        """The rows (tail, head, least half width) of those steps that one bay can make, with room for all the rest."""
        plant, total = self.instance, self.loads.sum()
        loads = low[heads] - high[tails]
        room = plant.sides * min(plant.length, plant.most_bays_per_side * plant.widest_bay)
        needed = self._least_room(low[tails]) + self.widths(loads) + self._least_room(total - high[heads])
        fullest = np.sort(self.loads)[-plant.most_per_bay :].sum()
        fits = (loads <= min(self.capacity, fullest) * LOOSE) & (needed <= room * LOOSE)
        return np.stack([tails, heads, self.halves(loads)], axis=1)[fits].astype(np.int32)

    def _least_room(self, loads: np.ndarray) -> np.ndarray:
        bays = np.ceil(loads / self.capacity - 1e-7)
        return np.maximum(loads, bays * self.instance.min_width)


def buckets_of(instance: Instance, grain: Grain, cost_to_beat: float) -> Buckets:
    flows = instance.flow_matrix()
    order = np.argsort(-flows.sum(axis=1), kind="stable")
    flows, loads = np.ascontiguousarray(flows[np.ix_(order, order)]), np.array(instance.areas)[order] / instance.depth
    divisor = common_divisor(instance.areas) / instance.depth
    size = _bucket_size(instance, loads, divisor, grain.buckets_per_bay)
    if size < divisor * 0.999 or abs(size / (divisor or size) - round(size / (divisor or size))) > _ON_GRID:
        divisor = 0.0
    # The small factor lifts a load that is a multiple of the size clear of the bucket below.
    weights = np.ceil(np.maximum(loads / size, 1) * (1 + 1e-12) * 2**BUCKET_BITS).astype(np.int64)
    excess = weights.sum() * size / 2**BUCKET_BITS - loads.sum()
    starts = np.arange((weights.sum() >> BUCKET_BITS) + 1) * size
    low, high = np.maximum(starts - excess, 0), np.minimum(starts + size - divisor, loads.sum())
    if divisor:
        low = np.ceil(low / divisor - 1e-6) * divisor
    high[0], low[-1], high[-1] = 0.0, loads.sum(), loads.sum()
    step = _step(instance, np.arange(math.ceil(instance.widest_bay / size) + 1) * size + divisor, size, grain.steps)
    # A flow that costs too much over a single step is as good as any heavier one, and would drown the light ones.
    capped = np.minimum(flows, 2 * cost_to_beat / step)
    unit = 2.0 ** (math.frexp(capped.sum() / 2 or 1.0)[1] - _FLOW_BITS)
    return Buckets(instance, order, loads, weights, flows, (capped / unit).astype(np.int64), unit, low, high, step)


def common_divisor(values: tuple[float, ...]) -> float:
    """The greatest number of which all are multiples, if they have few decimals; else 0."""
    fractions = [Fraction(value).limit_denominator(1000) for value in values]
    if any(float(fraction) != value for fraction, value in zip(fractions, values, strict=True)):
        return 0.0
    return math.gcd(*(each.numerator for each in fractions)) / math.lcm(*(each.denominator for each in fractions))


def _bucket_size(instance: Instance, loads: np.ndarray, divisor: float, per_bay: int) -> float:
    """No wider than the smallest department if that is affordable, and in step with the limits on a bay's width."""
    narrowest, widest = instance.min_width, min(instance.widest_bay, loads.sum())
    wanted = max(min(widest / per_bay, max(loads.min(), widest / per_bay / 3)), loads.sum() / _MOST_BUCKETS)
    if divisor >= wanted:
        return divisor
    if divisor > wanted / 50:
        sizes = np.arange(math.ceil(0.7 * wanted / divisor), wanted / divisor + 1) * divisor
    else:
        # A hair wider, so that one bucket more than a full bay is clearly too much.
        sizes = widest / np.arange(math.ceil(widest / wanted), 1.3 * widest / wanted + 1) * (1 + 1e-5)
    misfits = (-widest / sizes + 1e-2) % 1 + (narrowest / sizes + 1e-2) % 1 + (sizes > wanted * 1.001) / 2
    return float(sizes[np.argmin(misfits + 0.3 * wanted / sizes)])


def _step(instance: Instance, loads: np.ndarray, size: float, most: int) -> float:
    """The step that takes least from the half widths of bays with these loads."""
    halves = np.clip(loads, instance.min_width, max(instance.min_width, instance.widest_bay)) / 2
    steps = np.concatenate([half / np.arange(1, most + 1) for half in (halves[0], halves[-1])] + [[size / 2]])
    steps = np.sort(steps[halves[-1] / steps < most * 1.15])[::-1]
    losses = (halves - np.floor(halves / steps[:, None] + _ON_GRID) * steps[:, None]).mean(axis=1)
    return float(steps[np.argmax(losses <= losses.min() + _ON_GRID * halves[-1])])
