"""What two sweeps, one from each end, say together: the cheapest path through each edge and each bucket."""

from typing import NamedTuple

import numpy as np

from multibay.methods.exact.cuts.sweep import EMPTY, Sheet, sweep
from multibay.support.jit import bare, bare_inlined, compiled


class Survey(NamedTuple):
    """The graph without the edges that lie on no path below the cost to beat."""

    edges: np.ndarray
    mirrored: np.ndarray  # the same from the other end, where bucket b is called last - b
    by_edge: np.ndarray  # the least cost of a path through each of `edges`
    by_bucket: np.ndarray
    by_stay: np.ndarray  # about the same for paths that stay in the bucket for long. It only guides the listing


@compiled
def survey(ahead: Sheet, back: Sheet, edges: np.ndarray, rates: np.ndarray) -> tuple[np.ndarray, ...]:
    """The fields of a survey. `ahead` holds the sweep of these edges at these rates."""
    last = len(rates) - 1
    backwards = np.empty(last + 1, np.int64)
    by_bucket, by_stay = np.empty(last + 1, np.int64), np.empty(last + 1, np.int64)
    for bucket in range(last + 1):
        backwards[last - bucket], by_bucket[bucket], by_stay[bucket] = rates[bucket], ahead.dead, ahead.dead
    sweep(back, _mirror(edges, last), backwards)
    kept, by_edge, count = np.empty((len(edges), 3), np.int32), np.empty(len(edges), np.int64), 0
    for k in range(len(edges)):
        tail, head, half = edges[k, 0], edges[k, 1], edges[k, 2]
        cost = _join(ahead, back, tail, last - head, half)
        kept[count, 0], kept[count, 1], kept[count, 2], by_edge[count] = tail, head, half, cost
        count += cost < ahead.dead
        by_bucket[tail], by_bucket[head] = min(by_bucket[tail], cost), min(by_bucket[head], cost)
    for bucket in range(1, last):
        if by_bucket[bucket] < ahead.dead and rates[bucket] != EMPTY:
            by_stay[bucket] = max(by_bucket[bucket], _staying(ahead, back, bucket, last - bucket, rates[bucket]))
    return kept[:count], _mirror(kept[:count], last), by_edge[:count], by_bucket, by_stay


@compiled
def _mirror(edges: np.ndarray, last: int) -> np.ndarray:
    places, mirrored = np.zeros(last + 2, np.int64), np.empty((len(edges), 3), np.int32)
    for k in range(len(edges)):
        places[np.uint64(last - edges[k, 0] + 1)] += 1
    for bucket in range(last + 1):
        places[bucket + 1] += places[bucket]
    for k in range(len(edges) - 1, -1, -1):
        head = np.uint64(last - edges[k, 0])
        at = np.uint64(places[head])
        mirrored[at, 0], mirrored[at, 1], mirrored[at, 2] = last - edges[k, 1], head, edges[k, 2]
        places[head] += 1
    return mirrored


@bare_inlined
def _join(ahead: Sheet, back: Sheet, tail: int, head: int, half: int) -> int:
    """Two profiles meet at a bay's centre, where the other side's bays from the two ends must not overlap."""
    before, after, kind = np.uint64(tail), np.uint64(head), np.uint64(half - ahead.least)
    best, top = np.int32(ahead.dead), 2 * ahead.span
    if ahead.rows[before, kind, np.uint64(top)] + back.rows[after, kind, np.uint64(top)] < best:
        for j in range(top + 1):
            cost = np.int32(ahead.rows[before, kind, np.uint64(j)] + back.rows[after, kind, np.uint64(top - j)])
            best = min(best, cost)
    return int(best)


@bare_inlined
def _staying(ahead: Sheet, back: Sheet, bucket: int, mirrored: int, rate: int) -> int:
    middle, best = 2 * ahead.span, 2 * ahead.dead
    for x in range(-ahead.span, ahead.span + 1):
        before = ahead.ends[bucket, np.uint64(middle + x)]
        best = min(best, before + back.ends[mirrored, np.uint64(middle - x)])
        if x > -ahead.least:
            best = min(best, before + back.ends[mirrored, np.uint64(middle + x)] + x * rate)
    return best


@compiled
def trace(ahead: Sheet, back: Sheet, found: Survey, rates: np.ndarray, edge: int) -> np.ndarray:
    """How long the cheapest path through an edge stays in each bucket, in steps; -1 in those that it skips."""
    last, top = len(rates) - 1, 2 * ahead.span
    stays = np.empty(last + 1, np.int64)
    for bucket in range(last + 1):
        stays[bucket] = -1
    tail, head, half = int(found.edges[edge, 0]), last - found.edges[edge, 1], int(found.edges[edge, 2])
    kind, j = half - ahead.least, 0
    while j < top and ahead.rows[tail, kind, j] + back.rows[head, kind, top - j] > found.by_edge[edge]:
        j += 1
    _walk_back(ahead, found.edges, rates, (tail, half, j), (0, 1), stays)
    _walk_back(back, found.mirrored, rates, (head, half, top - j), (last, -1), stays)
    return stays


@bare
def _walk_back(
    sheet: Sheet,
    edges: np.ndarray,
    rates: np.ndarray,
    state: tuple[int, int, int],
    naming: tuple[int, int],
    stays: np.ndarray,
) -> None:
    """From a bucket, its next bay's half width and a place in that bay's profile, back to where the sweep began."""
    (bucket, half, j), span, k = state, sheet.span, len(edges) - 1
    while bucket > 0:
        named, target = naming[0] + naming[1] * bucket, sheet.rows[bucket, half - sheet.least, j]
        best, stay, before = 1 << 62, 0, (0, 0, 0)
        while k >= 0 and edges[k, 1] >= bucket:
            tail, latest = int(edges[k, 0]), int(edges[k, 2])
            if edges[k, 1] == bucket and best > target >= sheet.rows[tail, latest - sheet.least, 2 * span]:
                # From this far on, the next bay may follow on the same side, and from that far it may cross.
                follows, crosses = latest + half, max(0, latest + span - j) if span else latest + half
                for d in range(min(follows, crosses), max(follows, 2 * span) + 1):
                    at = min(2 * span, max(j + d if d >= follows else 0, span + d - half if d >= crosses else 0))
                    cost = sheet.rows[tail, latest - sheet.least, at] + d * rates[named]
                    if cost < best:
                        best, stay, before = cost, d, (tail, latest, at)
            k -= 1
        stays[named] = stay
        bucket, half, j = before
    stays[naming[0]] = half
