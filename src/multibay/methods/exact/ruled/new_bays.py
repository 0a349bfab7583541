"""The best places for a few new bays in the gaps between bays that stay."""

import math
from collections.abc import Callable
from itertools import combinations, pairwise, permutations
from typing import NamedTuple

import numpy as np

from multibay.methods.exact.ruled.centres import minimise, program
from multibay.methods.exact.ruled.homes import Homes, Occupants


class Piece(NamedTuple):
    """A range for a new bay's centre, over which its flows to the bays that stay cost `slope * centre + constant`."""

    least: float
    side: int
    low: float
    high: float
    slope: float
    constant: float


def pieces(homes: Homes, bays: Occupants, where: np.ndarray, members: list[int]) -> list[Piece]:
    """Wherever a new bay with these members may stand, cheapest first."""
    floor, travel, found = homes.floor, homes.floor.instance.travel, []
    if (width := floor.width(members)) == math.inf:
        return []
    far = floor.distances[members].max(axis=0) * (where >= 0)
    distant = [(homes.centres[where[j]], far[j]) for j in np.flatnonzero(far)]
    pull = homes.pull(members, where)
    for side in range(floor.instance.sides):
        beside = [(homes.centres[s], homes.half(s, bays[s]) + width / 2) for s in bays if homes.sides[s] == side]
        ranges = floor.ranges(members, width, side)
        for centre, gap in beside + distant:
            parts = (part for a, b in ranges for part in ((a, min(b, centre - gap)), (max(a, centre + gap), b)))
            ranges = [(a, b) for a, b in parts if a <= b + floor.slack]
        for first, last in ranges:
            turns = np.unique(homes.centres[(pull > 0) & (homes.centres > first) & (homes.centres < last)])
            for low, high in pairwise([first, *turns.tolist(), last]):
                signed = travel.spine * np.where(homes.centres <= low, pull, -pull)
                slope, constant = (
                    signed.sum(),
                    travel.crossing * pull[homes.sides != side].sum() - signed @ homes.centres,
                )
                found.append(
                    Piece(constant + min(slope * low, slope * max(low, high)), side, low, high, slope, constant)
                )
    return sorted(found)


def best_new_bays(
    homes: Homes, groups: list[list[int]], options: list[list[Piece]], below: float, check: Callable[[], None]
) -> tuple[float, list[int], list[float]] | None:
    """The least cost of the groups' flows, with their sides and centres; None unless it is below this."""
    best = None

    def choose(chosen: list[Piece]) -> None:
        nonlocal best, below
        check()
        if len(chosen) < len(groups):
            rest = sum(piece.least for piece in chosen) + sum(each[0].least for each in options[len(chosen) + 1 :])
            for piece in options[len(chosen)]:
                if rest + piece.least < below:
                    choose([*chosen, piece])
            return
        for order in permutations(range(len(groups))):
            cost, centres = _in_order(homes, [groups[k] for k in order], [chosen[k] for k in order])
            if cost < below:
                below = cost
                best = cost, [piece.side for piece in chosen], [centres[order.index(k)] for k in range(len(groups))]

    if all(options):
        choose([])
    return best


def _in_order(homes: Homes, groups: list[list[int]], chosen: list[Piece]) -> tuple[float, list[float]]:
    """The least cost with the centres in this order, and those centres."""
    floor, travel, lp = homes.floor, homes.floor.instance.travel, program(len(groups) + 1)
    cost = sum(piece.constant for piece in chosen)
    lp.weight[1:] = [piece.slope for piece in chosen]
    for j, k in combinations(range(len(groups)), 2):
        between, across = np.ix_(groups[j], groups[k]), chosen[j].side != chosen[k].side
        touching = 0.0 if across else (floor.width(groups[j]) + floor.width(groups[k])) / 2
        lp.gap[j + 1, k + 1], lp.gap[k + 1, j + 1] = max(touching, floor.distances[between].max()), -math.inf
        flow = homes.flows[between].sum()
        lp.weight[[j + 1, k + 1]] += -travel.spine * flow, travel.spine * flow
        cost += travel.crossing * flow * across
    for k, piece in enumerate(chosen, 1):
        lp.gap[0, k] = piece.low
        lp.centre[k] = (lp.centre[:k] + lp.gap[:k, k]).max()
        if lp.centre[k] > piece.high + floor.slack:
            return math.inf, []
        lp.gap[k, 0] = -max(piece.high, lp.centre[k])
    lp.weight[0] = -lp.weight.sum()
    weights = lp.weight.copy()
    minimise(lp, len(groups) + 1)
    return max(0.0, float(cost + weights @ lp.centre)), lp.centre[1:].tolist()
