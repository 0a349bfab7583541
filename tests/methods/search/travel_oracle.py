"""Enumeration under every term of travel, with a linear program for replicas. It shares no code with the product.

With one width, on a floor that is a whole number of bays long, some optimum has its bays on that grid. With a range of
widths, a grid of widths on one side gives layouts that the search must match or beat.
"""

import itertools
import math
import random

import highspy
import numpy as np

from multibay import Instance
from multibay.problem.replicas import Replicas
from multibay.problem.travel import Travel


def travel_case(seed, size, terms):
    """A plant of 10 by 10 bays whose cost has these terms, out of spine, crossing, inside, ends and replicas."""
    rng = random.Random(f"{seed} {size} {terms}")
    sides = 2 if "crossing" in terms else rng.choice((1, 2))
    bays = 2 if sides == 2 else 3
    areas = [rng.randint(10, 30) for _ in range(size)]
    areas = [round(area * min(3, 70 * bays * sides / sum(areas))) for area in areas]
    flows = [(i, j, rng.randint(1, 9)) for i, j in itertools.permutations(range(size), 2) if rng.random() < 0.3]
    travel = Travel(
        spine=rng.choice((0.5, 1, 2)) if "spine" in terms else 0,
        crossing=rng.choice((2, 8, 20)) if "crossing" in terms else 0,
        inside=rng.choice((0.3, 1, 3)) if "inside" in terms else 0,
        ends=2 if "ends" in terms else 1,
    )
    names, groups, shared = tuple("ABCDEFG"[:size]), (), ()
    if "replicas" in terms:
        groups = (Replicas("G1", names[:2]), Replicas("G2", names[2:4], (2, 1)))
        ends = [pair for pair in itertools.permutations(range(4, size + 2), 2) if max(pair) >= size]
        shared = tuple((*pair, rng.randint(5, 20)) for pair in rng.sample(ends, 5))
    floor = (10 * bays, 10, sides, 10, 10)
    return Instance("case", *floor, names, areas, flows, travel=travel, replicas=groups, group_flows=shared)


def optimum_on_grid(plant):
    """The least cost with bays of the one width, or infinity."""
    places = round(plant.length / plant.max_width)
    slots = [(side, (k + 0.5) * plant.max_width, plant.max_width) for side in range(plant.sides) for k in range(places)]
    return _least(plant, [spots for groups in _groupings(plant, len(slots)) for spots in _seated(plant, groups, slots)])


def best_with_widths(plant, steps):
    """The least cost on one side, with no gaps and each bay at its least width or at one of so many others."""
    layouts = []
    for count in range(1, plant.most_bays_per_side + 1):
        for groups in filter(all, _groupings(plant, count)):
            least = [max(plant.min_width, sum(plant.areas[i] for i in group) / plant.depth) for group in groups]
            for widths in itertools.product(*(np.linspace(low, plant.max_width, steps) for low in least)):
                if sum(widths) <= plant.length:
                    slots = [(0, sum(widths[:k]) + width / 2, width) for k, width in enumerate(widths)]
                    layouts += _seated(plant, groups, slots)
    return _least(plant, layouts)


def _groupings(plant, count):
    for choice in itertools.product(range(count), repeat=plant.size):
        groups = [[i for i in range(plant.size) if choice[i] == k] for k in range(count)]
        if all(sum(plant.areas[i] for i in group) <= plant.max_width * plant.depth for group in groups):
            yield groups


def _seated(plant, groups, slots):
    """For each order inside the bays, each department's bay, side, centre and distance from the spine."""
    for orders in itertools.product(*(itertools.permutations(g) if plant.travel.inside else [g] for g in groups)):
        spots = [None] * plant.size
        for bay, (order, (side, centre, width)) in enumerate(zip(orders, slots, strict=True)):
            edge = 0
            for i in order:
                spots[i] = bay, side, centre, edge + plant.areas[i] / width / 2
                edge += plant.areas[i] / width
        yield spots


def _least(plant, layouts):
    if not layouts:
        return math.inf
    spots, travel = np.array(layouts), plant.travel

    def way(i, j):
        (bay, side, y, z), (other_bay, other_side, other_y, other_z) = spots[:, i].T, spots[:, j].T
        inside = z + other_z
        if travel.ends == 2:
            inside = np.where(side == other_side, np.minimum(inside, 2 * plant.depth - inside), inside)
        inside = np.where(bay == other_bay, abs(z - other_z), inside)
        return travel.spine * abs(y - other_y) + travel.crossing * (side != other_side) + travel.inside * inside

    fixed = sum((amount * way(i, j) for i, j, amount in plant.flows), np.zeros(len(spots)))
    if not plant.group_flows:
        return fixed.min()
    routes = [list(itertools.product(_shares(plant, a), _shares(plant, b))) for a, b, _ in plant.group_flows]
    prices = [np.array([way(i, j) for i, j in pairs]) for pairs in routes]
    bounds = fixed + sum(flow[2] * price.min(axis=0) for flow, price in zip(plant.group_flows, prices, strict=True))
    model, table, best = _transport(plant, routes), np.concatenate(prices), math.inf
    for k in np.argsort(bounds):
        if bounds[k] >= best:
            break
        model.changeColsCost(len(table), np.arange(len(table), dtype=np.int32), table[:, k].copy())
        model.run()
        best = min(best, fixed[k] + model.getObjectiveValue())
    return best


def _shares(plant, end):
    if end < plant.size:
        return {end: 1}
    group = plant.replicas[end - plant.size]
    members = [plant.departments.index(name) for name in group.members]
    weights = group.shares or [plant.areas[i] for i in members]
    return {i: weight / sum(weights) for i, weight in zip(members, weights, strict=True)}


def _transport(plant, routes):
    model = highspy.Highs()
    model.silent()
    carried = [{pair: model.addVariable(0) for pair in pairs} for pairs in routes]
    for flow, parts in zip(plant.group_flows, carried, strict=True):
        model.addConstr(sum(parts.values()) == flow[2])
    for end, group in itertools.product((0, 1), range(plant.size, plant.size + len(plant.replicas))):
        own = [(flow[2], parts) for flow, parts in zip(plant.group_flows, carried, strict=True) if flow[end] == group]
        for member, share in _shares(plant, group).items() if own else ():
            through = [part for _, parts in own for pair, part in parts.items() if pair[end] == member]
            model.addConstr(sum(through) == share * sum(amount for amount, _ in own))
    return model
