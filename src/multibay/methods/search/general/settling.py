"""From the centres that a move wishes for to centres that fit, or that miss by little."""

import numpy as np

from multibay.methods.search.general.drafts import sort_bays, touch
from multibay.methods.search.general.tables import Site, State
from multibay.methods.search.scalars import below, chance, signed
from multibay.support.jit import bare, bare_inlined

# Shares of the moves: bays that touched go on touching; bays with a department at home stand fast; rivals give way.
_STICKY, _HOLDING, _YIELDING = 0.65, 0.75, 0.7
# An overlap below this share of its position is rounding, to the checker too.
_NO_OVERLAP = 5e-8


@bare_inlined
def settle(site: Site, state: State, anchor: int) -> None:
    """On each side one bay stands as near its wish as it can: the anchor, or else any. The others yield from it."""
    floor, tally, trial, dice = site.floor[0], state.tally[0], state.trial, state.dice
    for rank in range(tally.reach):
        trial.order[rank] = state.now.order[rank]
    used = sort_bays(trial.bays, trial.order, tally.reach)
    holding = floor.has_homes and chance(dice, _HOLDING)
    sticky = (holding or not floor.has_homes) and chance(dice, _STICKY)
    for rank in range(used):
        number = trial.order[rank]
        bay = trial.bays[number]
        held = holding and bay.stayers > 0 and bay.astray == 0
        state.bounds[number, 0], state.bounds[number, 1] = (bay.centre, bay.centre) if held else (bay.first, bay.last)
    if floor.has_distances and chance(dice, _YIELDING):
        _part_rivals(site, state, anchor)
    end = below(dice, 4)
    for side in range(floor.sides):
        count, pivot = 0, -1
        for rank in range(used):
            number = trial.order[rank]
            if trial.bays[number].side == side:
                pivot = count if number == anchor else pivot
                state.row[count], count = number, count + 1
        if count:
            if pivot < 0:
                pivot = end * (count - 1) if end < 2 else below(dice, count)
            _tighten(trial.bays, state.row, state.bounds, count)
            _spread(state, count, pivot, sticky)


@bare_inlined
def _part_rivals(site: Site, state: State, anchor: int) -> None:
    """Bound one of each two bays that must keep a distance, as if the other stayed where it wishes."""
    spots, bays, bounds = state.trial.spots, state.trial.bays, state.bounds
    upwards = chance(state.dice, 0.5)
    for member in range(len(spots)):
        department = site.departments[member]
        for k in range(department.first_rival, department.end_rival):
            low, high, distance = spots[member].bay, spots[site.rivals[k].other].bay, site.rivals[k].amount
            if distance > 0 and (bays[low].centre, low) < (bays[high].centre, high):
                rise, fall = bays[low].centre + distance, bays[high].centre - distance
                if rise <= bounds[high, 1] and (low == anchor or (upwards and high != anchor) or fall < bounds[low, 0]):
                    bounds[high, 0] = max(bounds[high, 0], rise)
                else:
                    bounds[low, 1] = min(bounds[low, 1], max(fall, bounds[low, 0]))


@bare_inlined
def _tighten(bays: np.ndarray, row: np.ndarray, bounds: np.ndarray, count: int) -> None:
    """Narrow each bay's bounds to leave room for its neighbours. No bay is pushed past its own bounds."""
    edge = -np.inf
    for place in range(count):
        number = row[place]
        half = bays[number].width / 2
        bounds[number, 0] = max(bounds[number, 0], min(edge + half, bounds[number, 1]))
        edge = bounds[number, 0] + half
    edge = np.inf
    for place in range(count - 1, -1, -1):
        number = row[place]
        half = bays[number].width / 2
        bounds[number, 1] = max(min(bounds[number, 1], edge - half), bounds[number, 0])
        edge = bounds[number, 1] - half


@bare_inlined
def _spread(state: State, count: int, pivot: int, sticky: bool) -> None:
    bays, row = state.trial.bays, state.row
    _stand(state, signed(row[pivot]), bays[row[pivot]].centre)
    for step in range(count - 1):
        direction = 1 if pivot + step + 1 < count else -1
        place = pivot + step + 1 if direction > 0 else count - 2 - step
        bay, neighbour = bays[row[place]], bays[row[place - direction]]
        touching = neighbour.centre + direction * (bay.width + neighbour.width) / 2
        pulled = sticky and (bay.glued if direction > 0 else neighbour.glued)
        _stand(state, signed(row[place]), touching if pulled or direction * (touching - bay.centre) > 0 else bay.centre)


@bare_inlined
def _stand(state: State, number: int, wish: float) -> None:
    bay, centre = state.trial.bays[number], min(max(wish, state.bounds[number, 0]), state.bounds[number, 1])
    if abs(centre - bay.centre) > 1e-12:
        bay.centre = centre
        touch(state, number)


@bare
def overlap_of(bays: np.ndarray, order: np.ndarray, reach: int) -> float:
    """Sort the bays, and sum by how much each overlaps the one before it on its side."""
    total, upper_end, lower_end = 0.0, -np.inf, -np.inf
    for rank in range(sort_bays(bays, order, reach)):
        bay = bays[order[rank]]
        previous = lower_end if bay.side else upper_end
        overlap = previous - (bay.centre - bay.width / 2)
        total += overlap if overlap > _NO_OVERLAP * abs(previous) else 0.0
        end = bay.centre + bay.width / 2
        upper_end, lower_end = (upper_end, end) if bay.side else (end, lower_end)
    return total
