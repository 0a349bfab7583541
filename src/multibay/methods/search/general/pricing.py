"""The cost and the faults of the trial. They follow from its seats, sides, centres and widths alone."""

from typing import Any

import numpy as np

from multibay.methods.search.general.tables import (
    CLASH,
    CLOSE,
    FAULTS,
    MISFIT,
    NOW,
    OVERFULL,
    PRICE,
    RESTLESS,
    TRIAL,
    Site,
    State,
)
from multibay.support.jit import bare_inlined

FULL = 1 + 1e-9
# A bay would rather go this many times as far as a stretch is too short for it, to one that is long enough.
_ROOM_FIRST = 8.0


@bare_inlined
def price_trial(site: Site, state: State, with_links: bool) -> float:
    """Fill in the trial's totals, but for its overlap. Return what it adds to the cost and the charge for faults.

    Without links only its bays are brought up to date, which is all that settling needs.
    """
    floor, tally, faults = site.floor[0], state.tally[0], state.faults
    for kind in range(FAULTS):
        faults[TRIAL, kind] = faults[NOW, kind]
    tally.trial_cost, tally.trial_movers, tally.changed = tally.cost, tally.movers, 0
    for k in range(tally.touched):
        number = state.touched[k]
        old, new = state.now.bays[number], state.trial.bays[number]
        _size_up(site, state, number)
        _seat(site, state, number)
        tally.trial_cost += new.price - old.price
        tally.trial_movers += new.movers - old.movers
        faults[TRIAL, OVERFULL] += new.overfull - old.overfull
        faults[TRIAL, MISFIT] += new.astray - old.astray
        faults[TRIAL, CLASH] += (new.wrong_side - old.wrong_side) * floor.step
    faults[TRIAL, MISFIT] += tally.trial_overlap - tally.overlap
    faults[TRIAL, RESTLESS] = max(0, tally.trial_movers - floor.most_moves) * floor.step
    for k in range(tally.changed if with_links else 0):
        tally.trial_cost += _travel_change(site, state, state.changed[k])
        _note_rivals(site, state, state.changed[k])
    change = tally.trial_cost - tally.cost
    for kind in range(FAULTS):
        if faults[TRIAL, kind] < 1e-11:
            faults[TRIAL, kind] = 0.0
        change += (faults[TRIAL, kind] - faults[NOW, kind]) * faults[PRICE, kind]
    return float(change)


@bare_inlined
def _size_up(site: Site, state: State, number: int) -> None:
    """Widen a bay to what its members need, and find where they allow it to stand."""
    floor, bay, seats = site.floor[0], state.trial.bays[number], state.trial.seats[number]
    load = taken = 0.0
    width, low, high, first, last = floor.narrowest, -np.inf, np.inf, -np.inf, np.inf
    for seat in range(bay.count):
        member = site.departments[seats[seat]]
        load, taken = load + member.need, taken + max(member.need, member.min_depth)
        width, low, high = max(width, member.min_width), max(low, member.low), min(high, member.high)
        first, last = max(first, member.first_centre), min(last, member.last_centre)
    width = max(width, load)
    if width < 1 and taken < FULL and site.floor[0].has_depths:
        width = _deep_enough(site.departments, seats, bay.count, width)
    excess = taken - 1 if taken > FULL else 0.0
    # The charge grows faster than the excess, or the busiest bays would swallow their neighbours.
    bay.overfull = excess * (1 + excess / (4 * floor.step)) + max(0, bay.count - floor.most_per_bay) ** 2 * floor.step
    bay.load, bay.astray = load, 0.0
    bay.width = min(1.0, max(width, bay.width, taken if excess else 0.0)) if bay.count else 0.0
    if bay.count:
        _find_room(site, bay, max(first, low + bay.width / 2), min(last, high - bay.width / 2))


@bare_inlined
def _deep_enough(departments: np.ndarray, seats: np.ndarray, count: int, width: float) -> float:
    """The least width from `width` up at which the depths fit. More members reach their least depth at each step."""
    for _ in range(count):
        load, room = 0.0, 1.0
        for seat in range(count):
            member = departments[seats[seat]]
            if member.need < member.min_depth * width:
                room -= member.min_depth
            else:
                load += member.need
        if load <= room * width + 1e-13 or room <= 0:
            break
        width = load / room
    return width


@bare_inlined
def _find_room(site: Site, bay: Any, first: float, last: float) -> None:
    """Choose the stretch of floor that suits a bay best, given the first and last centre that its zone allows."""
    least = np.inf
    for k in range(site.stretches.shape[1]):
        low = max(first, site.stretches[bay.side, k, 0] + bay.width / 2)
        high = min(last, site.stretches[bay.side, k, 1] - bay.width / 2)
        astray = max(0.0, low - bay.centre) + max(0.0, bay.centre - high)
        score = astray + _ROOM_FIRST * max(0.0, low - high)
        if score < least:
            least, bay.first, bay.last = score, low, high
            bay.astray = astray if astray > site.floor[0].slack else 0.0


@bare_inlined
def _seat(site: Site, state: State, number: int) -> None:
    """Give a bay's members their spots, count who is at home, and list those whose spot changed."""
    floor, tally, bay = site.floor[0], state.tally[0], state.trial.bays[number]
    bay.stayers, bay.movers, bay.wrong_side, bay.price, edge = 0, 0, 0, 0.0, 0.0
    for seat in range(bay.count):
        member = state.trial.seats[number, seat]
        department, old, new = site.departments[member], state.now.spots[member], state.trial.spots[member]
        new.centre, new.side, new.weight = bay.centre, bay.side, 1.0
        if floor.inside:
            depth = max(department.need / bay.width, department.min_depth)
            new.depth, edge = edge + depth / 2, edge + depth
        if (new.bay != old.bay) | (new.centre != old.centre) | (new.side != old.side) | (new.depth != old.depth):
            new.weight, state.changed[tally.changed] = 0.5, member
            tally.changed += 1
        bay.wrong_side += 1 - (department.sides >> bay.side & 1)
        if department.home_side == bay.side and abs(department.home_centre - bay.centre) <= floor.slack:
            bay.stayers += 1
        elif department.home_side >= 0:
            bay.movers += 1
            bay.price += department.price


@bare_inlined
def _travel_change(site: Site, state: State, member: int) -> float:
    floor, before, after = site.floor[0], state.now.spots, state.trial.spots
    old, new = before[member], after[member]
    along = across = inside = 0.0
    for k in range(site.first_link[member], site.first_link[member + 1]):
        link = site.links[k]
        was, other = before[link.other], after[link.other]
        amount = link.amount * other.weight
        along += amount * (abs(new.centre - other.centre) - abs(old.centre - was.centre))
        if floor.crossing:
            across += amount * ((new.side ^ other.side) - (old.side ^ was.side))
        if floor.inside:
            inside += amount * (_way_inside(new, other, floor.ends) - _way_inside(old, was, floor.ends))
    return float(floor.spine * along + floor.crossing * across + floor.inside * inside)


@bare_inlined
def _way_inside(one: Any, other: Any, ends: int) -> float:
    """The third part of `problem.travel.distance`."""
    way = one.depth + other.depth
    far = 2 - way if (ends == 2) & (one.side == other.side) else way
    return float(abs(one.depth - other.depth) if one.bay == other.bay else min(way, far))


@bare_inlined
def _note_rivals(site: Site, state: State, member: int) -> None:
    floor, department = site.floor[0], site.departments[member]
    old, new = state.now.spots[member], state.trial.spots[member]
    for k in range(department.first_rival, department.end_rival):
        rival = site.rivals[k]
        was, other = state.now.spots[rival.other], state.trial.spots[rival.other]
        state.faults[TRIAL, CLASH] += other.weight * floor.step * (int(new.bay == other.bay) - int(old.bay == was.bay))
        before, after = rival.amount - abs(old.centre - was.centre), rival.amount - abs(new.centre - other.centre)
        state.faults[TRIAL, CLOSE] += other.weight * (after * (after > floor.slack) - before * (before > floor.slack))
