"""Where a bay may stand: the rules and the present layout as ranges for its centre."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import permutations, product
from typing import NamedTuple

import numpy as np

from multibay.problem.instance import Instance
from multibay.problem.layout import TOLERANCE, Bay, Layout
from multibay.problem.rules import Apart, Blocked, Place, Together


class Stand(NamedTuple):
    """A side (0 or 1) and a range for a bay's centre, with the number and the price of the moves that it implies."""

    side: int
    low: float
    high: float
    moves: int
    price: float


class Floor:
    """An instance's rules by department index.

    A centre may pass the top of its range by `slack`, as the checker allows, where nothing else fits: a present layout
    is often written with seven or eight digits.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance, size, relocation = instance, instance.size, instance.relocation
        self.slack = 0.99 * TOLERANCE * instance.length
        self.free = [_free_stretches(instance, side) for side in range(1, instance.sides + 1)]
        self.places: dict[int, list[Place]] = defaultdict(list)
        self.apart, self.distances = np.zeros((size, size), bool), np.zeros((size, size))
        labels = list(range(size))
        for rule in instance.rules:
            members = [instance.index[name] for name in rule.departments]
            if isinstance(rule, Place):
                for i in members:
                    self.places[i].append(rule)
            elif isinstance(rule, Together):
                joined = {labels[i] for i in members}
                labels = [min(joined) if label in joined else label for label in labels]
            elif isinstance(rule, Apart):
                for one, other in permutations(rule.apart, 2):
                    for pair in product(map(instance.index.__getitem__, one), map(instance.index.__getitem__, other)):
                        self.apart[pair], self.distances[pair] = True, max(self.distances[pair], rule.distance or 0)
        self._foes = [set(np.flatnonzero(row).tolist()) for row in self.apart]
        # Departments that `together` ties are one unit.
        self.units = [[i for i in range(size) if labels[i] == label] for label in sorted(set(labels))]
        homes = relocation.homes if relocation else {}
        self.homes = {i: (homes[n].side - 1, homes[n].centre) for n, i in instance.index.items() if n in homes}
        self.prices = (relocation and relocation.prices) or (0.0,) * size
        cap = relocation.max_moves if relocation else None
        self.cap = len(self.homes) if cap is None else min(cap, len(self.homes))

    def width(self, members: Sequence[int]) -> float:
        """The least width of a bay with these departments; infinity if they cannot share one."""
        if len(members) > self.instance.most_per_bay or not all(self._foes[i].isdisjoint(members) for i in members):
            return math.inf
        return self.instance.width_needed(members)

    def ranges(self, members: Sequence[int], width: float, side: int) -> list[tuple[float, float]]:
        """Where on a side the rules let the bay have its centre."""
        low, high = -math.inf, math.inf
        for rule in (rule for i in members for rule in self.places.get(i, ())):
            if rule.side not in (None, side + 1):
                return []
            if rule.at is not None:
                low, high = max(low, rule.at), min(high, rule.at)
            elif rule.between:
                low, high = max(low, rule.between[0] + width / 2), min(high, rule.between[1] - width / 2)
        ranges = [(max(low, start + width / 2), min(high, end - width / 2)) for start, end in self.free[side]]
        return [(first, last) for first, last in ranges if first <= last + self.slack]

    def stands(self, members: Sequence[int], width: float) -> list[Stand]:
        """Each range with all members moved, and each present centre with those who stay there; none past the cap."""
        homes, stands = {i: self.homes[i] for i in members if i in self.homes}, []
        for side in range(self.instance.sides):
            for low, high in self.ranges(members, width, side):
                stands.append(Stand(side, low, high, len(homes), sum(self.prices[i] for i in homes)))
                for centre in sorted({centre for s, centre in homes.values() if s == side}):
                    if low - self.slack <= centre <= high + self.slack:
                        movers = [i for i, (s, at) in homes.items() if s != side or abs(at - centre) > self.slack]
                        top, price = min(centre, high), sum(self.prices[i] for i in movers)
                        stands.append(Stand(side, max(low, top), top, len(movers), price))
        return [stand for stand in stands if stand.moves <= self.cap]

    def layout(self, bays: Sequence[tuple[int, Sequence[int]]], centres: Sequence[float]) -> Layout:
        """The layout with these sides and members at these centres."""
        plant = self.instance
        widths = [plant.width_needed(members) for _, members in bays]
        starts = [float(centre) - width / 2 for centre, width in zip(centres, widths, strict=True)]
        shift = 0.0 if plant.names_a_place else min(starts)
        decimals = 13 - math.ceil(math.log10(max(centres)))  # takes the noise off numbers that people read
        return Layout(
            tuple(
                Bay(side + 1, round(start - shift, decimals) + 0.0, width, tuple(plant.departments[i] for i in members))
                for (side, members), start, width in zip(bays, starts, widths, strict=True)
            )
        )


def _free_stretches(instance: Instance, side: int) -> list[tuple[float, float]]:
    blocks = [rule.blocked for rule in instance.rules if isinstance(rule, Blocked) and rule.side in (None, side)]
    stretches, edge = [], 0.0
    for low, high in sorted([*blocks, (instance.length, math.inf)]):
        if edge < low <= instance.length:
            stretches.append((edge, low))
        edge = max(edge, high)
    return stretches
