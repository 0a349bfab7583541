"""The library's open MILP: take the PuLP problem, add constraints of your own, and solve it to a layout."""

import os
from dataclasses import dataclass
from pathlib import Path

import pulp

from multibay.formats.record import Status
from multibay.methods.contract import Options
from multibay.methods.milp import driver
from multibay.methods.milp.custom import CustomBays
from multibay.methods.milp.solvers import require
from multibay.methods.registry import METHODS, skip_reason
from multibay.problem.checker import check
from multibay.problem.instance import Instance
from multibay.problem.layout import Layout
from multibay.solving.options import checked_options
from multibay.solving.tracker import Tracker
from multibay.support.errors import InputError, Unsupported, suggestion


@dataclass(frozen=True)
class MilpAnswer:
    """Status and bound speak of the layouts that keep your constraints, which is why this is no `Record`.

    Args:
        status: `optimal`, `feasible`, `infeasible` or `unknown`.
        layout: The best layout found.
        cost: Its travel, under the instance's weights.
        bound: No layout has a lower objective.
        objective: `cost` and the price of the moves.
    """

    status: Status
    layout: Layout | None
    cost: float | None
    bound: float | None
    objective: float | None = None


class MilpModel:
    """A plant as a PuLP problem, in the plant's own units. Add to `problem`, but leave its objective as it is.

    `bays` lists each possible bay as (side, number). Bays are numbered from 1 along their side, without holes. The
    instance's rules, moves and weights of travel are in the problem already.

    Args:
        instance: The plant. One with `inside` or replicas is refused, with `Unsupported`.
        flexibility: The whole percent by which bays may be narrower or wider than the plant says.
    """

    def __init__(self, instance: Instance, flexibility: int = 0) -> None:
        instance = instance.with_flexibility(flexibility)
        if reason := skip_reason("MilpModel", METHODS["milp"], instance):
            raise Unsupported(reason)
        driver.refuse_too_large(CustomBays, instance)
        self._model = CustomBays(instance)
        self.problem: pulp.LpProblem = self._model.problem
        self.bays = [(side + 1, rank + 1) for side, rank in self._model.slots]

    def centre(self, department: str) -> pulp.LpAffineExpression:
        """Where the centre of the department's bay lies along the spine.

        Args:
            department: Its name.
        """
        return self._model.centre_of(self._index(department))

    def in_bay(self, department: str, side: int, number: int) -> pulp.LpVariable:
        """1 if the department stands in this bay, else 0.

        Args:
            department: Its name.
            side: 1 or 2.
            number: The bay's place along its side, from 1.
        """
        return self._model.x[self._index(department), *self._slot(side, number)]

    def on_side(self, department: str, side: int) -> pulp.LpAffineExpression:
        """1 if the department stands on this side, else 0.

        Args:
            department: Its name.
            side: 1 or 2.
        """
        return pulp.lpSum(self.in_bay(department, side, rank + 1) for rank in self._model.ranks)

    def width(self, side: int, number: int) -> pulp.LpVariable:
        """The bay's width, which is 0 if it is not used.

        Args:
            side: 1 or 2.
            number: The bay's place along its side, from 1.
        """
        return self._model.widths[self._slot(side, number)]

    def write(self, path: str | os.PathLike[str]) -> None:
        """Write an LP or an MPS file, by the name's ending.

        Args:
            path: A name that ends in `.lp` or `.mps`.
        """
        self._model.write(Path(path))

    def solve(
        self, *, solver: str = "highs", time_limit: float | str | None = None, threads: int = 1, seed: int = 1
    ) -> MilpAnswer:
        """Solve the problem as it stands. You can add more to it and solve again.

        Args:
            solver: `highs`, `cbc`, `cplex`, `gurobi` or `scip`.
            time_limit: Seconds, or text such as `"1m"`.
            threads: How many the solver may use.
            seed: The seed of the solver's random choices.
        """
        given = {"solver": solver, "time_limit": time_limit, "threads": threads, "seed": seed}
        options = Options(**checked_options("milp", given))
        driver.refuse_past_licence(self._model, require(options.solver))
        tracker = Tracker(self._model.instance, options.time_limit)
        outcome = driver.solve_built(self._model, options, tracker)
        if outcome.infeasible:
            return MilpAnswer("infeasible", None, None, None)
        if tracker.layout is None:
            return MilpAnswer("unknown", None, None, tracker.bound)
        status: Status = "optimal" if tracker.proven else "feasible"
        cost = check(tracker.instance, tracker.layout).cost
        return MilpAnswer(status, tracker.layout, cost, tracker.bound, tracker.cost)

    def _index(self, department: str) -> int:
        plant = self._model.instance
        if department not in plant.index:
            raise InputError(f"{department!r} is no department of {plant.name}.{suggestion(department, plant.index)}")
        return plant.index[department]

    def _slot(self, side: int, number: int) -> tuple[int, int]:
        if (side, number) not in self.bays:
            raise InputError(f"there is no bay {number} on side {side}: (side, number) runs up to {self.bays[-1]}.")
        return side - 1, number - 1
