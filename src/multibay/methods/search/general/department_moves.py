"""Moves of departments. Each edits the trial, and returns the bay that must get its wish, or -1."""

import numpy as np

from multibay.methods.search.general.drafts import open_bay, touch, transfer
from multibay.methods.search.general.tables import CLASH, CLOSE, MISFIT, NOW, OVERFULL, Site, State
from multibay.methods.search.scalars import below, chance, exponential, signed
from multibay.support.jit import bare, bare_inlined

# Shares of the exchanges.
_GROUPS = 0.15  # several departments leave
_TO_PARTNER = 0.25
_SPLITS = 0.25  # were there a bay for each department
_SWAPS = 0.35  # one comes back, needed or not
_MAKES_ROOM = 0.8  # one more comes back from an overfull target
_KEEPS_WIDTH = 0.5  # where a wider bay can help
_SUSPECTS = 30


@bare_inlined
def rank_near(dice: np.ndarray, used: int, rank: int) -> int:
    """Another rank, most often a close one. There must be two bays."""
    other = rank + (1 + int(exponential(dice) * 2)) * (2 * below(dice, 2) - 1)
    if not 0 <= other < used or chance(dice, 0.15):
        other = below(dice, used - 1)
        other += other >= rank
    return other


@bare
def displaced(site: Site, state: State) -> int:
    """A department that is away from home, or any if there is none."""
    spots, slack = state.now.spots, site.floor[0].slack
    skipped = below(state.dice, max(1, state.tally[0].movers))
    for member in range(len(spots)):
        home, spot = site.departments[member], spots[member]
        if home.home_side >= 0 and (home.home_side != spot.side or abs(home.home_centre - spot.centre) > slack):
            if skipped == 0:
                return member
            skipped -= 1
    return below(state.dice, len(spots))


@bare_inlined
def troubled(site: Site, state: State, member: int) -> int:
    """A department that has a part in a fault, if a few draws find one. Without faults, the given one."""
    now, faults = state.now, state.faults[NOW]
    for _ in range(_SUSPECTS if faults[OVERFULL] + faults[MISFIT] + faults[CLASH] + faults[CLOSE] else 0):
        member = below(state.dice, len(now.spots))
        spot, department = now.spots[member], site.departments[member]
        bay = now.bays[spot.bay]
        at_fault = bay.overfull + bay.astray > 0 or not department.sides >> bay.side & 1
        for k in range(department.first_rival, department.end_rival):
            other = now.spots[site.rivals[k].other]
            at_fault |= other.bay == spot.bay or abs(other.centre - spot.centre) + 1e-6 < site.rivals[k].amount
        if at_fault:
            break
    return member


@bare_inlined
def exchange(site: Site, state: State, mover: int, target: int) -> int:
    """A department goes to a bay, for -1 to one that is drawn. Others may go along, and some may come back."""
    floor, trial, dice = site.floor[0], state.trial, state.dice
    source = signed(trial.spots[mover].bay)
    if target < 0:
        target = _draw_target(site, state, mover, source)
    if target == source:
        return -1
    touch(state, source)
    touch(state, target)
    old, new = trial.bays[source], trial.bays[target]
    # Arrivals sit behind the residents until it is settled who goes back.
    residents, seat = signed(new.count), 0
    leaver, more = mover, 1 + int(exponential(dice) * 1.5) if chance(dice, _GROUPS) else 0
    while True:
        seat = transfer(site.departments, trial, dice, leaver, target, len(trial.spots))
        if more == 0 or old.count == 0:
            break
        leaver, more = _companion(site, state, leaver, source), more - 1
    swaps, vacated = chance(dice, _SWAPS), -1
    while residents and (
        swaps or new.count > floor.most_per_bay or (new.load > 1 + 1e-9 and chance(dice, _MAKES_ROOM))
    ):
        vacated, before = _returning_seat(site, state, target, residents), signed(new.count)
        back = signed(trial.seats[target, vacated])
        transfer(site.departments, trial, dice, back, source, seat if below(dice, 2) else -1)
        residents, swaps = residents - (before - new.count), False
    for arrival in range(residents, new.count if floor.inside else 0):
        _reseat(
            trial.seats[target],
            arrival,
            vacated if 0 <= vacated <= arrival and below(dice, 2) else below(dice, arrival + 1),
        )
    if not (floor.inside and chance(dice, _KEEPS_WIDTH)):
        old.width = new.width = 0.0
    return (target, source, -1, -1)[below(dice, 4)]


@bare_inlined
def _draw_target(site: Site, state: State, mover: int, source: int) -> int:
    """A new bay, a bay near the source, or one at or near a partner of the department that leaves."""
    floor, dice, now, used = site.floor[0], state.dice, state.now, signed(state.tally[0].used)
    rank = own = min(signed(state.ranks[source]), used - 1)
    first, end = signed(site.first_link[mover]), signed(site.first_link[mover + 1])
    if first < end and chance(dice, _TO_PARTNER):
        partner = site.links[first + below(dice, end - first)].other
        rank = min(max(state.ranks[now.spots[partner].bay] + below(dice, 3) - 1, 0), used - 1)
    opens = used == 1 or chance(dice, _SPLITS * used / len(now.spots))
    if used > 1 and rank == own and not (opens and below(dice, 2)):
        rank = rank_near(dice, used, own)
    if not (opens and state.tally[0].reach < floor.most_bays):
        return signed(now.order[rank])
    side, beside = below(dice, floor.sides), now.bays[now.order[rank]]
    centre = beside.centre
    if chance(dice, 0.1):
        centre = floor.length * below(dice, 1025) / 1024
    elif side == beside.side or below(dice, 2):
        centre += (2 * below(dice, 2) - 1) * ((beside.width + floor.narrowest) / 2 - 1e-10)
    return open_bay(state, side, centre)


@bare_inlined
def _companion(site: Site, state: State, leaver: int, source: int) -> int:
    """Most often the member of a bay that has the most flow with one that left it, and otherwise any."""
    trial, most = state.trial, 0.0
    closest = signed(trial.seats[source, below(state.dice, trial.bays[source].count)])
    if chance(state.dice, 0.7):
        for k in range(site.first_link[leaver], site.first_link[leaver + 1]):
            link = site.links[k]
            if link.amount > most and trial.spots[link.other].bay == source:
                closest, most = signed(link.other), link.amount
    return closest


@bare_inlined
def _returning_seat(site: Site, state: State, bay: int, residents: int) -> int:
    """The seat of a resident, if possible of one that no rule holds there."""
    seat = below(state.dice, residents)
    if site.departments[state.trial.seats[bay, seat]].first_centre > -np.inf:
        seat = below(state.dice, residents)
    return seat


@bare_inlined
def _reseat(seats: np.ndarray, source: int, target: int) -> None:
    member, direction = seats[source], 1 if target > source else -1
    for seat in range(source, target, direction):
        seats[seat] = seats[seat + direction]
    seats[target] = member


@bare_inlined
def home_bay(site: Site, state: State, mover: int) -> int:
    """The bay at a department's home: one that stands there, one that is brought there, or a new one. Else -1."""
    floor, tally, bays, home = site.floor[0], state.tally[0], state.trial.bays, site.departments[mover]
    if not 0 <= home.home_side < floor.sides:
        return -1
    nearest, least = -1, np.inf
    for rank in range(tally.reach):
        number = signed(state.now.order[rank])
        if bays[number].side == home.home_side and abs(bays[number].centre - home.home_centre) < least:
            nearest, least = number, abs(bays[number].centre - home.home_centre)
    if least <= floor.slack:
        return nearest
    if tally.reach < floor.most_bays and (least >= 1 or below(state.dice, 2)):
        return open_bay(state, home.home_side, home.home_centre)
    if nearest >= 0:
        touch(state, nearest)
        bays[nearest].centre = home.home_centre
    return nearest


@bare_inlined
def reorder(state: State) -> None:
    """Inside one bay: a department takes another seat, two swap, or a run of them turns round."""
    dice, trial = state.dice, state.trial
    bay = signed(trial.spots[below(dice, len(trial.spots))].bay)
    touch(state, bay)
    seats, count, kind = trial.seats[bay], trial.bays[bay].count, below(dice, 4)
    one, other = below(dice, count), below(dice, max(1, count - 1))
    other += count > 1 and other >= one
    if kind < 2:
        _reseat(seats, one, other)
    else:
        low, high = min(one, other), max(one, other)
        for k in range(1 if kind == 2 else (high - low + 1) // 2):
            seats[low + k], seats[high - k] = seats[high - k], seats[low + k]
