"""Moves of whole bays. Each edits the trial: its order, its sides, and the centres that the bays wish for."""

from multibay.methods.search.plant import Plant
from multibay.methods.search.scalars import below, chance, exponential
from multibay.methods.search.state import Geometry, State
from multibay.support.jit import bare_inlined

# The mean number of ranks that a move passes over, and the share of moves that go anywhere.
_REACH = 2.0
_LEAPS = 0.1
# A draw below 100 picks the kind of move: each has the draws up to its number. The last three need two sides.
_SWAP, _INSERT, _TRADE, _MIRROR, _CROSS_TAIL, _CROSS, _SLIDE = 28, 56, 62, 70, 77, 84, 100


@bare_inlined
def rank_near(state: State, rank: int) -> int:
    """Another rank, most often a close one. There must be two bays."""
    used = state.tally[0].used
    distance = 1 + int(exponential(state.dice) * _REACH)
    other = rank + distance * (2 * below(state.dice, 2) - 1)
    if not 0 <= other < used or chance(state.dice, _LEAPS):
        other = below(state.dice, used - 1)
        other += other >= rank
    return other


@bare_inlined
def rearrange(plant: Plant, state: State) -> int:
    """Propose a move of bays, and return the bay that must get its wish, or -1."""
    trial, dice, used = state.trial, state.dice, state.tally[0].used
    rank = below(dice, used)
    other = rank_near(state, rank)
    bay, target = trial.order[rank], trial.order[other]
    kind = below(dice, _SLIDE if plant.sides == 2 else _MIRROR)
    if kind < _SWAP:
        _swap(trial, rank, other)
    elif kind < _INSERT:
        insert(plant, state, rank, other)
    elif kind < _MIRROR:
        if chance(dice, 0.3):
            other = below(dice, used)
        low, high = min(rank, other), max(rank, other)
        _mirror(trial, low, high)
        if kind < _TRADE and low < high:
            # Mirroring the two parts back leaves them in each other's place.
            cut = low + below(dice, high - low)
            _mirror(trial, low, cut)
            _mirror(trial, cut + 1, high)
    elif kind < _CROSS:
        for crossing in range(min(rank, other), used if kind < _CROSS_TAIL else max(rank, other) + 1):
            trial.shapes[trial.order[crossing]].side ^= 1
    else:
        _slide(trial, bay, trial.order[rank + 1 if rank == 0 or (rank + 1 < used and kind & 1) else rank - 1])
        return bay
    return target if chance(dice, 0.2) else -1


@bare_inlined
def insert(plant: Plant, state: State, rank: int, other: int) -> None:
    """Take the bay at one rank to another, on either side."""
    trial = state.trial
    bay = trial.order[rank]
    trial.centres[bay] = trial.centres[trial.order[other]]
    trial.shapes[bay].side, trial.shapes[bay].glued = below(state.dice, plant.sides), True
    direction = 1 if other > rank else -1
    for hole in range(rank, other, direction):
        trial.order[hole] = trial.order[hole + direction]
    trial.order[other] = bay


@bare_inlined
def _swap(trial: Geometry, rank: int, other: int) -> None:
    bay, target = trial.order[rank], trial.order[other]
    one, two = trial.shapes[bay], trial.shapes[target]
    trial.order[rank], trial.order[other] = target, bay
    trial.centres[bay], trial.centres[target] = trial.centres[target], trial.centres[bay]
    one.side, two.side, one.glued, two.glued = two.side, one.side, two.glued, one.glued


@bare_inlined
def _mirror(trial: Geometry, low: int, high: int) -> None:
    """Reverse a stretch of the spine, on both sides."""
    order = trial.order
    axis = trial.centres[order[low]] + trial.centres[order[high]]
    for rank in range(low, high + 1):
        trial.centres[order[rank]] = axis - trial.centres[order[rank]]
    while low < high:
        order[low], order[high] = order[high], order[low]
        low, high = low + 1, high - 1


@bare_inlined
def _slide(trial: Geometry, bay: int, target: int) -> None:
    """Line a bay up with one across the spine, or close its gap to one on its own side."""
    distance = trial.centres[target] - trial.centres[bay]
    if trial.shapes[bay].side == trial.shapes[target].side:
        touching = (trial.shapes[bay].width + trial.shapes[target].width) / 2
        distance -= touching if distance > 0 else -touching
    trial.centres[bay] += distance
