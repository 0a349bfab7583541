"""The two formulations of the method `milp`. They differ in what a slot's rank means."""

import math
from abc import abstractmethod
from dataclasses import replace
from itertools import combinations, pairwise

import pulp

from multibay.methods.milp.assignment import AssignmentModel
from multibay.methods.milp.features import Features
from multibay.methods.milp.floor import on_grid
from multibay.methods.milp.matrix import Values
from multibay.methods.milp.model import Rules
from multibay.placement.bays import place, rows_of
from multibay.problem.instance import FIT_TOLERANCE, Instance
from multibay.problem.layout import TOLERANCE, Bay, Layout


class FlexibleBays(AssignmentModel):
    """Slots with a width and a used flag. Every solution is a real layout."""

    brisk = True
    centres: dict[tuple[int, int], pulp.LpVariable | pulp.LpAffineExpression]  # of each slot's bay

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self.used = {(s, k): self.binary(f"used_{s + 1}_{k + 1}") for s, k in self.slots}
        self.widths = {(s, k): self.length(f"width_{s + 1}_{k + 1}") for s, k in self.slots}
        traffic = instance.flow_matrix().sum(axis=1)
        # Mirror images are ruled out on the department whose place settles the most.
        self.anchor = max(self.everyone, key=lambda i: traffic[i] * self.needs[i])
        self.features = Features(self)

    @abstractmethod
    def position_rules(self) -> Rules:
        """Keep the bays apart and on the floor, and measure the distances."""

    @abstractmethod
    def centre_of(self, i: int) -> pulp.LpAffineExpression:
        """The centre of a department's bay."""

    def reach(self, rank: int) -> tuple[float, float]:
        """The least and the greatest centre that a slot of this rank can have."""
        return 0.0, self.instance.length

    def rules(self) -> Rules:
        yield from self.one_slot_each()
        yield from self._width_rules()
        yield from self.position_rules()
        yield from self.features.rules()
        if not self.instance.names_a_place:
            yield from self.symmetry_rules()

    def symmetry_rules(self) -> Rules:
        yield pulp.lpSum(self.x[self.anchor, 0, k] for k in self.ranks) == 1
        yield self.centre_of(self.anchor) <= self.instance.length / 2

    def layout(self, values: Values) -> Layout | None:
        if self.featured:
            return self.as_solved(values)
        groups = self.groups(values).items()
        return place(self.instance, [[group for (s, _), group in groups if s == side] for side in self.sides])

    def as_solved(self, values: Values, *, least_widths: bool = True) -> Layout | None:
        """The bays at the solver's own centres. None if one is overfull by the solver's tolerance."""
        plant, bays = self.instance, []
        decimals = 10 - math.ceil(math.log10(plant.widest_bay))  # takes off the solver's noise
        for slot, group in self.groups(values).items():
            if (width := plant.width_needed(group)) == math.inf:
                return None
            if not least_widths:
                width = min(plant.max_width, max(width, round(values[self.widths[slot].name], decimals)))
            centre = pulp.lpSum(self.centres[slot])
            along = centre.constant + sum(factor * values[variable.name] for variable, factor in centre.items())
            bays.append(self.bay(slot[0], max(0.0, round(along - width / 2, decimals)), width, group))
        return Layout(tuple(bays))

    def start(self, layout: Layout) -> Values:
        plant = self.instance
        layout = Layout(tuple(bay for bay in layout.bays if bay.departments))
        if not self.featured:
            layout = place(plant, rows_of(plant, layout)) or layout
        if not plant.names_a_place:
            layout = self._mirrored(layout)
        if max(bay.end for bay in layout.bays) > plant.length * (1 + TOLERANCE):
            return {}
        taken = {(bay.side - 1, self.rank_of(layout, bay)) for bay in layout.bays}
        flags = {used.name: float(slot in taken) for slot, used in self.used.items()}
        return super().start(layout) | flags | self.features.start(layout)

    def _mirrored(self, layout: Layout) -> Layout:
        """The image of a layout that keeps the symmetry rules."""
        plant, first = self.instance, min(bay.start for bay in layout.bays)
        layout = Layout(tuple(replace(bay, start=bay.start - first) for bay in layout.bays))
        home = next(bay for bay in layout.bays if plant.departments[self.anchor] in bay.departments)
        bays = [replace(bay, side=1 if bay.side == home.side else 2) for bay in layout.bays]
        if home.centre > plant.length / 2:
            bays = [replace(bay, start=plant.length - bay.end) for bay in bays]
        return Layout(tuple(bays))

    def cuts(self, values: Values) -> Rules:
        yield from super().cuts(values)
        for side in self.sides:
            row = {k: group for (s, k), group in self.groups(values).items() if s == side}
            if sum(map(self.instance.width_needed, row.values())) > self.instance.length * (1 + FIT_TOLERANCE):
                chosen = [self.x[i, side, k] for k in row for i in row[k]]
                yield pulp.lpSum(chosen) <= len(chosen) - 1

    def _width_rules(self) -> Rules:
        plant = self.instance
        for slot, width in self.widths.items():
            yield width >= self.load(*slot)
            yield width >= plant.min_width * self.used[slot]
            yield width <= plant.max_width * self.used[slot]
            yield self.count(*slot) >= self.used[slot]
            yield self.count(*slot) <= plant.most_per_bay * self.used[slot]


class ByPosition(FlexibleBays):
    """Slot k holds the bay whose centre lies in the k-th window of the spine.

    Windows are a least width long, so no two centres of one side need the same one. A distance is the sum, over the
    windows, of the part that lies between two centres. No big-M term is then longer than a window.
    """

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        least = instance.min_width
        self.spans = [min(least, max(0.0, instance.length - (k + 1) * least)) for k in self.ranks]
        # How much of window k lies behind the centre of department i.
        self.behind = {(i, k): self.length(f"behind_{i}_{k + 1}") for i in self.everyone for k in self.ranks}
        # With one width that divides the floor, some optimum has every centre at the start of its window.
        self.is_grid = least == instance.max_width and self.spans[-1] <= FIT_TOLERANCE * least and on_grid(instance)
        slots = [] if self.is_grid else self.slots
        self.offsets = {(s, k): self.length(f"offset_{s + 1}_{k + 1}", most=self.spans[k]) for s, k in slots}
        self.centres = {(s, k): pulp.lpSum([(k + 0.5) * least, self.offsets.get((s, k), 0)]) for s, k in self.slots}

    @staticmethod
    def terms(instance: Instance) -> int:
        ranks = instance.most_bays_per_side
        return 4 * instance.size * (instance.sides * ranks) ** 2 + 7 * len(instance.pair_flows) * ranks

    def centre_of(self, i: int) -> pulp.LpAffineExpression:
        return self.instance.min_width / 2 + pulp.lpSum(self.behind[i, k] for k in self.ranks)

    def reach(self, rank: int) -> tuple[float, float]:
        first = (rank + 0.5) * self.instance.min_width
        return first, first if self.is_grid else first + self.spans[rank]

    def position_rules(self) -> Rules:
        if self.is_grid:
            yield from (behind == self.spans[k] * self._past(i, k) for (i, k), behind in self.behind.items())
        else:
            yield from self._floor_rules()
            yield from self._centre_rules()
        for (i, j), distance in self.distances.items():
            parts = [self.length(f"between_{i}_{j}_{k + 1}") for k in self.ranks]
            yield distance == pulp.lpSum(parts)
            for k, part in enumerate(parts):
                yield part >= self.behind[i, k] - self.behind[j, k]
                yield part >= self.behind[j, k] - self.behind[i, k]

    def _past(self, i: int, rank: int) -> pulp.LpAffineExpression:
        """1 if the department stands in a later window than this."""
        return pulp.lpSum(self.x[i, s, k] for s, k in self.slots if k > rank)

    def _floor_rules(self) -> Rules:
        plant, centres, widths, used = self.instance, self.centres, self.widths, self.used
        for slot, centre in centres.items():
            yield centre >= widths[slot] / 2
            yield centre + widths[slot] / 2 <= plant.length
        for s in self.sides:
            yield pulp.lpSum(widths[s, k] for k in self.ranks) <= plant.length
            for one, other in combinations([(s, k) for k in self.ranks], 2):
                if (other[1] - one[1] - 1) * plant.min_width < plant.max_width:
                    waiver = plant.max_width / 2 * (2 - used[one] - used[other])
                    yield centres[other] - centres[one] >= (widths[one] + widths[other]) / 2 - waiver

    def _centre_rules(self) -> Rules:
        offsets = self.offsets
        for (i, k), behind in self.behind.items():
            span, past, not_before = self.spans[k], self._past(i, k), self._past(i, k - 1)
            yield behind >= span * past
            yield behind <= span * not_before
            for s in self.sides:
                yield behind >= offsets[s, k] - span * (1 - self.x[i, s, k] - past)
                yield behind <= offsets[s, k] + span * (not_before - self.x[i, s, k])


class InOrder(FlexibleBays):
    """Slot k holds the k-th bay of its side. Weaker than `ByPosition`, but no larger for a small least width."""

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self.centres = {(s, k): self.length(f"centre_{s + 1}_{k + 1}") for s, k in self.slots}
        self.y = [self.length(f"y_{i}") for i in self.everyone]

    @staticmethod
    def terms(instance: Instance) -> int:
        ranks = instance.most_bays_per_side
        return instance.size * instance.sides * ranks * (ranks + 10) + 6 * len(instance.pair_flows)

    def centre_of(self, i: int) -> pulp.LpAffineExpression:
        return pulp.lpSum(self.y[i])

    def rank_of(self, layout: Layout, bay: Bay) -> int:
        return layout.side(bay.side).index(bay)

    def position_rules(self) -> Rules:
        centres, widths, length = self.centres, self.widths, self.instance.length
        for s in self.sides:
            row = [(s, k) for k in self.ranks]
            yield centres[row[0]] >= widths[row[0]] / 2
            yield centres[row[-1]] + widths[row[-1]] / 2 <= length
            for one, other in pairwise(row):
                yield centres[other] - centres[one] >= (widths[one] + widths[other]) / 2
                yield self.used[one] >= self.used[other]
        for i, y in enumerate(self.y):
            half = self.instance.width_for(self.instance.areas[i]) / 2
            yield y >= half + pulp.lpSum(k * self.instance.min_width * self.x[i, s, k] for s, k in self.slots)
            yield y <= length - half
            for s, k in self.slots:
                yield y >= centres[s, k] - length * (1 - pulp.lpSum(self.x[i, s, m] for m in self.ranks[k:]))
                yield y <= centres[s, k] + length * (1 - pulp.lpSum(self.x[i, s, m] for m in self.ranks[: k + 1]))
        yield from self.distance_rules(self.y)
