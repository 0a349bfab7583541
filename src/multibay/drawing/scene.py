"""One layout with its flows fixed between departments, and the way that each flow takes."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, count, pairwise
from typing import NamedTuple

from multibay.problem.cost import costing
from multibay.problem.depths import Span, bays_by_department, numbered_bays, spans, spots
from multibay.problem.instance import Instance
from multibay.problem.layout import TOLERANCE, Bay, Layout
from multibay.problem.parts import with_departments
from multibay.problem.replicas import SplitFlow
from multibay.problem.travel import Spot, by_far_aisle, distance
from multibay.solving.saving import labelled
from multibay.support.wording import bay_title, printable, shortened

SPINE = 0  # as an aisle; the far aisle of a side has the side's number


class Way(NamedTuple):
    """The flow between two departments, both directions added, and its distances."""

    one: str
    other: str
    amount: float
    along: float
    crossing: float
    inside: float
    aisle: int


class Stretch(NamedTuple):
    """A piece of an aisle, and the flow that passes each of its points."""

    start: float
    end: float
    traffic: float


@dataclass(frozen=True)
class Scene:
    """`plant` has the departments that `layout` places, and no others. `labels` are the planner's, in any layout."""

    plant: Instance
    layout: Layout
    labels: frozenset[str]

    @classmethod
    def of(cls, plant: Instance, layout: Layout) -> "Scene":
        placed = bays_by_department(layout)
        labels = frozenset(bay.label for bay in layout.bays if bay.label)
        return cls(plant if len(placed) == plant.size else with_departments(plant, placed), layout, labels)

    def successor(self, plant: Instance, layout: Layout) -> "Scene":
        """The scene of a new layout, in which a bay's name means the same place as in this one.

        Plain numbers count as the planner's labels too, wherever counting afresh would give one to another place.
        """
        named = Layout(tuple(replace(bay, label=name) for bay, name in self.bay_names.items()))
        plain, inherited = Scene.of(plant, layout), labelled(layout, named)
        taken = {(bay.side, bay.label) for bay in named.bays}
        numbers_agree = all(
            bay.label == str(number) if bay.label else (bay.side, str(number)) not in taken
            for bay, number in numbered_bays(inherited).items()
        )
        if numbers_agree and not self.is_labelled:
            return plain
        return Scene(plant, inherited, plain.labels | {*self.bay_names.values()})

    @property
    def is_labelled(self) -> bool:
        return bool(self.labels)

    @cached_property
    def bay_names(self) -> dict[Bay, str]:
        """Numbers along each side, unless the planner has labels: a number could then be taken for one of those."""
        numbers = numbered_bays(self.layout)
        if not self.labels:
            return {bay: str(number) for bay, number in numbers.items()}
        fresh = (name for k in count(1) if (name := f"new-{k}") not in self.labels)
        return {bay: printable(bay.label or next(fresh)) for bay in numbers}

    @cached_property
    def split(self) -> tuple[SplitFlow, ...]:
        return costing(self.plant, self.layout).split if self.plant.group_flows else ()

    @cached_property
    def instance(self) -> Instance:
        """The plant with its replicas' flows divided as in this layout."""
        return self.plant.with_split(self.split)

    @cached_property
    def bay_of(self) -> dict[str, Bay]:
        return bays_by_department(self.layout)

    def place(self, bay: Bay) -> str:
        """How a sentence names one of its bays."""
        side = f"side {bay.side} " if self.plant.sides == 2 else ""
        return f"{side}{bay_title(shortened(self.bay_names[bay], 30))} (at {bay.centre:.6g})"

    @cached_property
    def spans(self) -> dict[str, Span]:
        """Where departments are drawn. Those of an overfull bay, which a present layout may have, are squeezed in."""
        found = spans(self.plant, self.layout)
        for bay in self.layout.bays:
            excess = max((found[name].far for name in bay.departments), default=0.0) / self.plant.depth
            if excess > 1 + TOLERANCE:
                found |= {name: Span(found[name].near / excess, found[name].far / excess) for name in bay.departments}
        return found

    @cached_property
    def _spots(self) -> list[Spot]:
        return spots(self.plant, self.layout)

    def way(self, one: str, other: str) -> Way | None:
        """None where the two exchange nothing, or where this layout lacks one of them."""
        i, j = sorted(self.plant.index.get(name, -1) for name in (one, other))
        amount = self.instance.pair_flows.get((i, j))
        return self._way(i, j, amount) if amount else None

    def ways(self) -> Iterator[Way]:
        return (self._way(i, j, amount) for (i, j), amount in self.instance.pair_flows.items())

    def _way(self, i: int, j: int, amount: float) -> Way:
        names, one, other = self.plant.departments, self._spots[i], self._spots[j]
        floor = self.plant.depth, self.plant.travel.ends
        aisle = one.side if by_far_aisle(one, other, *floor) else SPINE
        return Way(names[i], names[j], amount, *distance(one, other, *floor), aisle)

    @cached_property
    def traffic(self) -> dict[int, list[Stretch]]:
        """For each aisle that carries any, its stretches in order. Their areas add up to the travel along the spine."""
        joining: dict[int, dict[float, float]] = defaultdict(lambda: defaultdict(float))
        for way in self.ways():
            if way.along > TOLERANCE * self.plant.length:
                first, last = sorted(self.bay_of[name].centre for name in (way.one, way.other))
                joining[way.aisle][first] += way.amount
                joining[way.aisle][last] -= way.amount
        return {aisle: _stretches(changes, TOLERANCE * self.plant.length) for aisle, changes in joining.items()}


def _stretches(changes: dict[float, float], shortest: float) -> list[Stretch]:
    places = sorted(changes)
    levels = accumulate(changes[place] for place in places)
    noise = 1e-12 * max(map(abs, changes.values()))
    stretches = [Stretch(*ends, level) for ends, level in zip(pairwise(places), levels, strict=False)]
    return [each for each in stretches if each.traffic > noise and each.end - each.start > shortest]
