"""A PuLP problem as the numbers that a solver sees.

Models are written in the plant's own units. Solvers' tolerances are absolute, so here lengths, rows and costs are
brought to one size, and a plant in millimetres is solved exactly as well as one in kilometres.
"""

import math
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path

import highspy
import numpy as np
import pulp

Values = dict[str, float]  # by variable name, in the plant's units

# The least cost coefficient becomes the first of these, unless the greatest would then pass the second.
_LEAST_COST, _GREATEST_COST = 1e2, 1e7


class Matrix:
    """Every continuous variable is measured in `length_unit`, and the objective in `cost_unit`."""

    def __init__(self, problem: pulp.LpProblem, length_unit: float) -> None:
        self._variables = problem.variables()
        self._constraints = problem.constraints()
        self.column_of = {variable.name: column for column, variable in enumerate(self._variables)}
        self._integer = np.array([variable.cat == pulp.LpInteger for variable in self._variables])
        self._units = np.where(self._integer, 1.0, length_unit)
        costs = np.array([problem.objective.get(variable, 0.0) for variable in self._variables]) * self._units
        sizes = np.abs(costs[costs != 0])
        self.cost_unit = float(max(sizes.min() / _LEAST_COST, sizes.max() / _GREATEST_COST)) if len(sizes) else 1.0
        self._costs = costs / self.cost_unit

    def values(self, solution: Sequence[float]) -> Values:
        columns = np.asarray(solution)
        exact = np.where(self._integer, np.round(columns), columns * self._units)
        return dict(zip(self.column_of, exact.tolist(), strict=True))

    def objective(self, solution: Sequence[float]) -> float:
        return float(self._costs @ np.asarray(solution)) * self.cost_unit

    def polished(self, solution: Sequence[float]) -> Sequence[float]:
        """The best solution with these whole numbers. A binary that is off by a tolerance lets a bay slide."""
        model, whole = self._relaxation, np.flatnonzero(self._integer)
        fixed = np.round(np.asarray(solution)[whole])
        model.changeColsBounds(len(whole), whole, fixed, fixed)
        model.clearSolver()
        model.run()
        solved = model.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return list(model.getSolution().col_value) if solved else solution

    @cached_property
    def _relaxation(self) -> highspy.Highs:
        model, count = self.to_highs(), len(self._variables)
        model.changeColsIntegrality(count, np.arange(count), np.zeros(count, np.uint8))
        return model

    def to_highs(self) -> highspy.Highs:
        model = highspy.Highs()
        model.silent()
        count = len(self._variables)
        lower, upper = _limits([(variable.lowBound, variable.upBound) for variable in self._variables]) / self._units
        model.addVars(count, lower, upper)
        model.changeColsCost(count, np.arange(count), self._costs)
        model.changeColsIntegrality(count, np.arange(count), self._integer.astype(np.uint8))
        self._add_rows(model)
        return model

    @contextmanager
    def as_file(self) -> Iterator[Path]:
        """An MPS file in a scratch folder of its own. Its columns are c0, c1 and so on."""
        with tempfile.TemporaryDirectory(prefix="multibay-") as folder:
            path = Path(folder, "model.mps")
            self.to_highs().writeModel(str(path))
            yield path

    def _add_rows(self, model: highspy.Highs) -> None:
        """Divide each row by its largest continuous coefficient, or by its largest one if it has only binaries."""
        rows = self._constraints
        lengths = np.array([len(row) for row in rows])
        row_of = np.repeat(np.arange(len(rows)), lengths)
        columns = np.array([self.column_of[variable.name] for row in rows for variable in row], dtype=int)
        entries = np.array([entry for row in rows for entry in row.values()]) * self._units[columns]
        largest = np.zeros((2, len(rows)))
        np.maximum.at(largest, (self._integer[columns].astype(int), row_of), np.abs(entries))
        divisors = np.select(list(largest > 0), list(largest), 1.0)
        lower, upper = _limits([(row.getLb(), row.getUb()) for row in rows]) / divisors
        starts = np.cumsum(lengths) - lengths
        model.addRows(len(rows), lower, upper, len(entries), starts, columns, entries / divisors[row_of])


def _limits(pairs: list[tuple[float | None, float | None]]) -> np.ndarray:
    return np.array([(-math.inf if low is None else low, math.inf if up is None else up) for low, up in pairs]).T
