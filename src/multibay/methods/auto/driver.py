"""How `auto` shares its time between the heuristic and the prover."""

from multibay.methods.contract import Monitor, Options, Outcome, StopReason
from multibay.methods.exact import driver as exact
from multibay.methods.exact.engines import Patience
from multibay.methods.exact.plan import plan_for
from multibay.problem.instance import Instance

# With start-up and output, the answer then takes about ten seconds.
DEFAULT_SECONDS = 8.5
# The share of the time that goes to a bound, and the share that goes to a proof that may still end.
_BOUND_SHARE, _PROOF_SHARE = 0.35, 0.9


def prepare(instance: Instance, options: Options) -> None:
    exact.prepare(instance, options, options.time_limit or DEFAULT_SECONDS)


def solve(instance: Instance, options: Options, monitor: Monitor) -> Outcome:
    seconds = options.time_limit or DEFAULT_SECONDS
    left = max(0.0, seconds - monitor.elapsed)
    patience = Patience(monitor.elapsed + _BOUND_SHARE * left, monitor.elapsed + _PROOF_SHARE * left)
    outcome = exact.prove(instance, options, monitor, plan_for(instance, options, seconds), patience)
    if outcome.stop_reason not in (StopReason.TIME, StopReason.MEMORY, StopReason.OUT_OF_REACH):
        return outcome
    outcome = Outcome(StopReason.TIME, message=outcome.message or "The proof needs a longer time limit.")
    return exact.finish(instance, options, monitor, outcome, seconds - monitor.elapsed)
