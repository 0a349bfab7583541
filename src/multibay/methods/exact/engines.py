"""The two engines for plain plants, as the driver calls them. Each imports its kernels only when it is used."""

import math
from dataclasses import dataclass

from multibay.methods import search
from multibay.methods.contract import Monitor, Options, StopReason
from multibay.methods.exact.cuts.buckets import Grain
from multibay.methods.exact.reach import Reach, memory_budget
from multibay.methods.exact.relaxed import RelaxedMonitor, core_of
from multibay.methods.exact.team import Halt
from multibay.methods.relay import Relay
from multibay.problem.instance import Instance

# Early guesses at the rest of a proof run about this many times too high.
_PESSIMISM = 5
# A long proof leaves this share of its time to the heuristic, so that a stopped run has a good layout.
_SEARCH_SHARE, _SHORTEST_SEARCH = 0.1, 0.5


@dataclass(frozen=True)
class Patience:
    """Times on the monitor's clock. A proof runs until the first, and until the second if it may end by then."""

    regardless: float
    end: float


class _Paced(Relay):
    """A relay whose deadline follows the guesses at the rest of the proof."""

    def __init__(self, monitor: Monitor, patience: Patience) -> None:
        super().__init__(monitor, patience.regardless)
        self._patience = patience

    def expect(self, seconds: float) -> None:
        hopeful = self.elapsed + seconds / _PESSIMISM < self._patience.end
        self._deadline = self._patience.end if hopeful else self._patience.regardless


def load_table_kernels() -> None:
    from multibay.methods.exact import proof

    proof.load_kernels()


def load_cut_kernels() -> None:
    from multibay.methods.exact.cuts import proof

    proof.load_kernels()


def by_table(instance: Instance, options: Options, monitor: Monitor, reach: Reach) -> bool:
    """Prove the optimum, or return False as the proof that there is no layout. Raises `Halt` at a limit."""
    from multibay.methods.exact.proof import Proof

    proof = Proof(instance, monitor, options.threads, reach.row_memory)
    if monitor.layout is None and not proof.find_any_layout():
        return False
    if monitor.cost > 0 and (core := core_of(instance)).size < instance.size:
        try:
            Proof(core, RelaxedMonitor(monitor, core), options.threads, reach.row_memory).close_gap()
        except Halt as halt:
            if halt.reason is not StopReason.PROVED:
                raise
    proof.close_gap()
    return True


def by_cuts(instance: Instance, options: Options, monitor: Monitor, patience: Patience) -> bool:
    """As `by_table`, for a plant that has a flow."""
    from multibay.methods.exact.cuts.proof import CutProof

    grain = Grain(memory=memory_budget(options.memory_limit))
    paced, core = _Paced(monitor, patience), core_of(instance)
    stages: list[tuple[Instance, Monitor]] = [(core, RelaxedMonitor(paced, core))] * (core.size < instance.size)
    began, searched = monitor.elapsed, _SHORTEST_SEARCH / 3
    for plant, own_monitor in (*stages, (instance, paced)):
        try:
            for seconds in CutProof(plant, own_monitor, options.threads, grain).aims():
                paced.expect(seconds)
                due = _SEARCH_SHARE * (monitor.elapsed - began)
                if due > 3 * searched and not isinstance(monitor, RelaxedMonitor):
                    searched = due
                    search.run(instance, paced, seed=options.seed, threads=options.threads, seconds=due)
        except Halt as halt:
            if halt.reason is not StopReason.PROVED:
                raise
        if own_monitor.cost == math.inf:
            return False
    return True
