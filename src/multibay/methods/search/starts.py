"""Plans to start from, and the way back from a plan to a layout."""

import heapq
import math

import numpy as np

from multibay.methods.search.plant import FULL, Plant
from multibay.placement.bays import Rows

# How full a first plan's bays are where the floor has room.
_FILL = 0.85


def balanced_plan(plant: Plant) -> np.ndarray:
    """Each department, largest first, in the emptiest bay, and each bay on the shorter side. It may not fit."""
    size = len(plant.needs)
    wanted = max(plant.needs.sum() / _FILL, size / plant.most_per_bay, (plant.needs > FULL / 2).sum())
    count = min(size, plant.sides * min(plant.most_per_side, math.ceil(wanted / plant.sides)))
    groups: list[list[int]] = [[] for _ in range(count)]
    emptiest = [(0.0, bay) for bay in range(count)]
    for department in np.argsort(-plant.needs, kind="stable").tolist():
        load, bay = heapq.heappop(emptiest)
        groups[bay].append(department)
        if len(groups[bay]) < plant.most_per_bay:
            heapq.heappush(emptiest, (load + plant.needs[department], bay))
    rows: list[list[list[int]]] = [[] for _ in range(plant.sides)]
    extents = [0.0] * plant.sides
    for load, group in sorted(((plant.needs[group].sum(), group) for group in groups), reverse=True):
        side = min(range(plant.sides), key=lambda side: (len(rows[side]) == plant.most_per_side, extents[side]))
        rows[side].append(group)
        extents[side] += max(load, plant.narrowest)
    return plan_of(rows, size)


def plan_of(rows: Rows, size: int) -> np.ndarray:
    plan = np.zeros(size, np.uint32)
    for side, row in enumerate(rows):
        for place, group in enumerate(row):
            plan[list(group)] = 2 * place + side
    return plan


def rows_in(plan: np.ndarray) -> Rows:
    groups: list[list[int]] = [[] for _ in range(int(plan.max()) + 1)]
    for department, code in enumerate(plan.tolist()):
        groups[code].append(department)
    return groups[::2], groups[1::2]
