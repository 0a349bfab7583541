"""From a first layout to a proof."""

from multibay.methods import search
from multibay.methods.contract import Monitor, Options, Outcome, StopReason
from multibay.methods.exact.cheap_bounds import cheap_bound
from multibay.methods.exact.core import CoreMonitor, core_of
from multibay.methods.exact.proof import Proof, load_kernels
from multibay.methods.exact.reach import Reach, estimate
from multibay.methods.exact.team import Halt
from multibay.problem.instance import Instance

_QUICK_SEARCH_SECONDS = 0.3
_SEARCH_SECONDS_PER_DEPARTMENT = 0.005


def prepare(instance: Instance, options: Options) -> None:
    search.prepare(instance, options)
    if estimate(instance, options.threads, options.memory_limit).obstacle is None:
        load_kernels()


def solve(instance: Instance, options: Options, monitor: Monitor) -> Outcome:
    reach = estimate(instance, options.threads, options.memory_limit)
    if reach.obstacle is None:
        return prove(instance, options, monitor, reach)
    monitor.prove(cheap_bound(instance))
    search.run(instance, monitor, seed=options.seed, threads=options.threads, seconds=_QUICK_SEARCH_SECONDS)
    if monitor.stop_reason() is StopReason.PROVED:
        return Outcome(StopReason.PROVED)
    return Outcome(StopReason.OUT_OF_REACH, message=f"{reach.obstacle} The method search gives a better layout.")


def prove(instance: Instance, options: Options, monitor: Monitor, reach: Reach) -> Outcome:
    """Prove the optimum of a plant in reach, or that it has no layout."""
    monitor.prove(cheap_bound(instance))
    # A better first layout makes every table smaller, so a longer proof earns a longer search.
    seconds = min(_SEARCH_SECONDS_PER_DEPARTMENT * instance.size + reach.seconds / 20, 5.0, monitor.remaining / 3)
    search.run(instance, monitor, seed=options.seed, threads=options.threads, seconds=seconds)
    if reason := monitor.stop_reason():
        return Outcome(reason)
    try:
        proof = Proof(instance, monitor, options.threads, reach.row_memory)
        if monitor.layout is None and not proof.find_any_layout():
            message = "No way of grouping the departments into bays fits the floor. Try more flexibility or floor."
            return Outcome(StopReason.PROVED, infeasible=True, message=message)
        if monitor.cost > 0 and (core := core_of(instance)).size < instance.size:
            Proof(core, CoreMonitor(monitor, core), options.threads, reach.row_memory).close_gap()
        proof.close_gap()
    except Halt as halt:
        return Outcome(halt.reason, message=halt.message)
    except MemoryError:
        return Outcome(StopReason.MEMORY, message="The machine had no memory left for the proof's table.")
    return Outcome(StopReason.PROVED)
