"""The dynamic program over sets, one row at a time.

The row of a set S holds, for each class of half width and each price, the profile of the cheapest relaxed way to lay
out S from one end of the spine and move on to the centre of a next bay of that class. Read from the other end, the
same row is the cost to go for a layout that has only S left to place.
"""

from typing import NamedTuple

import numpy as np

from multibay.methods.exact.grid import DEAD, Grid, allow_waiting, class_for, cross, follow, join, rate_of
from multibay.methods.exact.lanes import lower, prefetch
from multibay.methods.exact.sets import (
    Choices,
    Plant,
    cut_of,
    everything,
    least_room,
    level_needed,
    level_of,
    list_bays,
    load_of,
    width_of,
)
from multibay.support.jit import bare, bare_inlined, compiled


class Table(NamedTuple):
    """Rows for the live sets. A set is dead once no layout below the cutoff can begin with it."""

    slots: np.ndarray  # each set's row, counted from 1; 0 for a dead set
    levels: np.ndarray  # the level of each set's largest live subset
    rows: np.ndarray


class Pruning(NamedTuple):
    """What survives in one layer of sets."""

    unguided: int  # an arrival up to this cost survives by itself
    ceiling: int  # a departure survives up to this cost
    guided: bool  # any other arrival survives if the guide's row of the remaining set completes it below DEAD


@compiled
def list_candidates(plant: Plant, table: Table, allowed: np.ndarray, size: int, candidates: np.ndarray) -> int:
    """List the sets of one size that are a live set plus a bay, and whose complement is live in `allowed`, if given."""
    levels, whole, count = table.levels, everything(plant), 0
    mask = (1 << size) - 1
    while mask <= whole:
        level, bits = 0, mask
        while bits:
            lowest = bits & -bits
            level = max(level, levels[mask ^ lowest])
            bits ^= lowest
        levels[mask] = level
        if (len(allowed) == 0 or allowed[whole ^ mask]) and level >= level_needed(plant, load_of(plant, mask)):
            candidates[count] = mask
            count += 1
        # Gosper's step to the next mask with as many bits.
        lowest = mask & -mask
        mask = (((mask + lowest) ^ mask) >> 2) // lowest | (mask + lowest)
    return count


@bare
def list_steps(plant: Plant, table: Table, whole: int, choices: Choices) -> int:
    """List the bays that lead from a live set to `whole`, and leave room on the floor for all else."""
    rests, loads, slots = choices.rests, choices.loads, table.slots
    load = load_of(plant, whole)
    room = plant.room - least_room(plant, plant.total - load)
    count = np.uint64(0)
    for k in range(np.uint64(1), np.uint64(list_bays(plant, whole, 0, table.levels, choices))):
        rest, bay = rests[k], loads[k]
        rests[count], loads[count] = rest, bay
        count += np.uint64((slots[rest] != 0) & (width_of(plant, bay) + least_room(plant, load - bay) <= room))
    return int(count)


@bare_inlined
def row_start(grid: Grid, table: Table, mask: int) -> int:
    return (table.slots[mask] - 1) * grid.row_size


@compiled
def fill_rows(
    plant: Plant,
    grid: Grid,
    table: Table,
    guide: Table,
    pruning: Pruning,
    sets: np.ndarray,
    rows: np.ndarray,
    choices: Choices,
) -> int:
    """Compute the rows of `sets`, move the live ones to the front of `sets` and `rows`, and return their number."""
    arrivals = np.empty(grid.row_size, np.int32)
    live = 0
    for k in range(len(sets)):
        mask = int(np.int64(sets[k]))
        if _arrive(plant, grid, table, mask, choices, arrivals):
            remaining = everything(plant) ^ mask
            guide_at = row_start(grid, guide, remaining) if pruning.guided else -1
            if _prune(grid, arrivals, pruning.unguided, guide.rows, guide_at):
                row = rows[live * grid.row_size : (live + 1) * grid.row_size]
                _depart(grid, arrivals, cut_of(plant, mask), row)
                if remaining == 0 or _trim(row, pruning.ceiling):
                    sets[live] = mask
                    live += 1
    return live


@compiled
def mark_live(plant: Plant, grid: Grid, table: Table, sets: np.ndarray, used: int) -> None:
    """Enter sets whose rows follow the first `used` rows."""
    for k, mask in enumerate(sets):
        table.slots[mask] = used + k + 1
        last = grid.row_size - 1
        while last > 0 and table.rows[(used + k) * grid.row_size + last] >= DEAD:
            last -= 1
        # A set that only a narrow bay can follow reaches no further than a smaller set would.
        too_wide = last // (len(grid.prices) * grid.lanes) + 1
        short = plant.capacity - 2 * grid.step * grid.halves[too_wide] if too_wide < len(grid.halves) else 0.0
        table.levels[mask] = max(table.levels[mask], level_of(plant, load_of(plant, mask) - max(0.0, short)))


@compiled
def fill_first_row(grid: Grid, row: np.ndarray) -> None:
    """The row of the empty set: both sides end at the sweep line, and only length has a price."""
    row[:] = DEAD
    for price in range(len(grid.prices)):
        rate = rate_of(grid, price, 0.0)
        for kind, half in enumerate(grid.halves):
            for j in range(2 * grid.span + 1):
                row[(kind * len(grid.prices) + price) * grid.lanes + j] = min(DEAD, max(half, grid.span - j) * rate)


@compiled
def best_values(plant: Plant, grid: Grid, table: Table, choices: Choices) -> np.ndarray:
    """The relaxed optimum at each price, from a finished table."""
    arrivals = np.empty(grid.row_size, np.int32)
    _arrive(plant, grid, table, everything(plant), choices, arrivals)
    values = np.full(len(grid.prices), DEAD)
    for profile in range(grid.row_size // grid.lanes):
        price, at = profile % len(grid.prices), profile * grid.lanes
        values[price] = min(values[price], join(arrivals, at, table.rows, at, grid.span))
    return values


@bare
def _arrive(plant: Plant, grid: Grid, table: Table, mask: int, choices: Choices, arrivals: np.ndarray) -> bool:
    """The profiles at the centre of the set's last bay: for each class, the minimum over all such bays."""
    count = list_steps(plant, table, mask, choices)
    block = len(grid.prices) * grid.lanes
    arrivals[:] = DEAD
    # The rows lie all over memory. Asking for each well before it is needed lets many arrive at once.
    targets, sources = choices.targets, choices.sources
    for k in range(np.uint64(count)):
        targets[k] = class_for(plant, grid, choices.loads[k]) * block
        sources[k] = row_start(grid, table, choices.rests[k]) + targets[k]
        prefetch(table.rows, sources[k])  # type: ignore[call-arg]
    for k in range(np.uint64(count)):
        lower(arrivals, targets[k], table.rows, sources[k], block)
    return count > 0


@bare
def _prune(grid: Grid, arrivals: np.ndarray, unguided: int, guide_rows: np.ndarray, guide_at: int) -> bool:
    """Kill the arrivals that lead nowhere. A layout has an arrival at every price, or else it is too dear."""
    live_prices = 0
    for profile in range(grid.row_size // grid.lanes):
        at, survives = profile * grid.lanes, False
        for j in range(2 * grid.span + 1):
            value = arrivals[at + j]
            if value <= unguided or (guide_at >= 0 and value + guide_rows[guide_at + at + 2 * grid.span - j] < DEAD):
                survives = True
            else:
                arrivals[at + j] = DEAD
        if survives:
            live_prices |= 1 << (profile % len(grid.prices))
    return live_prices == (1 << len(grid.prices)) - 1


@bare
def _depart(grid: Grid, arrivals: np.ndarray, cut: float, row: np.ndarray) -> None:
    """Move the sweep line on from each arrival to the centre of a next bay of each class."""
    row[:] = DEAD
    prices, span = len(grid.prices), grid.span
    for price in range(prices):
        rate = rate_of(grid, price, cut)
        for kind, half in enumerate(grid.halves):
            at = (kind * prices + price) * grid.lanes
            allow_waiting(arrivals, at, span, rate)
            if arrivals[at + 2 * span] < DEAD:
                for next_kind, next_half in enumerate(grid.halves):
                    to = (next_kind * prices + price) * grid.lanes
                    follow(row, to, arrivals, at, span, (half, next_half), rate)
                    if grid.lanes > 1:
                        cross(row, to, arrivals, at, span, (half, next_half), rate)


@bare
def _trim(row: np.ndarray, ceiling: int) -> bool:
    survives = False
    for j in range(len(row)):
        survives |= row[j] <= ceiling
        row[j] = row[j] if row[j] <= ceiling else DEAD
    return survives
