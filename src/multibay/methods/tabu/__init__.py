"""The tabu search of Lee and Chae, "Layout Design Problem in Multi-bay Facility". docs/tabu.md lists our choices."""

from typing import Annotated

from multibay.methods.contract import Monitor, Options, Outcome
from multibay.methods.option import Option
from multibay.methods.ranges import count, number
from multibay.methods.tabu.settings import BLANKS, DEFAULT_TENURE, parse_tenure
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
    tenure: Annotated[
        str | int, Option("The moves for which a swapped pair is tabu: a count, or a multiple of n.", parse_tenure)
    ] = DEFAULT_TENURE,
    blanks: Annotated[int, count("The blanks in the order, each of which can close a bay early.", 0, 1000)] = BLANKS,
    penalty: Annotated[
        float, number("The charge for a unit of length past the floor's end, in total flows.", 1e-6, 1e6)
    ] = 1.0,
) -> Outcome:
    """The paper's tabu search."""
    from multibay.methods.tabu import driver

    return driver.solve(instance, options, monitor, stop, tenure, blanks, penalty)
