"""Tabu's evaluation written plainly, one order at a time: the check on the fast one, and the measure of its speed.

`python -m tests.methods.tabu.plain instances/synthetic-40.yaml` prints the moves a second of both.
"""

import sys
import timeit

import numba
import numpy as np

import multibay
from multibay.methods.tabu.orders import lanes_for, plant_of
from multibay.methods.tabu.walk import advance, random_walk


@numba.njit
def plain_value(plant, order, bay_of, centres):
    """The cost of an order, and the need that lies past the end of the floor."""
    blank = len(plant.needs) - 2
    bays, first_of_side_2, side, edge, load, count, excess, bend = 0, len(order), 0, 0.0, 0.0, 0, 0.0, 0.0
    for position in range(len(order) + 1):
        item = order[position] if position < len(order) else blank
        need = plant.needs[item] if item < blank else 0.0
        can_turn = plant.two_sided and side == 0
        full = load + need > plant.max_width or count == plant.most_per_bay
        if count and (need == 0 or full or (can_turn and edge + load + need > plant.length)):
            width = max(plant.min_width, load)
            centres[bays] = edge + width / 2
            bays, edge, load, count = bays + 1, edge + width, 0.0, 0
        if can_turn and (item > blank or (need > 0 and edge + max(plant.min_width, load + need) > plant.length)):
            side, first_of_side_2, bend, edge = 1, bays, edge, 0.0
        if need > 0:
            bay_of[item], load, count = bays, load + need, count + 1
            if edge + max(plant.min_width, load) > plant.length:
                excess += need
    for bay in range(first_of_side_2, bays):
        centres[bay] = max(bend, edge) - centres[bay]
    cost = 0.0
    for pair in range(len(plant.flows)):
        cost += plant.flows[pair] * abs(centres[bay_of[plant.pairs[pair, 0]]] - centres[bay_of[plant.pairs[pair, 1]]])
    return cost, excess


@numba.njit
def plain_neighbourhood(plant, order):
    """`plain_value` after each swap of two positions."""
    bay_of, centres = np.zeros(len(order), np.int64), np.zeros(len(order))
    values = np.empty((len(order) * (len(order) - 1) // 2, 2))
    swap = 0
    for first in range(len(order)):
        for second in range(first + 1, len(order)):
            order[first], order[second] = order[second], order[first]
            values[swap, 0], values[swap, 1] = plain_value(plant, order, bay_of, centres)
            order[first], order[second] = order[second], order[first]
            swap += 1
    return values


if __name__ == "__main__":
    plant, rng = plant_of(multibay.read(sys.argv[1]).with_flexibility(10)), np.random.default_rng(1)
    walk = random_walk(plant, rng, patience=10**9, tenure=len(plant.needs) // 2, blanks=3)
    lanes = lanes_for(len(walk.order))
    while walk.progress[0]["moves"] < 1000:  # past the start, where each new best is a pause
        advance(plant, lanes, walk, rng, 1000)

    # The two take turns, in short timings, so that other work on the machine slows both alike.
    steps = (
        lambda: advance(plant, lanes, walk, rng, 4 * len(walk.swaps)),
        lambda: plain_neighbourhood(plant, walk.order),
    )
    seconds = np.median([[timeit.timeit(step, number=1) for step in steps] for _ in range(2000)], axis=0)
    fast, plain = 4 / seconds[0], 1 / seconds[1]
    print(f"moves a second: tabu {fast:,.0f}, plain {plain:,.0f}, ratio {fast / plain:.1f}")
