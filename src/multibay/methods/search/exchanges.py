"""Moves of departments: two bays exchange some of their members.

That covers moving one department, swapping two, moving a tight group, merging two bays and splitting one.
"""

from typing import NamedTuple

import numpy as np

from multibay.methods.search.bay_moves import rank_near
from multibay.methods.search.plant import FULL, Plant
from multibay.methods.search.scalars import below, chance, exponential, signed
from multibay.methods.search.state import State
from multibay.support.jit import bare_inlined

# Shares of the proposals.
_GROUPS = 0.2  # several departments leave
_TIGHT_GROUPS = 0.7  # of those: chosen by the flow between them
_TO_PARTNER = 0.25
_SPLITS = 0.25  # were there a bay for each department
_SWAPS = 0.3  # one comes back, needed or not
_MAKES_ROOM = 0.8  # one more comes back from an overfull target
_EVEN_SINGLES, _EVEN_GROUPS = 0.2, 0.5  # about as much comes back as left, which keeps the widths
# The mean of the random number that is added to a group's least size, two.
_GROUP_GROWTH = 1.5


class Exchange(NamedTuple):
    """The members in the last `given` seats of the source go to the target, and its last `taken` come back."""

    source: int
    target: int
    given: int
    taken: int
    load: float  # what the target gains


@bare_inlined
def draw_exchange(plant: Plant, state: State) -> Exchange:
    """Propose an exchange. Its target is a free bay if it opens one."""
    dice, bays = state.dice, state.bays
    source = signed(state.bay_of[below(dice, len(state.bay_of))])
    load = _call_up(plant, state, source, 0, below(dice, bays[source].count))
    target = _draw_target(plant, state, source)
    given, tight = 1, False
    if chance(dice, _GROUPS):
        wanted, tight = 2 + int(exponential(dice) * _GROUP_GROWTH), chance(dice, _TIGHT_GROUPS)
        while given < min(wanted, bays[source].count):
            load += _call_up(plant, state, source, given, _next_seat(plant, state, source, given, tight))
            given += 1
    taken, load = _draw_return(plant, state, target, given, load, tight)
    return Exchange(source, target, given, taken, load)


@bare_inlined
def _draw_target(plant: Plant, state: State, source: int) -> int:
    """A new bay, a bay near the source, or one at or near a partner of the department that leaves."""
    dice, used = state.dice, state.tally[0].used
    if used == 1 or (used < plant.sides * plant.most_per_side and chance(dice, _SPLITS * used / len(plant.needs))):
        return signed(state.now.order[used])
    mover = state.members[source, state.bays[source].count - 1]
    first, end = signed(plant.first_partner[mover]), signed(plant.first_partner[mover + 1])
    rank = own = signed(state.bays[source].rank)
    if first < end and chance(dice, _TO_PARTNER):
        partner = plant.partners[first + below(dice, end - first)]
        rank = min(max(state.bays[state.bay_of[partner]].rank + below(dice, 3) - 1, 0), used - 1)
    return signed(state.now.order[rank_near(state, own) if rank == own else rank])


@bare_inlined
def _draw_return(plant: Plant, state: State, target: int, given: int, load: float, tight: bool) -> tuple[int, float]:
    """Choose who comes back for `given` departments of this load. Return how many, and what the target then gains."""
    dice, count, held = state.dice, state.bays[target].count, state.bays[target].load
    swaps, evens = chance(dice, _SWAPS), chance(dice, _EVEN_SINGLES if given == 1 else _EVEN_GROUPS)
    taken = 0
    while taken < count and (
        (swaps and taken == 0)
        or count + given - taken > plant.most_per_bay
        or (held + load > FULL and chance(dice, _MAKES_ROOM))
        or (evens and 2 * load * count > held)
    ):
        seat = _next_seat(plant, state, target, taken, tight and taken > 0)
        if evens and load * count < 1.5 * held:
            # About one member is still owed: take the better fit of two.
            other, members = below(dice, count - taken), state.members[target]
            if abs(plant.needs[members[other]] - load) < abs(plant.needs[members[seat]] - load):
                seat = other
        load -= _call_up(plant, state, target, taken, seat)
        taken += 1
    return taken, load


@bare_inlined
def _call_up(plant: Plant, state: State, bay: int, called: int, seat: int) -> float:
    """Seat a member with the `called` that already wait in the bay's last seats, and return its need."""
    last, member = state.bays[bay].count - 1 - called, state.members[bay, seat]
    state.members[bay, seat], state.members[bay, last] = state.members[bay, last], member
    return plant.needs[member]


@bare_inlined
def _next_seat(plant: Plant, state: State, bay: int, called: int, tight: bool) -> int:
    """The seat of any member that stays; if `tight`, of the one with the most flow to one of those that leave."""
    staying = state.bays[bay].count - called
    closest = below(state.dice, staying)
    if not tight:
        return closest
    leaver = state.members[bay, staying + below(state.dice, called)]
    most = plant.flows[leaver, state.members[bay, closest]]
    for seat in range(staying):
        flow = plant.flows[leaver, state.members[bay, seat]]
        if flow > most:
            closest, most = seat, flow
    return closest


@bare_inlined
def _mover(state: State, exchange: Exchange, index: int) -> tuple[int, float]:
    """One of the departments that move, and 1 if it goes to the target or -1 if it comes back."""
    if index < exchange.given:
        return state.members[exchange.source, state.bays[exchange.source].count - 1 - index], 1.0
    return state.members[exchange.target, state.bays[exchange.target].count - 1 - index + exchange.given], -1.0


@bare_inlined
def exchange_cost(plant: Plant, state: State, exchange: Exchange, centres: np.ndarray) -> float:
    """What the exchange adds to the cost when the bays stand at these centres."""
    source, target = centres[exchange.source], centres[exchange.target]
    change = 0.0
    for index in range(exchange.given + exchange.taken):
        mover, direction = _mover(state, exchange, index)
        alone = 0.0
        for bay in range(state.tally[0].top):
            alone += state.ties[mover, bay] * (abs(target - centres[bay]) - abs(source - centres[bay]))
        change += direction * alone
        # Each was priced as if the others stayed.
        for earlier in range(index):
            other, other_direction = _mover(state, exchange, earlier)
            change -= 2 * direction * other_direction * plant.flows[mover, other] * abs(target - source)
    return change


@bare_inlined
def make_exchange(plant: Plant, state: State, exchange: Exchange) -> None:
    source, target = state.bays[exchange.source], state.bays[exchange.target]
    for index in range(exchange.given + exchange.taken):
        mover, direction = _mover(state, exchange, index)
        _retie(plant, state, mover, exchange.target if direction > 0 else exchange.source)
    ours, theirs = state.members[exchange.source], state.members[exchange.target]
    our_first, their_first = source.count - exchange.given, target.count - exchange.taken
    for index in range(max(exchange.given, exchange.taken)):
        ours[our_first + index], theirs[their_first + index] = theirs[their_first + index], ours[our_first + index]
    source.count, target.count = our_first + exchange.taken, their_first + exchange.given
    source.load -= exchange.load
    target.load += exchange.load


@bare_inlined
def _retie(plant: Plant, state: State, mover: int, new: int) -> None:
    """Carry a department's flows to its new bay in every table."""
    old, bays, between = state.bay_of[mover], state.bays, state.between
    old_rank, new_rank = signed(bays[old].rank), signed(bays[new].rank)
    lost = gained = 0.0
    for bay in range(state.tally[0].top):
        flow = state.ties[mover, bay]
        if flow:
            before, after = np.sign(old_rank - bays[bay].rank) * flow, np.sign(new_rank - bays[bay].rank) * flow
            lost, gained = lost + before, gained + after
            bays[bay].slope += before - after
            between[bay, old] = between[old, bay] = between[old, bay] - flow
            between[bay, new] = between[new, bay] = between[new, bay] + flow
    bays[old].slope -= lost
    bays[new].slope += gained
    for link in range(plant.first_partner[mover], plant.first_partner[mover + 1]):
        state.ties[plant.partners[link], old] -= plant.amounts[link]
        state.ties[plant.partners[link], new] += plant.amounts[link]
    state.bay_of[mover] = new
