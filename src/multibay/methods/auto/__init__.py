"""The default: the heuristic, then the prover where it is in reach, within one time limit."""

from multibay.methods import search
from multibay.methods.contract import Monitor, Options, Outcome
from multibay.problem.instance import Instance

SUPPORTS = search.SUPPORTS
UNLIMITED_SECONDS = 10.0


def prepare(instance: Instance, options: Options) -> None:
    from multibay.methods.auto import driver

    driver.prepare(instance, options)


def solve(instance: Instance, options: Options, monitor: Monitor) -> Outcome:
    """The default: search, then exact where a proof is in reach."""
    from multibay.methods.auto import driver

    return driver.solve(instance, options, monitor)
