"""The walk that finds every set of low cut, by deciding one department after another.

Its bound is the cut so far plus, for each undecided department, the lesser of its flows to the two sides.
"""

from typing import NamedTuple

import numpy as np

from multibay.support.jit import bare, compiled

_TRIED, _SIGN, _BOUND, _WEIGHT, _LOW, _HIGH, _SET, _PULL = range(8)
_BIT, _OWN_WEIGHT, _REST, _FIRST, _LAST, _LINKS = range(6)
# The subtrees at this depth are dealt out among the parts of a walk.
_SPLIT_DEPTH = 11


class Course(NamedTuple):
    """What a walk looks for. A row of `turns` is a department, in the order in which they are decided."""

    turns: np.ndarray  # its bit and weight, the weight after it, its first and last open bucket, its number of links
    links: np.ndarray  # [turn, k]: a later turn, and the flow to it
    highest: np.ndarray  # [a, b]: the highest limit of the buckets from a to b
    listed: np.ndarray  # for each bucket, the cut below which its sets are known already
    shift: int


@compiled
def plan_walk(
    flows: np.ndarray, weights: np.ndarray, masks: np.ndarray, listed: np.ndarray, limits: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The arrays of a course. What the masks mostly decide comes first, and then what has most flow to the decided."""
    size, count = len(weights), len(limits)
    highest = np.empty((count, count), np.int32)
    for first in range(count):
        limit = 0
        for last in range(first, count):
            limit = max(limit, limits[last] if limits[last] > listed[last] else 0)
            highest[first, last] = limit
    urges = np.zeros(size, np.int64)
    for member in range(size):
        balance = 0
        for bucket in range(count):
            decided = (masks[0, bucket] | ~masks[1, bucket]) >> member & 1
            balance += (2 * decided - 1) * (highest[bucket, bucket] > 0)
        for other in range(size):
            urges[member] += flows[member, other]
        urges[member] += (balance > 0) * (1 << 40)
    turns, links = np.zeros((size, 6), np.int64), np.zeros((size, size, 2), np.int64)
    for turn in range(size):
        i = _most_urgent(urges)
        urges[i] = -(1 << 60)
        turns[turn, _BIT], turns[turn, _OWN_WEIGHT], turns[turn, _LAST] = i, weights[i], -1
        for other in range(size):
            urges[other] += 2 * flows[i, other]
        for bucket in range(count):
            turns[turn, _FIRST] += ~masks[1, bucket] >> i & 1
            turns[turn, _LAST] += ~masks[0, bucket] >> i & 1
        for earlier in range(turn):
            flow, link = flows[turns[earlier, _BIT], i], turns[earlier, _LINKS]
            links[earlier, link, 0], links[earlier, link, 1] = turn, flow
            turns[earlier, _LINKS] += flow > 0
            turns[earlier, _REST] += weights[i]
    return turns, links, highest


@bare
def _most_urgent(urges: np.ndarray) -> int:
    best = 0
    for i in range(len(urges)):
        if urges[i] > urges[best]:
            best = i
    return best


def new_stack(course: Course) -> np.ndarray:
    """A row for each turn. A department's pull is its flow to the decided ones inside, less that to those outside."""
    stack = np.zeros((len(course.turns), 8), np.int64)
    stack[0, _HIGH] = len(course.listed) - 1
    return stack


@compiled
def walk(
    course: Course, stack: np.ndarray, turn: int, part: tuple[int, int], work: int, keys: np.ndarray, sets: np.ndarray
) -> tuple[int, int, int]:
    """Continue from a turn for `work` steps, or until `keys` is full. Return the turn (-1 at the end), sets, steps."""
    turns, links, last = course.turns, course.links, len(course.turns) - 1
    found = done = 0
    while turn >= 0 and done < work and found < len(keys):
        t = np.uint64(turn)
        if stack[t, _SIGN]:
            for k in range(np.uint64(turns[t, _LINKS])):
                stack[np.uint64(links[t, k, 0]), _PULL] -= stack[t, _SIGN] * links[t, k, 1]
            stack[t, _SIGN] = 0
        inside = stack[t, _TRIED]
        if inside == 2:
            turn -= 1
            continue
        stack[t, _TRIED], sign, done = inside + 1, 2 * inside - 1, done + 1
        bound = stack[t, _BOUND] + max(0, -sign * stack[t, _PULL])
        weight = stack[t, _WEIGHT] + inside * turns[t, _OWN_WEIGHT]
        low = max(stack[t, _LOW], weight >> course.shift, turns[t, _FIRST] if inside else 0)
        high = min(stack[t, _HIGH], (weight + turns[t, _REST]) >> course.shift, 1 << 20 if inside else turns[t, _LAST])
        limit = course.highest[np.uint64(low), np.uint64(high)] if low <= high else 0
        if bound >= limit:
            continue
        members = stack[t, _SET] | inside << turns[t, _BIT]
        if turn == min(_SPLIT_DEPTH, last) and members % 1_000_003 % part[1] != part[0]:
            continue
        if turn == last:
            keys[np.uint64(found)], sets[np.uint64(found)] = low << 32 | bound, members
            found += bound >= course.listed[np.uint64(low)]
            continue
        stack[t, _SIGN] = sign
        for k in range(np.uint64(turns[t, _LINKS])):
            other, flow = np.uint64(links[t, k, 0]), links[t, k, 1]
            bound += min(flow, max(0, -sign * stack[other, _PULL]))
            stack[other, _PULL] += sign * flow
        if bound < limit:
            turn += 1
            t = np.uint64(turn)
            stack[t, _TRIED], stack[t, _BOUND], stack[t, _WEIGHT] = 0, bound, weight
            stack[t, _LOW], stack[t, _HIGH], stack[t, _SET] = low, high, members
    return turn, found, done
