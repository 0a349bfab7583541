"""What counts as travel, and the one distance function."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from multibay.support.errors import InputError


class Spot(NamedTuple):
    """Where a department's centre stands."""

    side: int
    bay: int  # the same for the departments of one bay
    along: float  # the centre of its bay
    depth: float  # from the spine


@dataclass(frozen=True)
class TravelParts:
    """Travel before weights: along the spine, changes of side, and inside the bays."""

    spine: float
    crossing: float
    inside: float


@dataclass(frozen=True)
class Travel:
    """The weights of the cost. The defaults are the paper's.

    Args:
        spine: The weight of a unit of flow moved a unit of length along the spine.
        crossing: The price of a unit of flow that changes sides.
        inside: The weight of a unit of flow moved a unit of length inside a bay.
        ends: 2 if a second aisle runs along the far ends of each side's bays.
    """

    spine: float = 1.0
    crossing: float = 0.0
    inside: float = 0.0
    ends: int = 1

    def __post_init__(self) -> None:
        for name in ("spine", "crossing", "inside"):
            object.__setattr__(self, name, float(getattr(self, name)))
            if not 0 <= getattr(self, name) < math.inf:
                raise InputError(f"travel: {name} must be a finite number of at least 0, not {getattr(self, name):g}.")
        if not (self.spine or self.crossing or self.inside):
            raise InputError("travel: every weight is 0, so every layout is free. Give one a weight above 0.")
        if self.ends not in (1, 2):
            raise InputError(f"travel: ends must be 1 or 2, not {self.ends!r}.")
        object.__setattr__(self, "ends", int(self.ends))

    @property
    def features(self) -> frozenset[str]:
        """The terms by which the cost differs from the paper's."""
        used = {
            "spine": self.spine != 1,
            "crossing": self.crossing > 0,
            "inside": self.inside > 0,
            "ends": self.inside > 0 and self.ends == 2,
        }
        return frozenset(name for name, counts in used.items() if counts)

    def weighted(self, spine: float, crossing: float, inside: float) -> float:
        """The cost of these three amounts of travel."""
        return self.spine * spine + self.crossing * crossing + self.inside * inside


@dataclass(frozen=True)
class Units:
    """What turns travel into kilometres and money. They are no part of the problem.

    Args:
        length: The unit of the floor's lengths, such as `m` or `ft`.
        period: The time in which the flows occur, such as `day` or `week`.
        cost_per_length: The money that one unit of flow costs over one unit of length.
        currency: The name of that money.
    """

    length: str | None = None
    period: str | None = None
    cost_per_length: float | None = None
    currency: str | None = None


def by_far_aisle(one: Spot, other: Spot, floor_depth: float, ends: int) -> bool:
    """Whether the way between two departments is shorter along the far ends of their bays."""
    return ends == 2 and one.side == other.side and one.bay != other.bay and one.depth + other.depth > floor_depth


def distance(one: Spot, other: Spot, floor_depth: float, ends: int) -> tuple[float, float, float]:
    """The way between two departments: along the spine, across it (0 or 1), and inside their bays."""
    if one.bay == other.bay:
        return 0.0, 0.0, abs(one.depth - other.depth)
    inside = one.depth + other.depth
    if by_far_aisle(one, other, floor_depth, ends):
        inside = 2 * floor_depth - inside
    return abs(one.along - other.along), float(one.side != other.side), inside
