"""Moves of whole bays. Each edits the sides, widths and wished centres of the trial."""

from typing import Any

from multibay.methods.search.general.department_moves import rank_near
from multibay.methods.search.general.drafts import touch
from multibay.methods.search.general.tables import Site, State
from multibay.methods.search.scalars import below, chance, exponential, signed
from multibay.support.jit import bare_inlined

# A draw below 100 picks the kind of move: each has the draws up to its number. The last needs two sides.
_SWAP, _INSERT, _SLIDE, _LEAP, _MIRROR, _SHIFT, _CROSS = 22, 44, 60, 70, 80, 88, 100
_NUDGE = 1e-10  # decides the order of two bays that wish for one centre


@bare_inlined
def rearrange(site: Site, state: State) -> int:
    """Propose a move of bays, and return the bay that must get its wish, or -1."""
    floor, dice, order, used = site.floor[0], state.dice, state.now.order, signed(state.tally[0].used)
    rank = below(dice, used)
    other = rank_near(dice, used, rank) if used > 1 else rank
    number, kind = signed(order[rank]), below(dice, _CROSS if floor.sides == 2 else _SHIFT)
    bay, target = state.trial.bays[number], state.trial.bays[order[other]]
    touch(state, number)
    if kind < _SWAP:
        touch(state, signed(order[other]))
        _swap(bay, target, below(dice, 2) == 0)
    elif kind < _INSERT:
        _insert(site, state, rank, other)
    elif kind < _SLIDE:
        distance = target.centre - bay.centre
        if bay.side == target.side:
            distance -= (bay.width + target.width) / (2 if distance > 0 else -2)
        bay.centre += distance
        bay.glued = bay.glued and below(dice, 2) == 0
        return number
    elif kind < _LEAP:
        _leap(site, state, number)
        return number
    else:
        if chance(dice, 0.4):
            rank, other = (rank, 0, 0, used - 1)[below(dice, 4)], (below(dice, used), used - 1)[below(dice, 2)]
        _move_stretch(site, state, min(rank, other), max(rank, other), kind)
    return (number, signed(order[other]), -1)[below(dice, 3)]


@bare_inlined
def _swap(one: Any, two: Any, by_edges: bool) -> None:
    """Two bays exchange their centres, or the outer edges of the stretch that they span."""
    offset = (two.width - one.width) / (2 if one.centre < two.centre else -2) * (by_edges and one.side == two.side)
    one.centre, two.centre = two.centre + offset, one.centre + offset
    one.side, two.side, one.glued, two.glued = two.side, one.side, two.glued, one.glued


@bare_inlined
def _insert(site: Site, state: State, rank: int, other: int) -> None:
    """Take the bay at one rank past that at another, on either side. Those between may close up behind it."""
    bays, order, direction = state.trial.bays, state.now.order, 1 if other > rank else -1
    bay, side = bays[order[rank]], below(state.dice, site.floor[0].sides)
    bay.centre = bays[order[other]].centre + direction * _NUDGE
    if side == bay.side and below(state.dice, 2):
        for passed in range(rank + direction, other + direction, direction):
            if bays[order[passed]].side == side:
                touch(state, signed(order[passed]))
                bays[order[passed]].centre -= direction * bay.width
    bay.side, bay.glued = side, True


@bare_inlined
def _leap(site: Site, state: State, number: int) -> None:
    """A bay goes to the home of one of its members, to an end of its room, or anywhere."""
    floor, dice, bay = site.floor[0], state.dice, state.trial.bays[number]
    home = site.departments[state.trial.seats[number, below(dice, bay.count)]]
    bay.glued = False
    if 0 <= home.home_side < floor.sides and chance(dice, 0.7):
        bay.side, bay.centre = home.home_side, home.home_centre
    elif chance(dice, 0.3):
        bay.centre = bay.first if below(dice, 2) else bay.last
    else:
        bay.side, bay.centre = below(dice, floor.sides), floor.length * below(dice, 1025) / 1024


@bare_inlined
def _move_stretch(site: Site, state: State, low: int, high: int, kind: int) -> None:
    """The bays from one rank to another are mirrored, shifted, or turned over the spine."""
    bays, order, dice = state.trial.bays, state.now.order, state.dice
    first, last = bays[order[low]], bays[order[high]]
    axis = first.centre + last.centre + (last.width - first.width) / 2
    shift = exponential(dice) * (2 * below(dice, 2) - 1) * (site.floor[0].length / 3 if below(dice, 2) else 0.3)
    only = below(dice, 6) if site.floor[0].sides == 2 else 2  # 0 or 1: that side alone
    for rank in range(low, high + 1):
        bay = bays[order[rank]]
        if kind >= _SHIFT or only != 1 - bay.side:
            touch(state, signed(order[rank]))
            if kind < _MIRROR:
                bay.centre = axis - bay.centre
            elif kind < _SHIFT:
                bay.centre += shift
            else:
                bay.side = 1 - bay.side


@bare_inlined
def resize(site: Site, state: State) -> int:
    """A bay gets its least width, its greatest, or one near its own. Another may give or take as much."""
    dice, order, used = state.dice, state.now.order, signed(state.tally[0].used)
    rank, play = below(dice, used), 1 - site.floor[0].narrowest
    number, kind = signed(order[rank]), below(dice, 6)
    bay = state.trial.bays[number]
    change = (play if kind < 2 else play * 0.5 ** (1 + 3 * exponential(dice))) * (2 * (kind & 1) - 1)
    change = min(max(bay.width + change, bay.load, 1 - play), 1.0) - bay.width
    touch(state, number)
    bay.width += change
    bay.centre += change / 2 * (below(dice, 3) - 1)
    if used > 1 and below(dice, 2):
        other = signed(order[rank_near(dice, used, rank)])
        touch(state, other)
        state.trial.bays[other].width += -change if state.trial.bays[other].side == bay.side else change
    return number if below(dice, 2) else -1
