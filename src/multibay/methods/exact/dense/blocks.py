"""All subsets, in blocks: the sets of one block differ only in their low bits. A layer is the blocks of one size."""

from collections.abc import Iterator

import numpy as np

from multibay.support.jit import bare

# Enough sets to hide the cost of a call, and few enough to stop within a few hundredths of a second.
_SETS_PER_SLICE = 2**20


def layers_of(high_bits: int) -> Iterator[np.ndarray]:
    """The blocks' high bits, layer by layer and in rising order."""
    sizes = np.bitwise_count(np.arange(2**high_bits, dtype=np.uint32))
    return (np.flatnonzero(sizes == size) for size in range(high_bits + 1))


def slices_of(layer: np.ndarray, low_bits: int) -> list[np.ndarray]:
    blocks = _SETS_PER_SLICE >> low_bits
    return [layer[start : start + blocks] for start in range(0, len(layer), blocks)]


def subset_sums(amounts: np.ndarray) -> np.ndarray:
    """For each row, its sum over every set of its columns."""
    return amounts @ _members(amounts.shape[1]).T


def inner_cuts(flows: np.ndarray) -> np.ndarray:
    """The cut of every set, in a plant of just these flows."""
    members = _members(len(flows))
    return ((members @ flows) * (1 - members)).sum(axis=1)


def _members(bits: int) -> np.ndarray:
    return (np.arange(2**bits)[:, None] >> np.arange(bits) & 1).astype(float)


@bare
def fill_cuts(flows: np.ndarray, inner: np.ndarray, low_bits: int, high: int, cuts: np.ndarray) -> None:
    """The cut of each set of a block. It only adds flows, so even the least cut keeps its precision."""
    size = len(flows)
    among_high = 0.0
    for i in range(low_bits, size):
        if high >> (i - low_bits) & 1:
            for j in range(low_bits, size):
                among_high += flows[i, j] * (1 - (high >> (j - low_bits) & 1))
    cuts[0] = among_high
    for i in range(low_bits):
        to_members = to_others = 0.0
        for j in range(low_bits, size):
            member = high >> (j - low_bits) & 1
            to_members += flows[i, j] * member
            to_others += flows[i, j] * (1 - member)
        without, within = cuts[: 1 << i], cuts[1 << i :]
        for low in range(len(without)):
            within[low] = without[low] + to_others
            without[low] += to_members
    for low in range(len(inner)):
        cuts[low] += inner[low]
