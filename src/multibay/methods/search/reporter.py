"""From a chain's plans to the monitor."""

import math
import time

from multibay.methods.contract import Monitor
from multibay.methods.search.annealer import Found
from multibay.methods.search.engine import Engine

# Checking a large layout takes time, so an offer waits this many times as long as the last one took.
_PAUSE = 20
_REPORTS_APART = 50


class Reporter:
    """Offers each better plan to the monitor as a layout, with the time at which it was found.

    The monitor splits the flows of replicas anew, so it may prefer an earlier plan to a later one. A repeatable run
    must then offer the same plans each time: it pauses `by_count` of reports, and not by the clock.
    """

    def __init__(self, engine: Engine, monitor: Monitor, by_count: bool) -> None:
        self._by_count, self._reports = by_count, 0
        self._engine = engine
        self._monitor = monitor
        self._cost = math.inf
        self._due = 0.0

    def offer(self, found: Found) -> None:
        if found.cost < self._cost:
            began = time.perf_counter()
            self._monitor.offer(self._engine.layout(found.plan), found.at)
            self._cost, self._due = found.cost, began + _PAUSE * (time.perf_counter() - began)

    def offer_if_due(self, found: Found) -> None:
        self._reports += 1
        if self._by_count:
            if self._cost == math.inf or self._reports % _REPORTS_APART == 0:
                self.offer(found)
        elif time.perf_counter() >= self._due:
            self.offer(found)
