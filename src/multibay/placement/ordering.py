"""Stage 2: the order of the departments inside each bay.

Once each flow has its aisle and its split, the bays are independent. A second aisle, or a split that follows travel
inside the bays, ties them together. Then few orders are all tried, and many are improved in turn with those choices.
"""

import math
from dataclasses import dataclass, replace
from itertools import permutations, product

import numpy as np

from multibay.placement.one_bay import MOST_EXACT as MOST_EXACT
from multibay.placement.one_bay import Row, order_of
from multibay.problem.cost import costing, within_bay_cost
from multibay.problem.depths import spots
from multibay.problem.instance import Instance
from multibay.problem.layout import Bay, Layout
from multibay.problem.travel import by_far_aisle

# The most combinations of orders that are all tried: of one side's bays, and where each needs a split of its own.
_MOST_LISTED, _MOST_SPLIT = 50_000, 150
_ROUNDS = 10
_GAIN = 1e-10


@dataclass(frozen=True)
class Ordering:
    """A layout with its bays ordered.

    Args:
        layout: The same bays, each with its departments in their new order.
        cost: Its within-bay cost.
        exact: Whether no other order inside the bays is better.
    """

    layout: Layout
    cost: float
    exact: bool


def order_bays(instance: Instance, layout: Layout) -> Ordering:
    """Order the departments inside each bay for the least travel. The result is never worse than the given order.

    Args:
        instance: The plant.
        layout: A valid layout of it.
    """
    if "replicas" in instance.features and instance.travel.inside:
        exact = _count_orders(layout.bays) <= _MOST_SPLIT
        ordered = _best_with_splits(instance, layout) if exact else _improved(instance, layout)
    else:
        ordered, exact = _for_fixed_flows(_with_its_split(instance, layout), layout)
    return Ordering(ordered, within_bay_cost(instance, ordered), exact)


def _with_its_split(instance: Instance, layout: Layout) -> Instance:
    return instance.with_split(costing(instance, layout).split) if instance.group_flows else instance


def _count_orders(bays: tuple[Bay, ...] | list[Bay]) -> int:
    return math.prod(math.factorial(len(bay.departments)) for bay in bays)


def _for_fixed_flows(instance: Instance, layout: Layout) -> tuple[Layout, bool]:
    where = spots(instance, layout)
    pairs = ((where[i], where[j]) for i, j in instance.pair_flows if instance.travel.ends == 2)
    tied = {one.side for one, other in pairs if one.side == other.side and one.bay != other.bay}
    layout = _improved(instance, layout) if tied else _with_aisles_fixed(instance, layout)
    listed = {side for side in tied if _count_orders(layout.side(side)) <= _MOST_LISTED}
    for side in listed:
        layout = _best_of_side(instance, layout, side)
    return layout, listed == tied and all(len(bay.departments) <= MOST_EXACT for bay in layout.bays)


def _best_with_splits(instance: Instance, layout: Layout) -> Layout:
    orders = [[replace(bay, departments=order) for order in permutations(bay.departments)] for bay in layout.bays]
    return min(map(Layout, product(*orders)), key=lambda each: costing(instance, each).cost)


def _improved(instance: Instance, layout: Layout) -> Layout:
    """Choose the orders, and the aisles and the split, in turn. Neither step can raise the cost."""

    def cost(each: Layout) -> float:
        return costing(instance, each).cost if instance.travel.inside else within_bay_cost(instance, each)

    starts = [layout]
    if instance.travel.ends == 2:
        one_aisle = replace(_with_its_split(instance, layout), travel=replace(instance.travel, ends=1))
        starts.append(_with_aisles_fixed(one_aisle, layout))
    results = []
    for best in starts:
        least = cost(best)
        for _ in range(_ROUNDS):
            again = _with_aisles_fixed(_with_its_split(instance, best), best)
            if (reached := cost(again)) >= least * (1 - _GAIN):
                break
            best, least = again, reached
        results.append((least, best))
    return min(results, key=lambda result: result[0])[1]


def _with_aisles_fixed(instance: Instance, layout: Layout) -> Layout:
    """Each bay in its best order, while every flow keeps to the aisle that it takes in `layout`."""
    return Layout(
        tuple(
            replace(bay, departments=tuple(bay.departments[k] for k in order_of(row)))
            for bay, row in zip(layout.bays, _rows(instance, layout), strict=True)
        )
    )


def _rows(instance: Instance, layout: Layout) -> list[Row]:
    rows, seat, where = [], {}, spots(instance, layout)
    for bay in layout.bays:
        members = [instance.index[name] for name in bay.departments]
        seat.update({i: k for k, i in enumerate(members)})
        # Depths times the bay's width: a plain department's is its area, with no rounding to break a tie.
        lengths = [max(instance.areas[i], instance.least_sizes.get(i, (0, 0))[1] * bay.width) for i in members]
        rows.append(Row(np.array(lengths, float), np.zeros((len(members), len(members))), np.zeros(len(members))))
    for (i, j), amount in instance.pair_flows.items():
        one, other = rows[where[i].bay], rows[where[j].bay]
        if one is other:
            one.flows[seat[i], seat[j]] = one.flows[seat[j], seat[i]] = amount
        else:
            pull = -amount if by_far_aisle(where[i], where[j], instance.depth, instance.travel.ends) else amount
            one.outside[seat[i]] += pull
            other.outside[seat[j]] += pull
    return rows


def _best_of_side(instance: Instance, layout: Layout, side: int) -> Layout:
    """Try all orders of one side's bays, with two aisles. Each bay with a choice is an axis of the table of costs."""
    orders = {k: list(permutations(bay.departments)) for k, bay in enumerate(layout.bays) if bay.side == side}
    axes = [k for k in orders if len(orders[k]) > 1]
    where, depths = spots(instance, layout), {}
    for k, choices in orders.items():
        members = np.array([[instance.index[name] for name in order] for order in choices], np.int64)
        lengths = np.array([[instance.depth_of(i, layout.bays[k].width) for i in row] for row in members.tolist()])
        centres = lengths.cumsum(axis=1) - lengths / 2
        for i in members[0].tolist():
            depths[i] = centres[members == i].reshape([-1 if axis == k else 1 for axis in axes])
    costs = np.zeros([len(orders[k]) for k in axes])
    for (i, j), amount in instance.pair_flows.items():
        way = depths.get(i, 0.0) + depths.get(j, 0.0)
        if i in depths and j in depths:
            way = (
                abs(depths[i] - depths[j])
                if where[i].bay == where[j].bay
                else np.minimum(way, 2 * instance.depth - way)
            )
        costs += amount * way
    chosen = {k: orders[k][n] for k, n in zip(axes, np.unravel_index(costs.argmin(), costs.shape), strict=True)}
    return Layout(tuple(replace(bay, departments=chosen.get(k, bay.departments)) for k, bay in enumerate(layout.bays)))
