"""The method `milp`, the models (`paper`, `bap`, `slots`), and what they share: `model`, `driver`, `solvers`."""

from dataclasses import replace
from typing import Annotated

from multibay.methods.contract import Monitor, Options, Outcome
from multibay.methods.milp.options import ModelFile, SolverName
from multibay.methods.option import Option
from multibay.problem.instance import Instance

SUPPORTS = {"place", "blocked", "together", "apart", "size", "moves", "spine", "crossing"}


def prepare(instance: Instance, options: Options) -> None:
    from multibay.methods.milp import slots

    slots.prepare(instance, options)


def solve(
    instance: Instance,
    options: Options,
    monitor: Monitor,
    *,
    solver: SolverName = "highs",
    write_model: ModelFile = None,
    warm_start: Annotated[bool, Option("Start milp from a layout found by search.", flag="")] = False,
) -> Outcome:
    """A MILP whose solutions are all real layouts."""
    from multibay.methods.milp import slots

    return slots.solve(
        instance, replace(options, solver=solver, write_model=write_model, warm_start=warm_start), monitor
    )
