"""The monitor of a run: the clock, the best layout and bound, and their history."""

import logging
import math
import threading
import time
from collections.abc import Callable

from multibay.methods.contract import StopReason
from multibay.problem.checker import check
from multibay.problem.instance import Instance
from multibay.problem.layout import Layout

OPTIMALITY_TOLERANCE = 1e-6
_IMPROVEMENT = 1e-10
_NOISE = 1e-10
_MOST_TRACE_POINTS, _MOST_POINTS_IN_MEMORY = 200, 5000
Point = tuple[float, float | None, float | None]  # seconds, cost, bound
_log = logging.getLogger(__name__)


def noise(plant: Instance) -> float:
    """A difference in cost that is only rounding. Beside a cost of 0, no relative tolerance can say."""
    longest = plant.travel.weighted(plant.length, 1.0, plant.depth)
    return _NOISE * longest * sum(flow[2] for flow in (*plant.flows, *plant.group_flows))


class Tracker:
    """Implements `Monitor`. `on_change` is called with the tracker after each better layout or bound."""

    def __init__(
        self, instance: Instance, time_limit: float | None, on_change: Callable[["Tracker"], None] | None = None
    ) -> None:
        self.instance = instance
        self.layout: Layout | None = None
        self.cost = math.inf
        self.bound: float | None = None
        self.seconds_to_best: float | None = None
        self.trace: list[Point] = []
        self.changes = 0  # unlike the trace's length, this never falls
        self.requested_stop: StopReason | None = None
        self._time_limit = time_limit or math.inf
        self.on_change = on_change
        self._lock = threading.RLock()
        self._began = time.perf_counter()

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._began

    @property
    def remaining(self) -> float:
        return self._time_limit - self.elapsed

    @property
    def proven(self) -> bool:
        return self.bound is not None and self.bound >= self.cost * (1 - OPTIMALITY_TOLERANCE)

    def offer(self, layout: Layout | None, found_at: float | None = None) -> bool:
        if layout is None:
            return False
        found_at = self.elapsed if found_at is None else min(max(found_at, self.seconds_to_best or 0.0), self.elapsed)
        verdict = check(self.instance, layout)
        with self._lock:
            if verdict.objective is None:
                _log.debug("a method offered a layout that is %s", verdict)
                return False
            if verdict.objective >= self.cost * (1 - _IMPROVEMENT):
                return False
            self.layout, self.cost, self.seconds_to_best = layout, verdict.objective, found_at
            if self.cost == 0 and self.bound is None:
                self.bound = 0.0
            self._changed(found_at)
        return True

    def prove(self, bound: float) -> None:
        with self._lock:
            if math.isfinite(bound) and (self.bound is None or bound > self.bound):
                self.bound = max(0.0, float(bound))
                self._changed(self.elapsed)

    def stop_reason(self) -> StopReason | None:
        if self.proven:
            return StopReason.PROVED
        return self.requested_stop or (StopReason.TIME if self.remaining <= 0 else None)

    def adopt(self, point: Point, layout: Layout | None) -> None:
        """Follow a step that another tracker took: the one in a solving process, or that of a killed job."""
        seconds, cost, self.bound = point
        if cost is not None and cost < self.cost:
            self.layout, self.cost, self.seconds_to_best = layout, cost, seconds
        self._note(point)

    def set_clock(self, elapsed: float) -> None:
        self._began = time.perf_counter() - elapsed

    def _changed(self, seconds: float) -> None:
        self._note((round(seconds, 6), None if self.layout is None else self.cost, self.bound))
        if self.on_change:
            self.on_change(self)

    def _note(self, point: Point) -> None:
        self.changes += 1
        self.trace.append(point)
        if len(self.trace) > _MOST_POINTS_IN_MEMORY:
            self.trace = thinned(self.trace)


def thinned(trace: list[Point]) -> list[Point]:
    """Keep the first and the latest of the steps in cost and in bound, and an even sample of those between."""
    if len(trace) <= _MOST_TRACE_POINTS:
        return trace
    kept = {0, len(trace) - 1}
    share = _MOST_TRACE_POINTS // 4 - 1
    for column in (1, 2):
        steps = [i for i in range(1, len(trace)) if trace[i][column] != trace[i - 1][column]]
        kept.update(steps[:: len(steps) // share + 1], steps[-share:])
    return [trace[i] for i in sorted(kept)]
