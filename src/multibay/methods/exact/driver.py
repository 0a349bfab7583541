"""From a first layout to a proof: the order of the engines, and the time that each gets."""

import math
from contextlib import suppress
from dataclasses import replace

from multibay.methods import search
from multibay.methods.contract import Monitor, Options, Outcome, StopReason
from multibay.methods.exact import dense, ruled, spectral
from multibay.methods.exact.cheap_bounds import cheap_bound
from multibay.methods.exact.engines import Patience, by_cuts, by_table, load_cut_kernels, load_table_kernels
from multibay.methods.exact.plan import MOST_FOR_CUTS, Plan, plan_for
from multibay.methods.exact.relaxed import RelaxedMonitor, is_plain, plain_of
from multibay.methods.exact.team import Halt
from multibay.methods.relay import Relay
from multibay.problem.instance import Instance

_SEARCH_SECONDS_PER_DEPARTMENT = 0.005
_QUICK_SEARCH_SECONDS, _LONGEST_FIRST_SEARCH = 0.3, 5.0
# Lists of low cuts give the better bound up to about this size, unless a department has more partners than this.
_MOST_FOR_LISTS, _MOST_PARTNERS = 50, 12
# The semidefinite bound's share of the time. Its first eigenvalue needs more for plants above this size.
_SPECTRAL_SHARE, _LARGE_SPECTRAL_SHARE, _LARGE = 0.16, 0.25, 300
_SLOW_DENSE_SECONDS = 5.0
# Before an engine that is sure to end, lists get this share of its time, or of the time that there is.
_TRIAL_SHARE = 0.3
# Without a time limit, lists get the first of these times, and continue if a proof seems to end within the second.
_UNLIMITED, _UNLIMITED_LARGE = (120.0, 7 * 86400.0), (10.0, 60.0)
_NO_GROUPING = "No way of grouping the departments into bays fits the floor. Try more flexibility or floor."
_UNPROVABLE = {"inside": "travel inside the bays", "replicas": "flows of replicas"}


def prepare(instance: Instance, options: Options, seconds: float = math.inf) -> None:
    search.prepare(instance, options)
    plan = plan_for(instance, options, seconds)
    if plan.dense:
        dense.load_kernels(instance)
    if plan.ruled:
        ruled.load_kernels(instance)
    if plan.table:
        load_table_kernels()
    if plan.cuts:
        load_cut_kernels()


def solve(instance: Instance, options: Options, monitor: Monitor) -> Outcome:
    """The method `exact`."""
    end = monitor.elapsed + monitor.remaining
    regardless, at_most = _UNLIMITED if instance.size <= _MOST_FOR_LISTS else _UNLIMITED_LARGE
    patience = (
        Patience(end, end) if end < math.inf else Patience(monitor.elapsed + regardless, monitor.elapsed + at_most)
    )
    outcome = prove(instance, options, monitor, plan_for(instance, options, math.inf), patience)
    if outcome.stop_reason is StopReason.TIME and end < math.inf:
        return finish(instance, options, monitor, outcome, monitor.remaining)
    if outcome.stop_reason not in (StopReason.TIME, StopReason.OUT_OF_REACH):
        return outcome
    message = outcome.message or f"A proof for these {instance.size} departments would take too long."
    outcome = Outcome(StopReason.OUT_OF_REACH, message=f"{message} The method search may give a better layout.")
    return finish(instance, options, monitor, outcome, _QUICK_SEARCH_SECONDS)


def finish(instance: Instance, options: Options, monitor: Monitor, outcome: Outcome, seconds: float) -> Outcome:
    """After a proof that did not end, search for this long."""
    attempt = search.attempt(instance, monitor, seed=options.seed, threads=options.threads, seconds=seconds)
    reason = monitor.stop_reason() or outcome.stop_reason
    if reason in (StopReason.PROVED, StopReason.INTERRUPTED, StopReason.TERMINATED):
        return Outcome(reason)
    return Outcome(reason, message=attempt.message or outcome.message)


def prove(instance: Instance, options: Options, monitor: Monitor, plan: Plan, patience: Patience) -> Outcome:
    """Find a first layout, and then a proof, or else the best bound that the patience allows."""
    plain, weight = plain_of(instance), instance.travel.spine
    monitor.prove(weight * cheap_bound(plain))
    _first_search(instance, options, Relay(monitor, patience.end), plan)
    if reason := monitor.stop_reason():
        return _stopped(instance, reason)
    easier = monitor if is_plain(instance) or not weight else RelaxedMonitor(monitor, plain, weight)
    if weight and _needs_spectral(plain, plan):
        share = _SPECTRAL_SHARE if plain.size <= _LARGE else _LARGE_SPECTRAL_SHARE
        spectral.bound(plain, easier, share * (patience.end - monitor.elapsed))
    try:
        if plan.cuts and not _try_cuts(plain, options, easier, plan, patience):
            return Outcome(StopReason.PROVED, infeasible=True, message=_NO_GROUPING)
        if reason := monitor.stop_reason():
            return _stopped(instance, reason)
        return _conclude(instance, options, Relay(monitor, patience.end), plan)
    except Halt as halt:
        return _stopped(instance, monitor.stop_reason() or halt.reason, halt.message)
    except MemoryError:
        return Outcome(StopReason.MEMORY, message="The machine had no memory left for the proof.")


def _first_search(instance: Instance, options: Options, monitor: Monitor, plan: Plan) -> None:
    """A better first layout makes every table smaller, so a longer proof earns a longer search. Lists need none."""
    seconds = _SEARCH_SECONDS_PER_DEPARTMENT * min(instance.size, MOST_FOR_CUTS)
    if plan.sure and not plan.cuts:
        seconds += min(plan.seconds / 10, _LONGEST_FIRST_SEARCH)
    seconds = min(seconds, monitor.remaining / 3)
    search.run(instance, monitor, seed=options.seed, threads=options.threads, seconds=seconds)


def _needs_spectral(plain: Instance, plan: Plan) -> bool:
    if plan.sure:
        return plan.dense and plan.seconds > _SLOW_DENSE_SECONDS
    return plain.size > _MOST_FOR_LISTS or 2 * len(plain.pair_flows) > _MOST_PARTNERS * plain.size


def _try_cuts(plain: Instance, options: Options, monitor: Monitor, plan: Plan, patience: Patience) -> bool:
    """False proves that there is no layout. Where another engine can follow, running out of patience is no fault."""
    if not plan.sure:
        return by_cuts(plain, options, monitor, patience)
    seconds = min(plan.seconds, patience.end - monitor.elapsed)
    trial = Patience(monitor.elapsed + _TRIAL_SHARE * seconds, monitor.elapsed + seconds)
    if plan.ruled:
        trial = replace(trial, end=trial.regardless)
    with suppress(Halt):
        return by_cuts(plain, options, monitor, trial)
    return True


def _conclude(instance: Instance, options: Options, monitor: Monitor, plan: Plan) -> Outcome:
    if plan.sure and plan.cuts:
        _first_search(instance, options, monitor, replace(plan, cuts=False))
    if plan.dense:
        return dense.prove(instance, options, monitor)
    if plan.ruled:
        return ruled.prove(instance, options, monitor)
    if plan.table:
        feasible = by_table(instance, options, monitor, plan.table)
        return Outcome(StopReason.PROVED, infeasible=not feasible, message=None if feasible else _NO_GROUPING)
    message = _lacks(instance) or f"{instance.size} departments are past the reach of a proof."
    return Outcome(StopReason.OUT_OF_REACH, message=message)


def _stopped(instance: Instance, reason: StopReason, message: str | None = None) -> Outcome:
    return Outcome(reason, message=message or (_lacks(instance) if reason is StopReason.TIME else None))


def _lacks(instance: Instance) -> str | None:
    """Why the bound of a plant with features may stay below its optimum, however long the run."""
    if left_out := [words for feature, words in _UNPROVABLE.items() if feature in instance.features]:
        return f"There is no proof, because the bound leaves out {' and '.join(left_out)}."
    if is_plain(instance):
        return None
    if ruled.in_reach(instance, math.inf):
        return "A proof may be in reach with a longer time limit."
    return (
        f"{instance.size} departments are past the reach of a proof with rules, moves or a price for crossing, "
        "so the bound leaves those out."
    )
