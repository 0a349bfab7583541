"""The relaxed problem: half widths rounded down to a grid, and a price on length in place of the floor's end.

The sweep line stands at the centre of the latest bay. A *profile* holds, for each r from -span to span, the least cost
so far with which the bays of the other side end at most r steps past the line. On one side, span is 0.
Costs are whole numbers, rounded down, on a scale that makes the cost to beat `DEAD`.
"""

from typing import NamedTuple

import numpy as np

from multibay.methods.exact.lanes import LANES
from multibay.methods.exact.sets import LOOSE, Plant, width_of
from multibay.support.jit import bare_inlined

DEAD = 1 << 30
_ON_GRID = 1e-9
_SAMPLE = 2000


class Grid(NamedTuple):
    """A row of a table holds a profile for each class of half width and each price, `lanes` values apart."""

    step: float
    halves: np.ndarray  # of each class, in steps
    class_of: np.ndarray  # of each half width that occurs
    span: int
    lanes: int
    prices: np.ndarray
    scales: np.ndarray  # from cost to whole numbers, for each price
    row_size: int


def grid_for(plant: Plant, widths: np.ndarray, most_steps: int, prices: np.ndarray, cutoff: float) -> Grid:
    """The grid that rounds the possible `widths` least, with at most `most_steps` steps to the widest half."""
    sample = widths[:: max(1, len(widths) // _SAMPLE)] / 2
    steps = np.concatenate([half / np.arange(1, most_steps + 1) for half in (widths.min() / 2, widths.max() / 2)])
    steps = np.sort(steps[widths.max() / 2 / steps < most_steps + 0.999])[::-1]
    losses = (sample - np.floor(sample / steps[:, None] + _ON_GRID) * steps[:, None]).mean(axis=1)
    step = float(steps[np.argmax(losses <= losses.min() + _ON_GRID * widths.max())])
    occurs = np.bincount((widths * (0.5 / step) + _ON_GRID).astype(np.int64)) > 0
    halves = np.flatnonzero(occurs)
    # Sums in another order can round to a neighbour that does not occur. It takes the class below.
    class_of = np.maximum(np.cumsum([*occurs, False]) - 1, 0)
    span = int(halves[-1]) if plant.sides == 2 else 0
    lanes = -(-(2 * span + 1) // LANES) * LANES if plant.sides == 2 else 1
    scales = DEAD / (cutoff + prices * plant.length * LOOSE)
    return Grid(step, halves, class_of, span, lanes, prices, scales, len(halves) * len(prices) * lanes)


def bounds_of(plant: Plant, grid: Grid, values: np.ndarray) -> np.ndarray:
    """Bounds on the cost of a layout below the cutoff, from its relaxed value at each price."""
    return np.where(values < DEAD, values / grid.scales - grid.prices * plant.length * LOOSE, np.inf)


def limits_of(plant: Plant, grid: Grid, cutoff: float) -> np.ndarray:
    """For each price, the relaxed value from which a layout costs `cutoff` or more."""
    return np.minimum(DEAD, np.ceil((cutoff + grid.prices * plant.length * LOOSE) * grid.scales)).astype(np.int64)


@bare_inlined
def class_for(plant: Plant, grid: Grid, load: float) -> int:
    return grid.class_of[np.uint64(width_of(plant, load) * (0.5 / grid.step) + _ON_GRID)]


@bare_inlined
def rate_of(grid: Grid, price: int, cut: float) -> int:
    """What one step of the sweep line costs."""
    return int(min(DEAD, (cut + grid.prices[price]) * grid.step * grid.scales[price]))


@bare_inlined
def allow_waiting(values: np.ndarray, at: int, span: int, rate: int) -> None:
    """Let a profile also reach each r by leaving a gap, at `rate` a step, before the next bay."""
    for j in range(at + 1, at + 2 * span + 1):
        values[j] = min(values[j], values[j - 1])
    for j in range(at + 2 * span - 1, at - 1, -1):
        values[j] = min(values[j], values[j + 1] + rate)


@bare_inlined
def follow(
    target: np.ndarray, to: int, source: np.ndarray, at: int, span: int, halves: tuple[int, int], rate: int
) -> None:
    """Lower a profile by the way of a bay on the same side; `halves` are the latest bay's and the new one's."""
    distance = halves[0] + halves[1]
    shifted = max(0, 2 * span + 1 - distance)
    _lower_along(target, to, shifted, (source, at + distance, 1), (distance * rate, 0))
    _lower_along(target, to + shifted, 2 * span + 1 - shifted, (source, at + 2 * span, 0), (distance * rate, 0))


@bare_inlined
def cross(
    target: np.ndarray, to: int, source: np.ndarray, at: int, span: int, halves: tuple[int, int], rate: int
) -> None:
    """As `follow`, for a bay on the other side. The latest bay then becomes the other side's end."""
    # To leave it ending at r, the line moves max(0, latest half - r). The new bay's side must then end where that bay
    # begins, which for the lowest r is more than the profile's span asks.
    latest, new = halves
    clipped, moving = max(0, latest - new), latest + span
    _lower_along(target, to, clipped, (source, at + 2 * span, 0), (moving * rate, -rate))
    start = at + span + moving - clipped - new
    _lower_along(target, to + clipped, moving - clipped, (source, start, -1), ((moving - clipped) * rate, -rate))
    _lower_along(target, to + moving, 2 * span + 1 - moving, (source, at + span - new, 0), (0, 0))


@bare_inlined
def _lower_along(
    target: np.ndarray, to: int, count: int, source: tuple[np.ndarray, int, int], cost: tuple[int, int]
) -> None:
    """Lower `count` values by those of (array, start, stride), plus a cost of (first, increment)."""
    values, start, stride = source
    for k in range(count):
        value = values[np.uint64(start + stride * k)] + cost[0] + cost[1] * k
        target[np.uint64(to + k)] = min(target[np.uint64(to + k)], value)


@bare_inlined
def join(left: np.ndarray, at: int, right: np.ndarray, start: int, span: int) -> int:
    """The least cost of two profiles that meet at one bay's centre, one from each end of the spine."""
    best = np.int32(DEAD)
    for j in range(2 * span + 1):
        # Both are at most DEAD, so the sum is taken one short of overflow.
        best = min(best, np.int32(left[np.uint64(at + j)] - 1 + right[np.uint64(start + 2 * span - j)]))
    return int(best) + 1
