"""Synthetic plants, with flows that come from product routes."""

import itertools
import math
import random
from collections import Counter

from multibay.problem.instance import Instance
from multibay.support.errors import InputError

_WIDTH = 10


def generate(
    departments: int, *, bays: int | None = None, sides: int = 2, fill: float = 0.8, seed: int = 1, name: str = ""
) -> Instance:
    """Make a plant with room for `bays` bays a side, of which the share `fill` is taken.

    Areas are cut from a hidden layout, so the plant is always feasible at flexibility 0.

    Args:
        departments: How many it has.
        bays: Bays a side. By default, a number that suits the size.
        sides: 1 or 2 sides of the spine.
        fill: The share of the floor that the departments take, from 0.05 to 1.
        seed: The same seed gives the same plant.
        name: By default `synthetic-N`.
    """
    if sides not in (1, 2) or departments < sides:
        raise InputError("a plant needs 1 or 2 sides, and at least one department a side.")
    if bays is None:
        bays = max(1, min(departments // sides, round(1.6 * math.sqrt(departments) / sides)))
    if not 1 <= bays <= departments / sides:
        raise InputError(f"bays must be from 1 to the departments a side, {departments // sides}, not {bays}.")
    if not 0.05 <= fill <= 1:
        raise InputError(f"fill is the share of the floor that is taken, from 0.05 to 1: write 0.8, not {fill:g}.")
    rng = random.Random(seed)
    per_bay = math.ceil(departments / (bays * sides))
    depth = 10 * math.ceil(per_bay / 2)
    areas = _areas(rng, departments, bays * sides, _WIDTH * depth, fill)
    digits = len(str(departments))
    return Instance(
        name=name or f"synthetic-{departments}",
        length=float(bays * _WIDTH),
        depth=float(depth),
        sides=sides,
        min_width=float(_WIDTH),
        max_width=float(_WIDTH),
        departments=tuple(f"D{i + 1:0{digits}}" for i in range(departments)),
        areas=tuple(map(float, areas)),
        flows=_route_flows(rng, departments),
    )


def _areas(rng: random.Random, departments: int, bays: int, capacity: int, fill: float) -> list[int]:
    counts = [departments // bays + (bay < departments % bays) for bay in range(bays)]
    loads = [capacity] * bays
    free = min(round((1 - fill) * capacity * bays), capacity * bays - departments)
    while free:
        bay = rng.randrange(bays)
        taken = min(free, rng.randint(1, capacity // 20), loads[bay] - counts[bay])
        loads[bay] -= taken
        free -= taken
    areas = []
    for count, load in zip(counts, loads, strict=True):
        shares = list(itertools.accumulate(rng.uniform(1, 4) for _ in range(count)))
        edges = [0, *(k + round((load - count) * share / shares[-1]) for k, share in enumerate(shares, 1))]
        areas += [end - start for start, end in itertools.pairwise(edges)]
    rng.shuffle(areas)
    return areas


def _route_flows(rng: random.Random, departments: int) -> tuple[tuple[int, int, float], ...]:
    """Each product visits a few departments, mostly downstream of the last, and each department is on a route."""
    process_order = rng.sample(range(departments), departments)
    unvisited = rng.sample(range(departments), departments)
    reach = min(departments, 12)
    flows: Counter[tuple[int, int]] = Counter()
    products = 0
    while unvisited or products < max(3, departments // 2):
        products += 1
        route = [unvisited[-1] if unvisited else rng.randrange(departments)]
        for _ in range(rng.randint(3, 7)):
            leap = rng.randrange(departments) if rng.random() < 0.2 else rng.randint(1, max(1, reach // 2))
            route.append((route[-1] + leap) % departments)
        unvisited = [step for step in unvisited if step not in route]
        volume = rng.choice((1, 2, 3, 5, 8, 12, 20))
        for source, target in itertools.pairwise(route):
            if source != target:
                flows[process_order[source], process_order[target]] += volume
    return tuple((source, target, float(amount)) for (source, target), amount in sorted(flows.items()))
