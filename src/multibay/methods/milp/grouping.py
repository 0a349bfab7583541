"""From a solution of the paper's model to a real layout: group the departments into bays, then place the bays.

In the model, sharing a bay is not transitive: A may share with B, and B with C, while A and C lie apart. So there are
several ways to group, and a department that no binary holds to a side may stand on either.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, islice
from statistics import fmean

from multibay.placement.bays import place, rows_of
from multibay.problem.checker import check
from multibay.problem.instance import Instance
from multibay.problem.layout import Layout

Groups = list[list[int]]
_MOST_TRIALS = 500  # of each kind, for 15 departments; fewer for more, since this runs at every incumbent
_NO_LOSS = 1 + 1e-7


@dataclass(frozen=True)
class Sketch:
    """For each department: its centre, its side (0 or 1), and those it shares a bay with, itself among them."""

    centres: list[float]
    sides: list[int]
    mates: list[set[int]]


def best_layout(instance: Instance, sketch: Sketch) -> Layout | None:
    """The cheapest layout tried. The trials end at one that costs no more than the sketch itself."""
    target = sum(flow * abs(sketch.centres[i] - sketch.centres[j]) for (i, j), flow in instance.pair_flows.items())
    best: Layout | None = None
    best_cost = math.inf

    def trials() -> Iterator[list[Groups]]:
        budget = max(10, _MOST_TRIALS * 15 // max(15, instance.size))
        yield from islice(_arrangements(instance, sketch), budget)
        tried = None
        while best and best is not tried and budget > 0:
            tried = best
            for rows in islice(_single_moves(rows_of(instance, best)), budget):
                budget -= 1
                yield rows

    for rows in trials():
        layout = place(instance, rows)
        if layout and (cost := check(instance, layout).cost) is not None and cost < best_cost:
            best, best_cost = layout, cost
            if cost <= target * _NO_LOSS:
                break
    return best


def _single_moves(rows: list[Groups]) -> Iterator[list[Groups]]:
    """One department moved to another bay, or to a new one: the repair for a sketch that no grouping matches."""
    for i in (i for row in rows for group in row for i in group):
        rest = [[[j for j in group if j != i] for group in row] for row in rows]
        for side, row in enumerate(rest):
            joined = [[*row[:k], [*row[k], i], *row[k + 1 :]] for k in range(len(row))]
            alone = [[*row[:k], [i], *row[k:]] for k in range(len(row) + 1)]
            yield from ([*rest[:side], changed, *rest[side + 1 :]] for changed in joined + alone)


def _arrangements(instance: Instance, sketch: Sketch) -> Iterator[list[Groups]]:
    """Each grouping with its bays on their own sides, then with one bay moved across the spine, then two, and so on."""
    groupings = _groupings(instance, sketch)
    for moves in range(instance.size + 1 if instance.sides == 2 else 1):
        for groups in groupings:
            for moved in combinations(range(len(groups)), moves):
                rows: list[Groups] = [[], []]
                for bay, group in enumerate(groups):
                    rows[sketch.sides[group[0]] ^ (bay in moved)].append(group)
                yield rows


def _groupings(instance: Instance, sketch: Sketch) -> list[Groups]:
    """The different results of first fit, over several orders of the departments, with bays sorted along the spine."""
    along = sorted(range(instance.size), key=sketch.centres.__getitem__)
    by_area = sorted(along, key=lambda i: -instance.areas[i])
    by_mates = sorted(along, key=lambda i: len(sketch.mates[i]))
    groupings: dict[frozenset[frozenset[int]], Groups] = {}
    for only_mates in (True, False):
        for order in (along, along[::-1], by_area, by_area[::-1], by_mates, by_mates[::-1]):
            groups = _first_fit(instance, sketch, order, only_mates)
            groups.sort(key=lambda group: fmean(sketch.centres[i] for i in group))
            groupings.setdefault(frozenset(map(frozenset, groups)), groups)
    return list(groupings.values())


def _first_fit(instance: Instance, sketch: Sketch, order: list[int], only_mates: bool) -> Groups:
    """Put each department in the nearest bay with room that holds only its mates, or else that holds any of them."""
    groups: Groups = []
    for i in order:
        open_bays = [
            group
            for group in groups
            if (sketch.mates[i].issuperset(group) if only_mates else not sketch.mates[i].isdisjoint(group))
            and len(group) < instance.most_per_bay
            and sum(instance.areas[j] for j in (i, *group)) <= instance.capacity
        ]
        if open_bays:
            min(open_bays, key=lambda group: abs(sketch.centres[group[0]] - sketch.centres[i])).append(i)
        else:
            groups.append([i])
    return groups
