"""Gurobi, through gurobipy."""

from functools import cache, partial
from typing import Any

from multibay.methods.milp.solvers.task import GAP, INTEGRALITY, Ending, SolverError, Task
from multibay.support.errors import InputError

_RESTRICTED_LIMIT = 2000
# GRB.Status codes.
_ENDINGS = {
    2: Ending.OPTIMAL,
    3: Ending.INFEASIBLE,
    4: Ending.INFEASIBLE,
    9: Ending.TIME,
    11: Ending.INTERRUPTED,
    17: Ending.MEMORY,
}


@cache
def size_limit() -> int | None:
    import gurobipy

    with _silent_environment() as environment, gurobipy.Model(env=environment) as model:
        model.addVars(_RESTRICTED_LIMIT + 1)
        try:
            model.optimize()
        except gurobipy.GurobiError as error:
            if error.errno == gurobipy.GRB.Error.SIZE_LIMIT_EXCEEDED:
                return _RESTRICTED_LIMIT
            raise
    return None


def solve(task: Task) -> Ending:
    import gurobipy

    with _silent_environment() as environment:
        with task.matrix.as_file() as path:
            model = gurobipy.read(str(path), environment)
        with model:
            _configure(model, task)
            try:
                model.optimize(partial(_callback, task, gurobipy.GRB.Callback))
            except gurobipy.GurobiError as error:
                if error.errno == gurobipy.GRB.Error.OUT_OF_MEMORY:
                    return Ending.MEMORY
                raise
            if model.Status not in _ENDINGS:
                raise SolverError(f"Gurobi ended with the status {model.Status}")
            if model.SolCount:
                task.on_solution(model.getAttr("X"))
            if _ENDINGS[model.Status] is not Ending.INFEASIBLE:
                task.on_bound(model.ObjBound)
            return _ENDINGS[model.Status]


def _silent_environment() -> Any:
    import gurobipy

    try:
        return gurobipy.Env(params={"OutputFlag": 0})
    except gurobipy.GurobiError as error:
        raise InputError(f"Gurobi does not start: {error}. Fix its licence, or choose the solver highs.") from None


def _configure(model: Any, task: Task) -> None:
    settings = model.Params
    settings.TimeLimit, settings.Seed, settings.Threads = task.seconds, task.seed, task.threads
    settings.MIPGap, settings.MIPGapAbs, settings.IntFeasTol = GAP, 0, INTEGRALITY
    columns = model.getVars()
    for column, value in task.start.items():
        columns[column].Start = value


def _callback(task: Task, codes: Any, model: Any, where: int) -> None:
    if where == codes.MIPSOL:
        task.on_solution(model.cbGetSolution(model.getVars()))
    elif where == codes.MIP:
        task.on_bound(model.cbGet(codes.MIP_OBJBND))
    if task.should_stop():
        model.terminate()
