"""The general kernels behind the interface that the chains use."""

import math
from collections.abc import Callable

import numpy as np

from multibay.methods.search.annealer import Annealer, Found
from multibay.methods.search.budget import Budget
from multibay.methods.search.engine import Scales
from multibay.methods.search.general.cooling import cool
from multibay.methods.search.general.encoding import Encoding
from multibay.methods.search.general.pricing import FULL
from multibay.methods.search.general.splits import Splitter
from multibay.methods.search.general.starts import first_bays
from multibay.methods.search.general.tables import MISFIT, PRICE, new_state
from multibay.methods.search.plant import plant_of
from multibay.methods.search.schedule import Schedule
from multibay.methods.search.tuning import Tuning
from multibay.placement.widths import with_best_widths
from multibay.problem.instance import Instance
from multibay.problem.layout import Bay, Layout

# A result within this factor of the best is worth a linear program for its widths.
_PROMISING = 1.01
_SPLITS_AN_ANNEAL = 8
# Bays that overlap are the hardest fault to undo, so it starts dearer than the others.
_MISFIT_FACTOR = 4
_MOVES_PER_WAY = 20  # between two splits, for each pair of departments that a group flow may take


def prepare() -> None:
    encoding = Encoding(Instance("tiny", 1.0, 1.0, 1, 1.0, 1.0, ("A",), (1.0,), ()))
    state = new_state(encoding.site, 0)
    state.plan[:] = encoding.plan_of([Bay(1, 0.0, 1.0, ("A",))])
    cool(encoding.site, state, Schedule(), 0.0, 0.0, 1, 0)


class GeneralEngine:
    effort = 3.0

    def __init__(self, instance: Instance) -> None:
        self._encoding = Encoding(instance)
        self.starts_at_home = any(self._encoding.demands.homes)
        # Equal departments, or one to a bay, are no packing puzzle: overfull bays would only distort the cost.
        needs = np.sort(self._encoding.site.departments["need"])
        no_puzzle = needs[0] == needs[-1] or needs[:2].sum() > FULL or instance.most_per_bay == 1
        self.strict_share = float(no_puzzle) * (0.5 if instance.rules or instance.relocation else 1.0)
        self._mean_need = float(self._encoding.site.floor[0]["step"])

    def start(self, layout: Layout | None) -> np.ndarray:
        return self._encoding.plan_of(layout.bays if layout else first_bays(self._encoding))

    def layout(self, plan: np.ndarray) -> Layout:
        return self._encoding.layout_of(plan)

    def temperatures(self, tuning: Tuning) -> tuple[float, float]:
        """Hot enough for the dearest kind of step, and cold enough for the cheapest."""
        scales, (spine, crossing, inside) = Scales.of(plant_of(self._encoding.by_shares)), self._encoding.weights
        hot = scales.pull * (spine * scales.reach(tuning) + tuning.hot * (crossing + inside / 3))
        steps = [step for step in (spine * scales.width, crossing, inside * self._mean_need) if step] or [1.0]
        cold = tuning.cold * scales.light_pull * max(min(steps), max(steps) / 10)
        prices = self._encoding.site.departments["price"]
        if prices.any():
            moving = np.median(prices[prices > 0])
            has_flows = len(self._encoding.site.links) > 0
            hot, cold = max(hot * has_flows, tuning.hot * moving / 2), cold if has_flows else tuning.cold * moving
        return float(max(hot, cold)), float(cold)

    def packing(self, price: float) -> Schedule:
        return Schedule(price * self._mean_need / 2, price * self._mean_need / 100)

    def annealer(self, seed: int, budget: Budget, report: Callable[[Found], None]) -> Annealer:
        return _GeneralAnnealer(self._encoding, seed, budget, report)


class _GeneralAnnealer(Annealer):
    """The split of the replicas' flows is fixed during a slice, so the kernel's costs are never too low."""

    def __init__(self, encoding: Encoding, seed: int, budget: Budget, report: Callable[[Found], None]) -> None:
        site, instance = encoding.site, encoding.instance
        moving = site.departments["price"].max() / site.floor[0]["step"]
        price = 1 + site.links["amount"].sum() / (4 * instance.sides) + 2 * moving
        super().__init__(new_state(site, seed), price, budget, report)
        self._encoding, self._site = encoding, site
        self._splitter = Splitter(encoding) if "replicas" in instance.features else None
        self._widens = instance.travel.inside > 0 and instance.min_width < instance.widest_bay
        self._widened: dict[bytes, Found] = {}
        self._anneal_length = 0.0

    def anneal(self, plan: np.ndarray, schedule: Schedule, moves: float, price: float | None = None) -> Found:
        self._site, self._anneal_length = self._encoding.site, moves
        return super().anneal(plan, schedule, moves, price)

    def price(self, plan: np.ndarray) -> Found:
        found = self._with_best_split(plan)
        if not self._widens or found.cost == math.inf or found.cost > _PROMISING * self.best.cost:
            return found
        seating = b"".join(found.plan[name].tobytes() for name in ("bay", "seat", "side"))
        if seating not in self._widened or found.beats(self._widened[seating]):
            layout = with_best_widths(self._encoding.demands, self._encoding.layout_of(found.plan))
            wider = self._with_best_split(self._encoding.plan_of(layout.bays))
            self._widened[seating] = wider if wider.cost <= found.cost else found
        return self._widened[seating]

    def _with_best_split(self, plan: np.ndarray) -> Found:
        """Choose the split and the centres in turn, until neither gains."""
        found = super().price(plan)
        while self._splitter:
            again = super().price(found.plan)
            if not again.beats(found):
                break
            found = again
        return found

    def _cool(self, schedule: Schedule, began: float, ended: float, epochs: int, moves: int) -> None:
        cool(self._site, self._state, schedule, began, ended, epochs, moves)
        if self._splitter:
            self._site = self._splitter.site_for(self._state.now.spots)

    def _load(self, plan: np.ndarray, prices: float | np.ndarray) -> None:
        super()._load(plan, prices)
        if not isinstance(prices, np.ndarray):
            self._prices()[MISFIT] *= _MISFIT_FACTOR

    def _prices(self) -> np.ndarray:
        return np.asarray(self._state.faults[PRICE])

    def _slice_length(self, moves_left: float) -> float:
        moves = max(1000, 300_000 / (self._tally["used"] + 10), len(self._site.links) / 100)
        if self._splitter:
            apart = _MOVES_PER_WAY * self._splitter.size
            moves = min(max(moves, apart), max(self._anneal_length / _SPLITS_AN_ANNEAL, apart / 4))
        return float(max(1, moves))
