"""Which engines a plant gets. Only those are compiled."""

import math
from dataclasses import dataclass

from multibay.methods.contract import Options
from multibay.methods.exact import dense, ruled
from multibay.methods.exact.reach import Reach, estimate
from multibay.methods.exact.relaxed import is_plain
from multibay.problem.instance import Instance

# A set of the engine of low cuts is one signed 64-bit number.
MOST_FOR_CUTS = 62
# Below these sizes and times, an engine that is sure to end needs no other before it.
_ALWAYS_TABLE = 15
_QUICK_SECONDS = 0.3
_QUICK_RULED_SECONDS, _SLOW_RULED_SECONDS = 2.0, 5.0
# Guesses are rough, so an engine is tried if it may take up to this many times the time that there is.
_OPTIMISM = 2


@dataclass(frozen=True)
class Plan:
    """At most one of `dense`, `table` and `ruled` is set. `cuts` comes before it, on the plant without its features."""

    dense: bool = False
    table: Reach | None = None
    ruled: bool = False
    cuts: bool = False
    seconds: float = math.inf  # a guess at the time of the engine that is sure to end

    @property
    def sure(self) -> bool:
        return self.dense or self.ruled or self.table is not None


def plan_for(instance: Instance, options: Options, seconds: float) -> Plan:
    """Engines that are sure to end are left out if they would need far more than `seconds`."""
    cuts = instance.size <= MOST_FOR_CUTS and bool(instance.pair_flows) and instance.travel.spine > 0
    if not is_plain(instance):
        if ruled.in_reach(instance, _QUICK_RULED_SECONDS):
            return Plan(ruled=True, seconds=_QUICK_RULED_SECONDS)
        return Plan(ruled=ruled.in_reach(instance, _OPTIMISM * seconds), cuts=cuts, seconds=_SLOW_RULED_SECONDS)
    if dense.applies(instance, options.memory_limit):
        guess = dense.seconds_needed(instance) / options.threads
        if guess <= _OPTIMISM * seconds:
            return Plan(dense=True, seconds=guess)
    reach = estimate(instance, options.threads, options.memory_limit)
    guess = reach.seconds / options.threads
    if reach.obstacle or guess > _OPTIMISM * seconds:
        return Plan(cuts=cuts)
    return Plan(table=reach, cuts=cuts and instance.size > _ALWAYS_TABLE and guess > _QUICK_SECONDS, seconds=guess)
