"""How `auto` shares its time between the heuristic and the prover."""

from multibay.methods import search
from multibay.methods.contract import Monitor, Options, Outcome, StopReason
from multibay.methods.exact import driver as exact
from multibay.methods.exact.cheap_bounds import cheap_bound
from multibay.methods.exact.reach import Reach, estimate
from multibay.methods.relay import Relay
from multibay.problem.instance import Instance

# With start-up and output, the answer then takes about ten seconds.
DEFAULT_SECONDS = 8.5
# A proof that fails leaves this share of the time to the heuristic.
_RESERVE = 0.1


def prepare(instance: Instance, options: Options) -> None:
    (search if _reach(instance, options).obstacle else exact).prepare(instance, options)


def solve(instance: Instance, options: Options, monitor: Monitor) -> Outcome:
    seconds, reach = options.time_limit or DEFAULT_SECONDS, _reach(instance, options)
    message = reach.obstacle
    if message:
        monitor.prove(cheap_bound(instance))
    else:
        outcome = exact.prove(instance, options, Relay(monitor, seconds * (1 - _RESERVE)), reach)
        if outcome.stop_reason not in (StopReason.TIME, StopReason.MEMORY):
            return outcome
        message = outcome.message or "The proof needs a longer time limit."
    search.run(instance, monitor, seed=options.seed, threads=options.threads, seconds=seconds - monitor.elapsed)
    reason = monitor.stop_reason() or StopReason.TIME
    return Outcome(reason, message=message if reason is StopReason.TIME else None)


def _reach(instance: Instance, options: Options) -> Reach:
    """The prover's reach, in this much time."""
    reach = estimate(instance, options.threads, options.memory_limit)
    if reach.obstacle is None and reach.seconds / options.threads > 2 * (options.time_limit or DEFAULT_SECONDS):
        return Reach("A proof may be in reach with a longer time limit.")
    return reach
