"""Longer lists for a node: how far to raise each bucket's limit, and the walk that fills them."""

import numpy as np
import psutil

from multibay.methods.exact.cuts.buckets import BUCKET_BITS, Buckets, Grain
from multibay.methods.exact.cuts.lists import NEVER, Lists, compact, extend
from multibay.methods.exact.cuts.node import Node
from multibay.methods.exact.cuts.relaxation import Relaxation, View
from multibay.methods.exact.cuts.walk import Course, new_stack, plan_walk, walk
from multibay.methods.exact.team import Team

_SLICE_STEPS = 2_000_000
_SLICE_SETS = 1 << 16
_PARTS_PER_THREAD = 8


_FEW_UNDECIDED = 8
# Room to sort a new set, and for its copies in the nodes on the way down the tree.
_BYTES_PER_SET = 120


class _TooMany(Exception):
    pass


class Lister:
    """One thread's lister. `steps` counts the walks' work."""

    def __init__(self, buckets: Buckets, relaxation: Relaxation, team: Team, grain: Grain) -> None:
        self._buckets, self._relaxation, self._team, self._grain = buckets, relaxation, team, grain
        self._all_flow = int(buckets.whole_flows.sum()) // 2
        self.steps = 0

    def trimmed(self, view: View) -> Node:
        """The node without the sets that its masks exclude, or that are too dear for a long stay."""
        lists = view.node.lists
        limits = np.where(_few_sets(view.node), lists.limits, np.minimum(lists.limits, self._too_dear(view)))
        return view.node._replace(lists=Lists(*compact(lists, view.node.masks, limits)))

    def completed(self, node: Node, stays: np.ndarray) -> Node | None:
        """If a path passes an unlisted set where the masks leave few, list all there: it may not exist. Else None."""
        lists, few = node.lists, _few_sets(node)
        if not (few & (stays >= 0) & (lists.starts == lists.ends) & ~node.pinned).any():
            return None
        return self.listed_to(node, np.where(few & ~node.pinned, NEVER, lists.limits))

    def suffices(self, view: View, longer: Node) -> bool:
        """Whether longer lists hold every set that may stay for long on a path below the cutoff."""
        return bool((view.node.pinned | (longer.lists.limits >= self._too_dear(view)) | (view.prices == NEVER)).all())

    def deepened(self, view: View, short: list[int], effort: int, shared: bool = False) -> Node | None:
        """Raise the limits by the node's stride: in the `short` buckets, and where an unlisted set is cheapest.

        The next stride is set so that a walk takes about `effort` steps. None if the lists would grow too long.
        """
        node, relaxation = view.node, self._relaxation
        old, ceiling = node.lists.limits, self._too_dear(view)
        open_ = ~node.pinned & (old < ceiling) & (view.prices < NEVER)
        # The cost of a path on which an unlisted set stays for a bay's width, in units of cut.
        levels = view.found.by_stay / (view.per_cut * max(1, 2 * relaxation.least)) + old - view.prices
        level = levels[open_].min(initial=np.inf)
        for stride in (node.stride, node.stride / 3, node.stride / 10):
            raised = np.minimum(ceiling, old + np.maximum(0, np.ceil(level + stride - levels)))
            limits = np.where(open_, raised, old).astype(np.int64)
            limits[short] = np.maximum(limits[short], old[short] + max(1, int(stride)))
            before = self.steps
            if longer := self.listed_to(node, limits, shared):
                growth = np.clip((effort / (self.steps - before + 1)) ** 0.25, 0.7, 2)
                return longer._replace(stride=min(NEVER, max(1.0, stride * growth)))
        return None

    def listed_to(self, node: Node, limits: np.ndarray, shared: bool = False) -> Node | None:
        """The node with every set below these limits, or None if those are too many. Threads share a `shared` walk."""
        buckets = self._buckets
        limits = np.where(limits > self._all_flow, NEVER, limits)
        listed = node.lists.limits
        course = Course(
            *plan_walk(buckets.whole_flows, buckets.weights, node.masks, listed, limits), listed, BUCKET_BITS
        )
        parts = _PARTS_PER_THREAD * self._team.threads if shared and self._team.threads > 1 else 1
        pieces: list[np.ndarray] = []

        def walk_part(part: int, _worker: int = 0) -> None:
            stack, turn, (keys, sets) = new_stack(course), 0, np.empty((2, _SLICE_SETS), np.int64)
            while turn >= 0:
                self._team.check()
                turn, found, steps = walk(course, stack, turn, (part, parts), _SLICE_STEPS, keys, sets)
                self.steps += steps
                pieces.append(np.stack([keys[:found], sets[:found]]))
                if not self._has_room(node, sum(piece.shape[1] for piece in pieces)):
                    raise _TooMany

        try:
            walk_part(0) if parts == 1 else self._team.share(walk_part, range(parts))
        except _TooMany:
            return None
        keys, sets = np.concatenate(pieces, axis=1)
        sets, cuts, starts, ends = extend(node.lists, keys, sets, np.argsort(keys))
        return node._replace(lists=Lists(sets, cuts, starts, ends, limits))

    def _has_room(self, node: Node, new: int) -> bool:
        """There is always room for one set in each bucket."""
        if new <= len(node.pinned):
            return True
        total = node.listed + new
        if total > _SLICE_SETS and psutil.Process().memory_info().rss + _BYTES_PER_SET * total > self._grain.memory:
            return False
        return total <= self._grain.most_sets

    def _too_dear(self, view: View) -> np.ndarray:
        """For each bucket, a cut from which a set that stays for long leads past the cutoff."""
        slack = (self._relaxation.dead - view.found.by_bucket) / (view.per_cut * self._relaxation.long_stay)
        return np.minimum(NEVER, view.prices + np.ceil(slack * 1.001)).astype(np.int64)


def _few_sets(node: Node) -> np.ndarray:
    return np.bitwise_count(node.masks[1] & ~node.masks[0]) <= _FEW_UNDECIDED
