"""The relaxation: centres on a grid, half widths rounded down to it, and ranges rounded outwards."""

import math
from typing import NamedTuple

import numpy as np

from multibay.methods.exact.ruled.plant import Plant
from multibay.support.jit import bare_inlined

_SNAP = 1e-9
_MOST_HALF_WIDTHS = 64  # along the floor; all that lies past them is one cell
_LOOSE_FLOOR = 1.7


class Grid(NamedTuple):
    """Cell p is the centre `origin + p * step`, and the last cell is also every centre past it.

    A *lane* is a side and a rounded half width: lane = side * len(halves) + the half width's place in `halves`. A
    *state* is the lane and the cell of the latest bay, and how far the other side's end lies past that cell, from
    -overhang to overhang steps.
    """

    origin: float
    step: float
    cells: int
    overhang: int
    lanes: int
    halves: np.ndarray
    lane: np.ndarray  # by stand, as are the next two
    first: np.ndarray
    last: np.ndarray


def grid_of(plant: Plant, steps: int, names_a_place: bool) -> tuple[Grid, float]:
    """The grid that loses least with at most so many steps to a half width, and its mean loss as a share of one."""
    origin, widest = float(plant.half.min()), float(plant.half.max())
    sample = slice(None, None, 1 + len(plant.half) // 2000)

    def loss(step: float) -> float:
        lengths = (plant.half[sample], plant.low[sample] - origin, origin - plant.high[sample])
        half, low, high = (np.mean(each - step * np.floor(each / step + _SNAP)) for each in lengths)
        return round(float(half + (low + high) / 4) / widest, 9)

    candidates = [length / k for k in range(1, steps + 1) for length in (origin, widest)]
    step = min((each for each in candidates if widest / each < steps + 1 - 2 * _SNAP), key=loss)
    cells = min(math.ceil((plant.high.max() - origin) / step) + 2, round(_MOST_HALF_WIDTHS * widest / step))
    loose = (plant.high.max() + origin) * plant.sides > _LOOSE_FLOOR * plant.need[-1]
    if loose and not names_a_place and not len(plant.distance):
        cells = 1
    halves, kind = np.unique(np.floor(plant.half / step + _SNAP).astype(np.int64), return_inverse=True)
    overhang = int(halves[-1]) if plant.sides == 2 else 0
    lane = plant.side * len(halves) + kind
    grid = Grid(origin, step, cells, overhang, plant.sides * len(halves), halves, lane, first=lane, last=lane)
    first, last = cells_around(grid, plant.low, plant.high)
    return grid._replace(first=first, last=np.maximum(first, last)), loss(step)


def cells_around(grid: Grid, low: np.ndarray, high: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    first, last = np.floor((low - grid.origin) / grid.step + _SNAP), np.ceil((high - grid.origin) / grid.step - _SNAP)
    return np.clip(first, 0, grid.cells - 1).astype(np.int32), np.clip(last, 0, grid.cells - 1).astype(np.int32)


@bare_inlined
def cell_below(grid: Grid, centre: float) -> int:
    return int(min(np.floor((centre - grid.origin) / grid.step + _SNAP), grid.cells - 1))


@bare_inlined
def cell_above(grid: Grid, centre: float) -> int:
    return int(min(np.ceil((centre - grid.origin) / grid.step - _SNAP), grid.cells - 1))
