"""The engine for the paper's problem, in which only the order of the bays matters and the floor has no fixed place."""

from collections.abc import Callable

import numpy as np

from multibay.methods.search.annealer import Annealer, Found
from multibay.methods.search.budget import Budget
from multibay.methods.search.cooling import cool
from multibay.methods.search.engine import Scales
from multibay.methods.search.plant import Plant, plant_of
from multibay.methods.search.schedule import Schedule
from multibay.methods.search.starts import balanced_plan, plan_of, rows_in
from multibay.methods.search.state import new_state
from multibay.methods.search.tuning import Tuning
from multibay.placement.bays import place, rows_of
from multibay.problem.instance import Instance
from multibay.problem.layout import Layout


def prepare() -> None:
    tiny = Instance("tiny", 1.0, 1.0, 1, 1.0, 1.0, ("A",), (1.0,), ())
    plant = plant_of(tiny)
    cool(plant, new_state(plant, 0), Schedule(), 0.0, 0.0, 1, 0)
    place(tiny, [[[0]]])


class PlainEngine:
    effort = 1.0
    strict_share = 0.0
    starts_at_home = False

    def __init__(self, instance: Instance) -> None:
        self._instance, self._plant = instance, plant_of(instance)

    def start(self, layout: Layout | None) -> np.ndarray:
        return plan_of(rows_of(self._instance, layout), self._instance.size) if layout else balanced_plan(self._plant)

    def layout(self, plan: np.ndarray) -> Layout | None:
        return place(self._instance, rows_in(plan))

    def temperatures(self, tuning: Tuning) -> tuple[float, float]:
        scales = Scales.of(self._plant)
        return scales.reach(tuning) * scales.pull, tuning.cold * scales.width * scales.light_pull

    def packing(self, price: float) -> Schedule:
        misfit = price * float(self._plant.needs.mean())
        return Schedule(misfit / 30, misfit / 3000)

    def annealer(self, seed: int, budget: Budget, report: Callable[[Found], None]) -> Annealer:
        return _PlainAnnealer(self._plant, seed, budget, report)


class _PlainAnnealer(Annealer):
    def __init__(self, plant: Plant, seed: int, budget: Budget, report: Callable[[Found], None]) -> None:
        super().__init__(new_state(plant, seed), 1 + plant.amounts.sum() / (4 * plant.sides), budget, report)
        self._plant = plant
        first = self._state.tally.dtype.names.index("overfull_price")  # every field takes 8 bytes
        self._both_prices: np.ndarray = self._state.tally.view(np.float64)[first : first + 2]

    def _cool(self, schedule: Schedule, began: float, ended: float, epochs: int, moves: int) -> None:
        cool(self._plant, self._state, schedule, began, ended, epochs, moves)

    def _prices(self) -> np.ndarray:
        return self._both_prices

    def _slice_length(self, moves_left: float) -> float:
        return float(max(2000, 600_000 / (self._tally["used"] + 10), len(self._plant.amounts) / 500))
