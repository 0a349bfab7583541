"""The tabu search itself. It can pause after any block of swaps, and pauses change nothing in its course."""

from typing import NamedTuple

import numpy as np

from multibay.methods.tabu.orders import LANES, Lanes, Plant, evaluate
from multibay.support.jit import compiled

_TIE = 1e-10  # values within this share of each other differ by rounding alone
_PROGRESS = np.dtype(
    [
        ("moves", np.int64),
        ("last_best", np.int64),  # the move that found the latest best
        ("block", np.int64),  # the next block of swaps to evaluate
        ("best_value", np.float64),  # with the penalty
        ("best_cost", np.float64),  # of the orders that fit
    ]
)


class Walk(NamedTuple):
    """Swaps come in blocks of `LANES`. The last block is padded with (0, 0), which stands for the present order."""

    order: np.ndarray
    swaps: np.ndarray  # [block, lane]: two positions
    values: np.ndarray  # [block, 0, lane]: the cost after a swap; [block, 1, lane]: the penalty
    rows: np.ndarray
    ties: np.ndarray
    tabu_until: np.ndarray  # by pair of items
    progress: np.ndarray
    tenure: int
    patience: int  # moves without a new best that end the search


def random_walk(plant: Plant, rng: np.random.Generator, patience: int, tenure: int, blanks: int) -> Walk:
    items = len(plant.needs)
    size = blank = items - 2
    order = rng.permutation([*range(size), *[blank] * blanks, *[blank + 1] * plant.two_sided])
    pairs = np.transpose(np.triu_indices(len(order), 1))
    swaps = np.zeros((len(pairs) // LANES + 1, LANES, 2), np.int32)
    swaps.reshape(-1, 2)[: len(pairs)] = pairs
    return Walk(
        order=order,
        swaps=swaps,
        values=np.zeros((len(swaps), 2, LANES)),
        rows=np.zeros(plant.pairs.shape, np.uint64),
        ties=np.zeros(len(pairs), np.int64),
        tabu_until=np.zeros((items, items), np.int64),
        progress=np.array([(0, 0, 0, np.inf, np.inf)], _PROGRESS),
        tenure=tenure,
        patience=patience,
    )


@compiled
def advance(plant: Plant, lanes: Lanes, walk: Walk, rng: np.random.Generator, blocks: int) -> bool:
    """Evaluate up to so many blocks, moving as it goes. True as soon as `walk.order` is a new best layout."""
    progress = walk.progress[0]
    for _ in range(blocks):
        if progress.moves - progress.last_best >= walk.patience:
            break
        block = progress.block
        if block == 0:
            _load_order(plant, lanes, walk)
        evaluate(plant, lanes, walk.rows, walk.swaps[block], walk.values[block])
        progress.block = (block + 1) % len(walk.swaps)
        if progress.block == 0:
            # The first order is a solution too; its value is known only now.
            if progress.best_value == np.inf and _keep_if_best(walk, len(walk.swaps) - 1, LANES - 1):
                return True
            block, lane = divmod(_best_swap(walk, rng.random()), LANES)
            _move(walk, walk.swaps[block, lane, 0], walk.swaps[block, lane, 1])
            if _keep_if_best(walk, block, lane):
                return True
    return False


@compiled
def _load_order(plant: Plant, lanes: Lanes, walk: Walk) -> None:
    order, needs, pairs, rows = walk.order, lanes.needs, plant.pairs, walk.rows
    row_of = np.empty(len(plant.needs), np.uint64)
    for position in range(len(order)):
        row_of[order[position]], needs[position] = position + 1, plant.needs[order[position]]
    for pair in range(len(pairs)):
        rows[pair, 0], rows[pair, 1] = row_of[pairs[pair, 0]], row_of[pairs[pair, 1]]


@compiled
def _best_swap(walk: Walk, chance: float) -> int:
    """The best swap that is allowed, ties broken by `chance`; where none is, the padding, which changes nothing."""
    progress, order, swaps, values = walk.progress[0], walk.order, walk.swaps, walk.values
    present = values[-1, 0, -1] + values[-1, 1, -1]
    best_value, best_cost = progress.best_value * (1 - _TIE), progress.best_cost * (1 - _TIE)
    least, tied = np.inf, 0
    for block in range(len(swaps)):
        for lane in range(LANES):
            penalty = values[block, 1, lane]
            value = values[block, 0, lane] + penalty
            # A swap that changes nothing would be the best move at every local optimum, and the search would stay.
            if (value > least * (1 + _TIE)) | (abs(value - present) <= _TIE * present):
                continue
            is_tabu = walk.tabu_until[order[swaps[block, lane, 0]], order[swaps[block, lane, 1]]] > progress.moves
            if is_tabu and not (value < best_value or (penalty == 0 and value < best_cost)):
                continue
            if value < least * (1 - _TIE):
                least, tied = value, 0
            walk.ties[tied] = block * LANES + lane
            tied += 1
    return walk.ties[int(chance * tied)] if tied else len(swaps) * LANES - 1


@compiled
def _move(walk: Walk, first: int, second: int) -> None:
    progress, order = walk.progress[0], walk.order
    one, other = order[first], order[second]
    order[first], order[second] = other, one
    progress.moves += 1
    walk.tabu_until[one, other] = walk.tabu_until[other, one] = progress.moves + walk.tenure


@compiled
def _keep_if_best(walk: Walk, block: int, lane: int) -> bool:
    """Note the value of a swap just made, and say whether it gave the best order that fits."""
    progress, cost, penalty = walk.progress[0], walk.values[block, 0, lane], walk.values[block, 1, lane]
    if cost + penalty < progress.best_value * (1 - _TIE):
        progress.best_value, progress.last_best = cost + penalty, progress.moves
    if penalty == 0 and cost < progress.best_cost * (1 - _TIE):
        progress.best_cost, progress.last_best = cost, progress.moves
        return True
    return False
