"""A plant to lay out."""

import hashlib
import json
import math
import operator
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Integral
from typing import TYPE_CHECKING

from multibay.support.errors import InputError

if TYPE_CHECKING:
    import numpy as np

# What methods allow for rounding, relative, when they ask whether an area fits a bay or bays fit the floor.
FIT_TOLERANCE = 1e-9


@dataclass(frozen=True)
class Instance:
    """A floor, the range of bay widths, departments with their areas, and the flows between them.

    Each flow is (from, to, amount), with the ends as indices into `departments`.
    `notes` say how the input files were read; they are no part of the problem.
    """

    name: str
    length: float
    depth: float
    sides: int
    min_width: float
    max_width: float
    departments: tuple[str, ...]
    areas: tuple[float, ...]
    flows: tuple[tuple[int, int, float], ...]
    max_departments: int | None = None
    notes: tuple[str, ...] = field(default=(), compare=False)

    def __post_init__(self) -> None:
        # Callers may bring lists, whole numbers or numpy's short types, which would overflow or round in a proof.
        plain = {
            **{name: float(getattr(self, name)) for name in ("length", "depth", "min_width", "max_width")},
            "departments": tuple(self.departments),
            "areas": tuple(map(float, self.areas)),
            "flows": tuple(
                (operator.index(source), operator.index(target), float(amount)) for source, target, amount in self.flows
            ),
        }
        for name, value in plain.items():
            object.__setattr__(self, name, value)
        sizes = (self.length, self.depth, self.min_width, self.max_width, *self.areas)
        rules = {
            "lengths and areas must be finite and above 0": all(0 < size < math.inf for size in sizes),
            "sides must be 1 or 2": self.sides in (1, 2),
            "the least width must not pass the greatest": self.min_width <= self.max_width,
            "it needs a department, and one area for each": 0 < self.size == len(self.areas),
            "department names must differ": len(self.index) == self.size,
            "max_departments must be at least 1": self.max_departments is None or self.max_departments >= 1,
            "each flow must join two of its departments and be finite and at least 0": all(
                0 <= source < self.size and 0 <= target < self.size and 0 <= amount < math.inf
                for source, target, amount in self.flows
            ),
        }
        for rule, holds in rules.items():
            if not holds:
                raise InputError(f"instance {self.name!r}: {rule}.")

    @property
    def size(self) -> int:
        return len(self.departments)

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: i for i, name in enumerate(self.departments)}

    @property
    def widest_bay(self) -> float:
        """The greatest width that also fits the floor."""
        return min(self.max_width, self.length)

    @property
    def capacity(self) -> float:
        """The most area that one bay holds, rounding allowed for."""
        return self.widest_bay * self.depth * (1 + FIT_TOLERANCE)

    @property
    def most_per_bay(self) -> int:
        return min(self.max_departments or self.size, self.size)

    @property
    def most_bays_per_side(self) -> int:
        return min(self.size, math.floor(self.length / self.min_width * (1 + FIT_TOLERANCE)))

    def width_for(self, area: float) -> float:
        """The least width of a bay that holds `area`. A wider bay never helps."""
        return min(self.max_width, max(self.min_width, area / self.depth))

    def with_flexibility(self, percent: int) -> "Instance":
        """This plant with its range of bay widths widened by a whole percent each way."""
        percent = whole_percent(percent)
        if percent == 0:
            return self
        low, high = self.min_width * (100 - percent) / 100, self.max_width * (100 + percent) / 100
        return replace(self, min_width=low, max_width=high)

    @cached_property
    def pair_flows(self) -> dict[tuple[int, int], float]:
        """The flow in both directions together for each pair i < j that has any."""
        pairs: dict[tuple[int, int], float] = {}
        for source, target, amount in self.flows:
            if source != target and amount > 0:
                pair = (source, target) if source < target else (target, source)
                pairs[pair] = pairs.get(pair, 0.0) + amount
        return pairs

    def flow_matrix(self) -> "np.ndarray":
        """`pair_flows` as a symmetric matrix."""
        import numpy as np

        matrix = np.zeros((self.size, self.size))
        for (i, j), amount in self.pair_flows.items():
            matrix[i, j] = matrix[j, i] = amount
        return matrix

    @cached_property
    def digest(self) -> str:
        """A hash of the content: the same for any name, file or spelling that describes this plant."""
        floor = [self.length, self.depth, float(self.sides), self.min_width, self.max_width]
        content = [floor, self.max_departments, self.departments, self.areas, sorted(self.pair_flows.items())]
        return hashlib.sha256(json.dumps(content).encode()).hexdigest()


def whole_percent(flexibility: float) -> int:
    """Validate a flexibility, which is a whole percent from 0 to 99."""
    if isinstance(flexibility, Integral | float) and not isinstance(flexibility, bool):
        if 0 <= flexibility <= 99 and flexibility == int(flexibility):
            return int(flexibility)
        if 0 < flexibility < 1:
            percent = max(1, round(float(flexibility) * 100))
            raise InputError(f"flexibility is a whole percent, not a fraction: write {percent} for {flexibility}.")
    raise InputError(f"flexibility must be a whole percent from 0 to 99, not {flexibility!r}.")
