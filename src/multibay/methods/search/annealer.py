"""One anneal, in slices short enough to watch the clock between them."""

import math
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from multibay.methods.search.budget import Budget
from multibay.methods.search.plans import GAIN
from multibay.methods.search.schedule import Schedule

_LEAST_EPOCHS = 30
_EPOCH_PER_DEPARTMENT = 30
# Until this share of an anneal is done, its best plan may be just the one that it started from.
_MELTING = 0.25
_NEAR_MISSES = 20


class Found(NamedTuple):
    """A plan and its cost, which is infinite if the plan breaks a rule."""

    cost: float
    plan: np.ndarray
    at: float | None = None  # when it was first seen, on the monitor's clock

    def beats(self, other: "Found") -> bool:
        return self.cost < other.cost * (1 - GAIN)


class Annealer(ABC):
    """Anneals plans of one plant within a budget. After each slice it passes the best so far to `report`.

    An engine's state has the arrays `plan` and `best`, and a `tally` with `used` and `best_cost`.
    """

    def __init__(self, state: Any, first_price: float, budget: Budget, report: Callable[[Found], None]) -> None:
        self._budget, self._report = budget, report
        self._state, self._tally = state, state.tally[0]
        # High enough at first to hold any bay to its size; later, what the last anneal needed when it was warm.
        self._warm_prices: float | np.ndarray = first_price
        self.best = Found(math.inf, state.best)
        self.near_misses: deque[np.ndarray] = deque(maxlen=_NEAR_MISSES)

    @abstractmethod
    def _cool(self, schedule: Schedule, began: float, ended: float, epochs: int, moves: int) -> None:
        """Run the engine's kernel."""

    @abstractmethod
    def _prices(self) -> np.ndarray:
        """The price of each kind of broken rule, as a view into the state."""

    @abstractmethod
    def _slice_length(self, moves_left: float) -> float:
        """The moves that take a few milliseconds."""

    def price(self, plan: np.ndarray) -> Found:
        """A plan's cost with its bays placed exactly."""
        self._load(plan, self._warm_prices)
        self._cool(Schedule(), 0.0, 0.0, 1, 0)
        self._collect()
        return Found(float(self._tally["best_cost"]), self._state.plan.copy())

    def anneal(self, plan: np.ndarray, schedule: Schedule, moves: float, price: float | None = None) -> Found:
        """Cool a plan over some moves, or over the whole budget if little would be left. A given price stays fixed."""
        budget = self._budget
        self._load(plan, price or self._warm_prices)
        epoch = min(_EPOCH_PER_DEPARTMENT * len(plan), min(moves, budget.moves_left) / _LEAST_EPOCHS)
        last = 3 * moves > budget.moves_left
        progress = 0.0
        while progress < 1 and not budget.exhausted:
            ended = self._slice(schedule, progress, budget.moves_left if last else (1 - progress) * moves, epoch)
            if progress < _MELTING <= ended and not price:
                self._tally["best_cost"] = math.inf
                self._warm_prices = self._prices().copy()
            progress = ended
        found = self.price(self._state.best if self._tally["best_cost"] < math.inf else self._state.plan)
        if found.cost == math.inf and (progress == 1 or not self.near_misses):
            self.near_misses.append(found.plan)
        return found

    def _slice(self, schedule: Schedule, progress: float, moves_left: float, epoch: float) -> float:
        """Make a few milliseconds' worth of an anneal's remaining moves, and return its progress."""
        most = self._slice_length(moves_left)
        moves = max(1, int(min(epoch, most, moves_left)))
        epochs = max(1, int(min(most, moves_left if progress else 1.2 * _MELTING * moves_left) / moves))
        ended = 1.0 if moves_left < (epochs + 1) * moves else progress + (1 - progress) * epochs * moves / moves_left
        self._cool(schedule, progress, ended, epochs, moves)
        self._budget.spent += epochs * moves
        self._collect()
        return ended

    def _load(self, plan: np.ndarray, prices: float | np.ndarray) -> None:
        self._state.plan[:] = plan
        self._tally["best_cost"] = math.inf
        self._prices()[:] = prices

    def _collect(self) -> None:
        found = Found(float(self._tally["best_cost"]), self._state.best)
        if found.beats(self.best):
            # Placing a known plan exactly lowers its cost, but finds no new layout.
            known = self.best.at is not None and np.array_equal(found.plan, self.best.plan)
            self.best = Found(found.cost, found.plan.copy(), self.best.at if known else self._budget.elapsed)
        self._report(self.best)
