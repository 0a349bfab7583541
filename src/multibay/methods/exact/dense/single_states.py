"""For one department a bay: the kernel that leads from the live states of one size to those of the next.

An entry is a set and its latest department. Its lane reach + r holds the least cost up to that department's centre when
the other side ends r past it, or infinity if no layout below the cutoff passes that way.
"""

from typing import NamedTuple

import numpy as np

from multibay.support.jit import bare, compiled


class StatePlant(NamedTuple):
    flows: np.ndarray
    halves: np.ndarray
    sides: int
    reach: int
    slack: float
    to_go: np.ndarray


class Entries(NamedTuple):
    sets: np.ndarray
    latest: np.ndarray
    groups: np.ndarray  # where the entries of the set before begin, in their layer's order
    trails: np.ndarray  # for each lane: (that group's entry · lanes + its lane) · 2, plus 1 if the side changed
    values: np.ndarray


def new_entries(count: int, lanes: int) -> Entries:
    sets, latest, groups = (np.zeros(count, kind) for kind in (np.int64, np.int8, np.int32))
    return Entries(sets, latest, groups, np.empty((count, lanes), np.uint16), np.empty((count, lanes)))


@compiled
def extend(
    plant: StatePlant, layer: Entries, order: np.ndarray, starts: np.ndarray, cutoff: float, new: Entries
) -> int:
    """Add a department to each set whose entries are order[starts[k] : starts[k + 1]]. Returns the entries written."""
    size, count = len(plant.flows), 0
    added = np.empty(size)
    for k in range(len(starts) - 1):
        group = order[starts[k] : starts[k + 1]]
        placed = layer.sets[group[0]]
        cut = _cut_and_changes(plant.flows, placed, added)
        least = np.inf
        for entry in group:
            own = plant.halves[layer.latest[entry]]
            for lane in range(2 * plant.reach + 1):
                least = min(least, layer.values[entry, lane] + cut * (own + lane - plant.reach) / plant.sides)
        for i in range(size):
            if placed >> i & 1:
                continue
            rest = plant.to_go[len(plant.to_go) - 1 - (placed | 1 << i)]
            price = plant.halves[i] / plant.sides * (2 * cut + added[i]) - plant.slack * abs(added[i])
            if least + price + rest < cutoff:
                _arrive(plant, layer, group, cut, plant.halves[i], new.values[count], new.trails[count])
                if _prune(plant, new.values[count], plant.halves[i], cut + added[i], cutoff - rest):
                    new.sets[count], new.latest[count], new.groups[count] = placed | 1 << i, i, starts[k]
                    count += 1
    return count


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
def _arrive(
    plant: StatePlant, layer: Entries, group: np.ndarray, cut: float, half: float, values: np.ndarray, trail: np.ndarray
) -> None:
    """The lanes of a new bay: as early as it can stand on either side, and then later."""
    lanes, reach = len(values), plant.reach
    values[:] = np.inf
    for member in range(len(group)):
        own = plant.halves[layer.latest[group[member]]]
        for lane in range(lanes):
            value, other = layer.values[group[member], lane], float(lane - reach)
            if value < np.inf:
                for turn in range(plant.sides):
                    ahead, across = (other, own) if turn else (own, other)
                    distance = max(0.0, ahead + half)
                    to = max(0, int(across - distance) + reach)
                    if value + distance * cut < values[to]:
                        values[to], trail[to] = value + distance * cut, (member * lanes + lane) * 2 + turn
    for lane in range(lanes - 1, 0, -1):
        if values[lane] + cut < values[lane - 1]:
            values[lane - 1], trail[lane - 1] = values[lane] + cut, trail[lane]


@bare
def _prune(plant: StatePlant, values: np.ndarray, half: float, cut: float, limit: float) -> bool:
    """Kill the lanes that reach the limit, and say whether any lives."""
    lives = False
    for lane in range(len(values)):
        if values[lane] + cut * (half + lane - plant.reach) / plant.sides < limit:
            lives = True
        else:
            values[lane] = np.inf
    return lives
