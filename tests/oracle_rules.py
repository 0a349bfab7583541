"""Enumeration under rules, moves and crossing, for up to seven departments. It shares no code with the methods.

Every grouping into bays, every order on each side, and every choice of a free stretch or a present centre for each bay
is listed. A linear program then places the bays, once for each way round of the pairs that must keep a distance.
"""

import itertools
import math
import random
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import highspy
import numpy as np

from multibay.datasets.random_rules import KINDS, random_layout, ruled_case, with_random_rules
from multibay.problem.layout import Bay, Layout
from tests.oracle import random_case

SLACK = 1e-9


class Stand(NamedTuple):
    """A bay, the range of its centre, and who is taken to have moved."""

    members: tuple
    side: int
    width: float
    low: float
    high: float
    movers: tuple


def random_ruled_case(seed, sizes=(3, 6), kinds=KINDS):
    """A small plant with its flexibility applied. Half have awkward floors, and half have rules that may conflict."""
    rng = random.Random(seed)
    hidden = seed % 4 < 2
    if seed % 2:
        plant, flexibility = random_case(seed, sizes)
        plant = replace(plant, length=plant.length + rng.choice((0, 3, 10, 25))).with_flexibility(flexibility)
        if layout := random_layout(plant, rng):
            return with_random_rules(plant, layout, rng, hidden=hidden, kinds=kinds).instance
    return ruled_case(rng.randint(*sizes), seed, hidden=hidden, kinds=kinds).instance


def optimum(instance, flexibility=0):
    """The least objective (weighted travel and the price of moves), or None if no layout keeps the rules."""
    return best(instance, flexibility)[0]


@cache
def best(instance, flexibility=0):
    """The least objective and a layout that has it, or (None, None)."""
    assert not instance.features & {"inside", "ends", "replicas"}
    plant = instance.with_flexibility(flexibility)
    cap = plant.relocation.max_moves if plant.relocation else None
    least, layout = math.inf, None
    for bays in _partitions(plant, tuple(range(plant.size))):
        flows = {
            (one, other): sum(f for i, j, f in plant.flows if (i in one and j in other) or (j in one and i in other))
            for one, other in itertools.permutations(bays, 2)
        }
        candidates = [
            (_at_least(plant, stands, flows), stands)
            for stands in _arrangements(plant, bays)
            if cap is None or sum(len(stand.movers) for stand in stands) <= cap
        ]
        for bound, stands in sorted(candidates):
            if bound >= least * (1 - 1e-12):
                break
            for cost, centres in _placements(plant, stands, flows):
                if cost < least:
                    least, layout = cost, _layout(plant, stands, centres)
    return (least, layout) if layout else (None, None)


def _rules(plant, kind):
    return [rule for rule in plant.rules if rule.kind == kind]


def _among(plant, names, bay):
    return [i for i in bay if plant.departments[i] in names]


def _partitions(plant, rest):
    if not rest:
        yield []
        return
    for count in range(len(rest)):
        for mates in itertools.combinations(rest[1:], count):
            if _width(plant, bay := (rest[0], *mates)):
                for others in _partitions(plant, tuple(i for i in rest if i not in bay)):
                    yield [bay, *others]


@cache
def _width(plant, bay):
    """The least width of a bay, by bisection; None if these departments cannot be one."""
    limits = [plant.max_departments, *(rule.max_departments for rule in _rules(plant, "max_departments"))]
    if (
        any(most and len(bay) > most for most in limits)
        or any(0 < len(_among(plant, rule.together, bay)) < len(rule.together) for rule in _rules(plant, "together"))
        or any(sum(bool(_among(plant, group, bay)) for group in rule.apart) > 1 for rule in _rules(plant, "apart"))
    ):
        return None
    sized = [(i, rule) for rule in _rules(plant, "size") for i in _among(plant, rule.size, bay)]
    depths = {i: max([0, *(rule.min_depth or 0 for j, rule in sized if j == i)]) for i in bay}

    def holds(width):
        return sum(max(plant.areas[i] / width, depths[i]) for i in bay) <= plant.depth * (1 + 1e-13)

    low, high = max([plant.min_width, *(rule.min_width or 0 for _, rule in sized)]), plant.max_width * (1 + SLACK)
    if low > high or not holds(high):
        return None
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high


@cache
def _stands(plant, bay, side):
    width, slack = _width(plant, bay), SLACK * plant.length
    low, high = width / 2, plant.length - width / 2
    for rule in _rules(plant, "place"):
        if _among(plant, rule.place, bay):
            if rule.side not in (None, side):
                return []
            if rule.at is not None:
                low, high = max(low, rule.at), min(high, rule.at)
            if rule.between:
                low, high = max(low, rule.between[0] + width / 2), min(high, rule.between[1] - width / 2)
    ranges = [(low, high)]
    for rule in _rules(plant, "blocked"):
        if rule.side in (None, side):
            before, after = rule.blocked[0] - width / 2, rule.blocked[1] + width / 2
            ranges = [part for a, b in ranges for part in ((a, min(b, before)), (max(a, after), b))]
    ranges = [(a, b) for a, b in ranges if a <= b + slack]
    present = plant.relocation.present.bays if plant.relocation else ()
    homes = {i: home for home in present for i in _among(plant, home.departments, bay)}
    stands = [Stand(bay, side, width, a, b, tuple(homes)) for a, b in ranges]
    for centre in {home.centre for home in homes.values() if home.side == side}:
        if any(a - slack <= centre <= b + slack for a, b in ranges):
            movers = tuple(i for i, home in homes.items() if home.side != side or abs(home.centre - centre) > slack)
            stands.append(Stand(bay, side, width, centre, centre, movers))
    return stands


def _arrangements(plant, bays):
    """All stands of a layout: those of side 1 in order, then those of side 2."""

    @cache
    def rows(group, side, edge=0.0):
        found = [] if group else [()]
        for bay in group:
            for stand in _stands(plant, bay, side):
                if (centre := max(stand.low, edge + stand.width / 2)) <= stand.high + SLACK * plant.length:
                    stand = stand._replace(low=centre, high=max(centre, stand.high))
                    found += [(stand, *row) for row in rows(group - {bay}, side, centre + stand.width / 2)]
        return found

    for count in range(len(bays) + 1) if plant.sides == 2 else [len(bays)]:
        for first in map(frozenset, itertools.combinations(bays, count)):
            for one, other in itertools.product(rows(first, 1), rows(frozenset(bays) - first, 2)):
                yield one + other


def _charges(plant, stands, flows):
    """The price of the moves and of crossing, which no position changes."""
    prices = plant.relocation.prices if plant.relocation else ()
    across = sum(flows[a.members, b.members] for a, b in itertools.combinations(stands, 2) if a.side != b.side)
    return plant.travel.crossing * across + sum(prices[i] for stand in stands for i in stand.movers if prices)


def _at_least(plant, stands, flows):
    """What the stands cost at least, each pair taken alone: it spares most of the linear programs."""
    ends = list(itertools.accumulate(stand.width for stand in stands))
    travel = 0
    for (k, a), (m, b) in itertools.combinations(enumerate(stands), 2):
        packed = ends[m] - b.width / 2 - ends[k] + a.width / 2 if a.side == b.side else 0
        travel += flows[a.members, b.members] * max(packed, a.low - b.high, b.low - a.high)
    return plant.travel.spine * travel + _charges(plant, stands, flows)


@cache
def _distance(plant, one, other):
    """How far apart the centres of two bays must be."""
    asked = [
        rule.distance or 0
        for rule in _rules(plant, "apart")
        for first, second in itertools.permutations(rule.apart, 2)
        if _among(plant, first, one) and _among(plant, second, other)
    ]
    return max(asked, default=0)


def _placements(plant, stands, flows):
    """The objective and the centres, for each way round of the distant pairs that fits."""
    pairs = list(itertools.combinations(range(len(stands)), 2))
    ways = []
    for k, m in pairs:
        a, b = stands[k], stands[m]
        far = _distance(plant, a.members, b.members)
        if a.side == b.side:
            ways.append([(k, m, max(far, (a.width + b.width) / 2))])
        elif far:
            ways.append([(k, m, far), (m, k, far)])
    weights = {(k, m): plant.travel.spine * flows[stands[k].members, stands[m].members] for k, m in pairs}
    for gaps in itertools.product(*ways):
        if found := _linear_program(stands, gaps, weights):
            yield found[0] + _charges(plant, stands, flows), found[1]


def _linear_program(stands, gaps, weights):
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("presolve", "off")
    model.addVars(len(stands), np.array([stand.low for stand in stands]), np.array([stand.high for stand in stands]))
    for k, m, gap in gaps:
        model.addRow(gap, math.inf, 2, [k, m], [-1, 1])
    for (k, m), weight in weights.items():
        if weight:
            model.addCol(weight, 0, math.inf, 0, [], [])
            for sign in (1, -1):
                model.addRow(0, math.inf, 3, [k, m, model.getNumCol() - 1], [sign, -sign, 1])
    model.run()
    if model.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    return model.getObjectiveValue(), model.getSolution().col_value[: len(stands)]


def _layout(plant, stands, centres):
    return Layout(
        tuple(
            Bay(stand.side, centre - stand.width / 2, stand.width, tuple(plant.departments[i] for i in stand.members))
            for stand, centre in zip(stands, centres, strict=True)
        )
    )
