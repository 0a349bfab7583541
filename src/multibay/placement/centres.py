"""The best centres for given bays in a given order, without an LP solver.

The cost is convex in the centres and the constraints are differences. So a placement is optimal once no set of bays
gains by sliding together in one direction. Only two things tie bays together: touching on one side, and lining up
across the spine. These ties form a ladder, on which the best set, a minimum cut, is a dynamic program of four states.
"""

from typing import NamedTuple

import numpy as np

from multibay.problem.instance import FIT_TOLERANCE
from multibay.support.jit import compiled

_TIE = 1e-12
# What rounding can add to a slope for each bay, as a share of all flow.
_SLOPE_NOISE = 1e-15


class _Floor(NamedTuple):
    """Bays 0 to split - 1 are side 1 in order, and the rest side 2."""

    widths: np.ndarray
    split: int
    flows: np.ndarray
    flow_before: np.ndarray  # [b, k]: the flow between bay b and the bays below k
    length: float
    tie: float  # distances below this are none


@compiled
def best_centres(widths: np.ndarray, split: int, flows: np.ndarray, length: float, centres: np.ndarray) -> float:
    """Fill `centres` and return the cost, or infinity if a side is longer than the floor.

    The first `split` bays stand on side 1 and the rest on side 2, each side in order. `flows` is the symmetric
    bay-to-bay matrix, and may be larger than needed. Its diagonal is ignored.
    """
    count = len(widths)
    first, second = widths[:split].sum(), widths[split:].sum()
    if max(first, second) > length * (1 + FIT_TOLERANCE):
        return np.inf
    # No optimum needs more room than all bays in one row; this keeps ties meaningful on a very long floor.
    room = min(length, first + second)
    edge = (room - first) / 2
    for bay in range(count):
        if bay == split:
            edge = (room - second) / 2
        centres[bay] = edge + widths[bay] / 2
        edge += widths[bay]
    if 0 < split < count:
        _descend(widths, split, flows, room, centres)
    cost = 0.0
    for bay in range(count):
        for other in range(bay):
            distance = abs(centres[bay] - centres[other])
            cost += flows[bay, other] * (distance if distance > _TIE * room else 0.0)
    return cost


@compiled
def _descend(widths: np.ndarray, split: int, flows: np.ndarray, length: float, centres: np.ndarray) -> None:
    count = len(widths)
    flow_before = np.zeros((count, count + 1))
    total = 0.0
    for bay in range(count):
        for other in range(count):
            flow_before[bay, other + 1] = flow_before[bay, other] + (flows[bay, other] if other != bay else 0.0)
        total += flow_before[bay, count]
    floor = _Floor(widths, split, flows, flow_before, length, _TIE * length)
    sliding = np.zeros(count, np.bool_)
    trail = np.empty((count, 5), np.int64)
    direction, stuck = 1.0, 0
    while stuck < 2:
        if _best_set(floor, centres, direction, trail, sliding) < -_SLOPE_NOISE * count * total:
            step = _free_travel(floor, centres, direction, sliding)
            for bay in range(count):
                if sliding[bay]:
                    centres[bay] += direction * step
            stuck = 0
        else:
            direction, stuck = -direction, stuck + 1


@compiled
def _gap(floor: _Floor, centres: np.ndarray, bay: int, direction: float) -> tuple[float, int]:
    """The free length beside a bay in a direction, and the neighbour there, or -1 for the end of the floor."""
    half = floor.widths[bay] / 2
    neighbour = bay + int(direction)
    if neighbour < 0 or neighbour == len(floor.widths) or (neighbour < floor.split) != (bay < floor.split):
        return (floor.length - centres[bay] if direction > 0 else centres[bay]) - half, -1
    return direction * (centres[neighbour] - centres[bay]) - half - floor.widths[neighbour] / 2, neighbour


@compiled
def _best_set(floor: _Floor, centres: np.ndarray, direction: float, trail: np.ndarray, sliding: np.ndarray) -> float:
    """Mark the set of bays whose slide lowers the cost fastest, and return that slope.

    Bays are taken by centre. Bit s of a state says whether the latest bay of side s slides.
    trail[k] holds the state before the k-th bay for each state after it, and then that bay.
    """
    count, split, before = len(floor.widths), floor.split, floor.flow_before
    slopes = (0.0, np.inf, np.inf, np.inf)
    upper, lower = 0, split
    for k in range(count):
        side = 0 if lower == count or (upper < split and centres[upper] <= centres[lower]) else 1
        bay, ahead = (upper, lower) if side == 0 else (lower, upper)
        own_first, own_end, far_first, far_end = (0, split, split, count) if side == 0 else (split, count, 0, split)
        behind, coupling = ahead, 0.0
        if ahead > far_first and centres[bay] - centres[ahead - 1] <= floor.tie:
            behind, coupling = ahead - 1, floor.flows[bay, ahead - 1]
        elif ahead < far_end and centres[ahead] - centres[bay] <= floor.tie:
            ahead += 1
        pull_back = before[bay, bay] - before[bay, own_first] + before[bay, behind] - before[bay, far_first]
        pull_on = before[bay, own_end] - before[bay, bay] + before[bay, far_end] - before[bay, ahead]
        slope = direction * (pull_back - pull_on)
        gap, neighbour = _gap(floor, centres, bay, direction)
        if neighbour < 0 and gap <= floor.tie:
            slope = np.inf
        touches = bay > own_first and _gap(floor, centres, bay, -1.0)[0] <= floor.tie
        # A bay cannot slide into one that stays: these are the prices of (previous, this) = (slides, stays) and back.
        left_behind = np.inf if touches and direction > 0 else 0.0
        pushed = np.inf if touches and direction < 0 else 0.0
        own, far = 1 << side, 2 >> side
        none, trail[k, 0] = _cheaper(slopes, 0, 0.0, own, left_behind)
        only_own, trail[k, own] = _cheaper(slopes, 0, pushed + slope + coupling, own, slope + coupling)
        only_far, trail[k, far] = _cheaper(slopes, far, coupling, 3, left_behind + coupling)
        both, trail[k, 3] = _cheaper(slopes, far, pushed + slope, 3, slope)
        slopes = (none, only_own, only_far, both) if side == 0 else (none, only_far, only_own, both)
        trail[k, 4] = bay
        upper, lower = upper + 1 - side, lower + side
    state = 0
    for candidate in range(1, 4):
        if slopes[candidate] < slopes[state]:
            state = candidate
    best = slopes[state]
    for k in range(count - 1, -1, -1):
        bay = trail[k, 4]
        sliding[bay] = state & (1 if bay < split else 2) != 0
        state = trail[k, state]
    return best


@compiled
def _cheaper(slopes: tuple[float, ...], one: int, price: float, other: int, other_price: float) -> tuple[float, int]:
    if slopes[one] + price <= slopes[other] + other_price:
        return slopes[one] + price, one
    return slopes[other] + other_price, other


@compiled
def _free_travel(floor: _Floor, centres: np.ndarray, direction: float, sliding: np.ndarray) -> float:
    """How far the marked bays slide before one touches something, or lines up with a bay that stays."""
    count, split = len(floor.widths), floor.split
    travel = floor.length
    for bay in range(count):
        if sliding[bay]:
            gap, neighbour = _gap(floor, centres, bay, direction)
            if neighbour < 0 or not sliding[neighbour]:
                travel = min(travel, gap)
    for first, end, far_first, far_end in ((0, split, split, count), (split, count, 0, split)):
        # Walk both sides in the direction of the slide, so that the nearest standing bay ahead only moves on.
        step = int(direction)
        far = far_first if step > 0 else far_end - 1
        for k in range(end - first):
            bay = first + k if step > 0 else end - 1 - k
            if sliding[bay]:
                while far_first <= far < far_end and (
                    sliding[far] or direction * (centres[far] - centres[bay]) <= floor.tie
                ):
                    far += step
                if far_first <= far < far_end:
                    travel = min(travel, direction * (centres[far] - centres[bay]))
    return travel
