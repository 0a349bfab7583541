"""For one department a bay: a bound on the cost of laying out each set from one end of the floor.

Placing department i between the cuts c and c' is priced at weights[i]·(c + c') - slack·|c - c'|.
"""

from typing import NamedTuple

import numpy as np

from multibay.methods.exact.dense.blocks import fill_cuts, inner_cuts, layers_of, slices_of, subset_sums
from multibay.methods.exact.dense.shapes import Singles
from multibay.methods.exact.team import Team
from multibay.support.jit import bare_inlined, compiled

# Sixteen roundings of single precision, for each department, on the largest value that can occur.
_ROUNDING = 1e-6
# Runs of fewer bits than this are too short to vectorise.
_SHORT_BITS = 3


class SinglePlant(NamedTuple):
    flows: np.ndarray
    inner: np.ndarray  # the cuts among the low bits
    low_bits: int
    to_low: np.ndarray  # twice each department's flow to each set of low bits
    weights: np.ndarray
    slack: float  # in single precision, as the arrays are


def relaxed_costs(shape: Singles, flows: np.ndarray, team: Team) -> tuple[np.ndarray, float]:
    """The table in steps times `flows`, and the most by which rounding may have moved an entry."""
    size, halves = len(flows), np.array(shape.halves)
    low_bits = min(shape.block_bits, size)
    plant = SinglePlant(
        flows,
        inner_cuts(flows[:low_bits, :low_bits]),
        low_bits,
        (2 * subset_sums(flows[:, :low_bits])).astype(np.float32),
        np.pad(halves / shape.instance.sides, (0, _SHORT_BITS)).astype(np.float32),
        np.float32(shape.reach / 2),  # type: ignore[arg-type]
    )
    table = np.empty((2 ** (size - low_bits), 2**low_bits), np.float32)
    for highs in layers_of(size - low_bits):
        team.share(lambda part, _: _fill_blocks(plant, part, table), slices_of(highs, low_bits))
    largest = flows.sum() / 2 * (2 * halves.sum() + size * shape.reach)
    return table.reshape(-1), float(_ROUNDING * size * largest)


@compiled
def _fill_blocks(plant: SinglePlant, highs: np.ndarray, table: np.ndarray) -> None:
    size, low_bits, count, slack = len(plant.flows), plant.low_bits, len(plant.inner), plant.slack
    precise, cuts = np.empty(count), np.empty(count, np.float32)
    for high in highs:
        fill_cuts(plant.flows, plant.inner, low_bits, high, precise)
        block = table[high]
        for low in range(count):
            cuts[low], block[low] = precise[low], np.inf
        if high == 0:
            block[0] = 0
        for i in range(low_bits, size):
            if high >> (i - low_bits) & 1:
                # What department i adds to the cut, if no low bit is set.
                added = 0.0
                for j in range(size):
                    added += -plant.flows[i, j] if j >= low_bits and high >> (j - low_bits) & 1 else plant.flows[i, j]
                smaller, to_low, weight = table[high ^ 1 << (i - low_bits)], plant.to_low[i], plant.weights[i]
                for low in range(count):
                    before = cuts[low] - (np.float32(added) - to_low[low])
                    block[low] = _lowered(block[low], smaller[low], cuts[low], before, weight, slack)
        _close_block(block, cuts, plant.weights, slack)


@bare_inlined
def _close_block(block: np.ndarray, cuts: np.ndarray, weights: np.ndarray, slack: float) -> None:
    """Take low bits out. Each finished run of sets serves the run of the same length that follows it."""
    for start in range(0, len(block), 2**_SHORT_BITS):
        if start:
            bit = _SHORT_BITS
            while not start >> bit & 1:
                bit += 1
            run, run_cuts, weight = block[start : start + (1 << bit)], cuts[start:], weights[bit]
            smaller, smaller_cuts = block[start - (1 << bit) :], cuts[start - (1 << bit) :]
            for at in range(len(run)):
                run[at] = _lowered(run[at], smaller[at], run_cuts[at], smaller_cuts[at], weight, slack)
        for at in range(start, min(start + 2**_SHORT_BITS, len(block))):
            low = np.uint64(at)
            value = block[low]
            # Clearing a bit that the set lacks offers its own value at a price, which is quicker than a branch.
            for bit in range(_SHORT_BITS):
                less = low & ~np.uint64(1 << bit)
                value = _lowered(value, block[less], cuts[low], cuts[less], weights[bit], slack)
            block[low] = value


@bare_inlined
def _lowered(value: float, smaller: float, cut: float, other_cut: float, weight: float, slack: float) -> float:
    offered = smaller + (weight * (cut + other_cut) - slack * abs(cut - other_cut))
    return offered if offered < value else value
