"""From a chain's plans to the monitor."""

import math
import time

from multibay.methods.contract import Monitor
from multibay.methods.search.annealer import Found
from multibay.methods.search.starts import rows_in
from multibay.placement.bays import place
from multibay.problem.instance import Instance

# Checking a large layout takes time, so an offer waits this many times as long as the last one took.
_PAUSE = 20


class Reporter:
    """Offers each better plan to the monitor as a layout."""

    def __init__(self, instance: Instance, monitor: Monitor) -> None:
        self._instance = instance
        self._monitor = monitor
        self._cost = math.inf
        self._due = 0.0

    def offer(self, found: Found) -> None:
        if found.cost < self._cost:
            began = time.perf_counter()
            self._monitor.offer(place(self._instance, rows_in(found.plan)))
            self._cost, self._due = found.cost, began + _PAUSE * (time.perf_counter() - began)

    def offer_if_due(self, found: Found) -> None:
        if time.perf_counter() >= self._due:
            self.offer(found)
