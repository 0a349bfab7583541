"""The hot loop: propose, price, and accept or drop, at one temperature."""

import numpy as np

from multibay.methods.search.bay_moves import insert, rank_near, rearrange
from multibay.methods.search.exchanges import Exchange, draw_exchange, exchange_cost, make_exchange
from multibay.methods.search.geometry import adopt_trial, open_trial, settle, shift_cost
from multibay.methods.search.plans import keep_if_best
from multibay.methods.search.plant import FULL, Plant, width_for
from multibay.methods.search.scalars import below, chance, exponential, signed
from multibay.methods.search.state import State
from multibay.support.jit import bare, bare_inlined

# The share of moves that move whole bays, were there a bay for each department.
_BAY_MOVES = 0.5


@bare
def sweep(plant: Plant, state: State, temperature: float, moves: int) -> tuple[float, float]:
    """Try some moves. Return the mean number of overfull bays, and the share of the time with an overrun."""
    tally = state.tally[0]
    bay_share = 1.0 if plant.most_per_bay == 1 else _BAY_MOVES * tally.used / len(plant.needs)
    overfull = overrun = 0
    for _ in range(moves):
        # Drawing the largest rise that will be accepted first lets a hopeless move be dropped half priced.
        limit = temperature * exponential(state.dice)
        if tally.used > 1 and chance(state.dice, bay_share):
            accepted = _try_rearranging(plant, state, limit)
        else:
            accepted = _try_exchange(plant, state, draw_exchange(plant, state), limit)
        if accepted:
            keep_if_best(state)
        overfull += tally.overfull
        overrun += tally.overrun > 0
    return overfull / moves, overrun / moves


@bare_inlined
def _try_rearranging(plant: Plant, state: State, limit: float) -> bool:
    open_trial(state)
    anchor = rearrange(plant, state)
    return _try_trial(plant, state, Exchange(0, 0, 0, 0, 0.0), state.tally[0].used, anchor, limit)


@bare_inlined
def _try_exchange(plant: Plant, state: State, exchange: Exchange, limit: float) -> bool:
    tally, source, target = state.tally[0], state.bays[exchange.source], state.bays[exchange.target]
    staying = source.count - exchange.given + exchange.taken
    excess, overfull = _overfilling(plant, state, exchange)
    if staying > plant.most_per_bay or excess == np.inf:
        return False
    limit -= excess * tally.overfull_price
    widths = (
        width_for(plant, source.load - exchange.load) * (staying > 0),
        width_for(plant, target.load + exchange.load),
    )
    freed = state.now.shapes[exchange.source].width - widths[0], state.now.shapes[exchange.target].width - widths[1]
    change = exchange_cost(plant, state, exchange, state.now.centres) if target.count else -np.inf
    if change > limit + _hope(plant, state, freed):
        return False
    if freed[0] == freed[1] == 0:
        tally.cost += change
    else:
        count, anchor = _open_with_widths(plant, state, exchange, widths)
        if not _try_trial(plant, state, exchange, count, anchor, limit):
            return False
        tally.used, tally.top = count, max(tally.top, exchange.target + 1)
    make_exchange(plant, state, exchange)
    tally.overfull += overfull
    if staying == 0:
        _close(state, exchange.source)
    return True


@bare_inlined
def _try_trial(plant: Plant, state: State, exchange: Exchange, count: int, anchor: int, limit: float) -> bool:
    """Settle the trial, and adopt it if it adds no more than `limit` together with the exchange."""
    tally = state.tally[0]
    overrun = settle(plant, state, count, anchor)
    if overrun == np.inf:
        return False
    limit -= (overrun - tally.overrun) * tally.overrun_price
    change = exchange_cost(plant, state, exchange, state.trial.centres)
    change += shift_cost(state, count, limit - change)
    if change > limit:
        return False
    adopt_trial(state, count)
    tally.cost, tally.overrun = tally.cost + change, overrun
    return True


@bare_inlined
def _overfilling(plant: Plant, state: State, exchange: Exchange) -> tuple[float, int]:
    """What an exchange adds to the charge for overfull bays, and to their number.

    The charge grows faster than the excess, or the busiest bays would swallow their neighbours.
    """
    charge, bays = 0.0, 0
    for bay, gain in ((exchange.source, -exchange.load), (exchange.target, exchange.load)):
        excess = state.bays[bay].load - FULL
        old, new = max(excess, 0.0), max(excess + gain, 0.0)
        charge += np.inf if new > max(old, plant.overload) else (new - old) * (1 + (new + old) / plant.overload)
        bays += int(new > 0) - int(old > 0)
    return charge, bays


@bare_inlined
def _hope(plant: Plant, state: State, freed: tuple[float, float]) -> float:
    """A generous guess at what two bays save by getting this much narrower. It spares most moves their trial."""
    tally = state.tally[0]
    most = max(freed[0], freed[1], 0.0)
    cost_per_length = tally.cost * plant.sides / tally.used
    return (most + max(freed[0] + freed[1], 0.0) / 2) * cost_per_length + min(most, tally.overrun) * tally.overrun_price


@bare_inlined
def _open_with_widths(plant: Plant, state: State, exchange: Exchange, widths: tuple[float, float]) -> tuple[int, int]:
    """Open a trial for an exchange. Return its number of bays, and the bay that must stay where it is, or -1."""
    count = state.tally[0].used
    open_trial(state)
    state.trial.shapes[exchange.source].width, state.trial.shapes[exchange.target].width = widths
    if state.bays[exchange.target].count == 0:
        rank = signed(state.bays[exchange.source].rank)
        insert(plant, state, count, rank_near(state, rank) if count > 1 and below(state.dice, 2) else rank)
        count += 1
    return count, (exchange.target, exchange.source if widths[0] else -1, -1, -1)[below(state.dice, 4)]


@bare_inlined
def _close(state: State, bay: int) -> None:
    """Put an empty bay first among the free ones."""
    tally, order = state.tally[0], state.now.order
    tally.used -= 1
    for rank in range(state.bays[bay].rank, tally.used):
        order[rank] = order[rank + 1]
        state.bays[order[rank]].rank = rank
    order[tally.used] = bay
