"""The two engines for plain plants, as the driver calls them. Each imports its kernels only when it is used."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from multibay.methods import search
from multibay.methods.contract import Monitor, Options, StopReason
from multibay.methods.exact.cuts.buckets import Grain
from multibay.methods.exact.reach import Reach, memory_budget
from multibay.methods.exact.relaxed import RelaxedMonitor, core_of, with_idle
from multibay.methods.exact.team import Halt
from multibay.methods.relay import Relay
from multibay.problem.instance import Instance

# Early guesses at the rest of a proof run about this many times too high.
_PESSIMISM = 5
# A long proof leaves this share of its time to the heuristic, so that a stopped run has a good layout.
_SEARCH_SHARE, _SHORTEST_SEARCH = 0.15, 0.3
# After this many seconds the heuristic has little left to find, and its time grows only as the root of the proof's.
_FULL_SHARE_SECONDS = 60.0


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


class _Searcher:
    """Searches in the pauses of a proof, each time at least as long as all its searches before."""

    def __init__(self, instance: Instance, options: Options, monitor: Monitor, share: float) -> None:
        self._instance, self._options, self._monitor, self._share = instance, options, monitor, share
        self._began, self._spent, self._turns = monitor.elapsed, 0.0, 0

    def catch_up(self) -> None:
        elapsed = self._monitor.elapsed - self._began
        due = self._share * min(elapsed, math.sqrt(elapsed * _FULL_SHARE_SECONDS)) - self._spent
        if due >= max(self._spent, _SHORTEST_SEARCH):
            self._spent, self._turns = self._spent + due, self._turns + 1
            seed = self._options.seed + self._turns
            search.run(self._instance, self._monitor, seed=seed, threads=self._options.threads, seconds=due)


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
        with _until_proved():
            Proof(core, RelaxedMonitor(monitor, core), options.threads, reach.row_memory).close_gap()
    proof.close_gap()
    return True


def by_cuts(instance: Instance, options: Options, monitor: Monitor, patience: Patience) -> bool:
    """As `by_table`, for a plant that has a flow."""
    paced, core = _Paced(monitor, patience), core_of(instance)
    # The monitor of a relaxed plant wants its bound, and has no use for a better layout.
    searcher = _Searcher(instance, options, paced, 0.0 if isinstance(monitor, RelaxedMonitor) else _SEARCH_SHARE)
    if core.size < instance.size:
        core_monitor = RelaxedMonitor(paced, core)
        if not _follow(core, options, core_monitor, paced, searcher):
            return False
        if core_monitor.layout:
            monitor.offer(with_idle(instance, core_monitor.layout))
    return _follow(instance, options, paced, paced, searcher)


def _follow(plant: Instance, options: Options, monitor: Monitor, paced: _Paced, searcher: _Searcher) -> bool:
    from multibay.methods.exact.cuts.proof import CutProof

    with _until_proved():
        grain = Grain(memory=memory_budget(options.memory_limit))
        for seconds in CutProof(plant, monitor, options.threads, grain).aims():
            paced.expect(seconds)
            searcher.catch_up()
    return monitor.cost < math.inf


@contextmanager
def _until_proved() -> Iterator[None]:
    """A proof for an easier plant ends only its own part of the work."""
    try:
        yield
    except Halt as halt:
        if halt.reason is not StopReason.PROVED:
            raise
