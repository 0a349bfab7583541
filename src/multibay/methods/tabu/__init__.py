"""The tabu search of Lee and Chae, "Layout Design Problem in Multi-bay Facility". docs/tabu.md lists our choices."""

from typing import Annotated

from multibay.methods.contract import Monitor, Options, Outcome
from multibay.methods.option import Option
from multibay.problem.instance import Instance
from multibay.support.quantities import parse_stop

UNLIMITED_SECONDS = None


def prepare(instance: Instance, options: Options) -> None:
    from multibay.methods.tabu import driver

    driver.prepare(instance, options)


def solve(
    instance: Instance,
    options: Options,
    monitor: Monitor,
    *,
    stop: Annotated[str, Option("Stop tabu after this many moves without a new best.", parse_stop, "RULE")] = "500n",
) -> Outcome:
    """The paper's tabu search."""
    from multibay.methods.tabu import driver

    return driver.solve(instance, options, monitor, stop)
