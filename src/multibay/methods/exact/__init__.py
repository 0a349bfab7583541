"""The prover: a dynamic program over sets of departments gives the bounds for a branch and bound over bays.

docs/exact.md states the proof.
"""

from multibay.methods.contract import Monitor, Options, Outcome
from multibay.problem.instance import Instance


def prepare(instance: Instance, options: Options) -> None:
    from multibay.methods.exact import driver

    driver.prepare(instance, options)


def solve(instance: Instance, options: Options, monitor: Monitor) -> Outcome:
    """The prover."""
    from multibay.methods.exact import driver

    return driver.solve(instance, options, monitor)
