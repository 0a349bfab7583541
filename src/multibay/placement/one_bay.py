"""The best order of the departments inside one bay.

Walk outwards from the spine, and let cut(S) be the flow that passes once the departments S lie behind. The cost is the
integral of that cut, so the best order is a shortest path through the subsets (Picard and Queyranne 1981).
The kernels are plain loops over arrays that they are handed, which keeps their compilation short.
"""

from typing import NamedTuple

import numpy as np

from multibay.support.jit import compiled

MOST_EXACT = 20
_PAIRS_A_BAY = 600_000  # rounds times the square of the bay's size: what the local search may spend
_KICKS = 4
_GAIN = 1e-10


class Row(NamedTuple):
    """The departments of one bay. Their lengths are their depths, in any unit."""

    lengths: np.ndarray
    flows: np.ndarray  # symmetric, inside the bay
    outside: np.ndarray  # to and from other bays; negative where it leaves by the far aisle


def order_of(row: Row) -> list[int]:
    """Exact up to `MOST_EXACT` departments, and by local search from the given order above."""
    size = len(row.lengths)
    if size < 2:
        return list(range(size))
    return _best_order(row) if size <= MOST_EXACT else _searched_order(row)


def _best_order(row: Row) -> list[int]:
    size = len(row.lengths)
    cut, cost = np.empty(1 << size), np.full(1 << size, np.inf)
    cost[0] = 0.0
    _fill_cuts(row.flows, row.outside, cut)
    _fill_costs(row.lengths, cut, cost)
    inwards, subset = [], (1 << size) - 1
    while subset:
        rests = {k: subset - (1 << k) for k in reversed(range(size)) if subset >> k & 1}
        through = {k: cost[rest] + row.lengths[k] * (cut[rest] + cut[subset]) for k, rest in rests.items()}
        inwards.append(min(through, key=through.__getitem__))
        subset = rests[inwards[-1]]
    return inwards[::-1]


def _searched_order(row: Row) -> list[int]:
    """Iterated local search from the given order. Its effort is counted, not timed, so the result repeats."""
    size = len(row.lengths)
    rounds = _PAIRS_A_BAY // size**2
    kicks = np.random.default_rng(0).integers(size, size=(rounds + 1, _KICKS, 2))
    kicks[0] = 0
    pull = row.outside + np.tril(row.flows).sum(axis=1) - np.triu(row.flows).sum(axis=1)
    least_gain = _GAIN * row.lengths.mean() * (abs(row.outside).sum() + row.flows.sum())
    best = np.arange(size)
    _iterate(row.lengths, row.flows, kicks, least_gain, best.copy(), pull.copy(), best, pull)
    return best.tolist()


@compiled
def _fill_cuts(flows: np.ndarray, outside: np.ndarray, cut: np.ndarray) -> None:
    """Cuts are counted from the one at the spine, which shifts the cost of all orders alike."""
    cut[0] = 0.0
    for top in range(len(outside)):
        # Each subset whose highest member is `top` first holds what that member adds to the cut of the others.
        first = 1 << top
        cut[first] = -outside[top]
        for other in range(len(outside)):
            cut[first] += flows[top, other]
        for other in range(top):
            for subset in range(first, first + (1 << other)):
                cut[subset + (1 << other)] = cut[subset] - 2 * flows[top, other]
        for subset in range(first):
            cut[first + subset] += cut[subset]


@compiled
def _fill_costs(lengths: np.ndarray, cut: np.ndarray, cost: np.ndarray) -> None:
    """Lower each subset's `cost` to twice that of its best order.

    The subsets below `first` are final. Its lowest member extends a run of them, which reads memory in sequence.
    Unsigned indices spare numba its test for negative ones.
    """
    for first in range(1, len(cost)):
        member = 0
        while not first >> member & 1:
            member += 1
        length = lengths[member]
        for k in range(first, first + (1 << member)):
            subset, rest = np.uint64(k), np.uint64(k - (1 << member))
            through = cost[rest] + length * (cut[rest] + cut[subset])
            cost[subset] = through if through < cost[subset] else cost[subset]


@compiled
def _iterate(
    lengths: np.ndarray,
    flows: np.ndarray,
    kicks: np.ndarray,
    least_gain: float,
    order: np.ndarray,
    pull: np.ndarray,
    best: np.ndarray,
    best_pull: np.ndarray,
) -> None:
    """Kick the best order, move departments while that pays, and keep the result unless it is worse.

    A department's pull is its flow towards the spine less its flow away from it.
    """
    size = len(order)
    for turn in range(len(kicks)):
        change = 0.0
        for kick in range(kicks.shape[1]):
            change += _move(lengths, flows, order, pull, kicks[turn, kick, 0], kicks[turn, kick, 1])
        source = settled = 0
        while settled < size:
            target = _best_target(lengths, flows, order, pull, source, least_gain)
            change += _move(lengths, flows, order, pull, source, target)
            settled = settled + 1 if target == source else 0
            source = (source + 1) % size
        for k in range(size):
            if change <= 0:
                best[k], best_pull[k] = order[k], pull[k]
            else:
                order[k], pull[k] = best[k], best_pull[k]


@compiled
def _best_target(
    lengths: np.ndarray, flows: np.ndarray, order: np.ndarray, pull: np.ndarray, source: int, least_gain: float
) -> int:
    """The position that suits the department at `source` best, the others keeping their order."""
    mover, target, least = order[source], source, -least_gain
    for step in range(-1, 2, 2):
        change, own_pull = 0.0, pull[mover]
        for position in range(source + step, len(order) if step > 0 else -1, step):
            other = order[position]
            change += _passing(lengths[mover], own_pull, lengths[other], pull[other], flows[mover, other], step)
            own_pull += 2 * step * flows[mover, other]
            if change < least:
                target, least = position, change
    return target


@compiled
def _move(
    lengths: np.ndarray, flows: np.ndarray, order: np.ndarray, pull: np.ndarray, source: int, target: int
) -> float:
    """Move the department at `source` to `target`, and return the change in cost."""
    mover, step, change = order[source], 1 if target > source else -1, 0.0
    for position in range(source, target, step):
        other = order[position + step]
        change += _passing(lengths[mover], pull[mover], lengths[other], pull[other], flows[mover, other], step)
        pull[mover] += 2 * step * flows[mover, other]
        pull[other] -= 2 * step * flows[mover, other]
        order[position] = other
    order[target] = mover
    return change


@compiled
def _passing(length: float, pull: float, other_length: float, other_pull: float, flow: float, step: int) -> float:
    """What it costs a department to pass its neighbour, outwards (step 1) or inwards (step -1)."""
    return other_length * (step * pull + flow) - length * (step * other_pull - flow)
