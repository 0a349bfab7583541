"""Between a plan and the state that the moves work on."""

import numpy as np

from multibay.methods.search.geometry import TOUCH
from multibay.methods.search.plant import FULL, Plant
from multibay.methods.search.scalars import signed
from multibay.methods.search.state import State
from multibay.support.jit import bare, bare_inlined

# The least share of the cost that counts as a gain rather than as rounding.
GAIN = 1e-9


@bare_inlined
def write_plan(state: State, plan: np.ndarray) -> None:
    for department in range(len(plan)):
        shape = state.now.shapes[state.bay_of[department]]
        plan[department] = 2 * shape.place + shape.side


@bare_inlined
def keep_if_best(state: State) -> None:
    tally = state.tally[0]
    if tally.cost < tally.best_cost * (1 - GAIN) and tally.overfull == 0 and tally.overrun == 0:
        tally.best_cost = max(tally.cost, 0.0)
        write_plan(state, state.best)


@bare
def seat_departments(plant: Plant, state: State, plan: np.ndarray) -> int:
    """Fill the bays and the flow tables afresh. Bays are numbered along side 1 and then side 2; return the split."""
    tally = state.tally[0]
    split = lower = 0
    for department in range(len(plan)):
        code = signed(plan[department])
        if code & 1:
            lower = max(lower, code // 2 + 1)
        else:
            split = max(split, code // 2 + 1)
    stale = max(tally.top, split + lower)
    tally.used = tally.top = split + lower
    for bay in range(len(state.bays)):
        state.bays[bay].load, state.bays[bay].count, state.bays[bay].slope = 0.0, 0, 0.0
        state.now.order[bay] = bay
    for department in range(len(plan)):
        place, side = divmod(signed(plan[department]), 2)
        bay = state.bay_of[department] = place + split * side
        state.members[bay, state.bays[bay].count] = department
        state.bays[bay].count += 1
        state.bays[bay].load += plant.needs[department]
    _tabulate_flows(plant, state, stale)
    return split


@bare_inlined
def _tabulate_flows(plant: Plant, state: State, stale: int) -> None:
    """Rebuild `ties` and `between`, of which the first `stale` bays may hold old values."""
    for bay in range(stale):
        for other in range(stale):
            state.between[bay, other] = 0.0
    for department in range(len(plant.needs)):
        for bay in range(stale):
            state.ties[department, bay] = 0.0
        for link in range(plant.first_partner[department], plant.first_partner[department + 1]):
            bay = state.bay_of[plant.partners[link]]
            state.ties[department, bay] += plant.amounts[link]
            state.between[state.bay_of[department], bay] += plant.amounts[link]


@bare
def survey_bays(state: State, widths: np.ndarray, split: int) -> None:
    """Derive shapes, ranks and slopes from the centres of freshly numbered bays."""
    now, tally = state.now, state.tally[0]
    tally.overfull = 0
    for bay in range(len(state.bays)):
        now.shapes[bay].width = widths[bay] if bay < tally.used else 0.0
    upper, lower = 0, split
    for rank in range(tally.used):
        side = int(upper == split or (lower < tally.used and now.centres[lower] < now.centres[upper]))
        bay = lower if side else upper
        upper, lower = upper + 1 - side, lower + side
        shape = now.shapes[bay]
        shape.side, shape.place = side, bay - side * split
        shape.glued = shape.place == 0 or (
            now.centres[bay] - now.centres[bay - 1] < (widths[bay] + widths[bay - 1]) / 2 + TOUCH
        )
        now.order[rank], state.bays[bay].rank = bay, rank
        tally.overfull += state.bays[bay].load > FULL
        for other in now.order[:rank]:
            state.bays[bay].slope += state.between[bay, other]
            state.bays[other].slope -= state.between[bay, other]
