"""The one checker: every cost that multibay reports comes from here."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from multibay.problem.cost import costing, rounded
from multibay.problem.depths import area_in
from multibay.problem.instance import Instance
from multibay.problem.layout import TOLERANCE, Bay, Layout
from multibay.problem.replicas import SplitFlow
from multibay.problem.rules.base import spoken
from multibay.problem.travel import TravelParts
from multibay.support.errors import suggestion

_MOST_SUGGESTIONS = 10


@dataclass(frozen=True)
class Violation:
    """A broken rule.

    Args:
        rule: side, width, floor, capacity, overlap, unknown, repeated, missing, max_moves, or the first key of one of
            the instance's rules.
        message: What is wrong, with the departments and bays concerned.
    """

    rule: str
    message: str


@dataclass(frozen=True)
class Verdict:
    """A layout's cost, or the rules that it breaks.

    Args:
        cost: Travel under the instance's weights. None unless the layout is valid, as are the next two.
        violations: The broken rules.
        objective: `cost` and the price of the moves: what methods minimise.
        travel: The three parts of the cost, before weights.
        split: How the flows of replicas are divided.
    """

    cost: float | None
    violations: tuple[Violation, ...] = ()
    objective: float | None = field(default=None, compare=False)
    travel: TravelParts | None = field(default=None, compare=False)
    split: tuple[SplitFlow, ...] = field(default=(), compare=False)

    @property
    def valid(self) -> bool:
        """Whether the layout keeps every rule."""
        return not self.violations

    def __str__(self) -> str:
        if self.valid:
            return f"valid, cost {self.cost:.10g}"
        return "\n".join(["not valid:", *(f"  {broken.rule}: {broken.message}" for broken in self.violations)])


def check(instance: Instance, layout: Layout, flexibility: int = 0) -> Verdict:
    """Cost a layout, or name each rule that it breaks.

    Args:
        instance: The plant.
        layout: The layout to judge.
        flexibility: The whole percent by which bays may be narrower or wider than the plant says.
    """
    instance = instance.with_flexibility(flexibility)
    if broken := tuple(violations(instance, layout)):
        return Verdict(None, broken)
    found = costing(instance, layout)
    return Verdict(found.cost, (), rounded(found.cost + price_of_moves(instance, layout)), found.travel, found.split)


def violations(instance: Instance, layout: Layout) -> Iterator[Violation]:
    """The rules that a layout breaks, without the work of costing it."""
    yield from _assignment_faults(instance, layout)
    yield from (fault for bay in layout.bays for fault in _bay_faults(instance, bay))
    yield from _overlaps(instance, layout)
    for rule in instance.all_rules:
        yield from (Violation(rule.kind, message) for message in rule.violations(instance, layout))
    if instance.relocation and (most := instance.relocation.max_moves) is not None:
        moved = [repr(name) for name in instance.relocation.movers(layout, instance.length) if name in instance.index]
        if len(moved) > most:
            yield Violation("max_moves", f"it moves {spoken(moved)}: {len(moved)}, and at most {most} may move.")


def price_of_moves(instance: Instance, layout: Layout) -> float:
    relocation = instance.relocation
    if relocation is None or not relocation.prices:
        return 0.0
    return math.fsum(relocation.prices[instance.index[name]] for name in relocation.movers(layout, instance.length))


def _assignment_faults(instance: Instance, layout: Layout) -> Iterator[Violation]:
    placed = Counter(name for bay in layout.bays for name in bay.departments)
    missing = [name for name in instance.departments if name not in placed]
    for count, name in enumerate(name for name in placed if name not in instance.index):
        hint = suggestion(name, missing) if count < _MOST_SUGGESTIONS else ""
        yield Violation("unknown", f"{name!r} is no department of {instance.name}.{hint}")
    for name, times in placed.items():
        if times > 1:
            yield Violation("repeated", f"{name!r} is placed {times} times; a department stands whole in one bay.")
    for name in missing:
        yield Violation("missing", f"{name!r} is in no bay.")


def _bay_faults(instance: Instance, bay: Bay) -> Iterator[Violation]:
    # Each test is written so that NaN fails it.
    slack = TOLERANCE * instance.length
    if bay.side not in range(1, instance.sides + 1):
        yield Violation(
            "side", f"{bay.description}: the floor has {'side 1 only' if instance.sides == 1 else 'sides 1 and 2'}."
        )
    if not instance.min_width * (1 - TOLERANCE) <= bay.width <= instance.max_width * (1 + TOLERANCE):
        allowed = f"{instance.min_width:.10g} to {instance.max_width:.10g}"
        yield Violation("width", f"{bay.description} is {bay.width:.10g} wide, outside {allowed}.")
    if not (bay.start >= -slack and bay.end <= instance.length + slack):
        extent = f"from {bay.start:.10g} to {bay.end:.10g}"
        yield Violation("floor", f"{bay.description} runs {extent}, off the floor of length {instance.length:.10g}.")
    area, room = area_in(instance, bay), bay.width * instance.depth
    if not area <= room * (1 + TOLERANCE):
        yield Violation("capacity", f"{bay.description} holds an area of {area:.10g} but has room for {room:.10g}.")


def _overlaps(instance: Instance, layout: Layout) -> Iterator[Violation]:
    for side in range(1, instance.sides + 1):
        furthest: Bay | None = None
        for bay in layout.side(side):
            if furthest and furthest.end - bay.start > TOLERANCE * furthest.end:
                yield Violation(
                    "overlap", f"{bay.description} begins before {furthest.description} ends at {furthest.end:.10g}."
                )
            if furthest is None or bay.end > furthest.end:
                furthest = bay
