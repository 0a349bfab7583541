"""A node of the tree: the chains that agree with its masks and pins, and use only its edges."""

from typing import NamedTuple

import numpy as np

from multibay.methods.exact.cuts.buckets import LOOSE, Buckets
from multibay.methods.exact.cuts.lists import NEVER, Lists, no_lists


class Node(NamedTuple):
    """Nodes share arrays, so none is ever changed in place."""

    masks: np.ndarray  # [0, bucket]: what its set must hold; [1, bucket]: what it may. Both only grow with the bucket
    lists: Lists
    edges: np.ndarray
    pinned: np.ndarray  # the buckets that every chain passes, with the one set that the masks leave
    low: np.ndarray
    high: np.ndarray
    length_price: float
    stride: float  # by how much cut the lists grow next

    @property
    def listed(self) -> int:
        return int((self.lists.ends - self.lists.starts).sum())

    def holding(self, members: int, bucket: int) -> "Node":
        """The chains in which each set from this bucket on holds these departments."""
        masks = self.masks.copy()
        masks[0, bucket:] |= members
        return self._replace(masks=masks)

    def lacking(self, members: int, bucket: int) -> "Node":
        """The chains in which no set up to this bucket holds any of them."""
        masks = self.masks.copy()
        masks[1, : bucket + 1] &= ~members
        return self._replace(masks=masks)

    def with_cheapest(self, bucket: int, buckets: Buckets) -> "Node":
        """The chains that have the bucket's first listed set."""
        members = int(self.lists.sets[self.lists.starts[bucket]])
        pinned, low, high, limits = self.pinned.copy(), self.low.copy(), self.high.copy(), self.lists.limits.copy()
        low[bucket] = high[bucket] = buckets.loads[buckets.members(members)].sum()
        pinned[bucket], limits[bucket] = True, NEVER
        tails, heads, _ = self.edges[(self.edges[:, 0] >= bucket) | (self.edges[:, 1] <= bucket)].T
        node = self.holding(members, bucket).lacking(~members, bucket)
        edges = buckets.edges(tails, heads, low, high)
        return node._replace(lists=self.lists._replace(limits=limits), edges=edges, pinned=pinned, low=low, high=high)

    def without_cheapest(self, bucket: int) -> "Node":
        starts = self.lists.starts.copy()
        starts[bucket] += 1
        return self._replace(lists=self.lists._replace(starts=starts))


def root_of(buckets: Buckets) -> Node:
    count, everything = len(buckets.low), (1 << len(buckets.order)) - 1
    masks, pinned = np.zeros((2, count), np.int64), np.zeros(count, np.bool_)
    masks[0, -1], masks[1, 1:], pinned[[0, -1]] = everything, everything, True
    # A layout or its mirror image has the department of most flow in no set of less than half the load.
    masks[1, buckets.high * LOOSE < buckets.loads.sum() / 2] &= ~1
    heads, tails = np.tril_indices(count, -1)
    edges = buckets.edges(tails, heads, buckets.low, buckets.high)
    flows = buckets.whole_flows[buckets.whole_flows > 0]
    stride = float(np.median(flows)) if len(flows) else 1.0
    return Node(masks, no_lists(count), edges, pinned, buckets.low, buckets.high, 0.0, stride)
