"""What every adapter is given, and what it gives back."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from multibay.methods.milp.matrix import Matrix

# Solvers' defaults, a gap of 1e-4 and binaries off by 1e-5, are too loose for a proof to 1e-6.
GAP = 1e-8
INTEGRALITY = 1e-7


class Ending(Enum):
    OPTIMAL = auto()
    INFEASIBLE = auto()
    TIME = auto()
    MEMORY = auto()
    INTERRUPTED = auto()


class SolverError(RuntimeError):
    """The solver ended in a way that says nothing about the model."""


@dataclass(frozen=True)
class Task:
    """A model to minimise. The adapter reports solutions and bounds as it meets them, and the last ones at its end."""

    matrix: "Matrix"
    remaining: Callable[[], float]  # seconds to the time limit, which handing the model over uses up too
    seed: int
    threads: int
    start: dict[int, float]  # by column, all binaries of a solution for the solver to complete, or none
    brisk: bool  # see `Model.brisk`
    on_solution: Callable[[Sequence[float]], None]
    on_bound: Callable[[float], None]
    should_stop: Callable[[], bool]

    @property
    def seconds(self) -> float:
        """The time limit for a solver that starts now."""
        return min(max(self.remaining(), 1e-3), 1e9)
