"""The paper's models: FBAP (Chae and Peters 2006) on one side, FBAP2 (Lee and Chae) on two.

Numbers in comments are the paper's equations. FBAP2 is a relaxation: its bound holds, but its solution may be no
layout, since nothing makes the departments of one bay share a centre.
"""

import math
from itertools import combinations, permutations

import pulp

from multibay.methods.contract import Monitor, Options, Outcome
from multibay.methods.milp import driver
from multibay.methods.milp.grouping import Sketch, best_layout
from multibay.methods.milp.matrix import Values
from multibay.methods.milp.model import Model, Rules, tightened
from multibay.placement.bays import place
from multibay.problem.instance import Instance
from multibay.problem.layout import Layout


def prepare(instance: Instance, options: Options) -> None:
    driver.prepare(PaperModel, tightened(instance), options)
    place(instance, [[[0]]])  # loads the kernel before the clock starts


def solve(instance: Instance, options: Options, monitor: Monitor) -> Outcome:
    return driver.solve(PaperModel, tightened(instance), options, monitor)


class PaperModel(Model):
    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        everyone, depth = range(instance.size), instance.depth
        self.y = [self.length(f"y_{i}") for i in everyone]
        self.w = [self.length(f"w_{i}", instance.min_width, instance.max_width) for i in everyone]  # (6)
        self.alpha = {(i, j): self.binary(f"alpha_{i}_{j}") for i, j in permutations(everyone, 2)}
        self.beta = {(i, j): self.binary(f"beta_{i}_{j}") for i, j in self.alpha if instance.sides == 2}
        self.x = [self.length(f"x_{i}", depth / 2, 3 * depth / 2) for i in everyone if self.beta]  # (15)

    @staticmethod
    def terms(instance: Instance) -> int:
        return 8 * instance.sides * instance.size**2

    def rules(self) -> Rules:
        plant, x, y, w = self.instance, self.x, self.y, self.w
        length, depth = plant.length, plant.depth
        for (i, j), alpha in self.alpha.items():
            yield y[i] + w[i] / 2 <= y[j] - w[j] / 2 + length * (1 - alpha)  # (2)
        for (i, j), beta in self.beta.items():
            yield x[i] + depth / 2 <= x[j] - depth / 2 + 2 * depth * (1 - beta)  # (14), corrected
        for i, area in enumerate(plant.areas):
            yield w[i] / 2 <= y[i]  # (3)
            yield y[i] <= length - w[i] / 2
            shares = {j: 1 - pulp.lpSum(self._separators(i, j)) for j in range(plant.size) if j != i}
            yield area + pulp.lpSum(plant.areas[j] * shares[j] for j in shares) <= w[i] * depth  # (4), (16)
            if plant.most_per_bay < plant.size:
                yield 1 + pulp.lpSum(shares.values()) <= plant.most_per_bay
        for i, j in combinations(range(plant.size), 2):
            yield pulp.lpSum(self._separators(i, j)) <= 1  # (5), (17)
        yield from self.distance_rules(y)  # (9), (10)

    def layout(self, values: Values) -> Layout | None:
        everyone = range(self.instance.size)
        sketch = Sketch(
            centres=[values[y.name] for y in self.y],
            sides=[int(values[x.name] > self.instance.depth) for x in self.x] or [0] * len(everyone),
            mates=[self._mates(values, i) for i in everyone],
        )
        return best_layout(self.instance, sketch)

    def start(self, layout: Layout) -> Values:
        bay_of = {self.instance.index[name]: bay for bay in layout.bays for name in bay.departments}
        values = {
            alpha.name: float(bay_of[i].side == bay_of[j].side and bay_of[i].start < bay_of[j].start)
            for (i, j), alpha in self.alpha.items()
        }
        return values | {beta.name: float(bay_of[i].side < bay_of[j].side) for (i, j), beta in self.beta.items()}

    def cuts(self, values: Values) -> Rules:
        for i in range(self.instance.size):
            mates = self._mates(values, i)
            if math.fsum(self.instance.areas[j] for j in mates) > self.instance.capacity:
                yield pulp.lpSum(self._separators(i, j) for j in mates - {i}) >= 1

    def _mates(self, values: Values, i: int) -> set[int]:
        others = set(range(self.instance.size)) - {i}
        return {i} | {j for j in others if not any(values[binary.name] for binary in self._separators(i, j))}

    def _separators(self, i: int, j: int) -> list[pulp.LpVariable]:
        """The binaries that put two departments in different bays."""
        return [binaries[pair] for binaries in (self.alpha, self.beta) if binaries for pair in ((i, j), (j, i))]
