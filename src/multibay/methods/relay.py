"""A monitor in front of another, for a method that runs a part of its work on terms of its own."""

import math

from multibay.methods.contract import Monitor, StopReason
from multibay.problem.layout import Layout


class Relay:
    """Passes everything on, and also says stop at `deadline` on the other monitor's clock."""

    def __init__(self, monitor: Monitor, deadline: float = math.inf) -> None:
        self._monitor, self._deadline = monitor, deadline

    @property
    def layout(self) -> Layout | None:
        return self._monitor.layout

    @property
    def cost(self) -> float:
        return self._monitor.cost

    @property
    def bound(self) -> float | None:
        return self._monitor.bound

    @property
    def elapsed(self) -> float:
        return self._monitor.elapsed

    @property
    def remaining(self) -> float:
        return min(self._monitor.remaining, self._deadline - self.elapsed)

    def offer(self, layout: Layout | None, found_at: float | None = None) -> bool:
        return self._monitor.offer(layout, found_at)

    def prove(self, bound: float) -> None:
        self._monitor.prove(bound)

    def stop_reason(self) -> StopReason | None:
        return self._monitor.stop_reason() or (StopReason.TIME if self.remaining <= 0 else None)
