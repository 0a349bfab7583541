"""What an order is worth: lay it out along the U, and sum flow times distance.

A swap can shift every later bay, so little carries over from one order to the next. The speed comes from evaluating
`LANES` orders in step: each inner loop runs over the lanes without a branch, and compiles to vector instructions.
"""

import math
from typing import NamedTuple

import numpy as np

from multibay.problem.instance import FIT_TOLERANCE, Instance
from multibay.problem.layout import Bay, Layout
from multibay.support.jit import compiled, inlined

LANES = 64
# An item's need is the length of spine that its area takes. The two items that are no department have needs that join
# no bay, and that no department can join. The turn also passes the end of side 1; the blank passes nothing.
_BLANK, _TURN = math.nan, math.inf
# Where each quantity's lanes begin in the one state array: with fixed offsets the compiler sees that none overlap.
# The heading is 1 on side 1 and -1 on side 2, and the bend is where side 2 begins.
_EDGE, _LOAD, _COUNT, _HEADING, _BEND, _EXCESS, _STATE_SIZE = range(0, 7 * LANES, LANES)


class Plant(NamedTuple):
    """Items are the departments, then the blank, then the turn."""

    needs: np.ndarray
    pairs: np.ndarray
    flows: np.ndarray
    length: float
    min_width: float
    max_width: float
    most_per_bay: float
    two_sided: bool
    penalty: float  # for each unit of need that lies past the end of the floor


class Lanes(NamedTuple):
    """One table, so that it stays in the fastest cache.

    First `table[p, lane]` is the need at position p of a lane's order. Then `table[p + 1, lane]` is its bay's centre.
    """

    needs: np.ndarray  # of the present order
    table: np.ndarray
    costs: np.ndarray
    state: np.ndarray


def plant_of(instance: Instance) -> Plant:
    pair_flows = instance.pair_flows | ({(0, 0): 0.0} if len(instance.pair_flows) % 2 else {})  # see `_sum_costs`
    flows = np.array(list(pair_flows.values()), dtype=float)
    return Plant(
        needs=np.array([*(area / instance.depth for area in instance.areas), _BLANK, _TURN]),
        pairs=np.array(list(pair_flows), dtype=np.int64).reshape(-1, 2),
        flows=flows,
        length=instance.length * (1 + FIT_TOLERANCE),
        min_width=float(instance.min_width),
        max_width=instance.capacity / instance.depth,
        most_per_bay=float(instance.most_per_bay if "max_departments" in instance.features else math.inf),
        two_sided=instance.sides == 2,
        penalty=float(flows.sum()) or 1.0,
    )


def lanes_for(positions: int) -> Lanes:
    """One more position than an order has: a blank there closes the last bay."""
    rows = positions + 1
    return Lanes(np.full(rows, _BLANK), _aligned(rows), _aligned(1).ravel(), _aligned(_STATE_SIZE // LANES).ravel())


def _aligned(rows: int) -> np.ndarray:
    """Zeros that begin on a cache line, so that no vector straddles two."""
    spare = np.zeros(rows * LANES + 8)
    skip = -spare.ctypes.data % 64 // 8
    return spare[skip : skip + rows * LANES].reshape(rows, LANES)


def layout_of(instance: Instance, plant: Plant, order: np.ndarray) -> Layout:
    lanes = lanes_for(len(order))
    lanes.needs[:-1] = plant.needs[order]
    lanes.table[:] = lanes.needs[:, np.newaxis]
    _fill_bays(plant, lanes)
    bend = float(lanes.state[_BEND])
    decimals = 13 - math.ceil(math.log10(bend))
    bays, group = [], []
    for item, mark in zip(order.tolist(), lanes.table[1:, 0].tolist(), strict=True):
        if item < instance.size:
            group.append(item)
        if group and mark:
            width = instance.width_for(math.fsum(instance.areas[i] for i in group))
            side, centre = (1, mark) if mark > 0 else (2, bend + mark)
            start = max(0.0, round(centre - width / 2, decimals))
            bays.append(Bay(side, start, width, tuple(instance.departments[i] for i in group)))
            group = []
    return Layout(tuple(sorted(bays, key=lambda bay: (bay.side, bay.start))))


@inlined
def evaluate(plant: Plant, lanes: Lanes, rows: np.ndarray, swaps: np.ndarray, values: np.ndarray) -> None:
    """For each of `LANES` swaps of two positions, set the cost in `values[0]` and the penalty in `values[1]`.

    `rows` is `plant.pairs` as rows of the table's centres, for the present order.
    """
    _copy_to_lanes(lanes.needs, lanes.table)
    _swap_in_lanes(lanes.table, swaps, 0)
    _fill_bays(plant, lanes)
    _spread_centres(lanes.table, lanes.state)
    # Swapping the centres back leaves each department in one row for all lanes.
    _swap_in_lanes(lanes.table, swaps, 1)
    _sum_costs(lanes.table, rows, plant.flows, lanes.costs)
    for lane in range(LANES):
        values[0, lane], values[1, lane] = lanes.costs[lane], plant.penalty * lanes.state[_EXCESS + lane]


@compiled
def _fill_bays(plant: Plant, lanes: Lanes) -> None:
    """Set `table[p + 1]` to 0 where p's bay goes on, else to its centre from its side's start, times the heading."""
    state, table = lanes.state, lanes.table
    length, least, most = plant.length, plant.min_width, plant.max_width
    last_heading = -1.0 if plant.two_sided else 1.0
    for k in range(_STATE_SIZE):
        state[k] = 1.0 if _HEADING <= k < _BEND else 0.0
    for lane in range(LANES):
        state[_LOAD + lane] = _BLANK
    for position in range(len(table)):
        for lane in range(LANES):
            need, load = table[position, lane], state[_LOAD + lane]
            edge, heading, bend = state[_EDGE + lane], state[_HEADING + lane], state[_BEND + lane]
            wall = length if heading > last_heading else np.inf
            joins = load + need <= min(most, wall - edge)
            if plant.most_per_bay < np.inf:
                joins &= state[_COUNT + lane] < plant.most_per_bay
                state[_COUNT + lane] = state[_COUNT + lane] + 1 if joins else 1.0
            width = max(least, load) if load < np.inf else 0.0
            table[position, lane] = 0.0 if joins else (edge + width / 2) * heading
            edge, load = (edge, load + need) if joins else (edge + width, need)
            end = edge + max(least, load)
            turns = end > wall
            state[_BEND + lane], state[_LOAD + lane] = max(bend, edge), load
            state[_EDGE + lane], state[_HEADING + lane] = (0.0, -1.0) if turns else (edge, heading)
            state[_EXCESS + lane] += need if (end > length) & (need < np.inf) & (not turns) else 0.0


@compiled
def _spread_centres(centres: np.ndarray, state: np.ndarray) -> None:
    """Give every position its bay's centre along the spine, which so far only the bay's last position knows."""
    # The compiler falls back on scalar code for a row that plainly counts down, and for a constant count of lanes.
    for back in range(1, len(centres)):
        row = np.uint64(abs(len(centres) - back))
        for lane in range(centres.shape[1]):
            mark, bend, carried = centres[row, lane], state[_BEND + lane], state[_EDGE + lane]
            centres[row, lane] = state[_EDGE + lane] = carried if mark == 0 else mark + (bend if mark < 0 else 0.0)


@compiled
def _sum_costs(centres: np.ndarray, rows: np.ndarray, flows: np.ndarray, costs: np.ndarray) -> None:
    """Two flows a pass, to halve the traffic on `costs`."""
    for lane in range(len(costs)):
        costs[lane] = 0.0
    for pair in range(0, len(flows), 2):
        a, b, flow = rows[pair, 0], rows[pair, 1], flows[pair]
        c, d, next_flow = rows[pair + 1, 0], rows[pair + 1, 1], flows[pair + 1]
        for lane in range(len(costs)):
            distance, next_distance = abs(centres[a, lane] - centres[b, lane]), abs(centres[c, lane] - centres[d, lane])
            costs[lane] += flow * distance + next_flow * next_distance


@compiled
def _copy_to_lanes(needs: np.ndarray, table: np.ndarray) -> None:
    for position in range(len(needs)):
        need = needs[position]
        for lane in range(table.shape[1]):
            table[position, lane] = need


@compiled
def _swap_in_lanes(table: np.ndarray, swaps: np.ndarray, offset: int) -> None:
    for lane in range(LANES):
        one, other = np.uint64(swaps[lane, 0] + offset), np.uint64(swaps[lane, 1] + offset)
        table[one, lane], table[other, lane] = table[other, lane], table[one, lane]
