"""One thread's search: which plan to anneal next, from how hot, and for how long."""

import math
import random
from collections.abc import Callable

import numpy as np

from multibay.methods.search.annealer import Found
from multibay.methods.search.budget import Budget
from multibay.methods.search.engine import Engine
from multibay.methods.search.schedule import Schedule
from multibay.methods.search.tuning import Tuning

# A price at which cost no longer matters, and one below which a cost is only rounding.
_PACKING_PRICE = 1e15
_NO_COST = 1e-13
_REPAIR_HEAT = 0.1


class Chain:
    """Anneals of growing length give good layouts early. Then come eras, each refining an elite of its own."""

    def __init__(
        self, engine: Engine, tuning: Tuning, seed: str, budget: Budget, report: Callable[[Found], None]
    ) -> None:
        self._engine, self._tuning, self._budget = engine, tuning, budget
        self._random = random.Random(seed)
        self._annealer = engine.annealer(self._random.getrandbits(64), budget, report)
        self._hot, self._cold = engine.temperatures(tuning)
        self._warm = self._hot / 4

    @property
    def near_misses(self) -> list[np.ndarray]:
        """The plans with which the latest anneals ended, if those broke a rule."""
        return list(self._annealer.near_misses)

    def run(self, start: np.ndarray) -> Found:
        latest = self._annealer.price(start)
        length: float = self._tuning.first_length * len(start)
        full = self._tuning.full_length * self._engine.effort * len(start) ** 2.5
        if self._engine.starts_at_home and latest.cost == math.inf:
            # A present layout that breaks a rule is often a few moves from one that keeps it. Heat would lose that.
            latest = self._annealer.anneal(start, self._schedule(max(_REPAIR_HEAT * self._hot, self._cold)), 4 * length)
        while self._goes_on and length < full:
            # A start that fresh anneals do not reach, such as a good baseline, is worth refining.
            best = self._annealer.best
            latest = self._reheat(best.plan, length) if best.beats(latest) else self._fresh(start, length)
            length *= 4
        length = full
        while self._goes_on:
            self._era(start, length, [self._annealer.best] if length == full else [])
            length *= self._tuning.growth
        return self._annealer.best

    @property
    def _goes_on(self) -> bool:
        return self._annealer.best.cost > _NO_COST and not self._budget.exhausted

    def _era(self, start: np.ndarray, length: float, elite: list[Found]) -> None:
        made = stale = 0
        while stale < self._tuning.patience and self._goes_on:
            elite = [member for member in elite if member.cost < math.inf]
            reheats = made >= self._tuning.fresh and elite
            if reheats:
                found = self._reheat(
                    self._random.choice(elite).plan, length * self._tuning.shortest_reheat ** self._random.random()
                )
            else:
                found = self._fresh(start, length)
            known = any(not found.beats(member) and not member.beats(found) for member in elite)
            if reheats:
                self._tune_reheats(fell_back=known, melted=elite[-1].beats(found))
            made, stale = made + 1, 0 if elite and found.beats(elite[0]) else stale + 1
            if not known:
                elite = sorted([*elite, found], key=lambda member: member.cost)[: self._tuning.elite]

    def _fresh(self, start: np.ndarray, length: float) -> Found:
        """Anneal from the hottest temperature. If that ends without a valid plan, anneal for fit alone."""
        found = self._annealer.anneal(start, self._schedule(self._hot), length)
        if found.cost == math.inf and self._goes_on:
            found = self._annealer.anneal(found.plan, self._engine.packing(_PACKING_PRICE), length, _PACKING_PRICE)
        return found

    def _reheat(self, plan: np.ndarray, length: float) -> Found:
        return self._annealer.anneal(plan, self._schedule(self._warm * 1.6 ** self._random.uniform(-1, 1)), length)

    def _tune_reheats(self, *, fell_back: bool, melted: bool) -> None:
        """Keep reheats just hot enough to lead somewhere new."""
        if fell_back:
            self._warm = min(self._warm * 1.15, self._hot)
        elif melted:
            self._warm = max(self._warm / 1.05, 2 * self._cold)

    def _schedule(self, hot: float) -> Schedule:
        """Lax anneals pack bays better and strict ones see more valid plans, so each draws its own laxity."""
        laxity, tuning = 0.15 ** self._random.random(), self._tuning
        if self._engine.strict_share and self._random.random() < self._engine.strict_share:
            laxity = 0.0
        early, late = tuning.early_laxity * math.sqrt(laxity), tuning.late_laxity * laxity
        return Schedule(hot, self._cold, early, late, tuning.repricing)
