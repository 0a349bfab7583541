"""The rule about a department's shape."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from multibay.problem.layout import TOLERANCE, Layout
from multibay.problem.rules.base import Rule, length, names, spoken
from multibay.support.errors import InputError

if TYPE_CHECKING:
    from multibay.problem.instance import Instance


@dataclass(frozen=True)
class Size(Rule, kind="size"):
    """Each department's bay is at least `min_width` wide, and it takes at least `min_depth` of the bay's depth."""

    size: tuple[str, ...]
    min_width: float | None = None
    min_depth: float | None = None

    def __post_init__(self) -> None:
        self._set(size=names(self.size, "size"))
        self._set(min_width=length(self.min_width, "min_width"), min_depth=length(self.min_depth, "min_depth"))
        if self.min_width is None and self.min_depth is None:
            raise InputError("a size rule needs `min_width` or `min_depth`, as in {size: [Furnace], min_width: 9}.")

    @property
    def departments(self) -> tuple[str, ...]:
        return self.size

    def violations(self, instance: "Instance", layout: Layout) -> Iterator[str]:
        for bay in layout.bays:
            if not (named := [name for name in bay.departments if name in self.size]):
                continue
            if self.min_width and not bay.width >= self.min_width * (1 - TOLERANCE):
                needs = f"the width of {self.min_width:.10g} that {spoken([*map(repr, named)])} must have"
                yield f"{bay.description} is {bay.width:.10g} wide, less than {needs}."
            if self.min_depth and bay.width > 0:
                known = [instance.index[name] for name in bay.departments if name in instance.index]
                taken = math.fsum(instance.depth_of(i, bay.width) for i in known)
                raised = [
                    repr(name) for name in named if instance.areas[instance.index[name]] < self.min_depth * bay.width
                ]
                if raised and taken > instance.depth * (1 + TOLERANCE):
                    yield (
                        f"with a depth of {self.min_depth:.10g} for {spoken(raised)}, the departments of "
                        f"{bay.description} take {taken:.10g}, and the floor is {instance.depth:.10g} deep."
                    )

    def __str__(self) -> str:
        needs = {"wide": self.min_width, "deep": self.min_depth}
        sizes = " and ".join(f"{size:.10g} {word}" for word, size in needs.items() if size is not None)
        return f"{spoken(self.size)} at least {sizes}"
