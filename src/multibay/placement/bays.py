"""From who shares a bay, and the bays' order, to the best layout with those bays."""

import math
from collections.abc import Sequence

import numpy as np

from multibay.placement.centres import best_centres
from multibay.problem.instance import Instance
from multibay.problem.layout import Bay, Layout

# For each side, its bays in order; for each bay, the indices of its departments.
Rows = Sequence[Sequence[Sequence[int]]]


def place(instance: Instance, rows: Rows) -> Layout | None:
    """Give each bay its least width and best position. None if a bay is overfull or a side too long.

    Empty bays are dropped.
    """
    groups = [(side, group) for side, row in enumerate(rows, 1) for group in row if len(group)]
    areas = [math.fsum(instance.areas[i] for i in group) for _, group in groups]
    if max(areas) > instance.capacity or max(len(group) for _, group in groups) > instance.most_per_bay:
        return None
    bay_of = {int(i): bay for bay, (_, group) in enumerate(groups) for i in group}
    flows = np.zeros((len(groups), len(groups)))
    for (i, j), amount in instance.pair_flows.items():
        if i in bay_of and j in bay_of:
            flows[bay_of[i], bay_of[j]] += amount
    widths = np.array([instance.width_for(area) for area in areas], dtype=float)
    centres = np.empty(len(groups))
    split = sum(side == 1 for side, _ in groups)
    if best_centres(widths, split, flows + flows.T, float(instance.length), centres) == math.inf:
        return None
    starts = centres - widths / 2
    # Rounding takes the noise off numbers that people read, far below the checker's tolerance.
    decimals = 13 - math.ceil(math.log10(centres.max()))
    return Layout(
        tuple(
            Bay(side, round(float(start), decimals), float(width), tuple(instance.departments[i] for i in group))
            for (side, group), start, width in zip(groups, starts - starts.min(), widths, strict=True)
        )
    )


def rows_of(instance: Instance, layout: Layout) -> list[list[list[int]]]:
    """The inverse of `place`: a layout's bays in order, without their positions."""
    return [
        [[instance.index[name] for name in bay.departments] for bay in layout.side(side) if bay.departments]
        for side in range(1, instance.sides + 1)
    ]
