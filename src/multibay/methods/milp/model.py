"""What the three models have in common."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import ClassVar

import pulp

from multibay.methods.milp import names
from multibay.methods.milp.floor import needs_room, shortened
from multibay.methods.milp.matrix import Matrix, Values
from multibay.problem.instance import Instance
from multibay.problem.layout import Layout
from multibay.support.errors import InputError

Rules = Iterator[pulp.LpConstraint]


class Model(ABC):
    """A PuLP problem for one instance, in the plant's own units. `build` fills it with the constraints."""

    # Whether every layout is matched by a solution that costs no more, so that the model's bound is the instance's.
    bounds_instance: ClassVar[bool] = True
    # Whether nodes are so cheap that the solver does better to branch than to work hard at each one.
    brisk: ClassVar[bool] = False

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.problem = names.Problem("multibay")
        # Whether the plant has more than the paper's problem and `max_departments`.
        self.featured = is_featured(instance)
        # The length of spine that each department's area takes.
        self.needs = [area / instance.depth for area in instance.areas]
        self.distances = {(i, j): self.length(f"distance_{i}_{j}") for i, j in instance.pair_flows}
        travel = pulp.lpSum(flow * self.distances[pair] for pair, flow in instance.pair_flows.items())
        self.problem.setObjective(instance.travel.spine * travel)

    @staticmethod
    @abstractmethod
    def terms(instance: Instance) -> int:
        """About how many coefficients the model has, without building it."""

    @abstractmethod
    def rules(self) -> Rules:
        """The constraints, one at a time, so that building can be cut short."""

    @abstractmethod
    def layout(self, values: Values) -> Layout | None:
        """The best real layout that a solution leads to."""

    @abstractmethod
    def start(self, layout: Layout) -> Values:
        """The value of every binary for a layout; nothing where the model cannot take it."""

    def cuts(self, values: Values) -> Rules:
        """Constraints against a solution that is no layout, and passed only by the solver's tolerances."""
        return iter(())

    def build(self, give_up: Callable[[], object] = lambda: False) -> bool:
        """Add the constraints, and say whether all of them were added before `give_up` said so."""
        for rule in self.rules():
            if give_up():
                return False
            self.problem.addConstraint(rule)
        return True

    def matrix(self) -> Matrix:
        return Matrix(self.problem, length_unit=tightened(self.instance).widest_bay / 10)

    def write(self, path: Path) -> None:
        """Write an LP or an MPS file, by the name's ending."""
        kind = file_kind(path)
        try:
            with names.fit_for_files(self.problem) as problem:
                (problem.writeLP if kind == ".lp" else problem.writeMPS)(str(path))
        except OSError as error:
            raise InputError(f"{path}: cannot write the model: {error.strerror}. Choose another place.") from None

    def binary(self, name: str) -> pulp.LpVariable:
        return self.problem.add_variable(name, cat=pulp.LpBinary)

    def length(self, name: str, least: float = 0.0, most: float | None = None) -> pulp.LpVariable:
        return self.problem.add_variable(name, least, most)

    def distance_rules(self, centres: Sequence[pulp.LpVariable | pulp.LpAffineExpression]) -> Rules:
        for (i, j), distance in self.distances.items():
            yield distance >= centres[i] - centres[j]
            yield distance >= centres[j] - centres[i]


def file_kind(path: Path) -> str:
    if path.suffix.lower() not in (".lp", ".mps"):
        raise InputError(f"{path}: a model is written as LP or MPS, so end the name in .lp or .mps.")
    return path.suffix.lower()


def is_featured(instance: Instance) -> bool:
    return bool(instance.features - {"max_departments"})


def tightened(instance: Instance) -> Instance:
    """The plant without the width and length that no optimum needs, which would only swell the big-M terms."""
    if needs_room(instance):
        return shortened(instance)
    widest = max(instance.min_width, min(instance.widest_bay, math.fsum(instance.areas) / instance.depth))
    one_row = math.fsum(instance.width_for(area) for area in instance.areas)
    return replace(instance, max_width=widest, length=min(instance.length, one_row))
