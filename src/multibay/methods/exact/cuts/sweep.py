"""The cheapest relaxed layout on a graph of buckets, where an edge is a bay and a bucket has a rate a step.

The line stands at the centre of a bay. A *profile* holds, for each r from -span up, the least cost so far with which
the other side ends at most r steps past the line. It never rises with r. On one side, span is 0.
Costs are whole numbers, and `dead` is the cost to beat. No rate passes it, so no sum here overflows 32 bits.

Edges are rows (tail, head, half width), sorted by head and then by tail, so the bays into a bucket never get wider.
"""

from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from multibay.support.jit import bare, bare_inlined, compiled

# The rate of a bucket that holds no set.
EMPTY = -1
_LANES = 8
_FAR = 1 << 30


class Sheet(NamedTuple):
    """The work of a sweep in one direction."""

    span: int
    least: int  # the least half width
    dead: int
    rows: np.ndarray  # [bucket, half - least]: the profile at the centre of a next bay of that half width
    ends: np.ndarray  # [bucket, 2 span + x]: the least cost at the latest bay's end, with the other side x further
    wanted: np.ndarray  # [bucket]: the least and the greatest half width of a next bay
    near: np.ndarray  # [half - least, r]: the cost of crossing to a next bay that leaves the latest one ending at r
    merged: np.ndarray


def new_sheet(buckets: int, least: int, greatest: int, sides: int) -> Sheet:
    span, classes = greatest if sides == 2 else 0, greatest - least + 1
    lanes = -(-(2 * span + 1) // _LANES) * _LANES
    shapes = (buckets, classes, lanes), (buckets, 2 * span + lanes), (buckets, 2), (classes, lanes), 2 * span + lanes
    return Sheet(span, least, _FAR // (4 * greatest + 4), *(np.zeros(shape, np.int32) for shape in shapes))


@intrinsic
def _lower_lanes(_context: Any, target: Any, at: Any, source: Any, start: Any, cost: Any) -> Any:
    """Lower eight values by eight others plus a cost. Both places count from the start of a contiguous array."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        vector, pointers = ir.VectorType(ir.IntType(32), _LANES), []
        for array in (0, 2):
            data = context.make_array(signature.args[array])(context, builder, arguments[array]).data
            pointers.append(builder.bitcast(builder.gep(data, [arguments[array + 1]]), vector.as_pointer()))
        first = builder.insert_element(vector(None), builder.trunc(arguments[4], vector.element), vector.element(0))
        old, new = (builder.load(pointer, align=4) for pointer in pointers)
        new = builder.add(new, builder.shuffle_vector(first, first, vector(None)))
        builder.store(builder.select(builder.icmp_signed("<", new, old), new, old), pointers[0], align=4)

    return types.void(target, types.int64, source, types.int64, types.int64), emit


@compiled
def sweep(sheet: Sheet, edges: np.ndarray, rates: np.ndarray) -> int:
    """Fill the sheet from the first bucket on, and return the least cost of reaching the floor's end."""
    last, wanted = len(rates) - 1, sheet.wanted
    for bucket in range(last + 1):
        wanted[bucket, 0], wanted[bucket, 1] = _FAR, -1
    for k in range(len(edges)):
        tail = np.uint64(edges[k, 0])
        wanted[tail, 0], wanted[tail, 1] = min(wanted[tail, 0], edges[k, 2]), max(wanted[tail, 1], edges[k, 2])
    for half in range(wanted[0, 0], wanted[0, 1] + 1):
        for j in range(sheet.rows.shape[2]):
            sheet.rows[0, half - sheet.least, j] = min(sheet.dead, max(half, sheet.span - j) * rates[0])
    end = 0
    for bucket in range(1, last):
        first = end
        while end < len(edges) and edges[end, 1] == bucket:
            end += 1
        if wanted[bucket, 1] >= 0:
            _pass_through(sheet, edges, first, end if rates[bucket] != EMPTY else first, bucket, rates[bucket])
    best = sheet.dead
    for k in range(end, len(edges)):
        for j in range(2 * sheet.span + 1):
            cost = sheet.rows[edges[k, 0], edges[k, 2] - sheet.least, j]
            best = min(best, cost + max(edges[k, 2], j - sheet.span) * rates[last])
    return best


@bare
def _pass_through(sheet: Sheet, edges: np.ndarray, first: int, end: int, bucket: int, rate: int) -> None:
    """From the bays into a bucket to the profiles of the bays out of it, in time linear in both."""
    span, least, rows, ends = sheet.span, sheet.least, sheet.rows, sheet.ends
    classes, lanes, width = rows.shape[1], rows.shape[2], ends.shape[1]
    here, lowest, highest = np.uint64(bucket), sheet.wanted[bucket, 0], sheet.wanted[bucket, 1]
    for x in range(width):
        ends[here, np.uint64(x)] = _FAR
    widest = narrowest = -1
    for k in range(first, end):
        half = edges[np.uint64(k), 2]
        start = (edges[np.uint64(k), 0] * classes + half - least) * lanes
        if widest < 0:
            widest = narrowest = half
        # The line never moves back, so only the bays taken so far, the wider ones, can be left ending this far on.
        while span and narrowest > half:
            for following in range(lowest, highest + 1):
                cost = ends[here, np.uint64(2 * span - narrowest - following)] - narrowest * rate
                sheet.near[np.uint64(following - least), np.uint64(narrowest)] = cost
            narrowest -= 1
        at = bucket * width + (span - half if span else 0)
        for j in range(0, lanes, _LANES):
            _lower_lanes(ends, at + j, rows, start + j, half * rate)  # type: ignore[call-arg]
    if span and widest >= 0:
        _allow_gaps(ends, here, rate)
        _leave(sheet, bucket, rate, narrowest, widest)
        return
    for half in range(lowest, highest + 1):
        cost = min(sheet.dead, ends[here, 0] + half * max(rate, 0))
        for j in range(lanes):
            rows[here, np.uint64(half - least), np.uint64(j)] = cost


@bare_inlined
def _allow_gaps(ends: np.ndarray, here: np.uint64, rate: int) -> None:
    """The other side may end earlier than allowed, and the line may move on at the rate."""
    cost = _FAR
    for x in range(ends.shape[1]):
        cost = min(cost, ends[here, np.uint64(x)])
        ends[here, np.uint64(x)] = cost
    for x in range(ends.shape[1] - 2, -1, -1):
        cost = min(cost + rate, ends[here, np.uint64(x)])
        ends[here, np.uint64(x)] = cost


@bare_inlined
def _leave(sheet: Sheet, bucket: int, rate: int, narrowest: int, widest: int) -> None:
    """A next bay that leaves the other side ending y past its own start follows on the same side, or crosses."""
    span, rows, ends, merged = sheet.span, sheet.rows, sheet.ends, sheet.merged
    here, lowest, highest = np.uint64(bucket), sheet.wanted[bucket, 0], sheet.wanted[bucket, 1]
    for y in range(lowest - span, highest + narrowest + 1):
        crossing = ends[here, np.uint64(2 * span - y)] - y * rate
        merged[np.uint64(span + y)] = min(ends[here, np.uint64(2 * span + y)], crossing)
    for half in range(lowest, highest + 1):
        kind = np.uint64(half - sheet.least)
        start = (bucket * rows.shape[1] + half - sheet.least) * rows.shape[2]
        for j in range(rows.shape[2]):
            rows[here, kind, np.uint64(j)] = sheet.dead
        for j in range(0, span + narrowest + 1, _LANES):
            _lower_lanes(rows, start + j, merged, half + j, half * rate)  # type: ignore[call-arg]
        cost = min(sheet.dead, merged[np.uint64(span + narrowest + half)] + half * rate)
        for r in range(narrowest + 1, rows.shape[2] - span):
            cost = min(cost, ends[here, np.uint64(2 * span + min(r, span) + half)] + half * rate)
            if r <= widest:
                cost = min(cost, sheet.near[kind, np.uint64(r)])
            rows[here, kind, np.uint64(span + r)] = cost
