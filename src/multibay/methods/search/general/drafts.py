"""Editing the trial, and then keeping or dropping the edits."""

import numpy as np

from multibay.methods.search.general.tables import FAULTS, NOW, TRIAL, Draft, State
from multibay.methods.search.scalars import below, signed
from multibay.support.jit import bare, bare_inlined


@bare_inlined
def touch(state: State, bay: int) -> None:
    if not state.is_touched[bay]:
        tally = state.tally[0]
        state.is_touched[bay], state.touched[tally.touched] = True, bay
        tally.touched += 1


@bare_inlined
def open_bay(state: State, side: int, centre: float) -> int:
    tally = state.tally[0]
    number = signed(state.now.order[tally.reach])
    tally.reach += 1
    touch(state, number)
    bay = state.trial.bays[number]
    bay.side, bay.centre, bay.width, bay.load, bay.glued = side, centre, 0.0, 0.0, True
    return number


@bare
def transfer(departments: np.ndarray, trial: Draft, dice: np.ndarray, mover: int, target: int, seat: int) -> int:
    """Move a department and its mates between two touched bays, to a seat or, for -1, any. Return the seat it left."""
    source, member, left = signed(trial.spots[mover].bay), mover, 0
    old, new = trial.bays[source], trial.bays[target]
    while True:
        left = 0
        while trial.seats[source, left] != member:
            left += 1
        old.count -= 1
        for k in range(left, old.count):
            trial.seats[source, k] = trial.seats[source, k + 1]
        taken = below(dice, new.count + 1) if seat < 0 else min(seat, new.count)
        for k in range(new.count, taken, -1):
            trial.seats[target, k] = trial.seats[target, k - 1]
        trial.seats[target, taken], trial.spots[member].bay = member, target
        new.count += 1
        old.load -= departments[member].need
        new.load += departments[member].need
        member = signed(departments[member].mate)
        if member == mover:
            return left


@bare
def sort_bays(bays: np.ndarray, order: np.ndarray, count: int) -> int:
    """Sort the first `count` of an order by centre, with the empty bays last. Return how many are in use."""
    used = 0
    for rank in range(count):
        bay, hole = order[rank], rank
        if bays[bay].count:
            while hole > used or (hole > 0 and bays[order[hole - 1]].centre > bays[bay].centre):
                order[hole] = order[hole - 1]
                hole -= 1
            order[hole] = bay
            used += 1
    return used


@bare_inlined
def conclude(state: State, accepted: bool, reordered: bool) -> None:
    """Make `now` and `trial` equal again."""
    tally, now, trial = state.tally[0], state.now, state.trial
    if accepted:
        tally.cost, tally.overlap, tally.movers = tally.trial_cost, tally.trial_overlap, tally.trial_movers
        for kind in range(FAULTS):
            state.faults[NOW, kind] = state.faults[TRIAL, kind]
        for k in range(tally.changed):
            trial.spots[state.changed[k]].weight = 1.0
        _copy_touched(state, trial, now)
    else:
        _copy_touched(state, now, trial)
    if accepted and reordered:
        tally.used = 0
        for rank in range(tally.reach):
            bay = now.order[rank] = trial.order[rank]
            state.ranks[bay] = rank
            tally.used += now.bays[bay].count > 0
        _note_contacts(state)
    tally.reach, tally.touched, tally.changed = tally.used, 0, 0


@bare_inlined
def _copy_touched(state: State, source: Draft, target: Draft) -> None:
    for k in range(state.tally[0].touched):
        bay = state.touched[k]
        state.is_touched[bay] = False
        target.bays[bay] = source.bays[bay]
        for seat in range(source.bays[bay].count):
            member = target.seats[bay, seat] = source.seats[bay, seat]
            target.spots[member] = source.spots[member]


@bare_inlined
def _note_contacts(state: State) -> None:
    upper_end = lower_end = np.inf
    for rank in range(state.tally[0].used):
        number = state.now.order[rank]
        bay = state.now.bays[number]
        glued = bay.centre - bay.width / 2 < (lower_end if bay.side else upper_end) + 1e-9
        bay.glued = state.trial.bays[number].glued = glued
        end = bay.centre + bay.width / 2
        upper_end, lower_end = (upper_end, end) if bay.side else (end, lower_end)
