"""The hot loop: propose, price, and accept or drop, at one temperature."""

from multibay.methods.search.general.bay_moves import rearrange, resize
from multibay.methods.search.general.department_moves import displaced, exchange, home_bay, reorder, troubled
from multibay.methods.search.general.drafts import conclude
from multibay.methods.search.general.plans import keep_if_best
from multibay.methods.search.general.pricing import price_trial
from multibay.methods.search.general.settling import overlap_of, settle
from multibay.methods.search.general.tables import CLOSE, FAULTS, MISFIT, NOW, PRICE, SEEN, TRIAL, Site, State
from multibay.methods.search.scalars import below, chance, exponential
from multibay.support.jit import bare, bare_inlined

# Shares of the moves.
_BAY_MOVES = 0.45  # were there a bay for each department
_REORDERS, _RESIZES = 0.2, 0.1  # where travel inside the bays counts
_HOMECOMINGS, _OF_DISPLACED = 0.3, 0.3  # where moves count
_CHAINED = 0.6  # of the homecomings: a second department moves as well
_OF_TROUBLED = 0.2  # of the other exchanges
_UNSCREENED = 0.05  # settled however bad they look


@bare
def sweep(site: Site, state: State, temperature: float, moves: int) -> None:
    """Try some moves, and note in `faults[SEEN]` the mean of each fault, in steps, where any counts as one."""
    tally, faults = state.tally[0], state.faults
    for kind in range(FAULTS):
        faults[SEEN, kind] = 0.0
    for _ in range(moves):
        limit = temperature * exponential(state.dice)
        anchor, screened = _propose(site, state)
        tally.trial_overlap, settled = tally.overlap, False
        # The first pass prices the wishes, and the second, if bays must give way, what they settle for.
        while True:
            change = price_trial(site, state, screened or settled)
            if settled or (screened and not _disturbs(state)):
                break
            if screened and change > limit + _hope(site, state) and not chance(state.dice, _UNSCREENED):
                change = 2 * limit + 1
                break
            settle(site, state, anchor)
            tally.trial_overlap, settled = overlap_of(state.trial.bays, state.trial.order, tally.reach), True
        conclude(state, change <= limit, settled)
        if change <= limit:
            keep_if_best(state)
        for kind in range(FAULTS):
            if faults[NOW, kind]:
                faults[SEEN, kind] += max(1.0, faults[NOW, kind] / site.floor[0].step) / moves


@bare_inlined
def _propose(site: Site, state: State) -> tuple[int, bool]:
    """Edit the trial. Return the anchor, and whether the price of the wishes says much about the move."""
    floor, dice, size = site.floor[0], state.dice, len(site.departments)
    if floor.inside and chance(dice, _REORDERS):
        reorder(state)
        return -1, True
    if floor.inside and floor.narrowest < 1 and chance(dice, _RESIZES):
        return resize(site, state), False
    if chance(dice, _BAY_MOVES * state.tally[0].used / size):
        return rearrange(site, state), False
    anchor, homewards = -1, floor.has_homes and chance(dice, _HOMECOMINGS)
    for step in range(2 if homewards and chance(dice, _CHAINED) else 1):
        away = floor.has_homes and ((homewards and step == 0) or chance(dice, _OF_DISPLACED))
        mover = displaced(site, state) if away else below(dice, size)
        if not away and chance(dice, _OF_TROUBLED):
            mover = troubled(site, state, mover)
        target = home_bay(site, state, mover) if homewards and (step == 0 or (away and below(dice, 2))) else -1
        anchor = exchange(site, state, mover, target)
    return anchor, True


@bare_inlined
def _disturbs(state: State) -> bool:
    """Whether bays may have to give way to the trial."""
    disturbed = state.faults[TRIAL, CLOSE] > state.faults[NOW, CLOSE] or state.tally[0].reach > state.tally[0].used
    for k in range(state.tally[0].touched):
        old, new = state.now.bays[state.touched[k]], state.trial.bays[state.touched[k]]
        disturbed |= (abs(old.width - new.width) > 1e-13) | (old.centre != new.centre) | (new.astray > old.astray)
    return bool(disturbed)


@bare_inlined
def _hope(site: Site, state: State) -> float:
    """A generous guess at what settling saves. It spares most exchanges that step."""
    tally, faults = state.tally[0], state.faults
    freed = astray = 0.0
    for k in range(tally.touched):
        old, new = state.now.bays[state.touched[k]], state.trial.bays[state.touched[k]]
        freed += max(0.0, old.width - new.width) + 0.5 * (old.count == 0)
        astray += min(new.astray, 1.0)
    close = min(max(0.0, faults[TRIAL, CLOSE] - faults[NOW, CLOSE]), 1.0)
    eased = (astray + min(freed, tally.overlap)) * faults[PRICE, MISFIT] + close * faults[PRICE, CLOSE]
    return float(freed * tally.cost * site.floor[0].sides / tally.used + eased)
