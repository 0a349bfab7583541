"""A floor that holds given departments, for an instance file whose author has not said what the real one is."""

import math
from collections.abc import Mapping, Sequence

from multibay.problem.rules import Apart, Blocked, Place, Rule, Size, Together

_SLACK = 1.15
_DEPTH_TO_WIDTH = 1.7


def guess_floor(areas: Mapping[str, float], rules: Sequence[Rule]) -> tuple[float, float, float]:
    """The length and depth of a floor with two sides, and the width of its bays.

    A packing shows that the areas fit. For rules it leaves room, which is no proof that they can all hold.
    """
    lumps = _lumps(areas, rules)
    bay = _SLACK * max(lumps[0], sum(lumps) / (2 * math.ceil(math.sqrt(len(lumps)) / 1.2)))
    sizes = [rule for rule in rules if isinstance(rule, Size)]
    depth = _rounded_up(max([math.sqrt(bay * _DEPTH_TO_WIDTH), *(_SLACK * (rule.min_depth or 0) for rule in sizes)]))
    width = _rounded_up(max([bay / depth, *(rule.min_width or 0 for rule in sizes)]))
    spare = math.ceil(math.sqrt(len(rules)))
    length = width * (math.ceil(_bays_needed(lumps, width * depth) / 2) + spare)
    length += sum(rule.blocked[1] - rule.blocked[0] + width for rule in rules if isinstance(rule, Blocked))
    return float(f"{max([length, *(_reach(rule) + width for rule in rules)]):.10g}"), depth, width


def _lumps(areas: Mapping[str, float], rules: Sequence[Rule]) -> list[float]:
    """The areas that cannot be parted, the largest first."""
    lump_of = {name: frozenset([name]) for name in areas}
    for rule in rules:
        if isinstance(rule, Together):
            joined = frozenset(member for name in rule.together for member in lump_of[name])
            lump_of |= dict.fromkeys(joined, joined)
    return sorted((sum(areas[name] for name in lump) for lump in {*lump_of.values()}), reverse=True)


def _bays_needed(lumps: list[float], capacity: float) -> int:
    free: list[float] = []
    for area in lumps:
        first = next((bay for bay, left in enumerate(free) if area <= left), len(free))
        free += [capacity] * (first == len(free))
        free[first] -= area
    return len(free)


def _reach(rule: Rule) -> float:
    """How far along the spine a rule needs the floor to go."""
    if isinstance(rule, Place):
        return rule.at or (rule.between or (0.0, 0.0))[1]
    return (rule.distance or 0.0) * (len(rule.apart) - 1) if isinstance(rule, Apart) else 0.0


def _rounded_up(value: float) -> float:
    """To two significant digits."""
    step = 10.0 ** (math.floor(math.log10(value)) - 1)
    return float(f"{math.ceil(value / step) * step:.2g}")
