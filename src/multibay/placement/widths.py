"""Where travel inside the bays counts, a wider bay shortens the way in. This finds the widths that pay.

With the order inside a bay given, its travel is a sum of weights times depths, and a depth is convex in the width. So
the best widths and centres together are a linear program, once tangents stand in for each bay's curve.
"""

import math
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

import highspy
import numpy as np

from multibay.placement.demands import Demands
from multibay.problem.cost import costing
from multibay.problem.depths import spots
from multibay.problem.instance import Instance
from multibay.problem.layout import TOLERANCE, Bay, Layout
from multibay.problem.travel import Spot, by_far_aisle

_ROUNDS = 30
_GAP = 1e-9


def with_best_widths(demands: Demands, layout: Layout) -> Layout:
    """The best widths and centres for a valid layout, which comes back as it is if the solver fails.

    The bays keep their order, their stretches of floor and their departments at home, and flows keep their aisles and
    their split.
    """
    instance = demands.instance
    if instance.group_flows:
        instance = instance.with_split(costing(instance, layout).split)
    return _Program(instance, demands, layout).solved() or layout


class _Curve:
    """One bay's travel against its width: terms of weight * max(area / width, depth)."""

    def __init__(self, terms: list[tuple[float, float, float]], width: float) -> None:
        plain = math.fsum(weight * area for weight, area, depth in terms if not depth)
        terms = [(plain, 1.0, 0.0), *(term for term in terms if term[2])]
        self._convex = [term for term in terms if term[0] > 0]
        # By the far aisle, a deeper department shortens a way. Such terms count with their present slope.
        self._drift = _slope([term for term in terms if term[0] < 0], width)

    def tangent(self, width: float) -> tuple[float, float]:
        value = math.fsum(weight * max(area / width, depth) for weight, area, depth in self._convex)
        return value + self._drift * width, _slope(self._convex, width) + self._drift


def _slope(terms: list[tuple[float, float, float]], width: float) -> float:
    return -math.fsum(weight * area / width**2 for weight, area, depth in terms if area > depth * width)


class _Program:
    """Columns 3b, 3b + 1 and 3b + 2 are bay b's centre, width and travel inside. Lengths are in widest bays."""

    def __init__(self, instance: Instance, demands: Demands, layout: Layout) -> None:
        self._instance, self._demands, self._bays, self._unit = instance, demands, layout.bays, instance.widest_bay
        self._solver = highspy.Highs()
        self._solver.silent()
        for option, value in (("presolve", "off"), ("primal_feasibility_tolerance", 1e-10)):
            self._solver.setOptionValue(option, value)
        where, travel = spots(instance, layout), instance.travel
        self._money = max(instance.pair_flows.values(), default=1.0) * travel.weighted(self._unit, 0, instance.depth)
        for number, bay in enumerate(layout.bays):
            self._add_bay(number, bay)
        self._add_order(where)
        self._add_pulls(where)
        self._curves = self._curves_of(where)
        for number in range(len(layout.bays)):
            for width in np.linspace(instance.min_width / self._unit, 1, 5):
                self._add_tangent(number, width)

    def solved(self) -> Layout | None:
        for _ in range(_ROUNDS):
            self._solver.run()
            if self._solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                return None
            found = np.reshape(self._solver.getSolution().col_value[: 3 * len(self._bays)], (-1, 3)).tolist()
            short = [b for b, (_, width, cost) in enumerate(found) if self._curves[b].tangent(width)[0] > cost + _GAP]
            if not short:
                break
            for number in short:
                self._add_tangent(number, found[number][1])
        return Layout(
            tuple(
                replace(bay, start=max(0.0, (centre - width / 2) * self._unit), width=width * self._unit)
                for bay, (centre, width, _) in zip(self._bays, found, strict=True)
            )
        )

    def _column(self, cost: float, low: float, high: float) -> int:
        self._solver.addCol(cost, low, high, 0, np.empty(0, np.int32), np.empty(0))
        return int(self._solver.getNumCol() - 1)

    def _at_least(self, least: float, terms: dict[int, float]) -> None:
        columns, values = np.array(list(terms), np.int32), np.array(list(terms.values()), float)
        self._solver.addRow(least, math.inf, len(terms), columns, values)

    def _add_bay(self, number: int, bay: Bay) -> None:
        instance, demands, unit = self._instance, self._demands, self._unit
        members = [instance.index[name] for name in bay.departments]
        zone, slack = demands.zone_of(members), TOLERANCE * instance.length
        homes = filter(None, (demands.homes[i] for i in members))
        held = zone.first_centre > -math.inf or any(
            home.side == bay.side and abs(home.centre - bay.centre) <= slack for home in homes
        )
        self._column(0.0, *((bay.centre / unit,) * 2 if held else (0.0, math.inf)))
        self._column(0.0, min(instance.width_needed(members), bay.width, unit) / unit, 1.0)
        self._column(1.0, -math.inf, math.inf)
        low, high = next(stretch for stretch in demands.free[bay.side] if bay.centre <= stretch[1])
        self._at_least(min(bay.start, max(low, zone.low)) / unit, {3 * number: 1, 3 * number + 1: -0.5})
        self._at_least(-max(bay.end, min(high, zone.high)) / unit, {3 * number: -1, 3 * number + 1: -0.5})

    def _add_order(self, where: list[Spot]) -> None:
        bays = self._bays
        for a, b in pairwise(sorted(range(len(bays)), key=lambda k: (bays[k].side, bays[k].start))):
            if bays[a].side == bays[b].side:
                overlap = max(0.0, bays[a].end - bays[b].start) / self._unit
                self._at_least(-overlap, {3 * b: 1, 3 * b + 1: -0.5, 3 * a: -1, 3 * a + 1: -0.5})
        for pair, distance in self._demands.rivals.items():
            if distance:
                one, other = sorted((where[i] for i in pair), key=lambda spot: spot.along)
                self._at_least(min(distance, other.along - one.along) / self._unit, {3 * other.bay: 1, 3 * one.bay: -1})

    def _add_pulls(self, where: list[Spot]) -> None:
        pulls: dict[tuple[int, ...], float] = defaultdict(float)
        for (i, j), amount in self._instance.pair_flows.items():
            if where[i].bay != where[j].bay:
                pulls[tuple(sorted((where[i].bay, where[j].bay)))] += amount
        for (a, b), amount in pulls.items():
            distance = self._column(amount * self._instance.travel.spine * self._unit / self._money, 0.0, math.inf)
            self._at_least(0.0, {distance: 1, 3 * a: 1, 3 * b: -1})
            self._at_least(0.0, {distance: 1, 3 * a: -1, 3 * b: 1})

    def _curves_of(self, where: list[Spot]) -> list[_Curve]:
        instance = self._instance
        inwards = [0.0] * instance.size  # what a department saves by standing a unit nearer to the spine
        for (i, j), amount in instance.pair_flows.items():
            weight = amount * instance.travel.inside / self._money
            if where[i].bay == where[j].bay:
                signs = (1, -1) if where[i].depth > where[j].depth else (-1, 1)
            else:
                signs = (-1, -1) if by_far_aisle(where[i], where[j], instance.depth, instance.travel.ends) else (1, 1)
            inwards[i] += signs[0] * weight
            inwards[j] += signs[1] * weight
        curves = []
        for bay in self._bays:
            terms, behind = [], 0.0
            for i in (instance.index[name] for name in reversed(bay.departments)):
                depth = instance.least_sizes.get(i, (0.0, 0.0))[1]
                terms.append((behind + inwards[i] / 2, instance.areas[i] / self._unit, depth))
                behind += inwards[i]
            curves.append(_Curve(terms, bay.width / self._unit))
        return curves

    def _add_tangent(self, number: int, width: float) -> None:
        value, slope = self._curves[number].tangent(width)
        self._at_least(value - slope * width, {3 * number + 2: 1, 3 * number + 1: -slope})
