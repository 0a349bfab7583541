"""Quick proofs that a plant has no layout, in a planner's words. Passing them all does not prove that it has one."""

import math
from bisect import bisect_right
from decimal import ROUND_CEILING, Context
from itertools import accumulate

from multibay.placement.impossible_rules import impossible_rules
from multibay.problem.instance import FIT_TOLERANCE, Instance

# Methods allow for rounding both in a bay and along a side. A proof must allow for more than both together.
_SLACK = 1 + 4 * FIT_TOLERANCE
_MOST_NAMED = 5


def obstacle(instance: Instance) -> str | None:
    """Why no layout exists, or None if no quick test shows it. Apply the flexibility first."""
    tests = (_no_bay_fits, _oversized, _too_little_area, _too_few_bays, _too_short, impossible_rules)
    return next((reason for test in tests if (reason := test(instance))), None)


def _enough(size: float) -> str:
    """Six digits, rounded up, so that a planner who takes the figure has enough."""
    return f"{float(Context(6, ROUND_CEILING).create_decimal(f'{size:.10g}')):.6g}"


def _no_bay_fits(instance: Instance) -> str | None:
    if instance.min_width <= instance.length * _SLACK:
        return None
    return (
        f"No bay fits the floor: a bay is at least {instance.min_width:.10g} wide, "
        f"and the floor is {instance.length:.10g} long."
    )


def _oversized(instance: Instance) -> str | None:
    room = instance.widest_bay * instance.depth
    pairs = zip(instance.areas, instance.departments, strict=True)
    large = sorted(((area, name) for area, name in pairs if area > room * _SLACK), reverse=True)
    if not large:
        return None
    named = ", ".join(f"{name!r} (area {area:.10g})" for area, name in large[:_MOST_NAMED])
    more = f" and {len(large) - _MOST_NAMED} more" if len(large) > _MOST_NAMED else ""
    return (
        f"{named}{more} {'fits' if len(large) == 1 else 'fit'} no bay: the largest bay is {instance.widest_bay:.10g} "
        f"wide and {instance.depth:.10g} deep, and holds {room:.10g}. Split the department, or allow bays "
        f"{_enough(large[0][0] / instance.depth)} wide or {_enough(large[0][0] / instance.widest_bay)} deep."
    )


def _too_little_area(instance: Instance) -> str | None:
    usable_length = min(instance.length, instance.most_bays_per_side * instance.max_width)
    usable, needed = instance.sides * usable_length * instance.depth, math.fsum(instance.areas)
    if needed <= usable * _SLACK:
        return None
    spare = instance.length - usable_length
    unusable = f" (no whole bay fits the last {spare:.6g} of its length)" if spare > instance.length * 1e-6 else ""
    return (
        f"The departments need an area of {needed:.10g}, and the floor holds {usable:.10g}{unusable}: "
        f"{_enough(needed - usable)} is missing. Lengthen or deepen the floor."
    )


def _too_few_bays(instance: Instance) -> str | None:
    available = instance.sides * instance.most_bays_per_side
    by_count = math.ceil(instance.size / instance.most_per_bay)
    needed = max(by_count, _bays_for_areas(sorted(instance.areas, reverse=True), instance.capacity * _SLACK))
    if needed <= available:
        return None
    why = f"at most {instance.most_per_bay} to a bay" if needed == by_count else "each whole in one bay"
    missing = math.ceil(needed / instance.sides) * instance.min_width - instance.length
    return (
        f"The {instance.size} departments, {why}, need at least {needed} bays, and the floor has room for "
        f"{available}: at least {_enough(missing)} of length is missing."
    )


def _bays_for_areas(areas: list[float], room: float) -> int:
    """A lower bound on the bays for areas in falling order, from each set of the largest few."""
    sums = [0.0, *accumulate(areas)]
    negated = [-area for area in areas]
    least = 1
    for count, smallest in enumerate(areas, 1):
        # No bay holds more of them than it does of their smallest.
        together = bisect_right(range(1, count + 1), room * _SLACK, key=lambda k: sums[count] - sums[count - k])
        # Those that leave no room for even the smallest have a bay each, and the rest fill other bays at best.
        alone = min(count, bisect_right(negated, -(room - smallest) * _SLACK - room * FIT_TOLERANCE))
        rest = math.ceil((sums[count] - sums[alone]) / (room * _SLACK))
        least = max(least, math.ceil(count / max(1, together)), alone + rest)
    return least


def _too_short(instance: Instance) -> str | None:
    """Departments too large to share a bay each take their own width of the spine."""
    half = instance.capacity * _SLACK / 2
    apart = [area for area in instance.areas if area > half or instance.most_per_bay == 1]
    needed, available = math.fsum(map(instance.width_for, apart)), instance.sides * instance.length
    if needed <= available * _SLACK:
        return None
    return (
        f"{len(apart)} departments cannot share a bay with each other. Their bays are {needed:.10g} wide together, "
        f"and the floor offers {available:.10g}: at least {_enough((needed - available) / instance.sides)} of "
        "length is missing."
    )
