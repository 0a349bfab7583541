"""The method `milp-paper`."""

from dataclasses import replace

from multibay.methods.contract import Monitor, Options, Outcome
from multibay.methods.milp.options import ModelFile, SolverName
from multibay.problem.instance import Instance


def prepare(instance: Instance, options: Options) -> None:
    from multibay.methods.milp import paper

    paper.prepare(instance, options)


def solve(
    instance: Instance,
    options: Options,
    monitor: Monitor,
    *,
    solver: SolverName = "highs",
    write_model: ModelFile = None,
) -> Outcome:
    """The paper's MILPs, FBAP and FBAP2."""
    from multibay.methods.milp import paper

    return paper.solve(instance, replace(options, solver=solver, write_model=write_model), monitor)
