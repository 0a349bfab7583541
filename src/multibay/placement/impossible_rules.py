"""Quick proofs that rules cannot hold, each naming the rules concerned in a planner's words."""

import math
from collections.abc import Iterable, Iterator
from itertools import combinations, product

from multibay.placement.demands import Demands, Stretch
from multibay.problem.instance import Instance
from multibay.problem.layout import TOLERANCE
from multibay.problem.rules import Apart, Blocked, Place, Rule, Size, Together
from multibay.problem.rules.base import spoken

# A proof must allow for all that the checker lets pass as rounding.
_MARGIN = 4 * TOLERANCE


def impossible_rules(instance: Instance) -> str | None:
    """Why the rules or the cap on moves leave no layout, or None if no quick test shows it."""
    if not instance.rules and not instance.relocation:
        return None
    return next(_Proofs(instance).reasons(), None)


class _Proofs:
    """A cluster is a group of departments that must share a bay. Most are one department."""

    def __init__(self, instance: Instance) -> None:
        self._instance, self._demands = instance, Demands(instance)
        self._slack = _MARGIN * instance.length
        self._cluster_of = {i: cluster for cluster in self._demands.clusters for i in cluster}

    def reasons(self) -> Iterator[str]:
        """Each test may count on the earlier ones having passed."""
        yield from self._too_much_blocked()
        for cluster in self._demands.clusters:
            yield from self._no_bay_for(cluster, (Together, Size))
            if not self._rooms(cluster):
                rules = self._rules((Place, Together, Size, Blocked), cluster)
                width = self._instance.width_needed(cluster)
                yield f"No place on the floor takes the bay of {self._names(cluster)}, which is {width:.6g} wide{rules}"
        yield from self._fixed_bays_collide()
        yield from self._too_close()
        yield from self._overfull_zones()
        yield from self._too_many_must_move()

    def _names(self, departments: Iterable[int]) -> str:
        return spoken([repr(self._instance.departments[i]) for i in departments])

    def _rules(self, kinds: tuple[type[Rule], ...], departments: Iterable[int] = ()) -> str:
        """The end of a sentence: the rules of these kinds that name one of the departments, or that name none."""
        names = {self._instance.departments[i] for i in departments}
        found = [
            f"'{rule}'"
            for rule in self._instance.rules
            if isinstance(rule, kinds) and (not rule.departments or names.intersection(rule.departments))
        ]
        return f", under the rule{'s' * (len(found) > 1)} {spoken(found)}." if found else "."

    def _rooms(self, cluster: list[int]) -> list[tuple[int, Stretch]]:
        """The sides and ranges of centres that are open to a cluster's bay."""
        zone, width = self._demands.zone_of(cluster), self._instance.width_needed(cluster)
        rooms = [(side, zone.centres(width, free)) for side in sorted(zone.sides) for free in self._demands.free[side]]
        return [(side, (low, high)) for side, (low, high) in rooms if low <= high + self._slack]

    def _area_between(self, sides: Iterable[int], low: float, high: float) -> float:
        """The most that whole bays hold there."""
        instance = self._instance
        free = [min(high, end) - max(low, start) + self._slack for s in sides for start, end in self._demands.free[s]]
        widths = (
            min(each, each // (instance.min_width * (1 - _MARGIN)) * instance.max_width) for each in free if each > 0
        )
        return math.fsum(widths) * instance.depth

    def _too_much_blocked(self) -> Iterator[str]:
        needed, room = math.fsum(self._instance.areas), self._area_between(self._demands.free, 0, math.inf)
        if needed > room * (1 + _MARGIN):
            rules = self._rules((Blocked,))
            yield f"The departments need an area of {needed:.10g}, and the floor's bays hold {room:.6g}{rules}"

    def _no_bay_for(self, group: list[int], kinds: tuple[type[Rule], ...]) -> Iterator[str]:
        instance, who = self._instance, self._names(group)
        if len(group) > instance.most_per_bay:
            yield f"{who} must share a bay, which holds at most {instance.most_per_bay}{self._rules(kinds, group)}"
        if instance.width_needed(group) == math.inf:
            largest = f"{instance.widest_bay:.10g} wide and {instance.depth:.10g} deep"
            yield f"The largest bay, {largest}, is too small for {who}{self._rules(kinds, group)}"
        if pair := next((pair for pair in combinations(sorted(group), 2) if pair in self._demands.rivals), None):
            yield f"{self._names(pair)} must both share a bay and be apart{self._rules((*kinds, Apart), group)}"

    def _fixed_bays_collide(self) -> Iterator[str]:
        fixed = [
            (min(zone.sides), zone.first_centre, cluster)
            for cluster in self._demands.clusters
            if len((zone := self._demands.zone_of(cluster)).sides) == 1 and zone.first_centre > -math.inf
        ]
        kinds, width = (Place, Together, Size), self._instance.width_needed
        for spot in dict.fromkeys(each[:2] for each in fixed):
            yield from self._no_bay_for([i for each in fixed if each[:2] == spot for i in each[2]], kinds)
        for (side, centre, one), (other_side, other_centre, other) in combinations(fixed, 2):
            gap = abs(centre - other_centre)
            if side == other_side and self._slack < gap < (width(one) + width(other)) / 2 - self._slack:
                rules = self._rules(kinds, one + other)
                yield f"The bays of {self._names(one)} and of {self._names(other)} overlap{rules}"

    def _too_close(self) -> Iterator[str]:
        distant = {pair: distance for pair, distance in self._demands.rivals.items() if distance}
        rooms = {i: self._rooms(self._cluster_of[i]) for i in {i for pair in distant for i in pair}}
        for (i, j), distance in distant.items():
            most = max(max(a[1] - b[0], b[1] - a[0]) for (_, a), (_, b) in product(rooms[i], rooms[j]))
            if distance > most + 2 * self._slack:
                rules = self._rules((Apart, Place, Together, Size, Blocked), self._cluster_of[i] + self._cluster_of[j])
                yield f"{self._names((i, j))} must be {distance:.10g} apart, and can be at most {most:.6g}{rules}"

    def _overfull_zones(self) -> Iterator[str]:
        zones = [(self._demands.zone_of(cluster), cluster) for cluster in self._demands.clusters]
        for sides, low, high in dict.fromkeys(zone[:3] for zone, _ in zones):
            held = [
                i for zone, each in zones if zone.sides <= sides and low <= zone.low <= zone.high <= high for i in each
            ]
            needed, room = math.fsum(self._instance.areas[i] for i in held), self._area_between(sides, low, high)
            if needed > room * (1 + _MARGIN):
                rules = self._rules((Place, Together, Blocked), held)
                yield f"{self._names(held)} need an area of {needed:.10g} where bays hold {room:.6g}{rules}"

    def _too_many_must_move(self) -> Iterator[str]:
        demands = self._demands
        if demands.most_moves >= self._instance.size:
            return
        moving = []
        for cluster in demands.clusters:
            rooms, homes = self._rooms(cluster), {i: home for i in cluster if (home := demands.homes[i])}
            stayers = [
                [i for i, each in homes.items() if each.side == side and abs(each.centre - home.centre) <= self._slack]
                for home in homes.values()
                for side, (low, high) in rooms
                if home.side == side and low - self._slack <= home.centre <= high + self._slack
            ]
            moving += [i for i in homes if i not in max(stayers, key=len, default=[])]
        if len(moving) > demands.most_moves:
            rules = self._rules((Place, Together, Size, Blocked), moving)
            yield f"At most {demands.most_moves} may move, but {len(moving)} must, such as {self._names(moving)}{rules}"
