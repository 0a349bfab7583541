"""The best heuristic: simulated annealing over bays, with exact placement. docs/search.md describes it."""

from typing import Annotated, Any

from multibay.methods.contract import Monitor, Options, Outcome, StopReason
from multibay.methods.option import Option
from multibay.problem.instance import Instance
from multibay.support.quantities import whole_number

UNLIMITED_SECONDS = DEFAULT_SECONDS = 10.0


def prepare(instance: Instance, options: Options) -> None:
    from multibay.methods.search import team

    team.prepare(instance, options)


def solve(
    instance: Instance,
    options: Options,
    monitor: Monitor,
    *,
    iterations: Annotated[
        int | None,
        Option("Stop search by count, for a repeatable result.", lambda n: whole_number(n, 1, 10**18), flag="N"),
    ] = None,
) -> Outcome:
    """The best heuristic."""
    made = run(instance, monitor, seed=options.seed, threads=options.threads, iterations=iterations)
    ran_out = StopReason.ITERATIONS if made == iterations else StopReason.TIME
    return Outcome(monitor.stop_reason() or ran_out, iterations=made)


def run(instance: Instance, monitor: Monitor, **settings: Any) -> int:
    """The search as a part of another method: see `team.run`."""
    from multibay.methods.search import team

    return team.run(instance, monitor, **settings)
