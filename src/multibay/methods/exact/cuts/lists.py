"""The sets of low cut in each bucket, cheapest first, and what is left of them under a node's masks.

Kernels return plain tuples: numba takes longer to hand a named one to Python than these take to run.
"""

from typing import NamedTuple

import numpy as np

from multibay.methods.exact.cuts.sweep import EMPTY
from multibay.support.jit import compiled

# Above every cut: the limit of a list that lacks nothing, and the price of a bucket without a set.
NEVER = 1 << 30


class Lists(NamedTuple):
    """Each set that a chain of the node may have in a bucket is listed there, or has a cut of `limits` or more."""

    sets: np.ndarray
    cuts: np.ndarray
    starts: np.ndarray
    ends: np.ndarray
    limits: np.ndarray


def no_lists(buckets: int) -> Lists:
    return Lists(np.empty(0, np.int64), np.empty(0, np.int32), *np.zeros((3, buckets), np.int64))


@compiled
def advance(lists: Lists, masks: np.ndarray, weights: np.ndarray, shift: int) -> tuple[np.ndarray, np.ndarray]:
    """For each bucket, the place of the first set that holds masks[0] and lies within masks[1], and its price."""
    count = len(lists.limits)
    starts, prices = np.empty(count, np.int64), np.empty(count, np.int64)
    lightest = heaviest = 0
    for bucket in range(count):
        must, may = masks[0, bucket], masks[1, bucket]
        if bucket == 0 or must != masks[0, bucket - 1] or may != masks[1, bucket - 1]:
            lightest = heaviest = 0
            for i in range(len(weights)):
                lightest += weights[i] * (must >> i & 1)
                heaviest += weights[i] * (may >> i & 1)
        at, end = lists.starts[bucket], lists.ends[bucket]
        if must & ~may or not lightest >> shift <= bucket <= heaviest >> shift:
            starts[bucket], prices[bucket] = end, NEVER
            continue
        while at < end and lists.sets[np.uint64(at)] & (must | ~may) != must:
            at += 1
        starts[bucket], prices[bucket] = at, lists.cuts[at] if at < end else lists.limits[bucket]
    return starts, prices


@compiled
def rates_of(prices: np.ndarray, per_cut: float, per_step: float, dead: int) -> np.ndarray:
    """What a step costs in each bucket, rounded down."""
    rates = np.empty(len(prices), np.int64)
    for bucket in range(len(prices)):
        rates[bucket] = int(min(dead, prices[bucket] * per_cut + per_step)) if prices[bucket] < NEVER else EMPTY
    return rates


@compiled
def compact(lists: Lists, masks: np.ndarray, limits: np.ndarray) -> tuple[np.ndarray, ...]:
    """Copy the sets that agree with the masks and lie below new limits, which are no higher than the old."""
    count, size = len(limits), 1
    for bucket in range(count):
        size += lists.ends[bucket] - lists.starts[bucket]
    sets, cuts = np.empty(size, np.int64), np.empty(size, np.int32)
    starts, ends, kept = np.empty(count, np.int64), np.empty(count, np.int64), np.uint64(0)
    for bucket in range(count):
        must, decided, limit = masks[0, bucket], masks[0, bucket] | ~masks[1, bucket], limits[bucket]
        starts[bucket] = kept
        for at in range(np.uint64(lists.starts[bucket]), np.uint64(lists.ends[bucket])):
            if lists.cuts[at] >= limit:
                break
            # Each entry is written first and then kept or not, which spares the processor a guess.
            sets[kept], cuts[kept] = lists.sets[at], lists.cuts[at]
            kept += np.uint64(lists.sets[at] & decided == must)
        ends[bucket] = kept
    return sets, cuts, starts, ends, limits


@compiled
def extend(lists: Lists, keys: np.ndarray, sets: np.ndarray, order: np.ndarray) -> tuple[np.ndarray, ...]:
    """Append sets that are dearer than those listed. A key is bucket << 32 | cut, and `order` sorts the keys."""
    count, size = len(lists.limits), len(keys)
    for bucket in range(count):
        size += lists.ends[bucket] - lists.starts[bucket]
    all_sets, cuts = np.empty(size, np.int64), np.empty(size, np.int32)
    starts, ends = np.empty(count, np.int64), np.empty(count, np.int64)
    to = new = 0
    for bucket in range(count):
        starts[bucket] = to
        for at in range(lists.starts[bucket], lists.ends[bucket]):
            all_sets[to], cuts[to] = lists.sets[at], lists.cuts[at]
            to += 1
        while new < len(keys) and keys[order[new]] >> 32 == bucket:
            all_sets[to], cuts[to] = sets[order[new]], keys[order[new]] & 0xFFFFFFFF
            to, new = to + 1, new + 1
        ends[bucket] = to
    return all_sets, cuts, starts, ends
