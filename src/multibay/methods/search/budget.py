"""What a chain may still spend."""

import math
import time

from multibay.methods.contract import Monitor


class Budget:
    """Moves and a deadline; either may be infinite. With a number of moves, the clock can only cut a run short."""

    def __init__(self, monitor: Monitor, moves: float, deadline: float) -> None:
        self.spent = 0
        self._monitor = monitor
        self._moves = moves
        self._deadline = deadline
        self._began = time.perf_counter()

    @property
    def exhausted(self) -> bool:
        return self.spent >= self._moves or time.perf_counter() >= self._deadline or bool(self._monitor.stop_reason())

    @property
    def elapsed(self) -> float:
        """The run's clock."""
        return self._monitor.elapsed

    @property
    def moves_left(self) -> float:
        """Exact if moves are counted, and otherwise an estimate from the speed so far."""
        if self._moves < math.inf or not self.spent:
            return self._moves - self.spent
        now = time.perf_counter()
        return self.spent * (self._deadline - now) / (now - self._began)

    def abandon(self) -> None:
        self._deadline = -math.inf
