"""The kernels of a leaf: the best real layout through given sets, with one or two bays from each to the next.

The ways to split a stretch in two bays are sorted by the first bay's load. A *box* is a range of them for each stretch.
Its bound is the exact placement of its least widths at its least cuts, so for a box of single ways it is exact.
"""

from typing import NamedTuple

import numpy as np

from multibay.placement.centres import best_centres
from multibay.support.jit import bare, compiled

FINISHED, PAUSED, FOUND = range(3)
_MOST_HALVINGS = 32


class Chain(NamedTuple):
    """A shape is the sides of a stretch's bays: (first, second), with -1 for no second bay."""

    shapes: np.ndarray  # [stretch, k]
    shape_counts: np.ndarray
    whole_widths: np.ndarray  # of a stretch in one bay
    cuts: np.ndarray  # after each stretch
    starts: np.ndarray  # [stretch]: where its ways begin
    ways: np.ndarray  # [way]: the two widths, and the cut between the bays
    length: float


class Cursor(NamedTuple):
    shapes: np.ndarray  # the one being tried in each stretch
    boxes: np.ndarray  # a stack of [stretch]: (first way, last way)
    size: np.ndarray  # of the stack; -1 before the first shapes


def new_cursor(stretches: int) -> Cursor:
    boxes = np.zeros((_MOST_HALVINGS * stretches + 2, stretches, 2), np.int64)
    return Cursor(np.zeros(stretches, np.int64), boxes, np.full(1, -1))


@compiled
def search_boxes(chain: Chain, cursor: Cursor, cutoff: float, work: int) -> int:
    """Continue for `work` boxes, or to a layout below the cutoff, which is then the box just above the stack."""
    stretches, boxes = len(chain.cuts), cursor.boxes
    for _ in range(work):
        if cursor.size[0] <= 0 and not _next_shapes(chain, cursor):
            return FINISHED
        cursor.size[0] -= 1
        top = cursor.size[0]
        if _bound(chain, cursor, top) >= cutoff:
            continue
        widest = 0
        for k in range(stretches):
            if boxes[top, k, 1] - boxes[top, k, 0] > boxes[top, widest, 1] - boxes[top, widest, 0]:
                widest = k
            boxes[top + 1, k, 0], boxes[top + 1, k, 1] = boxes[top, k, 0], boxes[top, k, 1]
        if boxes[top, widest, 0] == boxes[top, widest, 1]:
            return FOUND
        middle = (boxes[top, widest, 0] + boxes[top, widest, 1]) // 2
        boxes[top, widest, 1], boxes[top + 1, widest, 0] = middle, middle + 1
        cursor.size[0] += 2
    return PAUSED


@bare
def _next_shapes(chain: Chain, cursor: Cursor) -> bool:
    """Count on through the shapes like an odometer, and put their whole box on the stack."""
    stretches = len(chain.cuts)
    if cursor.size[0] == 0:
        k = 0
        while k < stretches and cursor.shapes[k] + 1 == chain.shape_counts[k]:
            cursor.shapes[k] = 0
            k += 1
        if k == stretches:
            return False
        cursor.shapes[k] += 1
    for k in range(stretches):
        cursor.boxes[0, k, 0] = chain.starts[k]
        cursor.boxes[0, k, 1] = (
            chain.starts[k + 1] - 1 if chain.shapes[k, cursor.shapes[k], 1] >= 0 else chain.starts[k]
        )
    cursor.size[0] = 1
    return True


@compiled
def _bound(chain: Chain, cursor: Cursor, top: int) -> float:
    count = split = 0
    for k in range(len(chain.cuts)):
        for turn in range(2):
            count += chain.shapes[k, cursor.shapes[k], turn] >= 0
            split += chain.shapes[k, cursor.shapes[k], turn] == 0
    widths, flows = np.empty(count), np.zeros((count, count))
    upper, lower, previous, cut = 0, split, -1, 0.0
    for k in range(len(chain.cuts)):
        first, last, two = cursor.boxes[top, k, 0], cursor.boxes[top, k, 1], chain.shapes[k, cursor.shapes[k], 1] >= 0
        for turn in range(1 + two):
            side = chain.shapes[k, cursor.shapes[k], turn]
            bay, upper, lower = lower if side else upper, upper + 1 - side, lower + side
            widths[bay] = chain.ways[last if turn else first, turn] if two else chain.whole_widths[k]
            if turn:
                cut = np.inf
                for way in range(first, last + 1):
                    cut = min(cut, chain.ways[np.uint64(way), 2])
            if previous >= 0:
                flows[previous, bay] = flows[bay, previous] = cut
            previous = bay
        cut = chain.cuts[k]
    return best_centres(widths, split, flows, chain.length, np.empty(count))


@compiled
def cuts_between(flows: np.ndarray, inside: int, free: np.ndarray) -> np.ndarray:
    """The cut of `inside` with each subset of `free`, indexed by its bits. Only sums, so no light flow is lost."""
    size, undecided = len(flows), 0
    for i in free:
        undecided |= 1 << i
    cuts, towards = np.zeros(1 << len(free)), np.zeros(1 << len(free))
    for i in range(size):
        for other in range(size):
            cuts[0] += flows[i, other] * (inside >> i & ~(inside | undecided) >> other & 1)
    for k in range(len(free)):
        to_inside = to_outside = 0.0
        for other in range(size):
            to_inside += flows[free[k], other] * (inside >> other & 1)
            to_outside += flows[free[k], other] * (~(inside | undecided) >> other & 1)
        for earlier in range(k):
            for subset in range(1 << earlier):
                towards[subset + (1 << earlier)] = towards[subset] + flows[free[k], free[earlier]]
        for subset in range(1 << k):
            cuts[subset + (1 << k)] = cuts[subset] + to_outside + towards[(1 << k) - 1 - subset]
            cuts[subset] += to_inside + towards[subset]
    return cuts
