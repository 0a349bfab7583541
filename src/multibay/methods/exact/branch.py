"""Depth-first search over real layouts, bay by bay in the order of their centres, pruned by a table."""

import math
from typing import NamedTuple

import numpy as np

from multibay.methods.exact.grid import DEAD, Grid, allow_waiting, class_for, cross, follow, join, rate_of
from multibay.methods.exact.rows import Table, list_steps, row_start
from multibay.methods.exact.sets import LOOSE, Choices, Plant, cut_of, load_of, width_of
from multibay.placement.centres import best_centres
from multibay.support.jit import bare, bare_inlined, compiled

FINISHED, PAUSED, FOUND = range(3)
# Subtrees below this many bays are dealt out among the parts of a search.
_SPLIT_DEPTH = 3


class Path(NamedTuple):
    """The search's stack. Entry d describes the layout after d bays; the search can pause and resume."""

    state: np.ndarray  # depth, then the work done so far
    rests: np.ndarray  # the departments not yet placed
    sides: np.ndarray  # of the latest bay
    halves: np.ndarray
    widths: np.ndarray
    ends: np.ndarray  # [d]: the earliest end of each side, then the earliest centre of the latest bay
    rates: np.ndarray  # [d, price]
    profiles: np.ndarray  # d + 1 blocks of one profile a price
    step_rests: np.ndarray  # [d, k]: the next bays to try
    step_loads: np.ndarray
    steps: np.ndarray  # [d]: how many there are; -1 before they are listed
    tried: np.ndarray  # [d]: pairs of a next bay and a side


def new_path(plant: Plant, grid: Grid, most_steps: int) -> Path:
    depths = len(plant.loads) + 1
    path = Path(
        state=np.zeros(2, np.int64),
        rests=np.full(depths, (1 << len(plant.loads)) - 1),
        sides=np.zeros(depths, np.int64),
        halves=np.zeros(depths, np.int64),
        widths=np.zeros(depths),
        ends=np.zeros((depths, 3)),
        rates=np.zeros((depths, len(grid.prices)), np.int64),
        profiles=np.full(depths * len(grid.prices) * grid.lanes, DEAD, np.int32),
        step_rests=np.empty((depths, most_steps), np.uint32),
        step_loads=np.empty((depths, most_steps)),
        steps=np.full(depths, -1),
        tried=np.zeros(depths, np.int64),
    )
    path.profiles[grid.span : len(grid.prices) * grid.lanes : grid.lanes] = 0
    return path


def bays_of(path: Path) -> list[list[int]]:
    """The masks of each side's bays, in the layout that the search has just found."""
    bays = range(1, path.state[0] + 2)
    return [[int(path.rests[d - 1] ^ path.rests[d]) for d in bays if path.sides[d] == side] for side in (0, 1)]


@compiled
def explore(
    plant: Plant,
    grid: Grid,
    table: Table,
    path: Path,
    choices: Choices,
    goal: tuple[float, np.ndarray],
    part: tuple[int, int],
    work: int,
) -> int:
    """Go on for about `work` steps, or to a layout below the cutoff. `goal` is the cutoff and its relaxed limits.

    Every layout below the cutoff that the table holds, and that falls to this one of the parts, is either found
    already or lies below a pair of bay and side that is still untried on the path.
    """
    cutoff, limits = goal
    depth, done, result = path.state[0], 0, FINISHED
    while depth >= 0:
        if path.steps[depth] < 0:
            done += _open(plant, grid, table, path, choices, depth)
        if done >= work:
            result = PAUSED
            break
        # The first bay stands on the first side: the other choice is the mirror image across the spine.
        sides = plant.sides if depth else 1
        if path.tried[depth] == path.steps[depth] * sides:
            depth -= 1
            continue
        step, side = divmod(path.tried[depth], sides)
        path.tried[depth] += 1
        rest, load = int(np.int64(path.step_rests[depth, step])), path.step_loads[depth, step]
        if not _fits(plant, path, depth, rest, load, side):
            continue
        if not _promising(grid, table, path, depth, class_for(plant, grid, load), limits):
            continue
        if depth + 1 == _SPLIT_DEPTH and _hash(path) % part[1] != part[0]:
            continue
        if rest:
            depth += 1
            path.steps[depth] = -1
        else:
            done += 100
            if _placed_cost(plant, path, depth + 1) < cutoff:
                result = FOUND
                break
    path.state[0] = depth
    path.state[1] += done
    return result


@bare
def _open(plant: Plant, grid: Grid, table: Table, path: Path, choices: Choices, depth: int) -> int:
    count = list_steps(plant, table, path.rests[depth], choices)
    for k in range(count):
        path.step_rests[depth, k], path.step_loads[depth, k] = choices.rests[k], choices.loads[k]
    path.steps[depth], path.tried[depth] = count, 0
    cut = cut_of(plant, path.rests[depth])
    for price in range(len(grid.prices)):
        path.rates[depth, price] = rate_of(grid, price, cut)
        at = (depth * len(grid.prices) + price) * grid.lanes
        allow_waiting(path.profiles, at, grid.span, path.rates[depth, price])
    return 10 + 2 * count


@bare_inlined
def _fits(plant: Plant, path: Path, depth: int, rest: int, load: float, side: int) -> bool:
    """Add a bay at its true width, and see that the floor still has room for it and for the rest."""
    width, length = width_of(plant, load), plant.length * LOOSE
    centre = max(path.ends[depth, 2], path.ends[depth, side] + width / 2)
    if centre + width / 2 > length:
        return False
    after = depth + 1
    path.rests[after], path.sides[after], path.widths[after] = rest, side, width
    path.ends[after, side], path.ends[after, 1 - side] = centre + width / 2, path.ends[depth, 1 - side]
    path.ends[after, 2] = centre
    room = 0.0
    for each in range(plant.sides):
        # A later bay has its centre past this one's, so it has half of its width in what lies beyond.
        free = length - max(path.ends[after, each], centre - min(plant.capacity / 2, length - centre))
        room += min(free, math.floor(free / plant.least_width) * plant.capacity)
    return load_of(plant, rest) <= room * LOOSE


@bare_inlined
def _promising(grid: Grid, table: Table, path: Path, depth: int, kind: int, limits: np.ndarray) -> bool:
    """Carry the profiles over to the bay just added, and see that the table completes each below its limit."""
    prices, profiles = len(grid.prices), path.profiles
    path.halves[depth + 1] = grid.halves[kind]
    halves = (path.halves[depth], grid.halves[kind])
    to_go = row_start(grid, table, path.rests[depth + 1]) + kind * prices * grid.lanes
    for price in range(prices):
        at, to = (depth * prices + price) * grid.lanes, ((depth + 1) * prices + price) * grid.lanes
        for j in range(2 * grid.span + 1):
            profiles[np.uint64(to + j)] = DEAD
        if path.sides[depth + 1] == path.sides[depth]:
            follow(profiles, to, profiles, at, grid.span, halves, path.rates[depth, price])
        else:
            cross(profiles, to, profiles, at, grid.span, halves, path.rates[depth, price])
        if join(profiles, to, table.rows, to_go + price * grid.lanes, grid.span) >= limits[price]:
            return False
    return True


@bare_inlined
def _hash(path: Path) -> int:
    mixed = 0
    for depth in range(1, _SPLIT_DEPTH + 1):
        mixed = (mixed * 1_000_003 + 2 * path.rests[depth] + path.sides[depth]) % 2_147_483_647
    return mixed


@compiled
def _placed_cost(plant: Plant, path: Path, count: int) -> float:
    """The cost of the path's bays, at their true widths and best positions on the real floor."""
    size = len(plant.loads)
    bay_of, widths = np.empty(size, np.int64), np.empty(count)
    bay = split = 0
    for side in range(2):
        split = bay
        for depth in range(1, count + 1):
            if path.sides[depth] == side:
                widths[bay] = path.widths[depth]
                for i in range(size):
                    if (path.rests[depth - 1] ^ path.rests[depth]) >> i & 1:
                        bay_of[i] = bay
                bay += 1
    flows = np.zeros((count, count))
    for i in range(size):
        for j in range(size):
            flows[bay_of[i], bay_of[j]] += plant.flows[i, j]
    return best_centres(widths, split, flows, plant.length, np.empty(count))
