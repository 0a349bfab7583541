"""From the centres that a move wishes for to centres that fit, and what the change costs.

While the bays keep their order by centre, the cost is the sum of slope times centre. Each pair that trades places adds
twice its flow times its new distance. So a change of all centres is priced in one pass, plus a step for each such pair.
"""

import numpy as np

from multibay.methods.search.plant import Plant, overrun_of
from multibay.methods.search.scalars import below, chance
from multibay.methods.search.state import State
from multibay.support.jit import bare_inlined

# Bays that are closer than this touch.
TOUCH = 1e-9
# The share of moves in which a bay pulls those that touch it along, and leaves no gap.
_STICKY = 0.75


@bare_inlined
def open_trial(state: State) -> None:
    now, trial = state.now, state.trial
    for bay in range(min(state.tally[0].top + 1, len(now.order))):
        trial.shapes[bay] = now.shapes[bay]
        trial.centres[bay] = now.centres[bay]
        trial.order[bay] = now.order[bay]


@bare_inlined
def settle(plant: Plant, state: State, count: int, anchor: int) -> float:
    """Make the first `count` bays of the trial's order fit, and return the overrun; infinity for too many bays.

    On each side one bay stands where it wishes: the anchor if it is on that side, or else the first, the last or any.
    The others yield outwards from it.
    """
    trial, packed, offsets = state.trial, state.packed, state.offsets
    counts = _deal(state, count)
    if max(counts) > plant.most_per_side:
        return np.inf
    sticky = plant.sides == 1 or chance(state.dice, _STICKY)
    held = below(state.dice, 4)
    first, last, overrun = np.inf, -np.inf, 0.0
    for side in range(plant.sides):
        bays = counts[side]
        if bays:
            pivot = held * (bays - 1) if held < 2 else below(state.dice, bays)
            if anchor >= 0 and trial.shapes[anchor].side == side:
                pivot = trial.shapes[anchor].place
            _spread(state, side, bays, pivot, sticky)
            first, last = min(first, offsets[side, 0]), max(last, offsets[side, bays - 1] + packed[side, bays])
            overrun += overrun_of(plant, packed[side, bays])
    # The floor has no fixed place. One of its ends is set against the bays, and the other squeezes them.
    wall = first if below(state.dice, 2) else last - plant.length
    for side in range(plant.sides):
        _confine(state, side, counts[side], wall, plant.length - packed[side, counts[side]])
    return overrun


@bare_inlined
def _confine(state: State, side: int, bays: int, wall: float, slack: float) -> None:
    """Turn a side's offsets into centres on the floor that starts at `wall`. A side that is too long is centred."""
    low, high = wall + min(0.0, slack / 2), wall + max(slack, slack / 2)
    previous = np.inf
    for place in range(bays):
        bay, offset = state.rows[side, place], min(max(state.offsets[side, place], low), high)
        state.trial.centres[bay] = offset + (state.packed[side, place] + state.packed[side, place + 1]) / 2
        state.trial.shapes[bay].glued = offset < previous + TOUCH
        previous = offset


@bare_inlined
def _deal(state: State, count: int) -> tuple[int, int]:
    """Split the trial's order into sides, leave out bays of no width, and count the rest."""
    upper = lower = 0
    upper_end = lower_end = 0.0
    for rank in range(count):
        bay = state.trial.order[rank]
        shape = state.trial.shapes[bay]
        if shape.width > 0:
            side = shape.side
            place = np.uint32(lower if side else upper)
            start = lower_end if side else upper_end
            shape.place, state.rows[side, place], state.packed[side, place] = place, bay, start
            state.offsets[side, place] = state.trial.centres[bay] - shape.width / 2 - start
            upper, lower = upper + 1 - side, lower + side
            upper_end, lower_end = upper_end + shape.width * (1 - side), lower_end + shape.width * side
    state.packed[0, upper], state.packed[1, lower] = upper_end, lower_end
    return upper, lower


@bare_inlined
def _spread(state: State, side: int, bays: int, pivot: int, sticky: bool) -> None:
    """Make a side's offsets rise, so that no bays overlap. If `sticky`, bays that touched go on touching."""
    offsets, row, shapes = state.offsets[side], state.rows[side], state.trial.shapes
    offset = offsets[pivot]
    for place in range(np.uint32(pivot) + 1, bays):
        if not (sticky and shapes[row[place]].glued):
            offset = max(offset, offsets[place])
        offsets[place] = offset
    offset = offsets[pivot]
    for place in range(pivot, 0, -1):
        if not (sticky and shapes[row[place]].glued):
            offset = min(offset, offsets[place - 1])
        offsets[place - 1] = offset


@bare_inlined
def shift_cost(state: State, count: int, limit: float) -> float:
    """What the trial's centres add to the cost, or something above `limit`. Spoils the trial's order."""
    centres, order = state.trial.centres, state.trial.order
    change = 0.0
    for rank in range(count):
        bay = state.now.order[rank]
        change += state.bays[bay].slope * (centres[bay] - state.now.centres[bay])
    for rank in range(count):
        if change > limit:
            break
        bay, hole = state.now.order[rank], rank
        while hole > 0 and centres[order[hole - 1]] > centres[bay]:
            passed = order[hole] = order[hole - 1]
            change += 2 * (centres[passed] - centres[bay]) * state.between[bay, passed]
            hole -= 1
        order[hole] = bay
    return change


@bare_inlined
def adopt_trial(state: State, count: int) -> None:
    """Move the bays to the trial's centres."""
    now, bays = state.now, state.bays
    for rank in range(count):
        bay, hole = now.order[rank], rank
        now.shapes[bay], now.centres[bay] = state.trial.shapes[bay], state.trial.centres[bay]
        while hole > 0 and now.centres[now.order[hole - 1]] > now.centres[bay]:
            passed = now.order[hole - 1]
            bays[bay].slope -= 2 * state.between[bay, passed]
            bays[passed].slope += 2 * state.between[bay, passed]
            now.order[hole], bays[passed].rank = passed, hole
            hole -= 1
        now.order[hole], bays[bay].rank = bay, hole
