"""The sweep over sets in the relaxation: backwards for the cost to go, forwards for the sets that stay alive.

Both work on `ready`, which has a value for each state that a next bay would bring about, before that bay is chosen.
Its index is (lane * cells + cell) * ends + end, where end is the other side's end plus the grid's overhang.
"""

from typing import NamedTuple

import numpy as np

from multibay.methods.exact.ruled.grid import Grid, cell_above, cell_below
from multibay.methods.exact.ruled.plant import Plant
from multibay.support.jit import bare, bare_inlined, compiled


class Table(NamedTuple):
    """The relaxed cost to go from each state of each live set, whose cells run from `first` to `last`."""

    start: np.ndarray  # by set: where its row begins in `values`; -1 if it is dead
    first: np.ndarray
    last: np.ndarray
    values: np.ndarray


@bare_inlined
def ends_of(grid: Grid) -> int:
    return 2 * grid.overhang + 1


@bare_inlined
def in_ready(grid: Grid, lane: int, cell: int) -> int:
    return (lane * grid.cells + cell) * ends_of(grid)


@bare_inlined
def in_row(grid: Grid, table: Table, placed: int, lane: int, cell: int) -> int:
    cells = table.last[placed] - table.first[placed] + 1
    return table.start[placed] + (lane * cells + cell - table.first[placed]) * ends_of(grid)


@bare_inlined
def cells_for(plant: Plant, grid: Grid, table: Table, placed: int, stand: int) -> tuple[int, int]:
    """The cells that a stand may take as the next bay after a set."""
    bay = plant.members[stand]
    first = max(grid.first[stand], table.first[placed | bay], table.first[placed])
    last = min(grid.last[stand], table.last[placed | bay])
    for pair in range(len(plant.distance)):
        if bay >> plant.distant[pair, 0] & 1:
            other = plant.distant[pair, 1]
            if placed >> other & 1:
                first = max(first, cell_below(grid, plant.earliest[other] + plant.distance[pair]))
            else:
                last = min(last, cell_above(grid, plant.latest[other] - plant.distance[pair]))
    return first, last


@bare_inlined
def _next_state(grid: Grid, same_side: bool, half: int, next_half: int, cell: int, end: int) -> tuple[int, int]:
    """The nearest state for a next bay, as an index within its lane, and the steps to it."""
    if same_side:
        steps = half + next_half
        next_end = max(0, end - steps)
    else:
        steps = max(0, end - grid.overhang + next_half)
        next_end = max(0, half - steps + grid.overhang)
    return min(cell + steps, grid.cells - 1) * ends_of(grid) + next_end, steps


@bare_inlined
def _lower(target: np.ndarray, to: int, source: np.ndarray, at: int, count: int, extra: float) -> None:
    # Unsigned indices spare the test for a negative one, which would keep the loop from being vectorised.
    for k in range(count):
        target[np.uint64(to + k)] = min(target[np.uint64(to + k)], source[np.uint64(at + k)] + extra)


@bare_inlined
def least_sum(one: np.ndarray, at: int, other: np.ndarray, other_at: int, count: int) -> float:
    least = np.inf
    for k in range(count):
        least = min(least, one[np.uint64(at + k)] + other[np.uint64(other_at + k)])
    return least


@bare
def clear(grid: Grid, ready: np.ndarray, first: int) -> None:
    for lane in range(grid.lanes):
        for k in range(in_ready(grid, lane, first), in_ready(grid, lane + 1, 0)):
            ready[np.uint64(k)] = np.inf


@compiled
def sweep_back(plant: Plant, grid: Grid, table: Table, sets: np.ndarray, ready: np.ndarray) -> None:
    """Fill the rows of these sets, which come after all their supersets. A set that leads nowhere dies."""
    for placed in sets:
        clear(grid, ready, table.first[placed])
        g, top = 0, -1
        while g < len(plant.group):
            if plant.group[g] & placed:
                g = plant.skip[g]
                continue
            after = placed | plant.group[g]
            for stand in range(plant.first_stand[g], plant.first_stand[g + 1] if table.start[after] >= 0 else 0):
                first, last = cells_for(plant, grid, table, placed, stand)
                if first <= last:
                    lane, count, top = grid.lane[stand], (last - first + 1) * ends_of(grid), max(top, last)
                    to, at = in_ready(grid, lane, first), in_row(grid, table, after, lane, first)
                    _lower(ready, to, table.values, at, count, plant.price[stand])
            g += 1
        if top < 0 or (placed and not _fill_row(grid, table, placed, ready, top, plant.cut[placed] * grid.step)):
            table.start[placed] = -1


@bare
def _fill_row(grid: Grid, table: Table, placed: int, ready: np.ndarray, top: int, rate: float) -> bool:
    ends, kinds, least = ends_of(grid), len(grid.halves), np.inf
    for lane in range(grid.lanes):
        for cell in range(top, table.first[placed] - 1, -1):
            here, onward = in_ready(grid, lane, cell), in_ready(grid, lane, min(cell + 1, grid.cells - 1))
            for end in range(ends):
                ready[here + end] = min(ready[here + end], ready[onward + max(0, end - 1)] + rate)
    for lane in range(grid.lanes):
        row = in_row(grid, table, placed, lane, table.first[placed])
        for k in range(row, in_row(grid, table, placed, lane + 1, table.first[placed])):
            table.values[k] = np.inf
        for next_lane in range(grid.lanes):
            same_side, k, base = lane // kinds == next_lane // kinds, row, in_ready(grid, next_lane, 0)
            half, next_half = grid.halves[lane % kinds], grid.halves[next_lane % kinds]
            for cell in range(table.first[placed], min(top, table.last[placed]) + 1):
                for end in range(ends):
                    state, steps = _next_state(grid, same_side, half, next_half, cell, end)
                    value = ready[np.uint64(base + state)] + steps * rate
                    table.values[np.uint64(k)], least = min(table.values[np.uint64(k)], value), min(least, value)
                    k += 1
    return least < np.inf


@bare
def seed(grid: Grid, ready: np.ndarray, lane: int, cell: int, end: int, value: float, rate: float) -> None:
    """From a state at this cost so far, reach the nearest state of each next lane."""
    kinds = len(grid.halves)
    own_side, half = lane // kinds, grid.halves[lane % kinds]
    for side in range(grid.lanes // kinds):
        for kind in range(kinds):
            state, steps = _next_state(grid, side == own_side, half, grid.halves[kind], cell, end)
            k = np.uint64(in_ready(grid, side * kinds + kind, 0) + state)
            ready[k] = min(ready[k], value + steps * rate)


@bare
def drift(grid: Grid, ready: np.ndarray, first: int, rate: float) -> None:
    """Let the next bay stand further on than it must."""
    ends = ends_of(grid)
    for lane in range(grid.lanes):
        for cell in range(first, grid.cells - 1):
            here = in_ready(grid, lane, cell)
            _lower(ready, here + ends, ready, here + 1, ends - 1, rate)
            ready[here + ends] = min(ready[here + ends], ready[here] + rate)
        here = in_ready(grid, lane, grid.cells - 1)
        for end in range(ends - 1, 0, -1):
            ready[here + end - 1] = min(ready[here + end - 1], ready[here + end] + rate)


@bare
def begin(grid: Grid, ready: np.ndarray) -> None:
    """The first bay may stand anywhere at no cost, with nothing on the other side."""
    clear(grid, ready, 0)
    for k in range(0, len(ready), ends_of(grid)):
        ready[k] = 0.0


class Forward(NamedTuple):
    """The relaxed cost so far, laid out as the table is, and the cells in which each set is below the cutoff."""

    values: np.ndarray  # a row is unwritten until its set is reached
    first: np.ndarray
    last: np.ndarray  # -1 until its set is reached


@compiled
def sweep_forward(
    plant: Plant, grid: Grid, table: Table, sets: np.ndarray, ready: np.ndarray, forward: Forward, cutoff: float
) -> None:
    """Lead on from these sets, which come after all their subsets."""
    for placed in sets:
        if placed == 0:
            begin(grid, ready)
        elif forward.last[placed] < 0:
            continue
        else:
            _leave(grid, table, placed, ready, forward, cutoff, plant.cut[placed] * grid.step)
        g = 0
        while g < len(plant.group):
            if plant.group[g] & placed:
                g = plant.skip[g]
                continue
            if table.start[placed | plant.group[g]] >= 0:
                for stand in range(plant.first_stand[g], plant.first_stand[g + 1]):
                    _enter(plant, grid, table, placed, stand, ready, forward, cutoff)
            g += 1


@bare
def _leave(
    grid: Grid, table: Table, placed: int, ready: np.ndarray, forward: Forward, cutoff: float, rate: float
) -> None:
    clear(grid, ready, table.first[placed])
    forward.first[placed], forward.last[placed] = grid.cells, -1
    for lane in range(grid.lanes):
        for cell in range(table.first[placed], table.last[placed] + 1):
            row = in_row(grid, table, placed, lane, cell)
            for end in range(ends_of(grid)):
                if forward.values[row + end] + table.values[row + end] < cutoff:
                    seed(grid, ready, lane, cell, end, forward.values[row + end], rate)
                    forward.first[placed] = min(forward.first[placed], cell)
                    forward.last[placed] = max(forward.last[placed], cell)
    drift(grid, ready, forward.first[placed], rate)


@bare_inlined
def _enter(
    plant: Plant, grid: Grid, table: Table, placed: int, stand: int, ready: np.ndarray, forward: Forward, cutoff: float
) -> None:
    after, lane = placed | plant.members[stand], grid.lane[stand]
    first, last = cells_for(plant, grid, table, placed, stand)
    at, to = in_ready(grid, lane, first), in_row(grid, table, after, lane, first)
    count = (last - first + 1) * ends_of(grid)
    if least_sum(ready, at, table.values, to, count) + plant.price[stand] < cutoff:
        if forward.last[after] < 0:
            forward.last[after] = 0
            for k in range(table.start[after], in_row(grid, table, after, grid.lanes, table.first[after])):
                forward.values[k] = np.inf
        _lower(forward.values, to, ready, at, count, plant.price[stand])
