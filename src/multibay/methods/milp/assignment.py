"""What the models that index by bay have in common: binaries that put each department into one slot."""

import math
from itertools import product

import pulp

from multibay.methods.milp.matrix import Values
from multibay.methods.milp.model import Model, Rules
from multibay.problem.instance import Instance
from multibay.problem.layout import Bay, Layout


class AssignmentModel(Model):
    """A slot is a place for a bay: a side and a rank along it, both counted from 0."""

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self.everyone, self.sides = range(instance.size), range(instance.sides)
        self.ranks = range(max(1, instance.most_bays_per_side))
        self.slots = list(product(self.sides, self.ranks))
        self.x = {(i, s, k): self.binary(f"in_{i}_{s + 1}_{k + 1}") for i in self.everyone for s, k in self.slots}

    def rank_of(self, layout: Layout, bay: Bay) -> int:
        """The slot for a bay of a start: by default, the number of least widths that its centre lies along."""
        steps = math.floor(bay.centre / self.instance.min_width - 0.5 + 1e-7)
        return min(max(steps, 0), self.ranks[-1])

    def start(self, layout: Layout) -> Values:
        values = dict.fromkeys((binary.name for binary in self.x.values()), 0.0)
        for bay in layout.bays:
            for name in bay.departments:
                values[self.x[self.instance.index[name], bay.side - 1, self.rank_of(layout, bay)].name] = 1.0
        return values

    def cuts(self, values: Values) -> Rules:
        for group in self.groups(values).values():
            if self.instance.width_needed(group) == math.inf:
                yield from (pulp.lpSum(self.x[i, s, k] for i in group) <= len(group) - 1 for s, k in self.slots)

    def groups(self, values: Values) -> dict[tuple[int, int], list[int]]:
        """The departments of each slot that has any, in the slots' order."""
        groups = {(s, k): [i for i in self.everyone if values[self.x[i, s, k].name]] for s, k in self.slots}
        return {slot: group for slot, group in groups.items() if group}

    def one_slot_each(self) -> Rules:
        for i in self.everyone:
            yield pulp.lpSum(self.x[i, s, k] for s, k in self.slots) == 1

    def count(self, side: int, rank: int) -> pulp.LpAffineExpression:
        return pulp.lpSum(self.x[i, side, rank] for i in self.everyone)

    def load(self, side: int, rank: int) -> pulp.LpAffineExpression:
        """The width that the slot's departments need."""
        return pulp.lpSum(need * self.x[i, side, rank] for i, need in enumerate(self.needs))

    def bay(self, side: int, start: float, width: float, group: list[int]) -> Bay:
        return Bay(side + 1, start, width, tuple(self.instance.departments[i] for i in group))
