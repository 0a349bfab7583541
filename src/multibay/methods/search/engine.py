"""What the chains need of an engine: the kernels for one kind of plant, and the way to and from their plans."""

import math
from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from multibay.methods.search.annealer import Annealer, Found
from multibay.methods.search.budget import Budget
from multibay.methods.search.plant import Plant
from multibay.methods.search.schedule import Schedule
from multibay.methods.search.tuning import Tuning
from multibay.problem.layout import Layout


class Engine(Protocol):
    effort: float  # a factor on the length of a full anneal
    strict_share: float  # of the anneals, which tolerate no broken rule
    starts_at_home: bool  # whether the start is a present layout from which moves count

    def start(self, layout: Layout | None) -> np.ndarray:
        """The plan of a valid layout, or without one a first plan, which may break rules."""

    def layout(self, plan: np.ndarray) -> Layout | None: ...

    def temperatures(self, tuning: Tuning) -> tuple[float, float]:
        """The hottest and the coldest."""

    def packing(self, price: float) -> Schedule:
        """An anneal for fit alone, with every broken rule at this price."""

    def annealer(self, seed: int, budget: Budget, report: Callable[[Found], None]) -> Annealer: ...


class Scales(NamedTuple):
    """What moving a department by one bay typically changes."""

    pull: float  # on a typical department
    light_pull: float
    width: float  # of a typical bay
    extent: float  # of a side

    @classmethod
    def of(cls, plant: Plant) -> "Scales":
        owners = np.repeat(np.arange(len(plant.needs)), np.diff(plant.first_partner))
        pulls = np.sqrt(np.bincount(owners, plant.amounts**2))
        pulls = np.sort(pulls[pulls > 0]) if pulls.any() else np.ones(1)
        width = min(1.0, max(plant.narrowest, plant.most_per_bay * float(plant.needs.mean())))
        extent = max(plant.needs.sum(), width * len(plant.needs) / plant.most_per_bay) / plant.sides
        return cls(math.sqrt((pulls**2).mean()), float(pulls[len(pulls) // 4]), width, float(extent))

    def reach(self, tuning: Tuning) -> float:
        """The longer the row of bays, the higher the temperature at which their overall order sets."""
        return max(tuning.hot * self.width, tuning.hot_per_bay * self.extent)
