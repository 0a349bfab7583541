"""The options that the MILP methods share."""

from pathlib import Path
from typing import Annotated, Any

from multibay.methods.option import Option
from multibay.support.errors import InputError


def _solver_name(value: Any) -> str:
    if not isinstance(value, str):
        raise InputError(f"give a solver's name, not {value!r:.80}.")
    return value.strip().lower()


SolverName = Annotated[str, Option("The MILP solver: highs, cbc, cplex, gurobi or scip.", _solver_name, flag="NAME")]
ModelFile = Annotated[Path | None, Option("Save the MILP as a .lp or .mps file.", flag="FILE")]
