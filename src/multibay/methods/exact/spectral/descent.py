"""Optimisers that choose the vectors and multipliers of a certificate. They decide its strength, never its validity.

Each sign becomes a unit vector, and the sign that is always 1 becomes the first axis. Single precision is enough.
"""

from collections.abc import Callable

import numpy as np

from multibay.methods.exact.spectral.cuts import Graph, Parabola, Prices, bent_cut, certify, priced

_RANK = 16
_MOMENTUM = 0.9
_STEP = 1.2
# In units of the mean flow of a department, times their number.
_STIFF_BEND = 0.3
_BOTH_IN_PENALTY = 0.1
# In units of a pair's flow.
_ONLY_ONE_PENALTY = 0.25
_STEPS_PER_UPDATE = 10
_SLOPE_GAIN = 0.2
_POLISH_STEPS = 80

# Called at each step. It raises to end the work.
Tick = Callable[[], None]


class Vectors:
    """A unit vector for each department, moved by gradient steps with momentum."""

    def __init__(self, at: np.ndarray) -> None:
        self.at = self._before = at

    @classmethod
    def random(cls, size: int) -> "Vectors":
        return cls(_unit(np.random.default_rng(0).standard_normal((size, _RANK), np.float32)))

    def ahead(self) -> np.ndarray:
        """Where momentum leads, and the next gradient is taken."""
        return _unit(self.at + _MOMENTUM * (self.at - self._before))

    def step(self, ahead: np.ndarray, matrix: np.ndarray, linear: np.ndarray | float, rates: np.ndarray) -> None:
        gradient = matrix @ ahead
        gradient[:, 0] += linear
        gradient -= np.einsum("ij,ij->i", gradient, ahead)[:, None] * ahead
        self._before, self.at = self.at, _unit(ahead - rates * gradient)


def _unit(vectors: np.ndarray) -> np.ndarray:
    return vectors / np.sqrt(np.einsum("ij,ij->i", vectors, vectors))[:, None]


def _rates(graph: Graph, bend: float, stiffness: np.ndarray | float = 0.0) -> np.ndarray:
    """Each vector's step: the inverse of the most that its gradient can change."""
    return (_STEP / (graph.degrees / 2 + bend * graph.areas + stiffness + 1e-9)).astype(np.float32)[:, None]


def settle(graph: Graph, bend: float, vectors: Vectors, steps: int, tick: Tick) -> float:
    """Descend on cut + bend·balance² with no inequalities. Returns the value reached, which is no bound."""
    matrix, rates = bent_cut(graph, bend).astype(np.float32), _rates(graph, bend)
    for _ in range(steps):
        tick()
        vectors.step(vectors.ahead(), matrix, 0.0, rates)
    return float(np.vdot(vectors.at, matrix @ vectors.at))


class Tightener:
    """The relaxation with the inequalities of `Prices`, for sets near one balance, by an augmented Lagrangian."""

    def __init__(self, graph: Graph, balance: float, start: "Tightener | None" = None) -> None:
        size = len(graph.areas)
        self._graph, self._balance, self._bend = graph, balance, _STIFF_BEND * size
        self._vectors: Vectors = Vectors(start._vectors.at) if start else Vectors.random(size)
        self._prices: Prices = start._prices if start else Prices(*np.zeros((2, size, size), np.float32))
        # How far the parabola's top lies from the balance, so that the vectors come to rest at the balance itself.
        self._offset: float = start._offset if start else 0.0

    def improve(self, steps: int, tick: Tick) -> Parabola:
        graph, vectors = self._graph, self._vectors
        areas, base = graph.areas.astype(np.float32), bent_cut(graph, self._bend).astype(np.float32)
        penalties = Prices(
            _BOTH_IN_PENALTY * len(areas) * np.outer(areas, areas), _ONLY_ONE_PENALTY * graph.flows.astype(np.float32)
        )
        rates = _rates(graph, self._bend, 2 * sum(each.sum(axis=1) for each in penalties))
        for step in range(1, steps + 1):
            tick()
            ahead = vectors.ahead()
            prices = self._raised(ahead, penalties)
            if step % _STEPS_PER_UPDATE == 0:
                self._prices = prices
                self._offset += _SLOPE_GAIN * (self._balance - float(areas @ ahead[:, 0]))
            slope = 2 * self._bend * (self._balance + self._offset)
            matrix, linear = priced(base, prices)
            linear -= slope / 2 * areas
            vectors.step(ahead, matrix, linear, rates)
        # The eigenvalue punishes vectors that are not at rest, so a copy of them settles at fixed prices.
        rested = Vectors(vectors.at)
        for _ in range(_POLISH_STEPS):
            tick()
            rested.step(rested.ahead(), matrix, linear, rates)
        return certify(graph, self._bend, slope, rested.at, prices)

    def _raised(self, vectors: np.ndarray, penalties: Prices) -> Prices:
        """The prices, each moved by its inequality's violation."""
        inside, outside = -vectors, vectors.copy()
        inside[:, 0] += 1
        outside[:, 0] += 1
        both, one = inside @ np.ascontiguousarray(inside.T), outside @ inside.T
        for slack, penalty, price in zip((both, one), penalties, self._prices, strict=True):
            slack *= penalty
            np.maximum(np.subtract(price, slack, out=slack), 0, out=slack)
        return Prices(both, one)
