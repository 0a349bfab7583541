"""The rules that name a place, gathered for the drawing and the DXF file."""

from collections import defaultdict
from typing import NamedTuple

from multibay.problem.instance import Instance
from multibay.problem.rules import Blocked, Place


class Area(NamedTuple):
    """A stretch of one side: a blocked one, or a zone in which `departments` must stand."""

    side: int
    start: float
    end: float
    name: str = "Blocked"
    departments: tuple[str, ...] = ()


def blocked_areas(instance: Instance) -> list[Area]:
    rules = [rule for rule in instance.rules if isinstance(rule, Blocked)]
    return [area for rule in rules for area in _areas(instance, rule.side, rule.blocked)]


def zones(instance: Instance) -> list[Area]:
    """A rule that names a side alone makes that whole side a zone. Rules with the same place share one."""
    members: dict[tuple[int | None, tuple[float, float]], dict[str, None]] = defaultdict(dict)
    for rule in instance.rules:
        if isinstance(rule, Place) and rule.at is None:
            members[rule.side, rule.between or (0.0, instance.length)] |= dict.fromkeys(rule.place)
    return [
        area._replace(name=f"Zone {count}", departments=tuple(names))
        for count, (place, names) in enumerate(members.items(), 1)
        for area in _areas(instance, *place)
    ]


def fixed_departments(instance: Instance) -> set[str]:
    """Those whose bay must have its centre at a given position."""
    rules = [rule for rule in instance.rules if isinstance(rule, Place) and rule.at is not None]
    return {name for rule in rules for name in rule.place}


def _areas(instance: Instance, side: int | None, stretch: tuple[float, float]) -> list[Area]:
    start, end = stretch[0], min(stretch[1], instance.length)
    return [Area(each, start, end) for each in range(1, instance.sides + 1) if side in (None, each) and start < end]
