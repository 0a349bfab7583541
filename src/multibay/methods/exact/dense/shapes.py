"""The two kinds of plant that the dense provers take, and what a proof of each needs.

In both the floor is so long that it never binds, so departments without flow can be put at its end.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from multibay.problem.instance import FIT_TOLERANCE, Instance

MOST_DEPARTMENTS = 32
_MOST_UNITS_PER_WIDTH = 64
_COLUMN_SECONDS_PER_VALUE = 4.5e-9
_SINGLE_SECONDS_PER_SET = 2.5e-8


@dataclass(frozen=True)
class Shape:
    """`members` are the departments with flow. Bit i of a set stands for members[i]."""

    instance: Instance
    members: tuple[int, ...]

    @cached_property
    def flows(self) -> np.ndarray:
        return np.ascontiguousarray(self.instance.flow_matrix()[np.ix_(self.members, self.members)])

    @property
    def idle(self) -> list[int]:
        return [i for i in range(self.instance.size) if i not in self.members]


@dataclass(frozen=True)
class Columns(Shape):
    """Any `per_bay` departments fit a bay of the least width, and no more fit any. A column is a bay on each side."""

    per_bay: int
    block_bits: int = 8  # at most 8

    @property
    def per_column(self) -> int:
        return self.per_bay * self.instance.sides

    @cached_property
    def value_type(self) -> type[np.unsignedinteger]:
        """16 bits if flows are whole, and hold the cost of the departments in their given order."""
        column = np.arange(len(self.members)) // self.per_column
        in_order = np.sum(self.flows * np.abs(column[:, None] - column)) / 2
        return np.uint16 if in_order < 2**16 - 1 and (self.flows == np.floor(self.flows)).all() else np.uint32

    @property
    def memory(self) -> int:
        """The bytes of the two widest layers, and of the blocks' numbers."""
        low = min(self.block_bits, len(self.members))
        high = len(self.members) - low
        block = 2**low * self.per_column * np.dtype(self.value_type).itemsize
        return math.comb(high + 1, (high + 1) // 2) * block + 16 * 2**high

    @property
    def seconds(self) -> float:
        return _COLUMN_SECONDS_PER_VALUE * (self.per_column + 1) * 2.0 ** len(self.members)


@dataclass(frozen=True)
class Singles(Shape):
    """One department a bay. `halves` are half widths in units of `step`, and on two sides they are whole."""

    step: float
    halves: tuple[float, ...]
    block_bits: int = 11

    @property
    def reach(self) -> int:
        """How far a bay of the other side can extend past a centre."""
        return round(max(self.halves)) if self.instance.sides == 2 else 0

    @property
    def memory(self) -> int:
        return 4 * 2 ** len(self.members)

    @property
    def seconds(self) -> float:
        return _SINGLE_SECONDS_PER_SET * 2.0 ** len(self.members)


def shape_of(instance: Instance) -> Columns | Singles | None:
    members = tuple(sorted({i for pair in instance.pair_flows for i in pair}))
    if instance.features - {"max_departments"} or not 0 < len(members) <= MOST_DEPARTMENTS:
        return None
    if max(instance.areas) > instance.capacity:
        return None
    areas = sorted(instance.areas)
    fitting = int(np.searchsorted(np.cumsum(areas), instance.capacity * (1 + 1e-12), "right"))
    per_bay = min(fitting, instance.most_per_bay)
    if math.fsum(areas[-per_bay:]) <= instance.min_width * instance.depth * (1 + FIT_TOLERANCE / 2):
        columns = Columns(instance, members, per_bay)
        # In some best layout, no two neighbouring columns could be joined.
        pairs, rest = divmod(instance.size, columns.per_column + 1)
        return columns if 2 * pairs + (rest > 0) <= instance.most_bays_per_side else None
    return _singles(instance, members) if per_bay == 1 else None


def _singles(instance: Instance, members: tuple[int, ...]) -> Singles | None:
    if math.fsum(map(instance.width_for, instance.areas)) > instance.length * (1 + FIT_TOLERANCE / 2):
        return None
    widths = np.array([instance.width_for(instance.areas[i]) for i in members])
    if instance.sides == 1:
        return Singles(instance, members, widths.max() / 2, tuple(widths / widths.max()))
    for units in range(1, _MOST_UNITS_PER_WIDTH + 1):
        halves = widths * units / widths.max()
        if np.allclose(halves, halves.round(), rtol=1e-12, atol=0):
            return Singles(instance, members, widths.max() / units / 2, tuple(halves.round()))
    return None
