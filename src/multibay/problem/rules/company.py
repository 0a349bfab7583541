"""Rules about who shares a bay."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, product
from typing import TYPE_CHECKING

from multibay.problem.layout import TOLERANCE, Bay, Layout
from multibay.problem.rules.base import Rule, length, names, spoken
from multibay.support.errors import InputError

if TYPE_CHECKING:
    from multibay.problem.instance import Instance


@dataclass(frozen=True)
class Together(Rule, kind="together"):
    """Departments share one bay."""

    together: tuple[str, ...]

    def __post_init__(self) -> None:
        self._set(together=names(self.together, "together"))
        if len(self.together) < 2:
            raise InputError("together must list at least two departments, as in [Etch, Strip].")

    @property
    def departments(self) -> tuple[str, ...]:
        return self.together

    def violations(self, instance: "Instance", layout: Layout) -> Iterator[str]:
        if len(held := _holding(layout, self.together)) > 1:
            yield f"{spoken([*map(repr, self.together)])} must share one bay, but stand in {len(held)}."

    def __str__(self) -> str:
        return f"{spoken(self.together)} together in one bay"


@dataclass(frozen=True)
class Apart(Rule, kind="apart"):
    """No bay holds departments of two of the groups, and their bays' centres keep `distance` along the spine."""

    apart: tuple[tuple[str, ...], ...]
    distance: float | None = None

    def __post_init__(self) -> None:
        if isinstance(self.apart, str) or not isinstance(self.apart, Sequence) or len(self.apart) < 2:
            raise InputError("apart must list at least two groups of departments, as in [[Cu1, Cu2], [Gate]].")
        self._set(apart=tuple(names(group, "apart") for group in self.apart))
        self._set(distance=length(self.distance, "distance"))
        name, times = Counter(self.departments).most_common(1)[0]
        if times > 1:
            raise InputError(f"apart lists {name!r} in two groups, and it cannot be apart from itself. Remove one.")

    @property
    def departments(self) -> tuple[str, ...]:
        return tuple(name for group in self.apart for name in group)

    def violations(self, instance: "Instance", layout: Layout) -> Iterator[str]:
        least = (self.distance or 0.0) - TOLERANCE * instance.length
        for one, other in combinations([_holding(layout, group) for group in self.apart], 2):
            for (bay, these), (second, those) in product(one, other):
                if bay is second:
                    yield f"{spoken(these)} must be apart from {spoken(those)}, but they share {bay.description}."
                elif not (gap := abs(bay.centre - second.centre)) >= least:
                    yield (
                        f"{spoken(these)} must be {self.distance or 0:.10g} from {spoken(those)} along the spine, "
                        f"but their bays' centres are {gap:.10g} apart."
                    )

    def __str__(self) -> str:
        how = f" at least {self.distance:.10g} from " if self.distance else " apart from "
        return how.join(map(spoken, self.apart))


@dataclass(frozen=True)
class MaxDepartments(Rule, kind="max_departments"):
    """No bay holds more than so many departments."""

    max_departments: int

    def __post_init__(self) -> None:
        most = length(self.max_departments, "max_departments") or 0.0
        if most < 1 or not most.is_integer():
            raise InputError(f"max_departments must be a whole number of at least 1, not {most:g}.")
        self._set(max_departments=int(most))

    def violations(self, instance: "Instance", layout: Layout) -> Iterator[str]:
        for bay in layout.bays:
            if len(bay.departments) > self.max_departments:
                yield f"{bay.description} holds {len(bay.departments)} departments, more than {self.max_departments}."

    def __str__(self) -> str:
        return f"at most {self.max_departments} to a bay"


def _holding(layout: Layout, group: tuple[str, ...]) -> list[tuple[Bay, list[str]]]:
    """The bays with members of the group, each with those members' quoted names."""
    members = set(group)
    held = [(bay, [repr(name) for name in bay.departments if name in members]) for bay in layout.bays]
    return [(bay, found) for bay, found in held if found]
