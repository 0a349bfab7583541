"""One chain of anneals a thread, from a start to the monitor."""

import math
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from multibay.methods.contract import Monitor, StopReason
from multibay.methods.relay import Relay
from multibay.methods.search import DEFAULT_SECONDS, Attempt, plain
from multibay.methods.search.annealer import Found
from multibay.methods.search.blame import no_layout_message
from multibay.methods.search.budget import Budget
from multibay.methods.search.chain import Chain
from multibay.methods.search.engine import Engine
from multibay.methods.search.reporter import Reporter
from multibay.methods.search.tuning import Tuning
from multibay.placement.feasibility import obstacle
from multibay.problem.instance import Instance
from multibay.problem.replicas import split_by_shares

# A weight on the only term of the cost changes no choice.
_PLAIN_FEATURES = frozenset({"max_departments", "spine"})
_REPAIR_SHARE = 0.5


class _Stage(NamedTuple):
    plant: Instance
    monitor: Monitor
    threads: int
    deadline: float
    moves: int | None
    reports_by_count: bool


def prepare(instance: Instance) -> None:
    """Compile or load the kernels that this plant needs."""
    if instance.features <= _PLAIN_FEATURES | {"replicas"}:
        plain.prepare()
    if not instance.features <= _PLAIN_FEATURES:
        from multibay.methods.search.general import engine

        engine.prepare()


def attempt(
    instance: Instance,
    monitor: Monitor,
    *,
    seed: int,
    threads: int = 1,
    seconds: float | None = None,
    iterations: int | None = None,
    tuning: Tuning | None = None,
) -> Attempt:
    """Offer ever better layouts to the monitor, for some seconds or some moves, or until it says stop."""
    limit = min(math.inf if seconds is None else seconds, monitor.remaining)
    limit = DEFAULT_SECONDS if limit == math.inf and iterations is None else limit
    began, made, message = time.perf_counter(), 0, None
    if reason := obstacle(instance):
        return Attempt(0, reason)
    for plant, watcher, until in _stages(instance, monitor):
        moves = None if iterations is None else max(0, (iterations if until == 1 else int(until * iterations)) - made)
        # Threads that race for the first valid layout would not repeat.
        chains = 1 if iterations is not None and watcher is not monitor else threads
        by_count = iterations is not None and "replicas" in instance.features
        stage = _Stage(plant, watcher, chains, began + until * limit, moves, by_count)
        spent, message = _search(stage, seed, tuning or Tuning())
        made += spent
    return Attempt(made, message)


def _stages(instance: Instance, monitor: Monitor) -> Iterator[tuple[Instance, Monitor, float]]:
    """The plants to search in turn, each with its monitor and up to a share of the limit."""
    relocation = instance.relocation
    if relocation and relocation.max_moves is not None and monitor.layout is None:
        # With travel in the cost, its savings would use up the cap before the present layout's faults are fixed.
        fewest = replace(relocation, prices=(1.0,) * instance.size)
        yield replace(instance, flows=(), group_flows=(), relocation=fewest), _UntilValid(monitor), _REPAIR_SHARE
    if "replicas" in instance.features:
        # The best split can only lower the cost of a layout for a split by shares. The less flow there is to split,
        # the more of the limit goes to this stage, whose moves are quicker.
        fixed, free = (math.fsum(flow[2] for flow in flows) for flows in (instance.flows, instance.group_flows))
        yield instance.with_split(split_by_shares(instance)), monitor, max(0.15, 0.7 - 2 * free / (fixed + free))
    yield instance, monitor, 1.0


class _UntilValid(Relay):
    def stop_reason(self) -> StopReason | None:
        return super().stop_reason() or (StopReason.NO_IMPROVEMENT if self.layout else None)


def _engine_for(instance: Instance) -> Engine:
    if instance.features <= _PLAIN_FEATURES:
        return plain.PlainEngine(instance)
    from multibay.methods.search.general.engine import GeneralEngine

    return GeneralEngine(instance)


def _search(stage: _Stage, seed: int, tuning: Tuning) -> Attempt:
    instance, monitor, threads, deadline, moves, by_count = stage
    engine = _engine_for(instance)
    shares = [math.inf if moves is None else len(range(k, moves, threads)) for k in range(threads)]
    budgets = [Budget(monitor, share, deadline) for share in shares]
    reporters = [Reporter(engine, monitor, by_count) for _ in budgets]
    # Racing threads would choose between layouts of equal cost, so in a repeatable run only the first reports early.
    reports = [r.offer_if_due if k == 0 or moves is None else lambda _: None for k, r in enumerate(reporters)]
    chains = [Chain(engine, tuning, f"{seed}/{k}", budgets[k], reports[k]) for k in range(threads)]
    results = _run_together(chains, budgets, engine.start(monitor.layout))
    for reporter, found in zip(reporters, results, strict=True):
        times = [other.at for other in results if other.at is not None and not found.beats(other)]
        reporter.offer(found._replace(at=min(times, default=None)))
    spent = sum(budget.spent for budget in budgets)
    if monitor.layout:
        return Attempt(spent)
    misses = (
        engine.layout(plan) for chain in chains for plan in chain.near_misses if instance.rules or instance.relocation
    )
    return Attempt(spent, no_layout_message(instance, filter(None, misses)))


def _run_together(chains: list[Chain], budgets: list[Budget], start: np.ndarray) -> list[Found]:
    """Run the first chain in this thread and each other in its own. An exception in one ends them all."""

    def guarded(chain: Chain) -> Found:
        try:
            return chain.run(start)
        except BaseException:
            for budget in budgets:
                budget.abandon()
            raise

    with ThreadPoolExecutor(len(chains)) as pool:
        others = pool.map(guarded, chains[1:])
        return [guarded(chains[0]), *others]
