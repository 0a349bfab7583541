"""The best centres for bays whose order is given: a linear program on differences, solved as a least-cost flow."""

from typing import NamedTuple

import numpy as np

from multibay.support.jit import bare, compiled


class Program(NamedTuple):
    """Minimise the sum of weight * centre, with centre[j] - centre[i] >= gap[i, j]. Node 0 is the floor's start."""

    gap: np.ndarray
    weight: np.ndarray
    centre: np.ndarray
    flow: np.ndarray
    distance: np.ndarray
    source: np.ndarray
    settled: np.ndarray


def program(nodes: int) -> Program:
    square = np.zeros((nodes, nodes))
    return Program(
        square, np.zeros(nodes), np.zeros(nodes), square.copy(), np.zeros(nodes), *np.zeros((2, nodes), np.int64)
    )


@compiled
def minimise(lp: Program, nodes: int) -> None:
    """Move `centre`, which must be feasible, to an optimum. The weights add up to 0, and are used up.

    The flow is the dual solution: it runs only along gaps that are tight, from negative weights to positive ones.
    """
    rounding = 0.0
    for i in range(nodes):
        rounding += 1e-14 * abs(lp.weight[i])
        for j in range(nodes):
            lp.flow[i, j] = 0.0
    while True:
        sink = _nearest_sink(lp, nodes, rounding)
        if sink < 0:
            return
        for i in range(nodes):
            lp.centre[i] += min(lp.distance[0], lp.distance[sink]) - min(lp.distance[i], lp.distance[sink])
        _augment(lp, sink)


@bare
def _nearest_sink(lp: Program, nodes: int, rounding: float) -> int:
    """Dijkstra's search from every node of negative weight, where an arc is as long as its gap is slack."""
    for i in range(nodes):
        lp.distance[i] = 0.0 if lp.weight[i] < -rounding else np.inf
        lp.source[i], lp.settled[i] = -1, 0
    while True:
        i, least = -1, np.inf
        for j in range(nodes):
            if not lp.settled[j] and lp.distance[j] < least:
                i, least = j, lp.distance[j]
        if i < 0 or lp.weight[i] > rounding:
            return i
        lp.settled[i] = 1
        for j in range(nodes):
            slack = 0.0 if lp.flow[j, i] > 0 else max(0.0, lp.centre[j] - lp.centre[i] - lp.gap[i, j])
            if not lp.settled[j] and least + slack < lp.distance[j]:
                lp.distance[j], lp.source[j] = least + slack, i


@bare
def _augment(lp: Program, sink: int) -> None:
    amount, j = lp.weight[sink], sink
    while lp.source[j] >= 0:
        i = lp.source[j]
        if lp.flow[j, i] > 0:
            amount = min(amount, lp.flow[j, i])
        j = i
    amount = min(amount, -lp.weight[j])
    lp.weight[j] += amount
    lp.weight[sink] -= amount
    j = sink
    while lp.source[j] >= 0:
        i = lp.source[j]
        if lp.flow[j, i] > 0:
            lp.flow[j, i] -= amount
        else:
            lp.flow[i, j] += amount
        j = i
