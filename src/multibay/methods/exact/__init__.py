"""The prover: it chooses among several engines, each a search for the cheapest chain of sets of departments.

docs/exact.md states the proofs.
"""

from multibay.methods import search
from multibay.methods.contract import Monitor, Options, Outcome
from multibay.problem.instance import Instance

SUPPORTS = search.SUPPORTS


def prepare(instance: Instance, options: Options) -> None:
    from multibay.methods.exact import driver

    driver.prepare(instance, options)


def solve(instance: Instance, options: Options, monitor: Monitor) -> Outcome:
    """The prover."""
    from multibay.methods.exact import driver

    return driver.solve(instance, options, monitor)
