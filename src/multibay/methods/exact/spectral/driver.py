"""The order of the work: cheap parabolas first, then tighter ones for as long as they pay."""

import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np
from threadpoolctl import threadpool_limits

from multibay.methods.contract import Monitor
from multibay.methods.exact.spectral.cuts import Graph, Parabola, certify, graph_of, least_cuts
from multibay.methods.exact.spectral.descent import Tick, Tightener, Vectors, settle
from multibay.methods.exact.spectral.sweep import AreaSweep
from multibay.problem.instance import Instance

# Memory sets these: a few dense matrices for the first, and two for each balance for the second.
_MOST_DEPARTMENTS = 5000
_MOST_TO_TIGHTEN = 1000
# An eigenvalue cannot be interrupted, so it begins only if this estimate fits the time left.
_EIGENVALUE_SECONDS_PER_CUBE = 1e-10
_FIRST_BEND = 0.05
# As multiples of the least cut that halves the area, the most useful first. At 1, a parabola is 0 at both ends.
_BENDS = (1.1, 1.4, 0.8, 0.5, 1.8)
_SETTLING_STEPS = 80
_BALANCES = (np.arange(10) + 0.3) / 10
# The first round is short, because a balance that it does not reach leaves a cheap way through the sweep.
_FIRST_ROUND_STEPS, _STEPS_PER_ROUND = 80, 200
_LEAST_GAIN = 1.003
_IDLE_ROUNDS = 2


class _Ended(Exception):
    pass


def bound(instance: Instance, monitor: Monitor, seconds: float) -> None:
    """Report ever higher lower bounds on the cost to the monitor, on one thread, until they stop rising.

    Rules are left out, which keeps a bound valid. A plant with weights on travel gets none.

    Args:
        instance: The plant, with its flexibility applied.
        monitor: It takes the bounds, and may end the work.
        seconds: The most time to take.
    """
    weighted = instance.features & instance.travel.features
    if weighted or not instance.pair_flows or max(instance.areas) > instance.capacity:
        return
    if instance.size <= _MOST_DEPARTMENTS:
        with suppress(_Ended), threadpool_limits(1, "blas"):
            _Bounder(instance, monitor, seconds).run()


class _Bounder:
    def __init__(self, instance: Instance, monitor: Monitor, seconds: float) -> None:
        self._instance, self._monitor = instance, monitor
        self._deadline = monitor.elapsed + min(seconds, monitor.remaining)
        self._sweep = AreaSweep(instance)
        self._cuts = np.zeros(len(self._sweep.edges) - 1)
        self._eigenvalue_seconds = _EIGENVALUE_SECONDS_PER_CUBE * instance.size**3
        self._sweep_seconds = 0.0
        self._best, self._unswept = 0.0, False

    def run(self) -> None:
        self._tick()
        # This also times a sweep, so that the last one can begin early enough.
        if self._least_cost(np.ones_like(self._cuts)) <= 0:
            return  # the departments may all fit one bay a side
        graph = graph_of(self._instance)
        with suppress(_Ended):
            for count, parabola in enumerate(_plain_parabolas(graph, self._tick)):
                self._add(parabola)
                if count == 0:
                    self._report()
            self._report()
            if self._instance.size <= _MOST_TO_TIGHTEN:
                self._tighten(graph)
        self._report()

    def _tighten(self, graph: Graph) -> None:
        tighteners: list[Tightener] = []
        for balance in _BALANCES:
            tighteners.append(Tightener(graph, float(balance), tighteners[-1] if tighteners else None))
            self._add(tighteners[-1].improve(_FIRST_ROUND_STEPS, self._tick))
        self._report()
        idle = 0
        while idle < _IDLE_ROUNDS:
            before = self._best
            for tightener in tighteners:
                self._add(tightener.improve(_STEPS_PER_ROUND, self._tick))
            self._report()
            idle = 0 if self._best > before * _LEAST_GAIN else idle + 1

    def _add(self, parabola: Parabola) -> None:
        if math.isfinite(parabola.height):
            self._cuts, self._unswept = np.maximum(self._cuts, least_cuts(parabola, self._sweep.edges)), True

    def _report(self) -> None:
        if self._unswept:
            self._best, self._unswept = max(0.0, self._least_cost(self._cuts)), False
            self._monitor.prove(self._best)

    def _least_cost(self, cuts: np.ndarray) -> float:
        began = self._monitor.elapsed
        cost = self._sweep.least_cost(cuts, lambda: self._end_within(0.0))
        self._sweep_seconds = self._monitor.elapsed - began
        return cost

    def _tick(self) -> None:
        self._end_within(self._eigenvalue_seconds + 2 * self._sweep_seconds)

    def _end_within(self, seconds: float) -> None:
        if self._monitor.stop_reason() or self._monitor.elapsed + seconds >= self._deadline:
            raise _Ended


def _plain_parabolas(graph: Graph, tick: Tick) -> Iterator[Parabola]:
    size = len(graph.areas)
    vectors = Vectors.random(size)
    halving_cut = max(0.0, settle(graph, _FIRST_BEND * size, vectors, _SETTLING_STEPS, tick))
    for multiple in _BENDS:
        settle(graph, multiple * halving_cut, vectors, _SETTLING_STEPS, tick)
        yield certify(graph, multiple * halving_cut, 0.0, vectors.at)
