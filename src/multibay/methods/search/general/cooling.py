"""The one kernel that Python calls: epochs of moves at a falling temperature."""

import numpy as np

from multibay.methods.search.general.plans import keep_if_best, load_plan, write_plan
from multibay.methods.search.general.sweep import sweep
from multibay.methods.search.general.tables import FAULTS, OVERFULL, PRICE, SEEN, Site, State
from multibay.methods.search.schedule import Schedule
from multibay.placement.springs import best_positions
from multibay.support.jit import bare_inlined, compiled


@compiled
def cool(site: Site, state: State, schedule: Schedule, began: float, ended: float, epochs: int, moves: int) -> None:
    """Take `state.plan` from the share `began` of an anneal to the share `ended`. With no moves, just price it.

    Each epoch places the bays exactly and builds the state afresh, which keeps rounding from piling up.
    """
    tally, now, stride = state.tally[0], state.now, (ended - began) / epochs
    load_plan(site, state)
    for epoch in range(epochs):
        _place_exactly(site, state)
        write_plan(now.bays, now.seats, now.order, tally.used, state.plan)
        load_plan(site, state)
        keep_if_best(state)
        if moves:
            progress = began + stride * (epoch + 1)
            temperature = schedule.hot * (schedule.cold / schedule.hot) ** (0.4 * progress + 0.6 * progress**6)
            sweep(site, state, temperature, moves)
            _reprice(state, schedule, progress, stride)
    write_plan(now.bays, now.seats, now.order, tally.used, state.plan)


@compiled
def _place_exactly(site: Site, state: State) -> None:
    """The best centres at which the bays keep their order, their stretches, and their departments at home."""
    now, used = state.now, state.tally[0].used
    pulls, gaps = np.zeros((used, used)), np.zeros((used, used))
    lows, highs, centres = np.empty(used), np.empty(used), np.empty(used)
    for rank in range(used):
        bay = now.bays[now.order[rank]]
        held = bay.stayers > 0 and bay.astray == 0
        lows[rank], highs[rank] = (bay.centre, bay.centre) if held else (bay.first, max(bay.first, bay.last))
        centres[rank] = bay.centre
        for later in range(rank + 1, used):
            if now.bays[now.order[later]].side == bay.side:
                gaps[rank, later] = (bay.width + now.bays[now.order[later]].width) / 2
                break
    for member in range(len(now.spots)):
        rank, department = state.ranks[now.spots[member].bay], site.departments[member]
        for k in range(site.first_link[member], site.first_link[member + 1]):
            pulls[rank, state.ranks[now.spots[site.links[k].other].bay]] += site.floor[0].spine * site.links[k].amount
        for k in range(department.first_rival, department.end_rival):
            other = state.ranks[now.spots[site.rivals[k].other].bay]
            if other > rank:
                gaps[rank, other] = max(gaps[rank, other], site.rivals[k].amount)
    best_positions(pulls, gaps, lows, highs, centres)
    for rank in range(used):
        now.bays[now.order[rank]].centre = min(max(centres[rank], lows[rank]), highs[rank])


@bare_inlined
def _reprice(state: State, schedule: Schedule, progress: float, stride: float) -> None:
    """Each price rises while there is more of its fault than the anneal tolerates, and falls otherwise."""
    late = 0.0 if progress > 0.9 and state.tally[0].best_cost == np.inf else schedule.late_laxity
    early = schedule.early_laxity * state.tally[0].used * (1 - progress / 0.8)
    factor = 1 + min(0.5, schedule.repricing * stride)
    for kind in range(FAULTS):
        tolerated = max(early, late) if kind == OVERFULL else late
        price = state.faults[PRICE, kind] * (factor if state.faults[SEEN, kind] > tolerated else 1 / factor)
        # A rule that nothing wants to break must not end up free.
        state.faults[PRICE, kind] = max(price, schedule.hot / 4)
