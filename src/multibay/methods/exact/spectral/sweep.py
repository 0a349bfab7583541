"""From a bound on the cut for each area to a bound on the cost, by a dynamic program over buckets of area.

A state is a bucket and a *gap*. The line stands at the end of the side that takes the next bay, and the other side ends
at most the gap past it. Gaps and half widths are whole numbers of a step.
"""

import math
from collections.abc import Callable

import numpy as np

from multibay.problem.instance import Instance

_BUCKETS = 2500
_BUCKETS_PER_BAY = (8, 48)
_SLACK = 1e-9
_SAFETY = 1 - 1e-7


class AreaSweep:
    """The buckets and the moves of one plant. `edges` has the buckets' ends, as shares of the whole area."""

    def __init__(self, instance: Instance, per_bay: int | None = None) -> None:
        total = math.fsum(instance.areas)
        fullest = min(instance.capacity, math.fsum(sorted(instance.areas)[-instance.most_per_bay :]))
        per_bay = per_bay or int(np.clip(_BUCKETS * fullest / total, *_BUCKETS_PER_BAY))
        # A hair more, so that no bay leads over more than `per_bay` buckets.
        bucket = fullest * (1 + _SLACK) / per_bay
        self.edges = np.minimum(np.arange(math.floor(total / bucket) + 2) * bucket / total, 1.0)
        # A bay that leads over k buckets holds more than k - 1 of them. Row 0 is the longest move.
        widths = np.maximum(instance.min_width, np.arange(per_bay)[::-1] * bucket / instance.depth)
        unit = instance.min_width if widths[0] == instance.min_width else bucket / instance.depth
        self._step, self._halves = unit / 2, np.floor(widths / unit + _SLACK).astype(int)
        reach = int(self._halves[0]) * (instance.sides - 1)
        self._gaps = np.arange(-2 * reach, 2 * reach + 1)
        halves = self._halves[:, None] * (instance.sides - 1)
        # Where each move comes from, in the rows of the buckets before. Seen from a centre, no bay ends past `reach`.
        before = np.clip(self._gaps + 2 * halves + 2 * reach, 0, 4 * reach)
        self._sources = before + len(self._gaps) * np.arange(per_bay)[:, None]
        self._barred = np.where(np.abs(self._gaps + halves) <= reach, 0.0, np.inf)

    def least_cost(self, cuts: np.ndarray, tick: Callable[[], None]) -> float:
        """A bound on the cost of every layout, if no set in a bucket has a lower cut than `cuts` gives."""
        moves, gaps = len(self._halves), self._gaps
        rates = np.concatenate([np.zeros(moves + 1), cuts[1:]]) * self._step
        rates[-1] = 0.0  # the whole plant, which rounding might put just outside its bucket
        values = np.full((len(rates), len(gaps)), np.inf)
        values[moves] = 0.0
        for at in range(moves + 1, len(rates)):
            tick()
            placing = self._halves * (rates[at - moves : at] + rates[at])
            same_side = (values[at - moves : at].take(self._sources) + self._barred + placing[:, None]).min(axis=0)
            ramp = gaps * rates[at]
            either_side = np.minimum(same_side, (same_side + ramp)[::-1])
            # Leaving floor empty closes the gap at the bucket's rate, and a wider gap may always be claimed.
            waited = np.minimum.accumulate((either_side + ramp)[::-1])[::-1] - ramp
            values[at] = np.minimum.accumulate(waited)
        return _SAFETY * float(values[-1].min()) - _SLACK * float(rates.max())
