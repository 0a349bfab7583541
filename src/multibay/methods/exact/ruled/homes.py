"""The present bays as fixed spots, for the proof by movers."""

import math
from functools import lru_cache
from itertools import pairwise

import numpy as np

from multibay.methods.exact.ruled.stands import Floor

Occupants = dict[int, tuple[int, ...]]  # by spot, in the spots' order


class Homes:
    """A spot is a side and a centre at which a bay stands today. Spots are sorted by side, and then by centre."""

    def __init__(self, floor: Floor) -> None:
        self.floor, plant = floor, floor.instance
        self.flows, self.spot_of = plant.flow_matrix(), np.full(plant.size, -1)
        spots: list[tuple[int, float]] = []
        for i, (side, centre) in sorted(floor.homes.items(), key=lambda home: home[1]):
            if not spots or spots[-1][0] != side or centre - spots[-1][1] > floor.slack:
                spots.append((side, centre))
            self.spot_of[i] = len(spots) - 1
        self._spots = spots
        self.sides, self.centres = np.array([side for side, _ in spots]), np.array([centre for _, centre in spots])
        self.present = {spot: tuple(np.flatnonzero(self.spot_of == spot).tolist()) for spot in range(len(spots))}
        self.ways = self._ways_to(self.sides, self.centres)
        self.distant = [(i, j, floor.distances[i, j]) for i, j in np.argwhere(floor.distances > 0).tolist() if i < j]
        self.half = lru_cache(maxsize=2**18)(self._half)

    def _ways_to(self, sides: np.ndarray, centres: np.ndarray) -> np.ndarray:
        """What a unit of flow costs from each spot to each of these."""
        travel = self.floor.instance.travel
        return travel.spine * abs(self.centres[:, None] - centres) + travel.crossing * (self.sides[:, None] != sides)

    def _half(self, spot: int, members: tuple[int, ...]) -> float:
        """Half of the width of a bay with these members; infinity if it may not stand at this spot."""
        floor, (side, centre) = self.floor, self._spots[spot]
        width = floor.width(members)
        ranges = floor.ranges(members, width, side) if width < math.inf and side in range(floor.instance.sides) else []
        return width / 2 if any(low - floor.slack <= centre <= high + floor.slack for low, high in ranges) else math.inf

    def fits(self, bays: Occupants) -> bool:
        """Whether these bays keep the rules, `together` aside. More members never fix a fault."""
        stands = [(*self._spots[spot], self.half(spot, members)) for spot, members in bays.items()]
        slack = self.floor.slack
        if any(half == math.inf for _, _, half in stands):
            return False
        if any(a[0] == b[0] and a[1] + a[2] > b[1] - b[2] + slack for a, b in pairwise(stands)):
            return False
        along = {i: self._spots[spot][1] for spot, members in bays.items() for i in members} if self.distant else {}
        return all(abs(along[i] - along[j]) >= far - slack for i, j, far in self.distant if i in along and j in along)

    def pull(self, members: list[int], where: np.ndarray) -> np.ndarray:
        """The flow between these departments and each spot, given the spot of each that stands, or -1."""
        return np.bincount(where + 1, self.flows[members].sum(axis=0), len(self.centres) + 1)[1:]

    def without(self, movers: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For each row of movers: their price and the cost among all others, and a bound on the whole objective.

        A mover's flows to those who stay cost least at a present centre, on one side or the other.
        """
        homed, count = self.spot_of >= 0, self.floor.instance.sides
        anywhere = self._ways_to(np.repeat(range(count), len(self.centres)), np.tile(self.centres, count))
        reach = anywhere[self.spot_of] * homed[:, None]
        pairs = self.flows * self.ways[np.ix_(self.spot_of, self.spot_of)] * np.outer(homed, homed)
        among = movers[:, :, None], movers[:, None, :]
        travel = pairs.sum() / 2 - pairs.sum(axis=1)[movers].sum(axis=1) + pairs[among].sum(axis=(1, 2)) / 2
        cost = np.maximum(travel, 0.0) + (np.array(self.floor.prices) * homed)[movers].sum(axis=1)
        to_stayers = (self.flows @ reach)[movers] - self.flows[among] @ reach[movers]
        return cost, cost + np.maximum(to_stayers.min(axis=2), 0.0).sum(axis=1)
