"""The proof by movers, for a small cap on a plant of any size: every set that may move, and every place for it."""

import math
from collections.abc import Iterator
from itertools import chain, combinations, islice

import numpy as np

from multibay.methods.exact.ruled.homes import Homes, Occupants
from multibay.methods.exact.ruled.ledger import Ledger
from multibay.methods.exact.ruled.new_bays import best_new_bays, pieces
from multibay.methods.exact.ruled.stands import Floor

_MOST_SETS, _MOST_MOVERS = 2_000_000, 6
_SECONDS_PER_SET = 3e-4
_CHUNK = 2000


def seconds_by_movers(floor: Floor) -> float:
    """A rough guess; infinity past the reach."""
    homed = len(floor.homes)
    if not homed or floor.cap + floor.instance.size - homed > _MOST_MOVERS:
        return math.inf
    sets = sum(math.comb(homed, count) for count in range(floor.cap + 1))
    return sets * _SECONDS_PER_SET * 4 ** (floor.instance.size - homed) if sets <= _MOST_SETS else math.inf


def prove_by_movers(floor: Floor, ledger: Ledger) -> None:
    """Return once no layout lies below the cutoff, or raise `Stopped`."""
    homes = Homes(floor)
    new = [i for i in range(floor.instance.size) if i not in floor.homes]
    chunks, costs, bounds = [], [], []
    for count in range(floor.cap + 1):
        sets = ([*new, *movers] for movers in combinations(floor.homes, count))
        while chunk := list(islice(sets, _CHUNK)):
            ledger.check()
            cost, bound = homes.without(np.array(chunk, np.int64))
            chunks.append([movers for movers, keep in zip(chunk, bound < ledger.cutoff, strict=True) if keep])
            costs.append(cost[bound < ledger.cutoff])
            bounds.append(bound[bound < ledger.cutoff])
    candidates, cost, bound = list(chain(*chunks)), np.concatenate(costs), np.concatenate(bounds)
    reported = -math.inf
    for k in np.argsort(bound, kind="stable"):
        if bound[k] >= ledger.cutoff:
            return
        if bound[k] > 1.001 * reported:
            ledger.prove(reported := float(bound[k]))
        ledger.check()
        _Movers(homes, ledger, candidates[k]).search(float(cost[k]))


class _Movers:
    """These departments move, and all others stay. Each joins a bay that stays, or is left loose for a new bay."""

    def __init__(self, homes: Homes, ledger: Ledger, movers: list[int]) -> None:
        self.homes, self.ledger, self.movers = homes, ledger, movers
        self.bays: Occupants = dict(homes.present)
        for i in movers:
            if (spot := homes.spot_of[i]) >= 0:
                self.bays[spot] = tuple(j for j in self.bays[spot] if j != i)
        self.bays = {spot: members for spot, members in self.bays.items() if members}
        self.where = homes.spot_of.copy()
        self.where[movers] = -1

    def search(self, cost: float) -> None:
        if not self.homes.fits(self.bays):
            return
        # What each mover's flows with those who stay cost at least: in a new bay, and anywhere.
        self.if_loose, self.least = [], []
        for k, i in enumerate(self.movers):
            self.if_loose.append(min((piece.least for piece in self._pieces([i])), default=math.inf))
            self.least.append(next(self._joins(i, self.if_loose[k]), (self.if_loose[k],))[0])
            if cost + sum(self.least) >= self.ledger.cutoff:
                return
        self._assign(0, cost, [], 0.0)

    def _pieces(self, members: list[int]) -> list:
        return pieces(self.homes, self.bays, self.where, members)

    def _joins(self, i: int, below: float) -> Iterator[tuple[float, int]]:
        """The other bays that have room for a mover, cheapest first, with the cost of its flows to all who stand."""
        costs = self.homes.pull([i], self.where) @ self.homes.ways
        for spot in np.argsort(costs, kind="stable").tolist():
            if costs[spot] >= below:
                return
            if spot in self.bays and spot != self.homes.spot_of[i]:
                joined = (*self.bays[spot], i)
                if self.homes.half(spot, joined) < math.inf and self.homes.fits(self.bays | {spot: joined}):
                    yield float(costs[spot]), spot

    def _assign(self, k: int, cost: float, loose: list[int], loose_least: float) -> None:
        """`cost` is exact for all who stand, and `loose_least` is a bound on what the loose ones add."""
        self.ledger.check()
        if cost + loose_least + sum(self.least[k:]) >= self.ledger.cutoff:
            return
        if k == len(self.movers):
            return self._finish(cost, loose)
        i = self.movers[k]
        for extra, spot in list(self._joins(i, self.ledger.cutoff - cost - loose_least - sum(self.least[k + 1 :]))):
            before = self.bays[spot]
            self.bays[spot], self.where[i] = (*before, i), spot
            self._assign(k + 1, cost + extra, loose, loose_least)
            self.bays[spot], self.where[i] = before, -1
        self._assign(k + 1, cost, [*loose, i], loose_least + self.if_loose[k])

    def _finish(self, cost: float, loose: list[int]) -> None:
        homes, floor = self.homes, self.homes.floor
        for groups in _partitions(loose):
            label = self.where.copy()
            for number, group in enumerate(groups):
                label[group] = -2 - number
            if any(len(set(label[unit])) > 1 for unit in floor.units if len(unit) > 1):
                continue
            options = [self._pieces(group) for group in groups]
            if found := best_new_bays(homes, groups, options, self.ledger.cutoff - cost, self.ledger.check):
                extra, sides, centres = found
                bays = [(int(homes.sides[spot]), members) for spot, members in self.bays.items()]
                along = [*homes.centres[list(self.bays)].tolist(), *centres]
                self.ledger.offer(floor.layout([*bays, *zip(sides, groups, strict=True)], along), cost + extra)


def _partitions(items: list[int]) -> Iterator[list[list[int]]]:
    if not items:
        yield []
        return
    for groups in _partitions(items[1:]):
        yield [items[:1], *groups]
        yield from ([*groups[:k], [items[0], *group], *groups[k + 1 :]] for k, group in enumerate(groups))
