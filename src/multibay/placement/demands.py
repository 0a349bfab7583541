"""What an instance's rules demand of each department, of each pair, and of the floor."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product
from typing import TYPE_CHECKING, NamedTuple

from multibay.problem.instance import Instance
from multibay.problem.layout import Bay
from multibay.problem.rules import Apart, Blocked, Place, Together

if TYPE_CHECKING:
    import numpy as np

Stretch = tuple[float, float]


class Zone(NamedTuple):
    """Where a bay may stand: on which sides, between which edges, and between which centres."""

    sides: frozenset[int] = frozenset((1, 2))
    low: float = -math.inf
    high: float = math.inf
    first_centre: float = -math.inf
    last_centre: float = math.inf

    @classmethod
    def of(cls, rule: Place) -> "Zone":
        anywhere = (-math.inf, math.inf)
        centres = anywhere if rule.at is None else (rule.at, rule.at)
        return cls(frozenset([rule.side] if rule.side else (1, 2)), *(rule.between or anywhere), *centres)

    def within(self, other: "Zone") -> "Zone":
        edges = max(self.low, other.low), min(self.high, other.high)
        centres = max(self.first_centre, other.first_centre), min(self.last_centre, other.last_centre)
        return Zone(self.sides & other.sides, *edges, *centres)

    def centres(self, width: float, stretch: Stretch) -> Stretch:
        """The first and last centre of a bay of this width in a stretch. The first is the greater if none fits."""
        return (
            max(self.first_centre, max(self.low, stretch[0]) + width / 2),
            min(self.last_centre, min(self.high, stretch[1]) - width / 2),
        )


@dataclass(frozen=True)
class Demands:
    """The rules of an instance, by the indices of its departments."""

    instance: Instance

    @cached_property
    def zones(self) -> list[Zone]:
        zones = [Zone()] * self.instance.size
        for rule in self.instance.rules:
            if isinstance(rule, Place):
                for i in self._indices(rule.place):
                    zones[i] = zones[i].within(Zone.of(rule))
        return zones

    def zone_of(self, departments: Iterable[int]) -> Zone:
        """Where a bay with these departments may stand."""
        zone = Zone(frozenset(range(1, self.instance.sides + 1)))
        for each in {self.zones[i] for i in departments}:
            zone = zone.within(each)
        return zone

    @cached_property
    def free(self) -> dict[int, list[Stretch]]:
        """For each side, the stretches that are not blocked, in order."""
        blocks = [rule for rule in self.instance.rules if isinstance(rule, Blocked)]
        free: dict[int, list[Stretch]] = {}
        for side in range(1, self.instance.sides + 1):
            edge, length, free[side] = 0.0, self.instance.length, []
            for low, high in [*sorted(rule.blocked for rule in blocks if rule.side in (None, side)), (length, length)]:
                if edge < min(low, length):
                    free[side].append((edge, min(low, length)))
                edge = max(edge, high)
        return free

    @cached_property
    def clusters(self) -> list[list[int]]:
        """All departments, in the groups that must share a bay."""
        group_of = {i: [i] for i in range(self.instance.size)}
        for rule in self.instance.rules:
            if isinstance(rule, Together):
                merged = sorted({mate for i in self._indices(rule.together) for mate in group_of[i]})
                group_of |= dict.fromkeys(merged, merged)
        return [group for i, group in group_of.items() if group[0] == i]

    @cached_property
    def rivals(self) -> dict[tuple[int, int], float]:
        """For each pair i < j that must not share a bay, the least distance between their bays' centres."""
        rivals: dict[tuple[int, int], float] = {}
        for rule in self.instance.rules:
            if isinstance(rule, Apart):
                for one, other in combinations(map(self._indices, rule.apart), 2):
                    for i, j in product(one, other):
                        pair = min(i, j), max(i, j)
                        rivals[pair] = max(rivals.get(pair, 0.0), rule.distance or 0.0)
        return rivals

    @cached_property
    def homes(self) -> list[Bay | None]:
        """Each department's present bay. None for a new one, and for all if moves are neither capped nor priced."""
        homes = self.instance.relocation.homes if self.instance.relocation else {}
        return [homes.get(name) for name in self.instance.departments]

    @cached_property
    def prices(self) -> tuple[float, ...]:
        relocation = self.instance.relocation
        return relocation.prices if relocation and relocation.prices else (0.0,) * self.instance.size

    @property
    def most_moves(self) -> int:
        relocation = self.instance.relocation
        return self.instance.size if relocation is None or relocation.max_moves is None else relocation.max_moves

    def _indices(self, names: Iterable[str]) -> list[int]:
        return [self.instance.index[name] for name in names]


def flows_between(instance: Instance, groups: Sequence[Sequence[int]]) -> "np.ndarray":
    """The symmetric matrix of the flow between each two bays."""
    import numpy as np

    bay_of = {i: bay for bay, group in enumerate(groups) for i in group}
    flows = np.zeros((len(groups), len(groups)))
    for (i, j), amount in instance.pair_flows.items():
        if i in bay_of and j in bay_of:
            flows[bay_of[i], bay_of[j]] += amount
    return flows + flows.T
