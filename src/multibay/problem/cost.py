"""The travel of a layout that places every department once, whether or not it keeps the rules."""

import math
from dataclasses import dataclass

from multibay.problem.depths import spots
from multibay.problem.instance import Instance
from multibay.problem.layout import Layout
from multibay.problem.replicas import SplitFlow, best_split
from multibay.problem.travel import Spot, TravelParts, distance

# Centres nearer than this share of the floor's length differ by rounding alone.
_SAME_CENTRE = 1e-12


@dataclass(frozen=True)
class Costing:
    """`cost` is `travel` under the instance's weights, with the replicas' flows divided as in `split`."""

    cost: float
    travel: TravelParts
    split: tuple[SplitFlow, ...]


def costing(instance: Instance, layout: Layout) -> Costing:
    where, weights = _aligned(spots(instance, layout)), instance.travel
    depth, ends = instance.depth, weights.ends
    split = best_split(instance, lambda i, j: weights.weighted(*distance(where[i], where[j], depth, ends)))
    flows = instance.with_split(split).pair_flows
    ways = [distance(where[i], where[j], depth, ends) for i, j in flows]
    parts = [math.fsum([amount * way[k] for amount, way in zip(flows.values(), ways, strict=True)]) for k in range(3)]
    return Costing(rounded(weights.weighted(*parts)), TravelParts(*map(rounded, parts)), split)


def within_bay_cost(instance: Instance, layout: Layout) -> float:
    """The travel inside the bays: centre to centre in one bay, by way of an aisle between two."""
    return costing(instance, layout).travel.inside


def rounded(cost: float) -> float:
    return float(f"{cost:.12g}")


def _aligned(where: list[Spot]) -> list[Spot]:
    """Give bays that face each other the very same centre, so that an optimum of 0 is 0."""
    centres = sorted({spot.along for spot in where})
    same, snapped, last = _SAME_CENTRE * centres[-1], {}, -math.inf
    for centre in centres:
        snapped[centre] = last = last if centre - last <= same else centre
    return [spot._replace(along=snapped[spot.along]) for spot in where]
