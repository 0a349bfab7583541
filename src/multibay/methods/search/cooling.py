"""The one kernel that Python calls: epochs of moves at a falling temperature."""

import numpy as np

from multibay.methods.search.plans import keep_if_best, seat_departments, survey_bays, write_plan
from multibay.methods.search.plant import Plant, overrun_of, width_for
from multibay.methods.search.schedule import Schedule
from multibay.methods.search.state import State
from multibay.methods.search.sweep import sweep
from multibay.placement.centres import best_centres
from multibay.support.jit import bare_inlined, compiled


@compiled
def cool(plant: Plant, state: State, schedule: Schedule, began: float, ended: float, epochs: int, moves: int) -> None:
    """Take `state.plan` from the share `began` of an anneal to the share `ended`. With no moves, just price it.

    Each epoch builds its tables afresh, which places the bays exactly and keeps rounding from piling up.
    """
    tally, stride = state.tally[0], (ended - began) / epochs
    for epoch in range(epochs):
        split = seat_departments(plant, state, state.plan)
        widths = np.empty(tally.used)
        for bay in range(tally.used):
            widths[bay] = width_for(plant, state.bays[bay].load)
        upper, lower = widths[:split].sum(), widths[split:].sum()
        tally.overrun = overrun_of(plant, upper) + overrun_of(plant, lower)
        room = max(plant.length, upper, lower)
        tally.cost = best_centres(widths, split, state.between, room, state.now.centres[: tally.used])
        survey_bays(state, widths, split)
        keep_if_best(state)
        if moves:
            progress = began + stride * (epoch + 1)
            # Little is decided in the cold, so the second half of the range gets an eighth of the moves.
            temperature = schedule.hot * (schedule.cold / schedule.hot) ** (0.4 * progress + 0.6 * progress**6)
            overfull, overrun = sweep(plant, state, temperature, moves)
            write_plan(state, state.plan)
            _reprice(state, schedule, progress, stride, overfull, overrun)


@bare_inlined
def _reprice(state: State, schedule: Schedule, progress: float, stride: float, overfull: float, overrun: float) -> None:
    tally = state.tally[0]
    late = 0.0 if progress > 0.9 and tally.best_cost == np.inf else schedule.late_laxity
    early = schedule.early_laxity * tally.used * (1 - progress / 0.8)
    factor = 1 + min(0.5, schedule.repricing * stride)
    tally.overfull_price *= factor if overfull > max(early, late) else 1 / factor
    tally.overrun_price *= factor if overrun > late else 1 / factor
    # A rule that nothing wants to break must not end up free.
    tally.overfull_price = max(tally.overfull_price, schedule.hot / 4)
    tally.overrun_price = max(tally.overrun_price, schedule.hot / 4)
