"""One adapter a solver. Each reads the solver's own status and bound, because PuLP's are wrong at a time limit.

An adapter imports its solver only when it runs, so that a config can be validated at no cost.
"""

from collections.abc import Callable
from dataclasses import dataclass
from importlib.util import find_spec

from multibay.methods.milp.solvers import cbc, cplex, gurobi, highs, scip
from multibay.methods.milp.solvers.task import Ending, Task
from multibay.support.errors import InputError, suggestion


@dataclass(frozen=True)
class Solver:
    """`size_limit` gives the most variables, and the most constraints, that the licence allows; None for any."""

    name: str
    package: str
    solve: Callable[[Task], Ending]
    size_limit: Callable[[], int | None] = lambda: None


SOLVERS = {
    "highs": Solver("HiGHS", "highspy", highs.solve),
    "cbc": Solver("CBC", "pulp", cbc.solve, cbc.size_limit),
    "cplex": Solver("CPLEX", "cplex", cplex.solve, cplex.size_limit),
    "gurobi": Solver("Gurobi", "gurobipy", gurobi.solve, gurobi.size_limit),
    "scip": Solver("SCIP", "pyscipopt", scip.solve),
}


def require(name: str | None) -> Solver:
    """The solver of this name, HiGHS for None. Raises `InputError` if it is unknown or not installed."""
    key = (name or "highs").lower()
    if key not in SOLVERS:
        raise InputError(f"unknown solver {name!r}.{suggestion(key, SOLVERS)} Choose from {', '.join(SOLVERS)}.")
    solver = SOLVERS[key]
    if find_spec(solver.package) is None:
        raise InputError(f"the solver {key} is not installed: run `pip install {solver.package}`, or choose highs.")
    return solver
