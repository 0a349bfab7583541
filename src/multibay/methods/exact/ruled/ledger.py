"""A proof's dealings with the monitor: the cutoff, the layouts that it finds, its bounds and its end."""

import math

from multibay.methods.contract import Monitor, Outcome, StopReason
from multibay.problem.layout import Layout

_MARGIN = 3e-7


class Stopped(Exception):
    """The proof ends early, with what the monitor holds."""

    def __init__(self, reason: StopReason, message: str | None = None) -> None:
        self.outcome = Outcome(reason, message=message)


class Ledger:
    def __init__(self, monitor: Monitor) -> None:
        self.monitor = monitor
        # The least value of a layout that the proof found and the checker did not accept at that value.
        self._disputed = math.inf

    @property
    def cutoff(self) -> float:
        """The proof looks for layouts below this."""
        return min(self.monitor.cost, self._disputed) * (1 - _MARGIN)

    def check(self) -> None:
        if reason := self.monitor.stop_reason():
            raise Stopped(reason)

    def offer(self, layout: Layout, value: float) -> None:
        self.monitor.offer(layout)
        if self.monitor.cost * (1 - _MARGIN) > value:
            self._disputed = min(self._disputed, value)

    def prove(self, bound: float) -> None:
        """No layout below the cutoff costs less than this."""
        if (bound := min(bound, self.cutoff)) < math.inf:
            self.monitor.prove(bound)

    def close(self) -> Outcome:
        """No layout lies below the cutoff."""
        least = min(self.monitor.cost, self._disputed)
        if least == math.inf:
            return Outcome(StopReason.PROVED, infeasible=True, message="No layout keeps all the rules on this floor.")
        self.monitor.prove(least)
        if self.monitor.stop_reason() is StopReason.PROVED:
            return Outcome(StopReason.PROVED)
        return Outcome(
            StopReason.MODEL_SOLVED, message="The best layout fits only to within rounding, and was refused."
        )
