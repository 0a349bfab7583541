"""Kernels of the table for equal departments.

In a block, entry [j, low] is the least sum of cuts over chains of columns that end within j departments of the set, the
cut at their end included. Cuts are scaled and rounded down, and sums stop at `ceiling`, so an entry is a lower bound.
"""

from typing import NamedTuple

import numpy as np

from multibay.methods.exact.dense.blocks import fill_cuts
from multibay.support.jit import bare, compiled


class ColumnPlant(NamedTuple):
    flows: np.ndarray  # scaled
    inner: np.ndarray  # the cuts among the low bits
    low_bits: int
    ceiling: int
    ranks: np.ndarray  # each block's place in its layer


@compiled
def fill_blocks(plant: ColumnPlant, highs: np.ndarray, before: np.ndarray, layer: np.ndarray) -> None:
    cuts, nearest = np.empty(len(plant.inner)), np.empty_like(layer[0])
    flat = nearest.reshape(-1)
    for high in highs:
        flat[:] = plant.ceiling
        for bit in range(len(plant.flows) - plant.low_bits):
            if high >> bit & 1:
                smaller = before[plant.ranks[high ^ 1 << bit]].reshape(-1)
                for at in range(len(flat)):
                    flat[at] = min(flat[at], smaller[at])
        if high == 0:
            nearest[:, 0] = 0
        fill_cuts(plant.flows, plant.inner, plant.low_bits, high, cuts)
        _close_block(nearest, cuts, plant.ceiling, layer[plant.ranks[high]])


@bare
def _close_block(nearest: np.ndarray, cuts: np.ndarray, ceiling: int, block: np.ndarray) -> None:
    """`nearest` holds the least entries of the sets that lack one high bit. This adds those that lack a low one."""
    last = len(block) - 1
    for low in range(len(cuts)):
        closed = min(ceiling, _least_smaller(nearest[last], block[last], low) + int(min(cuts[low], ceiling)))
        for j in range(last, 0, -1):
            block[j, low] = min(closed, _least_smaller(nearest[j - 1], block[j - 1], low))
        block[0, low] = closed


@bare
def _least_smaller(nearest: np.ndarray, entries: np.ndarray, low: int) -> int:
    # Clearing a bit that the set lacks reads its own entry. That is quicker than a branch, so make it harmless.
    at = np.uint64(low)
    entries[at] = least = nearest[at]
    for bit in range(8):
        least = min(least, entries[at & ~np.uint64(1 << bit)])
    return np.int64(least)  # type: ignore[return-value]


@compiled
def meet_blocks(plant: ColumnPlant, highs: np.ndarray, layer: np.ndarray, facing: np.ndarray) -> tuple[int, int, int]:
    """The least sum of a chain from each end, the set at which they meet, and how near the first must end to it."""
    cuts, sums = np.empty(len(plant.inner)), np.empty(len(plant.inner), np.int64)
    best, per_column, full = (plant.ceiling + 1, 0, 0), layer.shape[1], len(cuts) - 1
    for high in highs:
        own, other = layer[plant.ranks[high]], facing[plant.ranks[len(plant.ranks) - 1 - high]]
        fill_cuts(plant.flows, plant.inner, plant.low_bits, high, cuts)
        for j in range(per_column):
            if j:
                for low in range(len(cuts)):
                    sums[low] = np.int64(own[j, low]) + other[per_column - j, np.uint64(full - low)]
            else:
                # Both chains end at the set, and both have paid its cut.
                for low in range(len(cuts)):
                    rest = np.int64(other[0, np.uint64(full - low)]) - int(min(cuts[low], plant.ceiling))
                    sums[low] = own[0, low] + max(rest, 0) if other[0, full - low] < plant.ceiling else plant.ceiling
            least = best[0]
            for low in range(len(cuts)):
                least = min(least, sums[low])
            if least < best[0]:
                best = (least, high << plant.low_bits | np.argmin(sums), j)
    return best
