"""From a node to its children, which between them hold every chain of it that is below the cutoff."""

import itertools
from collections.abc import Callable

import numpy as np

from multibay.methods.exact.cuts.buckets import Buckets
from multibay.methods.exact.cuts.leaves import Leaves
from multibay.methods.exact.cuts.listing import Lister
from multibay.methods.exact.cuts.lists import NEVER
from multibay.methods.exact.cuts.node import Node
from multibay.methods.exact.cuts.relaxation import Relaxation, View
from multibay.methods.exact.team import Team

_EFFORT = 100_000
_TRIALS = 3
_STEEPNESS = 30


class Brancher:
    """One thread's tools."""

    def __init__(self, buckets: Buckets, leaves: Leaves, team: Team, most_sets: int) -> None:
        self._buckets, self._leaves = buckets, leaves
        self.relaxation = Relaxation(buckets)
        self.lister = Lister(buckets, self.relaxation, team, most_sets)
        self._flows = buckets.flows.sum(axis=1).tolist()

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
        if conflicts := self._conflicts(node, stays):
            return self._best_split(view, conflicts, aim)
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

    def _conflicts(self, node: Node, stays: np.ndarray) -> list[tuple[int, int]]:
        """Each department that a set of the path holds and a later one lacks, and a bucket between; heaviest first."""
        lists = node.lists
        buckets = np.flatnonzero((stays > 0) & (lists.starts < lists.ends))
        path = zip(buckets.tolist(), lists.sets[lists.starts[buckets]].tolist(), stays[buckets].tolist(), strict=True)
        best: dict[int, tuple[float, int]] = {}
        for (early, held, stay), (late, kept, later_stay) in itertools.combinations(path, 2):
            lost = held & ~kept
            for _ in range(min(_TRIALS, lost.bit_count())):
                member = lost & -lost
                lost ^= member
                weight = self._flows[member.bit_length() - 1] * min(stay, later_stay) - 1e-9 * (late - early)
                best[member] = max(best.get(member, (-np.inf, 0)), (weight, (early + late) // 2))
        return [(member, best[member][1]) for member in sorted(best, key=best.__getitem__, reverse=True)]

    def _best_split(self, view: View, conflicts: list[tuple[int, int]], cutoff: float) -> list[Node]:
        """Try the first few, and take the one that leaves least of the gap."""
        node = view.node
        best, least = [], np.inf
        for member, bucket in conflicts[:_TRIALS]:
            pair = node.holding(member, bucket), node.lacking(member, bucket)
            bounds = [self.relaxation.bound(child, cutoff) for child in pair]
            children = [pair[k] for k in ((0, 1) if bounds[0] > bounds[1] else (1, 0)) if bounds[k] < cutoff]
            if len(children) < 2:
                return children
            left = sum(2.0 ** (-_STEEPNESS * (bound - view.bound) / cutoff) for bound in bounds)
            if left < least:
                best, least = children, left
        return best
