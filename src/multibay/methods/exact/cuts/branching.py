"""From a node to its children, which between them hold every chain of it that is below the cutoff."""

import itertools
from collections.abc import Callable

import numpy as np

from multibay.methods.exact.cuts.buckets import BUCKET_BITS, Buckets, Grain
from multibay.methods.exact.cuts.leaves import Leaves
from multibay.methods.exact.cuts.listing import Lister
from multibay.methods.exact.cuts.lists import NEVER
from multibay.methods.exact.cuts.node import Node
from multibay.methods.exact.cuts.relaxation import Relaxation, View
from multibay.methods.exact.cuts.splits import Path, Sizes, likely_splits, prices_by_member
from multibay.methods.exact.team import Team

# The steps that a node's walk should take, and the splits that get real sweeps.
_EFFORT = 100_000
_TRIALS = 3


class Brancher:
    """One thread's tools."""

    def __init__(self, buckets: Buckets, leaves: Leaves, team: Team, grain: Grain) -> None:
        self._buckets, self._leaves = buckets, leaves
        self._sizes = Sizes(buckets.weights >> BUCKET_BITS, buckets.loads / buckets.capacity)
        self.relaxation = Relaxation(buckets)
        self.lister = Lister(buckets, self.relaxation, team, grain)

    def children(self, node: Node, cutoff: Callable[[], float]) -> list[Node]:
        """The most promising comes last."""
        aim = cutoff()
        view = self.relaxation.view(node, aim) if aim > 0 else None
        if view is None:
            return []
        view = view._replace(node=self.lister.trimmed(view))
        node, stays = view.node, view.stays
        if complete := self.lister.completed(node, stays):
            return [complete]
        long = self.long_stays(view)
        if not long:
            # Two unpinned sets in a row are all that keeps the node from being a leaf, and one of them stays for long.
            inner = np.flatnonzero(~node.pinned[node.edges[:, 0]] & ~node.pinned[node.edges[:, 1]])
            if not len(inner):
                self._leaves.close(node, cutoff)
                return []
            edge = int(inner[view.found.by_edge[inner].argmin()])
            stays = self.relaxation.through_edge(view, edge, aim)
            long = [int(max(node.edges[edge, :2], key=stays.__getitem__))]
        if short := [bucket for bucket in long if node.lists.starts[bucket] == node.lists.ends[bucket]]:
            longer = self.lister.deepened(view, short, _EFFORT)
            return [longer] if longer else self._narrowed(node, short[0])
        if (children := self._split(view, stays)) is not None:
            return children
        bucket = max(long, key=lambda each: stays[each] * view.prices[each])
        return [node.without_cheapest(bucket), node.with_cheapest(bucket, self._buckets)]

    def long_stays(self, view: View) -> list[int]:
        """The unpinned buckets in which the cheapest path stays for long."""
        return np.flatnonzero((view.stays >= max(1, self.relaxation.least)) & ~view.node.pinned).tolist()

    def _narrowed(self, node: Node, bucket: int) -> list[Node]:
        """Where a list may not grow, decide one more department of its bucket."""
        if undecided := int(node.masks[1, bucket] & ~node.masks[0, bucket]):
            heaviest = undecided & -undecided
            return [node.holding(heaviest, bucket), node.lacking(heaviest, bucket)]
        limits = node.lists.limits.copy()
        limits[bucket] = NEVER
        longer = self.lister.listed_to(node, limits)
        assert longer is not None, "there is always room for one set"
        return [longer]

    def _split(self, view: View, stays: np.ndarray) -> list[Node] | None:
        """The children of the best split. None if the listed sets of the path nest."""
        node, lists, dead = view.node, view.node.lists, self.relaxation.dead
        stops = ((stays > 0) & (lists.starts < lists.ends)).nonzero()[0]
        sets = lists.sets[lists.starts[stops]]
        if not any(earlier & ~later for earlier, later in itertools.pairwise(sets.tolist())):
            return None
        cost = int(view.found.by_bucket[0])
        path = Path(stops, sets, stays[stops] * view.per_cut, view.found.by_stay - cost)
        table = prices_by_member(lists, node.masks, view.prices, len(self._buckets.order))
        splits = likely_splits(table, view.prices, path, node.edges, self._sizes, dead - cost, _TRIALS)
        costs = self.relaxation.children_costs(view, table, splits).tolist()
        merits = [(max(pair) >= dead, (pair[0] - cost + 1) * (pair[1] - cost + 1)) for pair in costs]
        best = merits.index(max(merits))
        (member, last, first), (lacking, holding) = splits[best].tolist(), costs[best]
        children = [(lacking, node.lacking, last), (holding, node.holding, first)][:: 1 if lacking > holding else -1]
        return [child(1 << member, bucket) for own_cost, child, bucket in children if own_cost < dead]
