"""The floor as evidence: whether some numbers could be the areas that fill it."""

import math
from typing import NamedTuple


class Floor(NamedTuple):
    """Without an area, as when an instance file is yet to be written, it speaks for and against nothing."""

    area: float | None = None
    bay: float = math.inf  # the area of the widest
    unit: str | None = None  # of length

    def fill(self, area: float) -> float:
        """Not a number if the floor is unknown, so that every comparison is false."""
        return area / self.area if self.area else math.nan

    def is_overfilled_by(self, area: float) -> bool:
        return self.fill(area) > 1.001

    def is_filled_by(self, area: float) -> bool:
        return 0.15 <= self.fill(area) <= 1.001

    def is_left_empty_by(self, area: float) -> bool:
        return self.fill(area) < 0.05

    def rules_out(self, area: float) -> bool:
        """A plant that is a little too large for its floor is a fault to report, not a reason to read another."""
        return self.fill(area) < 0.08 or self.fill(area) > 1.6
