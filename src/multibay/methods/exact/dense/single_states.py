"""For one department a bay: the kernels that lead from the live states of one size to the next, and join two ends.

An entry is a set and its latest department. Its lane reach + r holds the least cost up to that department's centre when
the other side ends r past it, or infinity if that state is dead.
"""

from typing import NamedTuple

import numpy as np

from multibay.support.jit import bare, compiled


class StatePlant(NamedTuple):
    flows: np.ndarray
    halves: np.ndarray
    sides: int
    reach: int
    table: np.ndarray  # a bound on the cost of laying out each set from one end


class Entries(NamedTuple):
    sets: np.ndarray
    latest: np.ndarray
    values: np.ndarray
    trails: np.ndarray  # for each lane: (the entry before · lanes + its lane) · 2, plus 1 if the side changed


class Layer(NamedTuple):
    """The entries of sets[k] are those from starts[k] to starts[k + 1], and `sets` rises."""

    sets: np.ndarray
    starts: np.ndarray
    latest: np.ndarray
    values: np.ndarray
    trails: np.ndarray  # they count entries from the first of the set before


@compiled
def extend(plant: StatePlant, layer: Layer, first: int, last: int, cutoff: float, new: Entries) -> int:
    """Add each department to the sets from `first` to `last`, and return how many new entries live."""
    count, added = 0, np.empty(len(plant.flows))
    for k in range(first, last):
        cut, least = _cut_and_changes(plant.flows, layer.sets[k], added), np.inf
        for entry in range(layer.starts[k], layer.starts[k + 1]):
            for lane in range(2 * plant.reach + 1):
                least = min(least, layer.values[entry, lane] + cut * _lead(plant, layer.latest[entry], lane))
        for i in range(len(added)):
            if layer.sets[k] >> i & 1:
                continue
            larger = layer.sets[k] | 1 << i
            limit = (cutoff + plant.table[larger] - plant.table[len(plant.table) - 1 - larger]) / 2
            price = plant.halves[i] / plant.sides * (2 * cut + added[i]) - plant.reach / 2 * abs(added[i])
            if least + price < limit:
                _arrive(plant, layer, k, cut, i, new.values[count], new.trails[count])
                if _prune(plant, new.values[count], i, cut + added[i], limit):
                    new.sets[count], new.latest[count] = larger, i
                    count += 1
    return count


@compiled
def meet(plant: StatePlant, layer: Layer, first: int, last: int, facing: Layer) -> tuple[float, int, int, int, int]:
    """The cheapest layout of one of these sets, one more department, and a set of `facing` from the other end.

    Returns its cost, the set's index, the department, and the trail from it towards each end.
    """
    lanes, best = 2 * plant.reach + 1, (np.inf, 0, 0, 0, 0)
    added, values, trails = np.empty(len(plant.flows)), np.empty(lanes), np.empty(lanes, np.uint16)
    for k in range(first, last):
        for i in range(len(added)):
            if layer.sets[k] >> i & 1:
                continue
            other = _index_of(facing.sets, len(plant.table) - 1 - (layer.sets[k] | 1 << i))
            if other < 0:
                continue
            cut = _cut_and_changes(plant.flows, layer.sets[k], added)
            _arrive(plant, layer, k, cut, i, values, trails)
            cost, lane, onward = _join(plant, facing, other, cut + added[i], i, values)
            if cost < best[0]:
                best = (cost, k, i, int(trails[lane]), onward)
    return best


@bare
def _index_of(rising: np.ndarray, wanted: int) -> int:
    at, count = 0, len(rising)
    while count > 1:
        at += count // 2 if rising[at + count // 2] <= wanted else 0
        count -= count // 2
    return at if rising[at] == wanted else -1


@bare
def _cut_and_changes(flows: np.ndarray, placed: int, added: np.ndarray) -> float:
    """The set's cut; and in `added`, what each other department would add to it."""
    cut = 0.0
    for i in range(len(flows)):
        if not placed >> i & 1:
            to_members = to_others = 0.0
            for j in range(len(flows)):
                to_members += flows[i, j] * (placed >> j & 1)
                to_others += flows[i, j] * (1 - (placed >> j & 1))
            cut += to_members
            added[i] = to_others - to_members
    return cut


@bare
def _lead(plant: StatePlant, latest: int, lane: int) -> float:
    """How far the sides end past the latest centre, on average."""
    return (plant.halves[latest] + lane - plant.reach) / plant.sides


@bare
def _arrive(
    plant: StatePlant, layer: Layer, k: int, cut: float, i: int, values: np.ndarray, trails: np.ndarray
) -> None:
    """The lanes of department i after set k: as early as it can stand on either side, and then later."""
    lanes, reach, start = len(values), plant.reach, layer.starts[k]
    values[:] = np.inf
    for entry in range(start, layer.starts[k + 1]):
        own = plant.halves[layer.latest[entry]]
        for lane in range(lanes):
            value, other = layer.values[entry, lane], float(lane - reach)
            if value < np.inf:
                for turn in range(plant.sides):
                    ahead, across = (other, own) if turn else (own, other)
                    distance = max(0.0, ahead + plant.halves[i])
                    to = max(0, int(across - distance) + reach)
                    if value + distance * cut < values[to]:
                        values[to], trails[to] = value + distance * cut, ((entry - start) * lanes + lane) * 2 + turn
    for lane in range(lanes - 1, 0, -1):
        if values[lane] + cut < values[lane - 1]:
            values[lane - 1], trails[lane - 1] = values[lane] + cut, trails[lane]


@bare
def _prune(plant: StatePlant, values: np.ndarray, latest: int, cut: float, limit: float) -> bool:
    """Kill the lanes that reach the limit, and say whether any lives."""
    lives = False
    for lane in range(len(values)):
        if values[lane] + cut * _lead(plant, latest, lane) < limit:
            lives = True
        else:
            values[lane] = np.inf
    return lives


@bare
def _join(plant: StatePlant, facing: Layer, k: int, cut: float, i: int, values: np.ndarray) -> tuple[float, int, int]:
    """The least cost of department i's lanes with set k of the other end, the lane, and the trail into that set."""
    lanes, own, start, best = len(values), plant.halves[i], facing.starts[k], (np.inf, 0, 0)
    for entry in range(start, facing.starts[k + 1]):
        its_own = plant.halves[facing.latest[entry]]
        for its_lane in range(lanes):
            if facing.values[entry, its_lane] == np.inf:
                continue
            for lane in range(lanes):
                other, its_other = float(lane - plant.reach), float(its_lane - plant.reach)
                for turn in range(plant.sides):
                    ahead, across = (its_other, its_own) if turn else (its_own, its_other)
                    cost = values[lane] + facing.values[entry, its_lane] + cut * max(0.0, own + ahead, other + across)
                    if cost < best[0]:
                        best = (cost, lane, ((entry - start) * lanes + its_lane) * 2 + turn)
    return best
