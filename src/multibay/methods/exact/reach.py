"""What a proof will take, estimated before anything large is allocated."""

import math
from dataclasses import dataclass

import numpy as np
import psutil

from multibay.problem.instance import Instance

MOST_DEPARTMENTS = 30
FIRST_GRID_STEPS = 7
_DEFAULT_MEMORY = 7 * 10**9
_INTERPRETER = 300 * 10**6
# Two tables' indices and a layer's list; the packing program needs about as much.
_BYTES_PER_SET = 15
_BYTES_PER_BAY = 56
# The share of all sets that the first pass keeps, on the high side of what plants show.
_LIVE_SHARE = 0.25
_SECONDS_PER_STEP = 4e-9
_SECONDS_PER_SET = 4e-7


@dataclass(frozen=True)
class Reach:
    """`obstacle` says why the plant is out of reach; the other fields hold only if it is None."""

    obstacle: str | None
    row_memory: int = 0  # bytes left for the rows of two tables
    seconds: float = math.inf  # a rough guess at the first pass on one thread


def memory_budget(memory_limit: int | None) -> int:
    """The bytes that a proof may use: the limit, and never more than is free."""
    return min(memory_limit or _DEFAULT_MEMORY, int(0.9 * psutil.virtual_memory().available))


def estimate(instance: Instance, threads: int, memory_limit: int | None) -> Reach:
    if instance.size > MOST_DEPARTMENTS:
        return Reach(f"{instance.size} departments are past the prover's reach of {MOST_DEPARTMENTS} at most.")
    budget = memory_budget(memory_limit)
    bays = _bays_by_size(instance)
    sets = 2**instance.size
    fixed = _INTERPRETER + sets * _BYTES_PER_SET + int(bays.sum()) * _BYTES_PER_BAY * threads
    classes = 1 + round(FIRST_GRID_STEPS * max(0, 1 - instance.min_width / instance.widest_bay))
    needed = fixed + _LIVE_SHARE * sets * classes * (64 if instance.sides == 2 else 4)
    if needed > budget:
        return Reach(f"A proof would need about {needed / 1e9:.3g} GB of memory; the limit is {budget / 1e9:.3g} GB.")
    steps = float(bays @ 2.0 ** np.arange(instance.size, -1, -1))
    return Reach(None, budget - fixed, (steps * _SECONDS_PER_STEP + sets * _SECONDS_PER_SET) * math.sqrt(classes))


def bay_widths(instance: Instance) -> np.ndarray:
    """The width of every set of departments that fits one bay."""
    areas, _ = _subsets(instance, instance.areas, instance.capacity * (1 + 1e-12))
    return np.clip(areas[1:] / instance.depth, instance.min_width, instance.max_width)


def _bays_by_size(instance: Instance) -> np.ndarray:
    """How many sets of each size fit one bay, counted by meeting in the middle."""
    half = instance.size // 2
    (areas, sizes), (other_areas, other_sizes) = (
        _subsets(instance, part, instance.capacity) for part in (instance.areas[:half], instance.areas[half:])
    )
    counts = np.zeros(instance.size + 1)
    for size in range(other_sizes.max() + 1):
        partners = np.searchsorted(np.sort(other_areas[other_sizes == size]), instance.capacity - areas, "right")
        counts += np.bincount(sizes + size, partners, instance.size + 1)
    counts[instance.most_per_bay + 1 :] = 0
    return counts


def _subsets(instance: Instance, areas: tuple[float, ...], capacity: float) -> tuple[np.ndarray, np.ndarray]:
    sums, sizes = np.zeros(1), np.zeros(1, np.int8)
    for area in sorted(areas, reverse=True):
        fits = (sums + area <= capacity) & (sizes < instance.most_per_bay)
        sums, sizes = np.concatenate([sums, sums[fits] + area]), np.concatenate([sizes, sizes[fits] + 1])
    return sums, sizes
