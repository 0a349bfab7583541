"""From who shares a bay, and the bays' order, to the best layout with those bays."""

import math
import operator
from collections import Counter
from collections.abc import Sequence

import numpy as np

from multibay.placement.centres import best_centres
from multibay.placement.demands import flows_between
from multibay.problem.instance import Instance
from multibay.problem.layout import Bay, Layout
from multibay.support.errors import InputError

# For each side, its bays in order; for each bay, the indices of its departments.
Rows = Sequence[Sequence[Sequence[int]]]
# With no other features, the best centres follow from the bays' widths and order.
_ORDER_ALONE = frozenset({"max_departments", "size", "spine", "crossing"})


def place(instance: Instance, sides: Rows = (), *, rows: Rows | None = None) -> Layout | None:
    """The best layout with these bays in this order, or None if they break a rule or do not fit the floor.

    Each bay gets its best position, and its least width unless a wider one saves travel inside it. Under a cap or a
    price on moves, bays stand where their departments do today if that is necessary or cheaper.

    Args:
        instance: The plant, with the flexibility already in its widths.
        sides: For each side, its bays in order along the spine. A bay lists the indices of its departments, from the
            spine outwards. Empty bays are dropped. A department that is in no bay is left out of the layout, which
            the checker then refuses.
        rows: Another name for `sides`.

    Raises:
        InputError: If `sides` has another shape, or an index that is out of range or given twice.
    """
    groups = _checked(instance, sides if rows is None else rows)
    widths = [_width(instance, group) for _, group in groups]
    if math.inf in widths or max(len(group) for _, group in groups) > instance.most_per_bay:
        return None
    if instance.features <= _ORDER_ALONE:
        return _placed_freely(instance, groups, np.array(widths))
    from multibay.placement.ruled import placed_under_rules  # other plants need not load its kernel

    return placed_under_rules(instance, groups, widths)


def _checked(instance: Instance, sides: Rows) -> list[tuple[int, list[int]]]:
    """Each bay that is not empty, with its side."""
    if not isinstance(instance, Instance):
        raise InputError(f"place takes an Instance first, not {instance!r:.80}.")
    try:
        groups = [(side, [*map(operator.index, bay)]) for side, row in enumerate(sides, 1) for bay in row]
    except TypeError:
        raise InputError(
            "place takes, for each side, a list of bays, and for each bay a list of department indices, as in "
            f"[[[0, 1], [2]], [[3]]], not {sides!r:.80}. `instance.index[name]` gives the index of a name."
        ) from None
    groups = [(side, group) for side, group in groups if group]
    if not groups:
        raise InputError("place was given no department. List at least one bay, as in [[[0, 1]]].")
    if groups[-1][0] > instance.sides:
        raise InputError(f"place was given bays on side {groups[-1][0]}, and the floor has {instance.sides}.")
    for i, times in Counter(i for _, group in groups for i in group).items():
        if not 0 <= i < instance.size:
            raise InputError(f"place was given the index {i}. The departments' are 0 to {instance.size - 1}.")
        if times > 1:
            raise InputError(f"place was given {i} ({instance.departments[i]!r}) {times} times. List it in one bay.")
    return groups


def _width(instance: Instance, group: list[int]) -> float:
    if instance.least_sizes:
        return instance.width_needed(group)
    area = math.fsum(instance.areas[i] for i in group)
    return instance.width_for(area) if area <= instance.capacity else math.inf


def _placed_freely(instance: Instance, groups: list[tuple[int, list[int]]], widths: np.ndarray) -> Layout | None:
    flows = flows_between(instance, [group for _, group in groups])
    centres = np.empty(len(groups))
    split = sum(side == 1 for side, _ in groups)
    if best_centres(widths, split, flows, float(instance.length), centres) == math.inf:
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
