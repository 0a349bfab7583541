"""The one checker: every cost that multibay reports comes from here."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from multibay.problem.instance import Instance
from multibay.problem.layout import Bay, Layout
from multibay.support.errors import suggestion

# Relative, so that units do not matter; loose enough for a layout written with seven or eight digits.
TOLERANCE = 1e-7
# Centres nearer than this share of the floor's length differ by rounding alone.
_SAME_CENTRE = 1e-12
_MOST_SUGGESTIONS = 10


@dataclass(frozen=True)
class Violation:
    """A broken rule: side, width, floor, capacity, max_departments, overlap, unknown, repeated or missing."""

    rule: str
    message: str


@dataclass(frozen=True)
class Verdict:
    """A layout's cost, or the rules it breaks."""

    cost: float | None
    violations: tuple[Violation, ...] = ()

    @property
    def valid(self) -> bool:
        return not self.violations

    def __str__(self) -> str:
        if self.valid:
            return f"valid, cost {self.cost:.10g}"
        return "\n".join(["not valid:", *(f"  {broken.rule}: {broken.message}" for broken in self.violations)])


def check(instance: Instance, layout: Layout, flexibility: int = 0) -> Verdict:
    """Cost a layout, or name each rule that it breaks."""
    instance = instance.with_flexibility(flexibility)
    violations = (
        *_assignment_faults(instance, layout),
        *(fault for bay in layout.bays for fault in _bay_faults(instance, bay)),
        *_overlaps(instance, layout),
    )
    return Verdict(None, violations) if violations else Verdict(_cost(instance, layout))


def area_in(instance: Instance, bay: Bay) -> float:
    """The area of the bay's departments that the instance knows."""
    return math.fsum(instance.areas[instance.index[name]] for name in bay.departments if name in instance.index)


def _cost(instance: Instance, layout: Layout) -> float:
    centres = [0.0] * instance.size
    for bay in layout.bays:
        for name in bay.departments:
            centres[instance.index[name]] = bay.centre
    same = _SAME_CENTRE * max(centres)
    cost = math.fsum(
        amount * distance
        for (i, j), amount in instance.pair_flows.items()
        if (distance := abs(centres[i] - centres[j])) > same
    )
    return float(f"{cost:.12g}")


def _label(bay: Bay) -> str:
    return f"the bay at {bay.start:g} on side {bay.side}"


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
            "side", f"{_label(bay)}: the floor has {'side 1 only' if instance.sides == 1 else 'sides 1 and 2'}."
        )
    if not instance.min_width * (1 - TOLERANCE) <= bay.width <= instance.max_width * (1 + TOLERANCE):
        allowed = f"{instance.min_width:.10g} to {instance.max_width:.10g}"
        yield Violation("width", f"{_label(bay)} is {bay.width:.10g} wide, outside {allowed}.")
    if not (bay.start >= -slack and bay.end <= instance.length + slack):
        extent = f"from {bay.start:.10g} to {bay.end:.10g}"
        yield Violation("floor", f"{_label(bay)} runs {extent}, off the floor of length {instance.length:.10g}.")
    area, room = area_in(instance, bay), bay.width * instance.depth
    if not area <= room * (1 + TOLERANCE):
        yield Violation("capacity", f"{_label(bay)} holds an area of {area:.10g} but has room for {room:.10g}.")
    if instance.max_departments is not None and len(bay.departments) > instance.max_departments:
        count = f"{len(bay.departments)} departments, more than {instance.max_departments}"
        yield Violation("max_departments", f"{_label(bay)} holds {count}.")


def _overlaps(instance: Instance, layout: Layout) -> Iterator[Violation]:
    for side in range(1, instance.sides + 1):
        furthest: Bay | None = None
        for bay in layout.side(side):
            if furthest and furthest.end - bay.start > TOLERANCE * furthest.end:
                yield Violation(
                    "overlap", f"{_label(bay)} begins before {_label(furthest)} ends at {furthest.end:.10g}."
                )
            if furthest is None or bay.end > furthest.end:
                furthest = bay
