"""Closing a leaf: a node whose chains have at most one set between each pinned set and the next."""

import itertools
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from multibay.methods.contract import StopReason
from multibay.methods.exact.cuts.boxes import FINISHED, FOUND, Chain, Cursor, cuts_between, new_cursor, search_boxes
from multibay.methods.exact.cuts.buckets import LOOSE, Buckets
from multibay.methods.exact.cuts.node import Node
from multibay.methods.exact.team import Halt, Team
from multibay.placement.bays import place
from multibay.problem.layout import Layout

_SLICE_BOXES = 5000
_SLICE_BITS = 16
_MOST_WAYS = 1 << 20
_REMEMBERED = 64
# Widths that agree to this share of a bay count as the same.
_SAME_WIDTH = 2.0**-40


class _Ways(NamedTuple):
    sets: np.ndarray  # behind the line after the first of two bays
    figures: np.ndarray  # the two widths, and the cut between


class Leaves:
    def __init__(self, buckets: Buckets, offer: Callable[[Layout | None], bool], team: Team) -> None:
        self._buckets, self._take, self._team = buckets, offer, team
        self._ways_between = lru_cache(_REMEMBERED)(self._list_ways)

    def close(self, node: Node, cutoff: Callable[[], float]) -> None:
        """Offer the node's best layout, if it is below the cutoff."""
        pins = np.flatnonzero(node.pinned).tolist()
        sets = node.masks[0, pins].tolist()
        ways = [self._live_ways(node, *stretch) for stretch in itertools.pairwise(pins)]
        shapes = [self._shapes(node, pins[k], pins[k + 1], len(each.sets) > 0) for k, each in enumerate(ways)]
        if not all(shapes):
            return
        chain = Chain(
            shapes=np.array([each + each[:1] * (6 - len(each)) for each in shapes]),
            shape_counts=np.array([len(each) for each in shapes]),
            whole_widths=self._buckets.widths(np.diff(node.low[pins])),
            cuts=np.array([cuts_between(self._buckets.flows, each, np.empty(0, np.int64))[0] for each in sets[1:]]),
            starts=np.cumsum([0, *(len(each.sets) for each in ways)]),
            ways=np.concatenate([each.figures for each in ways]),
            length=self._buckets.instance.length,
        )
        cursor, between = new_cursor(len(ways)), np.concatenate([each.sets for each in ways])
        while (result := search_boxes(chain, cursor, cutoff(), _SLICE_BOXES)) != FINISHED:
            if result == FOUND:
                self._offer(chain, cursor, sets, between)
            self._team.check()

    def _shapes(self, node: Node, tail: int, head: int, splits: bool) -> list[tuple[int, int]]:
        plant = self._buckets.instance
        # The very first bay stands on the first side: the other choice is the mirror image across the spine.
        firsts = range(plant.sides if tail else 1)
        size = int(node.masks[0, head] ^ node.masks[0, tail]).bit_count()
        whole = size <= plant.most_per_bay and ((node.edges[:, 0] == tail) & (node.edges[:, 1] == head)).any()
        return list(itertools.product(firsts, [-1] * bool(whole) + list(range(plant.sides)) * splits))

    def _live_ways(self, node: Node, tail: int, head: int) -> _Ways:
        """The ways whose widths the buckets between two pins still allow."""
        inner = node.edges[(node.edges[:, 0] == tail) & (node.edges[:, 1] < head), 1]
        if not len(inner):
            return _Ways(np.empty(0, np.int64), np.empty((0, 3)))
        ways = self._ways_between(int(node.masks[0, tail]), int(node.masks[0, head]))
        loads = np.array([node.high[inner.max()] - node.low[tail], node.low[head] - node.low[inner.min()]])
        live = (ways.figures[:, :2] <= self._buckets.widths(loads) * LOOSE).all(axis=1)
        return _Ways(ways.sets[live], ways.figures[live])

    def _list_ways(self, before: int, after: int) -> _Ways:
        """For each pair of widths, the split of least cut."""
        buckets, free = self._buckets, self._buckets.members(after ^ before)
        most, total = buckets.instance.most_per_bay, buckets.loads[free].sum()
        subsets, loads = np.zeros(1, np.int64), np.zeros(1)
        for bit in free[:_SLICE_BITS]:
            subsets, loads = np.concatenate([subsets, subsets | 1 << bit]), np.append(loads, loads + buckets.loads[bit])
        ways, sizes = _Ways(np.empty(0, np.int64), np.empty((0, 3))), np.bitwise_count(subsets).astype(np.int64)
        for choice in itertools.product((0, 1), repeat=len(free[_SLICE_BITS:])):
            self._team.check()
            taken = list(itertools.compress(free[_SLICE_BITS:], choice))
            inside, first = before | sum(1 << bit for bit in taken), loads + buckets.loads[taken].sum()
            fits = np.maximum(first, total - first) <= buckets.capacity * (1 + 1e-12)
            fits &= (max(1, len(free) - most) <= sizes + len(taken)) & (sizes + len(taken) <= min(most, len(free) - 1))
            cuts = cuts_between(buckets.flows, inside, np.array(free[:_SLICE_BITS]))
            figures = np.stack([buckets.widths(first[fits]), buckets.widths(total - first[fits]), cuts[fits]], axis=1)
            ways = self._cheapest(np.append(ways.sets, subsets[fits] | inside), np.concatenate([ways.figures, figures]))
        return ways

    def _cheapest(self, sets: np.ndarray, figures: np.ndarray) -> _Ways:
        if len(sets) > _MOST_WAYS:
            raise Halt(StopReason.OUT_OF_REACH, "Two bays can share their departments in too many ways for a proof.")
        # The first width never falls with the load and the second never rises, so their difference tells both.
        keys = np.round((figures[:, 0] - figures[:, 1]) / (self._buckets.capacity * _SAME_WIDTH))
        order = np.lexsort((figures[:, 2], keys))
        kept = order[np.diff(keys[order], prepend=-np.inf) > 0]
        return _Ways(sets[kept], figures[kept])

    def _offer(self, chain: Chain, cursor: Cursor, sets: list[int], between: np.ndarray) -> None:
        buckets = self._buckets
        rows: list[list[list[int]]] = [[], []]
        for k, (before, after) in enumerate(itertools.pairwise(sets)):
            first, second = chain.shapes[k, cursor.shapes[k]]
            middle = int(between[cursor.boxes[cursor.size[0], k, 0]]) if second >= 0 else after
            rows[first].append(buckets.order[buckets.members(middle ^ before)].tolist())
            rows[second].append(buckets.order[buckets.members(after ^ middle)].tolist())
        self._take(place(buckets.instance, rows))
