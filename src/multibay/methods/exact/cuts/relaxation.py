"""The bound of a node: each bucket at the price of its cheapest set, and a price on length for the floor's end."""

import math
from typing import NamedTuple

import numpy as np

from multibay.methods.exact.cuts.buckets import BUCKET_BITS, LOOSE, Buckets
from multibay.methods.exact.cuts.lists import advance, rates_of
from multibay.methods.exact.cuts.node import Node
from multibay.methods.exact.cuts.paths import Survey, survey, trace
from multibay.methods.exact.cuts.splits import try_splits
from multibay.methods.exact.cuts.sweep import new_sheet, sweep

# The least price on length that is tried, in units of the cutoff over the floor's length, and the greatest.
_LEAST_PRICE, _GREATEST_PRICE = 0.1, 4.0
# More than a half width can gain when it counts as lying on the grid.
_SAFETY = 1 - 1e-8
# A sweep's bound, its rates, and what a unit of cut and the price on length add to a rate.
_Swept = tuple[float, np.ndarray, tuple[float, float]]


class View(NamedTuple):
    """A node without its dead edges, and what the sweeps say of it."""

    node: Node
    bound: float
    prices: np.ndarray
    rates: np.ndarray
    found: Survey
    per_cut: float  # what a unit of whole flow adds to a rate
    per_step: float  # what the price on length adds
    stays: np.ndarray  # of the cheapest path


class Relaxation:
    """One thread's sheets. `trace` reads them, so it speaks of the latest view."""

    def __init__(self, buckets: Buckets) -> None:
        self._buckets, plant = buckets, buckets.instance
        self.least, greatest = buckets.halves(np.array([0, buckets.capacity * LOOSE])).tolist()
        self._ahead, self._back = (new_sheet(len(buckets.low), self.least, greatest, plant.sides) for _ in range(2))
        self.dead = self._ahead.dead
        # Of two sets in a row, one stays this many steps. With one width, or on one side, none stays for half a bay.
        self.long_stay = max(1, self.least * (2 if self.least == greatest or plant.sides == 1 else 1))
        self._length = plant.length * LOOSE
        self.work = 0

    def view(self, node: Node, cutoff: float) -> View | None:
        """None if no chain of the node is below the cutoff."""
        starts, prices = advance(node.lists, node.masks, self._buckets.weights, BUCKET_BITS)
        node = node._replace(lists=node.lists._replace(starts=starts))
        view = self._view(node, prices, self._sweep(node, prices, cutoff))
        while view and (price := self._better_price(view, cutoff)) is not None:
            trial = view.node._replace(length_price=price)
            swept = self._sweep(trial, prices, cutoff)
            if swept[0] <= view.bound + 1e-4 * cutoff:
                break
            view = self._view(trial, prices, swept)
        return view

    def through_edge(self, view: View, edge: int, cutoff: float) -> np.ndarray:
        """The stays of the cheapest path through one of the view's edges."""
        self._sweep(view.node, view.prices, cutoff)
        return trace(self._ahead, self._back, view.found, view.rates, edge)

    def children_costs(self, view: View, table: np.ndarray, splits: np.ndarray) -> np.ndarray:
        """See `try_splits`."""
        costs = try_splits(self._ahead, view.node.edges, table, view.prices, splits, (view.per_cut, view.per_step))
        self.work += costs.size
        return costs

    def _view(self, node: Node, prices: np.ndarray, swept: _Swept) -> View | None:
        bound, rates, rate = swept
        if bound == math.inf:
            return None
        found = Survey(*survey(self._ahead, self._back, node.edges, rates))
        stays = trace(self._ahead, self._back, found, rates, int(found.by_edge.argmin()))
        return View(node._replace(edges=found.edges), bound, prices, rates, found, *rate, stays)

    def _sweep(self, node: Node, prices: np.ndarray, cutoff: float) -> _Swept:
        allowance = node.length_price * self._length
        scale = self.dead / (cutoff + allowance)
        per_length = self._buckets.step * scale * _SAFETY
        rate = per_length * self._buckets.flow_unit, per_length * node.length_price
        rates = rates_of(prices, *rate, self.dead)
        cost = sweep(self._ahead, node.edges, rates)
        self.work += 1
        return cost / scale - allowance if cost < self.dead else math.inf, rates, rate

    def _better_price(self, view: View, cutoff: float) -> float | None:
        """A higher price on length if the cheapest path is longer than the floor, and a lower if it is shorter."""
        length, price = np.maximum(view.stays, 0).sum() * self._buckets.step, view.node.length_price
        unit = cutoff / self._length
        if length > self._length and price < _GREATEST_PRICE * unit:
            return max(2 * price, _LEAST_PRICE * unit)
        if length < 0.97 * self._length and price > 0:
            return price / 2 if price > _LEAST_PRICE * unit else 0.0
        return None
