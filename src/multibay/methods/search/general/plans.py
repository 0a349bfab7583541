"""Between a plan and the state that the moves work on."""

import numpy as np

from multibay.methods.search.general.drafts import conclude, touch
from multibay.methods.search.general.pricing import price_trial
from multibay.methods.search.general.settling import overlap_of
from multibay.methods.search.general.tables import CLASH, CLOSE, FAULTS, MISFIT, NOW, Site, State
from multibay.support.jit import bare, bare_inlined

# The least share of the cost that counts as a gain rather than as rounding.
_GAIN = 1e-9


@bare
def write_plan(bays: np.ndarray, seats: np.ndarray, order: np.ndarray, used: int, plan: np.ndarray) -> None:
    for rank in range(used):
        bay = bays[order[rank]]
        for seat in range(bay.count):
            entry = plan[seats[order[rank], seat]]
            entry.bay, entry.seat, entry.side, entry.centre, entry.width = rank, seat, bay.side, bay.centre, bay.width


@bare_inlined
def keep_if_best(state: State) -> None:
    tally, now = state.tally[0], state.now
    if tally.cost < tally.best_cost * (1 - _GAIN):
        for kind in range(FAULTS):
            if state.faults[NOW, kind] > 0:
                return
        tally.best_cost = max(tally.cost, 0.0)
        write_plan(now.bays, now.seats, now.order, tally.used, state.best)


@bare
def load_plan(site: Site, state: State) -> None:
    """Build the state afresh, as one move from a layout in which all stand in one point, which costs nothing."""
    tally, trial = state.tally[0], state.trial
    _collapse(site, state)
    for member in range(len(state.plan)):
        entry = state.plan[member]
        bay = trial.bays[entry.bay]
        bay.side, bay.centre, bay.width, bay.count = entry.side, entry.centre, entry.width, bay.count + 1
        trial.seats[entry.bay, entry.seat], trial.spots[member].bay = member, entry.bay
        touch(state, entry.bay)
    price_trial(site, state, True)
    tally.trial_overlap = overlap_of(trial.bays, trial.order, tally.reach)
    conclude(state, True, True)
    state.faults[NOW, MISFIT] += tally.overlap


@bare_inlined
def _collapse(site: Site, state: State) -> None:
    tally, faults = state.tally[0], state.faults
    tally.cost = tally.overlap = tally.trial_overlap = 0.0
    tally.movers, tally.touched, tally.reach = 0, 0, len(state.ranks)
    for number in range(len(state.ranks)):
        bay = state.now.bays[number]
        bay.width = bay.load = bay.astray = bay.overfull = bay.price = 0.0
        bay.count = bay.stayers = bay.movers = bay.wrong_side = 0
        state.trial.bays[number], state.trial.order[number] = bay, number
    for member in range(len(state.plan)):
        spot = state.now.spots[member]
        spot.centre, spot.depth, spot.bay, spot.side = 0.0, 0.0, -1, 0
    for kind in range(FAULTS):
        faults[NOW, kind] = 0.0
    for k in range(len(site.rivals)):
        faults[NOW, CLASH] += site.floor[0].step / 2
        faults[NOW, CLOSE] += site.rivals[k].amount / 2 if site.rivals[k].amount > site.floor[0].slack else 0.0
