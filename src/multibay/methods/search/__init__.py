"""The best heuristic: simulated annealing over bays, with exact placement. docs/search.md describes it."""

from typing import Annotated, Any, NamedTuple

from multibay.methods.contract import Monitor, Options, Outcome, StopReason
from multibay.methods.ranges import count, number
from multibay.methods.search.tuning import Tuning
from multibay.problem.instance import Instance

UNLIMITED_SECONDS = DEFAULT_SECONDS = 10.0
SUPPORTS = {"place", "blocked", "together", "apart", "size", "spine", "crossing", "inside", "ends", "replicas", "moves"}


class Attempt(NamedTuple):
    """How a search ended. Its layouts went to the monitor."""

    moves: int  # tried by all threads together
    message: str | None = None  # if the monitor has no layout: that none was found, and which rule was hardest to keep


def prepare(instance: Instance, options: Options) -> None:
    from multibay.methods.search import team

    team.prepare(instance)


def solve(
    instance: Instance,
    options: Options,
    monitor: Monitor,
    *,
    iterations: Annotated[int | None, count("Stop search by count, for a repeatable result.", 1, 10**18, "N")] = None,
    hot: Annotated[float, number("The first temperature, in typical costs of a move.", 1e-6, 1e6)] = Tuning.hot,
    hot_per_bay: Annotated[
        float, number("The same for each bay along a side, where that is more than `hot`.", 0, 1e6)
    ] = Tuning.hot_per_bay,
    cold: Annotated[float, number("The last temperature, in costs of a light move.", 1e-9, 1e6)] = Tuning.cold,
    first_length: Annotated[
        float, number("The first anneal tries this many times n moves.", 1, 1e9)
    ] = Tuning.first_length,
    full_length: Annotated[
        float, number("A full anneal tries this many times n^2.5 moves.", 0.01, 1e9)
    ] = Tuning.full_length,
    fresh: Annotated[int, count("The fresh anneals with which an era starts.", 1, 10**9)] = Tuning.fresh,
    elite: Annotated[int, count("How many of its best layouts an era reheats.", 1, 10**6)] = Tuning.elite,
    patience: Annotated[int, count("An era ends after this many anneals without a gain.", 1, 10**9)] = Tuning.patience,
    growth: Annotated[float, number("Each era's anneals are longer by this factor.", 1, 10)] = Tuning.growth,
    shortest_reheat: Annotated[
        float, number("The shortest reheat, as a share of a full anneal.", 1e-3, 1)
    ] = Tuning.shortest_reheat,
    early_laxity: Annotated[
        float, number("The greatest share of the bays that may be overfull as an anneal starts.", 0, 1)
    ] = Tuning.early_laxity,
    late_laxity: Annotated[
        float, number("The greatest share of the time for which a rule may be broken as it ends.", 0, 1)
    ] = Tuning.late_laxity,
    repricing: Annotated[
        float, number("The price of a broken rule changes by at most e to this power in an anneal.", 0, 100)
    ] = Tuning.repricing,
) -> Outcome:
    """The best heuristic."""
    tuning = Tuning(**{name: value for name, value in locals().items() if hasattr(Tuning, name)})
    made, message = attempt(
        instance, monitor, seed=options.seed, threads=options.threads, iterations=iterations, tuning=tuning
    )
    ran_out = StopReason.ITERATIONS if made == iterations else StopReason.TIME
    return Outcome(monitor.stop_reason() or ran_out, iterations=made, message=message)


def attempt(instance: Instance, monitor: Monitor, **settings: Any) -> Attempt:
    """The search as a part of another method: see `team.attempt`."""
    from multibay.methods.search import team

    return team.attempt(instance, monitor, **settings)


def run(instance: Instance, monitor: Monitor, **settings: Any) -> int:
    """As `attempt`, for a caller that needs only the number of moves."""
    return attempt(instance, monitor, **settings).moves
