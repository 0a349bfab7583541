"""Which department to decide next, and at which bucket. Any choice is valid; a good one makes the tree far smaller.

A split is (department, last, first). In one child no set up to bucket `last` holds the department, and in the other
every set from `first` on does. Splits are ranked by a guess at their children's bounds. The best few get real sweeps.
"""

from typing import NamedTuple

import numpy as np

from multibay.methods.exact.cuts.lists import NEVER, Lists, rates_of
from multibay.methods.exact.cuts.sweep import Sheet, sweep
from multibay.support.jit import bare, compiled

LACKING, HOLDING = 0, 1
# The guess misses what a wide split gains, so it favours a department by this much for each bay that it fills.
_FAVOUR = 5.0


class Path(NamedTuple):
    """The buckets in which a path stays with a listed set."""

    stops: np.ndarray
    sets: np.ndarray
    weights: np.ndarray  # what a unit of cut costs at each stop
    extras: np.ndarray  # [bucket]: how much dearer the cheapest path is that stays there


class Sizes(NamedTuple):
    """Of each department."""

    buckets: np.ndarray  # a bay that holds it leads at least this far on
    bays: np.ndarray


@compiled
def prices_by_member(lists: Lists, masks: np.ndarray, prices: np.ndarray, size: int) -> np.ndarray:
    """[LACKING or HOLDING, department, bucket]: the price of the cheapest such set. The lists agree with the masks."""
    table = np.empty((2, size, len(prices)), np.int64)
    for bucket in range(len(prices)):
        for way in range(2):
            flip = 0 if way == HOLDING else (1 << size) - 1
            unseen = (masks[way, bucket] ^ flip) * (prices[bucket] < NEVER)
            for i in range(size):
                table[way, i, bucket] = lists.limits[bucket] if unseen >> i & 1 else NEVER
            for at in range(np.uint64(lists.starts[bucket]), np.uint64(lists.ends[bucket])):
                seen = (lists.sets[at] ^ flip) & unseen
                if seen:
                    for i in range(size):
                        if seen >> i & 1:
                            table[way, i, bucket] = lists.cuts[at]
                    unseen ^= seen
                    if not unseen:
                        break
    return table


@bare
def _guess_gains(table: np.ndarray, prices: np.ndarray, path: Path, borders: np.ndarray, gains: np.ndarray) -> None:
    """gains[way, department, k]: about how much a split at borders[k + 1] raises the cost of each child.

    The path's k-th stop may move to any bucket between two borders, at that bucket's extra cost.
    """
    count = len(path.stops)
    for way in range(2):
        for i in range(table.shape[1]):
            for k in range(count):
                if path.sets[k] >> i & 1 != way:
                    gain = np.inf
                    for bucket in range(np.uint64(borders[k]), np.uint64(borders[k + 1] + 1)):
                        extra = 0 if bucket == np.uint64(path.stops[k]) else path.extras[bucket]
                        gain = min(gain, extra + path.weights[k] * (table[way, i, bucket] - prices[bucket]))
                    for border in range(0 if way == HOLDING else k, k if way == HOLDING else count - 1):
                        gains[way, i, border] += max(0.0, gain) + 1


@bare
def _watershed(extras: np.ndarray, early: int, late: int) -> int:
    """The dearest bucket in the middle half between two stops, so that neither can dodge a split by moving past it."""
    best = (early + late) // 2
    for away in range((late - early) // 4 + 1):
        for bucket in ((early + late) // 2 - away, (early + late) // 2 + away):
            if extras[bucket] > extras[best]:
                best = bucket
    return best


@bare
def _widened(edges: np.ndarray, size: int, border: int) -> tuple[int, int]:
    """(last, first) around a border. Each edge of this size or more begins before `first` or ends after `last`."""
    early, last, first = max(1, border - (size - 1) // 2), edges[-1, 1] - 1, 1
    for k in range(len(edges)):
        tail, head = edges[np.uint64(k), 0], edges[np.uint64(k), 1]
        if head - tail >= size:
            if tail >= early:
                return head - 1, first
            first = max(first, tail + 1)
    return last, first


@compiled
def likely_splits(
    table: np.ndarray, prices: np.ndarray, path: Path, edges: np.ndarray, sizes: Sizes, gap: int, most: int
) -> np.ndarray:
    """The splits that cut off the path in both children; the most promising first."""
    count, size = len(path.stops), table.shape[1]
    borders, gains = np.empty(count + 1, np.int64), np.zeros((2, size, count - 1))
    borders[0], borders[count] = 0, len(prices) - 1
    for k in range(1, count):
        borders[k] = _watershed(path.extras, path.stops[k - 1], path.stops[k])
    _guess_gains(table, prices, path, borders, gains)
    splits = np.empty((most, 3), np.int32)
    for rank in range(most):
        best, member, border = 0.0, 0, 0
        for i in range(size):
            for k in range(count - 1):
                merit = min(gap, gains[0, i, k]) * min(gap, gains[1, i, k]) * (1 + _FAVOUR * sizes.bays[i])
                if merit > best:
                    best, member, border = merit, i, k
        if best == 0:
            return splits[:rank]
        splits[rank, 0], gains[0, member, border] = member, 0.0
        splits[rank, 1 + LACKING], splits[rank, 1 + HOLDING] = _widened(
            edges, sizes.buckets[member], borders[border + 1]
        )
    return splits


@compiled
def try_splits(
    sheet: Sheet,
    edges: np.ndarray,
    table: np.ndarray,
    prices: np.ndarray,
    splits: np.ndarray,
    rate: tuple[float, float],
) -> np.ndarray:
    """[split, way]: the cost of each child's cheapest path. It ends after the first split with a dead child."""
    costs, trial = np.zeros((len(splits), 2), np.int64), np.empty(len(prices), np.int64)
    for k in range(len(splits)):
        for way in range(2):
            _price_child(table[way, splits[k, 0]], prices, splits[k, 1 + way], 1 if way == HOLDING else -1, trial)
            costs[k, way] = sweep(sheet, edges, rates_of(trial, rate[0], rate[1], sheet.dead))
        if max(costs[k, 0], costs[k, 1]) >= sheet.dead:
            return costs[: k + 1]
    return costs


@bare
def _price_child(dearer: np.ndarray, prices: np.ndarray, border: int, direction: int, trial: np.ndarray) -> None:
    for bucket in range(len(prices)):
        trial[bucket] = dearer[bucket] if (bucket - border) * direction >= 0 else prices[bucket]
