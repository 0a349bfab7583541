"""What a method is given, and what it gives back."""

from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import Any, Protocol

from multibay.problem.layout import Layout


class StopReason(StrEnum):
    """Why a run ended."""

    PROVED = "proved"  # the layout is optimal, or there is none
    MODEL_SOLVED = "model_solved"  # a MILP was solved, but that proves nothing about its layout
    NO_IMPROVEMENT = "no_improvement"
    ITERATIONS = "iterations"
    TIME = "time"
    MEMORY = "memory"
    OUT_OF_REACH = "out_of_reach"  # too large to prove
    INTERRUPTED = "interrupted"  # Ctrl-C
    TERMINATED = "terminated"  # SIGTERM
    CRASHED = "crashed"
    SKIPPED = "skipped"


@dataclass(frozen=True)
class Options:
    """The settings that every method is given. A method's own options are the keyword-only parameters of its `solve`.

    Args:
        seed: The seed of its random choices.
        threads: How many it may use.
        time_limit: Seconds, or None. The monitor keeps the clock.
        memory_limit: Bytes, or None.
        start: A valid layout, which the monitor already holds.
        stop: This and the fields below repeat the method's own option of the same name, if it has one.
    """

    seed: int = 1
    threads: int = 1
    time_limit: float | None = None
    memory_limit: int | None = None
    start: Layout | None = None
    stop: str | None = None
    iterations: int | None = None
    solver: str | None = None
    warm_start: bool = False
    write_model: Path | None = None


@dataclass(frozen=True)
class Outcome:
    """How a run ended. Its layouts and bounds went to the monitor.

    Args:
        stop_reason: Why it ended.
        infeasible: Whether it proved that no layout exists.
        message: A sentence for the user.
        iterations: The steps that it took.
        model_objective: A solver's own value, where that may differ from the checker's cost.
        details: Whatever else the record should keep, as JSON values.
    """

    stop_reason: StopReason
    infeasible: bool = False
    message: str | None = None
    iterations: int | None = None
    model_objective: float | None = None
    details: dict[str, Any] = field(default_factory=dict)


class Monitor(Protocol):
    """A method's view of the clock and of the best result so far. Any thread may call it."""

    @property
    def layout(self) -> Layout | None:
        """The best layout so far."""

    @property
    def cost(self) -> float:
        """The best layout's cost, with the price of its moves if they have one; infinity without one."""

    @property
    def bound(self) -> float | None:
        """The highest lower bound so far."""

    @property
    def elapsed(self) -> float:
        """Seconds since the run began."""

    @property
    def remaining(self) -> float:
        """Seconds to the time limit; infinity without one."""

    def offer(self, layout: Layout | None, found_at: float | None = None) -> bool:
        """Check a layout, keep it if it is valid and the best so far, and say whether it was kept.

        Args:
            layout: None is passed over, so the result of `place` can be offered as it is.
            found_at: What `elapsed` was when the layout was found, if the method offers it later. An outside
                method's layouts are timed by their arrival, since its word cannot be checked.
        """

    def prove(self, bound: float) -> None:
        """Report a lower bound on the cost of every layout.

        Args:
            bound: No valid layout costs less. It speaks of the same sum as `cost`.
        """

    def stop_reason(self) -> StopReason | None:
        """Why the method must return now: a proof, the time limit or a request from outside. None to continue."""
