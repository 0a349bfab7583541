"""One chain of anneals a thread, from a start to the monitor."""

import math
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from multibay.methods.contract import Monitor, Options
from multibay.methods.search import DEFAULT_SECONDS
from multibay.methods.search.annealer import Found
from multibay.methods.search.budget import Budget
from multibay.methods.search.chain import Chain
from multibay.methods.search.cooling import Schedule, cool
from multibay.methods.search.plant import plant_of
from multibay.methods.search.reporter import Reporter
from multibay.methods.search.starts import balanced_plan, plan_of
from multibay.methods.search.state import new_state
from multibay.placement.bays import place, rows_of
from multibay.placement.feasibility import obstacle
from multibay.problem.instance import Instance


def prepare(instance: Instance, options: Options) -> None:
    tiny = Instance("tiny", 1.0, 1.0, 1, 1.0, 1.0, ("A",), (1.0,), ())
    plant = plant_of(tiny)
    cool(plant, new_state(plant, 0), Schedule(), 0.0, 0.0, 1, 0)
    place(tiny, [[[0]]])


def run(
    instance: Instance,
    monitor: Monitor,
    *,
    seed: int,
    threads: int = 1,
    seconds: float | None = None,
    iterations: int | None = None,
) -> int:
    """Offer ever better layouts to the monitor, and return the number of moves tried by all threads together."""
    limit = min(math.inf if seconds is None else seconds, monitor.remaining)
    deadline = time.perf_counter() + (DEFAULT_SECONDS if limit == math.inf and iterations is None else limit)
    if obstacle(instance):
        return 0
    plant = plant_of(instance)
    start = plan_of(rows_of(instance, monitor.layout), instance.size) if monitor.layout else balanced_plan(plant)
    shares = [math.inf if iterations is None else len(range(k, iterations, threads)) for k in range(threads)]
    budgets = [Budget(monitor, moves, deadline) for moves in shares]
    reporters = [Reporter(instance, monitor) for _ in budgets]
    # Racing threads would choose between layouts of equal cost, so in a repeatable run only the first reports early.
    reports = [r.offer_if_due if k == 0 or iterations is None else lambda _: None for k, r in enumerate(reporters)]
    chains = [Chain(plant, f"{seed}/{k}", budgets[k], reports[k]) for k in range(threads)]
    results = _run_together(chains, budgets, start)
    for reporter, found in zip(reporters, results, strict=True):
        reporter.offer(found)
    return sum(budget.spent for budget in budgets)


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
