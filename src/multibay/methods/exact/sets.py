"""Sets of departments as bit masks: their load, their cut, and the bays that they hold.

A load is an area divided by the depth, so it is a length along the spine.
"""

import math
from typing import NamedTuple

import numpy as np

from multibay.problem.instance import FIT_TOLERANCE, Instance
from multibay.support.jit import bare, bare_inlined

# A set's load as one byte, rounded up.
TOP_LEVEL = 255
# Tests that only discard are looser than the tests that accept, so rounding never discards a layout.
LOOSE = 1 + 10 * FIT_TOLERANCE


class Plant(NamedTuple):
    """An instance for the kernels. Bit i is department `order[i]`; the largest come first."""

    order: np.ndarray
    loads: np.ndarray
    flows: np.ndarray
    flow_to_part: np.ndarray  # [part, bits, i]: the flow between i and a subset of the low or the high bits
    total: float
    least_width: float
    greatest_width: float
    capacity: float
    most: int
    length: float
    sides: int
    room: float  # the greatest sum of the widths of all bays


class Choices(NamedTuple):
    """Ways to take one bay out of a set: what is left, the bay's load and its number of departments."""

    rests: np.ndarray
    loads: np.ndarray
    counts: np.ndarray
    targets: np.ndarray  # room for the caller's own notes on each way
    sources: np.ndarray


def plant_of(instance: Instance) -> Plant:
    order = np.argsort(-np.array(instance.areas), kind="stable")
    loads = np.array(instance.areas, dtype=float)[order] / instance.depth
    flows = np.ascontiguousarray(instance.flow_matrix()[np.ix_(order, order)])
    low_bits = (instance.size + 1) // 2
    members = (np.arange(1 << low_bits)[:, None] >> np.arange(low_bits)) & 1
    parts = [(members[:, : len(part), None] * part).sum(axis=1) for part in (flows[:low_bits], flows[low_bits:])]
    side = min(instance.length, instance.most_bays_per_side * instance.widest_bay)
    return Plant(
        order=order,
        loads=loads,
        flows=flows,
        flow_to_part=np.stack(parts),
        total=float(loads.sum()),
        least_width=float(instance.min_width),
        greatest_width=float(instance.max_width),
        capacity=instance.capacity / instance.depth,
        most=instance.most_per_bay,
        length=float(instance.length),
        sides=instance.sides,
        room=instance.sides * side * LOOSE,
    )


def new_choices(size: int) -> Choices:
    return Choices(*(np.empty(size + 2, kind) for kind in (np.uint32, float, np.uint8, np.int64, np.int64)))


def members_of(plant: Plant, mask: int) -> list[int]:
    """The instance's indices of a set's departments."""
    return [int(department) for bit, department in enumerate(plant.order) if mask >> bit & 1]


@bare_inlined
def everything(plant: Plant) -> int:
    return (1 << len(plant.loads)) - 1


@bare_inlined
def load_of(plant: Plant, mask: int) -> float:
    load = 0.0
    for i in range(len(plant.loads)):
        load += plant.loads[i] * (mask >> i & 1)
    return load


@bare_inlined
def width_of(plant: Plant, load: float) -> float:
    return min(plant.greatest_width, max(plant.least_width, load))


@bare_inlined
def least_room(plant: Plant, load: float) -> float:
    """A lower bound on the sum of the widths of bays that hold this load."""
    return max(load, np.ceil(load * (1 / plant.capacity) - FIT_TOLERANCE) * plant.least_width)


@bare_inlined
def level_of(plant: Plant, load: float) -> int:
    return min(TOP_LEVEL, math.ceil(load / plant.total * TOP_LEVEL))


@bare_inlined
def level_needed(plant: Plant, load: float) -> int:
    """The least level of what is left when one bay is taken out of this load."""
    return math.floor((load - plant.capacity) / plant.total * TOP_LEVEL)


@bare_inlined
def cut_of(plant: Plant, mask: int) -> float:
    """The flow between a set and the rest: to the last bit the same for the set and for the rest."""
    inside = min(mask, everything(plant) ^ mask)
    outside = everything(plant) ^ inside
    low_bits = (len(plant.loads) + 1) // 2
    low, high = outside & ((1 << low_bits) - 1), outside >> low_bits
    cut = 0.0
    for i in range(len(plant.loads)):
        cut += (plant.flow_to_part[0, low, i] + plant.flow_to_part[1, high, i]) * (inside >> i & 1)
    return cut


@bare
def list_bays(plant: Plant, whole: int, forced: int, levels: np.ndarray, choices: Choices) -> int:
    """List the subsets of `whole` that fit one bay and hold `forced`, which is no bit or one. Return their number.

    The first is `forced` alone. `levels[rest]` is the level of the largest subset of `rest` that the caller has a
    use for; a bay is left out if it, and so every larger bay, leaves nothing of use.
    """
    rests, loads, counts = choices.rests, choices.loads, choices.counts
    capacity, most = plant.capacity, plant.most
    needed = level_needed(plant, load_of(plant, whole))
    rests[0], loads[0], counts[0] = whole ^ forced, load_of(plant, forced), forced != 0
    size = np.uint64(1)
    for i in range(len(plant.loads)):
        if (whole ^ forced) >> i & 1:
            bit, load = np.uint32(1 << i), plant.loads[i]
            # Each entry is written first and then kept or not, which spares the processor a guess.
            for k in range(size):
                rest, fuller, count = rests[k] ^ bit, loads[k] + load, counts[k]
                rests[size], loads[size], counts[size] = rest, fuller, count + 1
                size += np.uint64((fuller <= capacity) & (count < most) & (levels[rest] >= needed))
    return int(size)
