"""The plant as the kernels see it: every possible bay with its stands, and a few numbers for every set of units."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from multibay.methods.exact.ruled.stands import Floor, Stand
from multibay.support.jit import compiled

_SAMPLES = 2048


class Plant(NamedTuple):
    """A set of units is a bit mask.

    Groups, the sets that fit one bay, are listed depth first: group g and those that extend it end before `skip[g]`.
    Its stands run from `first_stand[g]` to `first_stand[g + 1]`.
    """

    everyone: int
    sides: int
    cap: int
    slack: float
    free: np.ndarray  # (side, start, end) of each stretch that is not blocked
    group: np.ndarray
    skip: np.ndarray
    first_stand: np.ndarray
    members: np.ndarray  # by stand, as are the next six
    half: np.ndarray
    side: np.ndarray
    low: np.ndarray
    high: np.ndarray
    moves: np.ndarray
    price: np.ndarray
    earliest: np.ndarray  # by unit: its least and greatest centre
    latest: np.ndarray
    distant: np.ndarray  # each pair of units that keeps a distance, both ways round
    distance: np.ndarray
    home_unit: np.ndarray  # by department with a home, as are the next two
    home_side: np.ndarray
    home_limit: np.ndarray  # its centre, and the latest end of an earlier bay, at which it can stay; else -infinity
    cut: np.ndarray  # by set: the weighted flow between it and the rest
    need: np.ndarray  # by set: the least sum of widths of bays that hold it


class Splits(NamedTuple):
    """Each set that could be side 2, cheapest first, and what crossing then costs."""

    second: np.ndarray
    cost: np.ndarray


def plant_of(floor: Floor, check: Callable[[], None]) -> Plant | None:
    """None if some unit has no stand at all. `check` may raise to end the listing."""
    groups, skip, first_stand, rows = _listing(floor, check)
    units = range(len(floor.units))
    members, half, side, low, high, moves, price = np.array(rows, float).reshape(-1, 7).T.copy()
    members = members.astype(np.int64)
    alone = [members == 1 << u for u in units]
    if not all(own.any() for own in alone):
        return None
    distances = np.array([[floor.distances[np.ix_(one, other)].max() for other in floor.units] for one in floor.units])
    homes = [(u, *_home(floor, u, i)) for u in units for i in floor.units[u] if i in floor.homes]
    home_columns = np.array(homes, float).reshape(-1, 4)
    plant = Plant(
        2 ** len(units) - 1,
        floor.instance.sides,
        floor.cap,
        floor.slack,
        np.array([(s, *stretch) for s, stretches in enumerate(floor.free) for stretch in stretches], float),
        np.array(groups, np.int64),
        np.array(skip, np.int64),
        np.array(first_stand, np.int64),
        members,
        half,
        side.astype(np.int64),
        low,
        high,
        moves.astype(np.int64),
        price,
        np.array([low[own].min() for own in alone]),
        np.array([high[own].max() for own in alone]),
        np.ascontiguousarray(np.argwhere(distances > 0)),
        distances[distances > 0],
        home_columns[:, 0].astype(np.int64),
        home_columns[:, 1].astype(np.int64),
        home_columns[:, 2:].copy(),
        floor.instance.travel.spine * _cuts(floor),
        np.concatenate([[0.0], np.full(2 ** len(units) - 1, math.inf)]),
    )
    for first in range(1, plant.everyone + 1, _SAMPLES):
        check()
        _fill_needs(plant, first, min(first + _SAMPLES, plant.everyone + 1))
    return plant


def _listing(floor: Floor, check: Callable[[], None]) -> tuple[list[int], list[int], list[int], list[tuple]]:
    """A group without a stand is not extended: more members only narrow its ranges and add to its moves."""
    groups: list[int] = []
    skip: list[int] = []
    rows: list[tuple] = []
    first_stand = [0]

    def extend(mask: int, members: list[int]) -> None:
        check()
        for u in range(mask.bit_length(), len(floor.units)):
            larger = members + floor.units[u]
            stands: list[Stand] = floor.stands(larger, width) if (width := floor.width(larger)) < math.inf else []
            if stands:
                rows.extend((mask | 1 << u, width / 2, *stand) for stand in stands)
                groups.append(mask | 1 << u)
                first_stand.append(len(rows))
                skip.append(0)
                place = len(skip) - 1
                extend(mask | 1 << u, larger)
                skip[place] = len(skip)

    extend(0, [])
    return groups, skip, first_stand, rows


def _home(floor: Floor, unit: int, department: int) -> tuple[int, float, float]:
    side, centre = floor.homes[department]
    width = floor.width(floor.units[unit])
    ranges = floor.ranges(floor.units[unit], width, side) if side in range(floor.instance.sides) else []
    if not any(low - floor.slack <= centre <= high + floor.slack for low, high in ranges):
        return 0, -math.inf, -math.inf
    return side, centre, centre - width / 2


def over_sets(values: np.ndarray | list[float], join: np.ufunc = np.add, empty: float = 0.0) -> np.ndarray:
    """For every set of units, their values joined."""
    joined = np.array([empty])
    for value in values:
        joined = np.concatenate([joined, join(joined, value)])
    return joined


def _cuts(floor: Floor) -> np.ndarray:
    """Made by additions alone, so that a light flow is not lost beside a heavy one."""
    matrix = floor.instance.flow_matrix()
    flows = np.array([[matrix[np.ix_(one, other)].sum() for other in floor.units] for one in floor.units])
    cut = np.zeros(1)
    for u, row in enumerate(flows):
        inside = over_sets(row[:u])
        cut = np.concatenate([cut + inside, cut + inside[::-1]])
    return cut


@compiled
def _fill_needs(plant: Plant, first: int, stop: int) -> None:
    for members in range(first, stop):
        g = 0
        while plant.group[g] != members & -members:
            g = plant.skip[g]
        end = plant.skip[g]
        while g < end:
            if plant.group[g] & ~members:
                g = plant.skip[g]
            else:
                width = 2 * plant.half[plant.first_stand[g]]
                plant.need[members] = min(plant.need[members], width + plant.need[members ^ plant.group[g]])
                g += 1


def splits_of(floor: Floor, plant: Plant) -> Splits:
    """The ways to share the units between the sides that the sides' lengths, the rules and the cap allow."""
    if plant.sides == 1:
        return Splits(np.zeros(1, np.int64), np.zeros(1))
    sets, possible = np.arange(plant.everyone + 1), np.ones(plant.everyone + 1, bool)
    moves = np.zeros(len(sets))
    for side, held in enumerate((sets[::-1], sets)):
        room = sum(end - start + plant.slack for start, end in floor.free[side])
        welcome = np.bitwise_or.reduce(plant.members[plant.side == side], initial=0)
        possible &= (plant.need[held] <= room + plant.slack) & (held & ~welcome == 0)
        leaving = (plant.home_side != side) | np.isinf(plant.home_limit[:, 0])
        moves += over_sets(np.bincount(plant.home_unit[leaving], minlength=len(floor.units)))[held]
    second = sets[possible & (moves <= plant.cap)]
    cost = floor.instance.travel.crossing * _cuts(floor)[second]
    order = np.argsort(cost, kind="stable")
    return Splits(second[order], cost[order])


def spans_of(floor: Floor, plant: Plant) -> tuple[np.ndarray, np.ndarray]:
    """For every set, the range in which the latest centre lies if the set's bays are the first. Low > high if none."""
    low = over_sets(plant.earliest, np.maximum, float(plant.earliest.min()))
    high = over_sets(plant.latest, np.minimum, float(plant.latest.max()))[::-1]
    widest, line = plant.half.max(), np.linspace(plant.low.min(), plant.high.max(), _SAMPLES)
    before = sum(np.clip(line + widest, start, end) - start + 2 * plant.slack for _, start, end in plant.free)
    after = sum(end - np.clip(line - widest, start, end) + 2 * plant.slack for _, start, end in plant.free)
    # Of the two samples around the point where the room suffices, the outer one is taken.
    low = np.maximum(low, np.concatenate([line[:1], line[:-1], [math.inf]])[np.searchsorted(before, plant.need)])
    ends = np.concatenate([line[-1:], line[:0:-1], [-math.inf]])
    high = np.minimum(high, ends[np.searchsorted(np.flip(after), plant.need[::-1])])
    if plant.cap < len(plant.home_unit):
        first, last = _spans_within_cap(plant)
        low, high = np.maximum(low, first), np.minimum(high, last)
    if not floor.instance.names_a_place and len(floor.units) > 1:
        # Of a layout and its mirror image, one has the first of the two largest units no later than the second.
        one, other = 1 << np.argsort(plant.need[1 << np.arange(len(floor.units))], kind="stable")[-2:]
        low[np.arange(len(low)) & (one | other) == other] = math.inf
    return low, high


def _spans_within_cap(plant: Plant) -> tuple[np.ndarray, np.ndarray]:
    """Whoever is behind the line with a home ahead of it has moved, and so has whoever is ahead with a home behind."""
    centres, units = plant.home_limit[:, 0], len(plant.earliest)
    first, last = np.full(plant.everyone + 1, math.inf), np.full(plant.everyone + 1, -math.inf)
    for line in np.unique([plant.low.min(), *centres[np.isfinite(centres)], plant.high.max()]):
        ahead = np.bincount(plant.home_unit[np.isinf(centres) | (centres > line + 2 * plant.slack)], minlength=units)
        behind = np.bincount(plant.home_unit[centres < line - 2 * plant.slack], minlength=units)
        allowed = over_sets(ahead) + over_sets(behind)[::-1] <= plant.cap
        first[allowed], last[allowed] = np.minimum(first[allowed], line), line
    return first, last


def on_sides(plant: Plant, second: int) -> tuple[Plant, np.ndarray]:
    """The plant with only the stands that put this set on side 2 and the rest on side 1, and which those are."""
    kept = plant.members & second == plant.members * plant.side
    first_stand = np.concatenate([[0], np.cumsum(kept)])[plant.first_stand]
    groups = np.diff(first_stand) > 0
    by_stand = {
        name: getattr(plant, name)[kept] for name in ("members", "half", "side", "low", "high", "moves", "price")
    }
    return plant._replace(
        group=plant.group[groups],
        skip=np.concatenate([[0], np.cumsum(groups)])[plant.skip[groups]],
        first_stand=np.append(first_stand[:-1][groups], first_stand[-1]),
        **by_stand,
    ), kept
