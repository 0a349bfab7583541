"""The method `milp-bap`."""

from dataclasses import replace

from multibay.methods.contract import Monitor, Options, Outcome
from multibay.methods.milp.options import ModelFile, SolverName
from multibay.problem.instance import Instance


def prepare(instance: Instance, options: Options) -> None:
    from multibay.methods.milp import bap

    bap.prepare(instance, options)


def solve(
    instance: Instance,
    options: Options,
    monitor: Monitor,
    *,
    solver: SolverName = "highs",
    write_model: ModelFile = None,
) -> Outcome:
    """Meller's MILP with fixed bays; flexibility 0 only."""
    from multibay.methods.milp import bap

    return bap.solve(instance, replace(options, solver=solver, write_model=write_model), monitor)
