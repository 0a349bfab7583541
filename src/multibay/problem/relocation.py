"""A cap or a price on moving departments away from a present layout."""

import math
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral

from multibay.problem.layout import TOLERANCE, Bay, Layout
from multibay.support.errors import InputError


@dataclass(frozen=True)
class Relocation:
    """A department stays only if its bay keeps its side and its centre. One that `present` lacks is new, and free.

    Args:
        present: The layout of today. It may break rules, and hold departments that are gone.
        max_moves: The most departments that may move, or None for any number.
        prices: The price of moving each department, in the order of the instance's. Empty if moves are free.
    """

    present: Layout
    max_moves: int | None = None
    prices: tuple[float, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "prices", tuple(map(float, self.prices)))
        if (most := self.max_moves) is not None:
            if isinstance(most, bool) or not isinstance(most, Integral) or most < 0:
                raise InputError(f"max_moves: write a whole number of at least 0, not {most!r}.")
            object.__setattr__(self, "max_moves", int(most))
        if not all(0 <= price < math.inf for price in self.prices):
            raise InputError("move_cost: the price of a move must be a finite number of at least 0.")

    @cached_property
    def homes(self) -> dict[str, Bay]:
        """Each department's present bay."""
        return {name: bay for bay in self.present.bays for name in bay.departments}

    def movers(self, layout: Layout, length: float) -> list[str]:
        """The departments that `layout` moves, on a floor of this length."""
        return [
            name
            for bay in layout.bays
            for name in bay.departments
            if (home := self.homes.get(name))
            and not (home.side == bay.side and abs(home.centre - bay.centre) <= TOLERANCE * length)
        ]
