"""Between an instance and its layouts, and the arrays of the kernels."""

import math
from collections.abc import Sequence

import numpy as np

from multibay.methods.search.general.tables import DEPARTMENT, FLOOR, LINK, PLAN, Site
from multibay.placement.demands import Demands
from multibay.problem.instance import Instance
from multibay.problem.layout import TOLERANCE, Bay, Layout
from multibay.problem.replicas import split_by_shares


class Encoding:
    """Lengths are in widest bays, flows in heaviest flows, and the weights of travel add up to 1."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self.demands = instance, Demands(instance)
        self.by_shares = instance.with_split(split_by_shares(instance))
        self.unit = instance.widest_bay
        self.flow_unit = max(self.by_shares.pair_flows.values(), default=1.0)
        crossing = instance.travel.crossing * (instance.sides - 1)
        weights = np.array([instance.travel.spine * self.unit, crossing, instance.travel.inside * instance.depth])
        self._weight_unit = float(weights.sum()) or 1.0
        self.weights = weights / self._weight_unit
        self.site = self._site()

    def plan_of(self, bays: Sequence[Bay]) -> np.ndarray:
        plan = np.zeros(self.instance.size, PLAN)
        for number, bay in enumerate(sorted((bay for bay in bays if bay.departments), key=lambda bay: bay.centre)):
            # Spare width helps only to shorten the way into a bay.
            width = bay.width / self.unit if self.weights[2] else 0.0
            for seat, name in enumerate(bay.departments):
                plan[self.instance.index[name]] = bay.centre / self.unit, width, number, seat, bay.side - 1
        return plan

    def layout_of(self, plan: np.ndarray) -> Layout:
        instance, members = self.instance, dict[int, list[int]]()
        for i in np.argsort(plan["seat"], kind="stable").tolist():
            members.setdefault(int(plan["bay"][i]), []).append(i)
        # Rounding takes the noise off numbers that people read, far below the checker's tolerance.
        decimals = 12 - math.ceil(math.log10(max(plan["centre"].max(), 1.0) * self.unit))
        bays = []
        for group in members.values():
            centre, width, _, _, side = plan[group[0]].tolist()
            width = min(max(float(f"{width * self.unit:.13g}"), instance.min_width), instance.max_width)
            start = max(0.0, round(centre * self.unit - width / 2, decimals))
            bays.append(Bay(side + 1, start, width, tuple(instance.departments[i] for i in group)))
        return Layout(tuple(sorted(bays, key=lambda bay: (bay.side, bay.start))))

    def _site(self) -> Site:
        size, departments = self.instance.size, self._departments()
        rivals, first_rival = links_of(size, *as_arrays(self.demands.rivals, self.unit))
        departments["first_rival"], departments["end_rival"] = first_rival[:-1], first_rival[1:]
        links, first_link = links_of(size, *as_arrays(self.by_shares.pair_flows, self.flow_unit))
        # A side with no room keeps a stretch in which nothing fits, and the side with fewer repeats its last.
        free = [row or [(0.0, 0.0)] for row in self.demands.free.values()]
        stretches = np.array([row + row[-1:] * (max(map(len, free)) - len(row)) for row in free]) / self.unit
        return Site(self._floor(departments), departments, links, first_link, rivals, stretches)

    def _departments(self) -> np.ndarray:
        instance, demands, unit = self.instance, self.demands, self.unit
        table = np.zeros(instance.size, DEPARTMENT)
        table["need"] = np.array(instance.areas) / instance.depth / unit
        for i, (width, depth) in instance.least_sizes.items():
            table["min_width"][i], table["min_depth"][i] = width / unit, depth / instance.depth
        for name in ("low", "high", "first_centre", "last_centre"):
            table[name] = [getattr(zone, name) / unit for zone in demands.zones]
        table["sides"] = [sum(zone.sides) for zone in demands.zones]
        table["home_side"] = [home.side - 1 if home else -1 for home in demands.homes]
        table["home_centre"] = [home.centre / unit if home else 0.0 for home in demands.homes]
        table["price"] = np.array(demands.prices) / self.flow_unit / self._weight_unit
        for cluster in demands.clusters:
            table["mate"][cluster] = [*cluster[1:], cluster[0]]
        return table

    def _floor(self, departments: np.ndarray) -> np.ndarray:
        instance, length = self.instance, self.instance.length / self.unit
        values = dict(zip(("spine", "crossing", "inside"), self.weights, strict=True)) | {
            "length": length,
            "narrowest": instance.min_width / self.unit,
            "slack": TOLERANCE / 2 * min(length, 2 * instance.size),
            "step": departments["need"].mean(),
            "sides": instance.sides,
            "ends": instance.travel.ends,
            "most_per_bay": instance.most_per_bay,
            "most_bays": min(instance.size, instance.sides * instance.most_bays_per_side) + 1,
            "most_moves": min(instance.size, self.demands.most_moves),
            "has_homes": any(self.demands.homes),
            "has_distances": any(self.demands.rivals.values()),
            "has_depths": departments["min_depth"].any(),
        }
        return np.array([tuple(values[name] for name in FLOOR.names or ())], FLOOR)


def as_arrays(amounts: dict[tuple[int, int], float], unit: float) -> tuple[np.ndarray, np.ndarray]:
    return np.array(list(amounts), np.int64).reshape(-1, 2), np.fromiter(amounts.values(), float) / unit


def links_of(size: int, pairs: np.ndarray, amounts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each pair as a link from both of its ends, and where each department's links begin."""
    owners, others = np.concatenate((pairs, pairs[:, ::-1])).T
    order = np.argsort(owners, kind="stable")
    links = np.empty(len(order), LINK)
    links["other"], links["amount"] = others[order], np.concatenate((amounts, amounts))[order]
    return links, np.searchsorted(owners[order], np.arange(size + 1)).astype(np.uint32)
