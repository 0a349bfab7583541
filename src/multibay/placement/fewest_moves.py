"""Who moves between a present layout and a new one, and the arrangement of the new one that moves the fewest."""

import math
from bisect import bisect
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from multibay.problem.checker import Verdict, check
from multibay.problem.depths import bays_by_department
from multibay.problem.instance import FIT_TOLERANCE, Instance
from multibay.problem.layout import Bay, Layout

_SHIFTS_TRIED = 8
_ROUNDING = 1e-12  # as a share of a position
_SAME_COST = 1e-10
# Each department's present bay.
Homes = dict[str, Bay]


def movers(home: Homes, new: Layout) -> list[str]:
    """The departments whose new bay does not stand where their present one does. A new one does not move."""
    return [name for name, bay in bays_by_department(new).items() if name in home and not _same_place(home[name], bay)]


def least_moving(instance: Instance, present: Layout, new: Layout) -> Layout:
    """A layout that costs no more than `new` and moves few departments, never more than `new` does.

    In the paper's problem it costs nothing to mirror a layout, to shift it, to turn a stretch of it over the spine, or
    to exchange departments between bays that face each other. Under rules and weights, the checker says which of these
    are still valid and free. `present` may break rules, lack departments, and hold some that are gone.
    """
    home = {name: bay for name, bay in bays_by_department(present).items() if name in instance.index}

    def moves(layout: Layout) -> tuple[int, float]:
        strict = instance.relocation
        return len(strict.movers(layout, instance.length) if strict else movers(home, layout)), _travel(home, layout)

    ranked = sorted(dict.fromkeys([new, *_images(instance, home, new)]), key=moves)
    own = check(instance, new) if instance.features else None
    best = next(each for each in ranked if each == new or own is None or _no_worse(check(instance, each), own))
    return Layout(tuple(sorted(best.bays, key=lambda bay: (bay.side, bay.start))))


def _images(instance: Instance, home: Homes, new: Layout) -> Iterator[Layout]:
    for shifted in (each for image in (new, _mirrored(new)) for each in _shifted(instance, home, image)):
        turned = _turned_over(home, shifted) if instance.sides == 2 else shifted
        yield _sent_home(instance, home, turned)
        if instance.features:
            yield from (turned, shifted)
            if instance.sides == 2:
                yield Layout(tuple(replace(bay, side=3 - bay.side) for bay in shifted.bays))
    if instance.features:
        yield _sent_home(instance, home, new)


def _no_worse(verdict: Verdict, other: Verdict) -> bool:
    pairs = (verdict.cost, other.cost), (verdict.objective, other.objective)
    return all(one is not None and two is not None and one <= two * (1 + _SAME_COST) for one, two in pairs)


def _same_place(one: Bay, other: Bay) -> bool:
    """On one side, and sharing more than half of the narrower: a wall that gives a little moves nobody."""
    shared = min(one.end, other.end) - max(one.start, other.start)
    return one.side == other.side and shared > 0.501 * min(one.width, other.width)


def _travel(home: Homes, new: Layout) -> float:
    return math.fsum(
        abs(home[name].centre - bay.centre) for name, bay in bays_by_department(new).items() if name in home
    )


def _extent(layout: Layout) -> tuple[float, float]:
    return min(bay.start for bay in layout.bays), max(bay.end for bay in layout.bays)


def _at(layout: Layout, starts: list[float]) -> Layout:
    """The layout with its bays at these starts, rounded so that people can read them."""
    decimals = 13 - math.ceil(math.log10(max(starts) + layout.bays[0].width))
    return Layout(
        tuple(
            replace(bay, start=max(0.0, round(start, decimals))) for bay, start in zip(layout.bays, starts, strict=True)
        )
    )


def _mirrored(layout: Layout) -> Layout:
    first, last = _extent(layout)
    return _at(layout, [first + last - bay.end for bay in layout.bays])


def _shifted(instance: Instance, home: Homes, layout: Layout) -> Iterator[Layout]:
    """The shifts along the floor that bring the most departments' bays to where they stand now."""
    first, last = _extent(layout)
    wishes = Counter(
        max(-first, min(home[name].centre - bay.centre, instance.length - last))
        for name, bay in bays_by_department(layout).items()
        if name in home
    )
    for shift, _ in wishes.most_common(_SHIFTS_TRIED):
        yield _at(layout, [bay.start + shift for bay in layout.bays])


def _turned_over(home: Homes, layout: Layout) -> Layout:
    """Exchange the sides of each stretch where that moves fewer."""
    bays: list[Bay] = []
    for stretch in _stretches(layout):
        turned = tuple(replace(bay, side=3 - bay.side) for bay in stretch)
        bays += min(tuple(stretch), turned, key=lambda choice: len(movers(home, Layout(choice))))
    return Layout(tuple(bays))


def _stretches(layout: Layout) -> list[list[Bay]]:
    """Groups of bays, parted wherever a line across the floor cuts no bay on either side."""
    stretches: list[list[Bay]] = []
    reach = -math.inf
    for bay in sorted(layout.bays, key=lambda bay: bay.start):
        if bay.start >= reach * (1 - FIT_TOLERANCE):
            stretches.append([])
        stretches[-1].append(bay)
        reach = max(reach, bay.end)
    return stretches


def _sent_home(instance: Instance, home: Homes, layout: Layout) -> Layout:
    seating = _Seating(instance, home, layout)
    for name in movers(home, layout):
        seating.send_home(name)
    return Layout(tuple(replace(bay, departments=tuple(names)) for bay, names in seating.members.items() if names))


class _Seating:
    """Departments change bays where that is free: across the spine between facing bays, or having no flow at all."""

    def __init__(self, instance: Instance, home: Homes, layout: Layout) -> None:
        self._instance, self._home = instance, home
        self._busy = {instance.departments[i] for pair in instance.pair_flows for i in pair}
        self._busy |= {instance.flow_ends[end] for flow in instance.group_flows for end in flow[:2]}
        self._busy |= {name for group in instance.replicas for name in group.members}
        self._bound = {name for rule in instance.rules for name in rule.departments}
        if instance.travel.crossing or instance.travel.inside:
            self._bound |= self._busy
        self._rows = {side: layout.side(side) for side in (1, 2)}
        self._seat = bays_by_department(layout)
        self.members = {bay: list(bay.departments) for bay in layout.bays}

    def send_home(self, name: str) -> None:
        """Put a department where it stands at present, if others that move anyway can make room."""
        source, target = self._seat[name], self._bay_at(self._home[name])
        if target is None or _same_place(self._home[name], source) or not self._free(name, source, target):
            return
        there, here = [*self.members[target], name], [other for other in self.members[source] if other != name]
        for guest in sorted(self.members[target], key=self._area, reverse=True):
            at_home = guest in self._home and _same_place(self._home[guest], target)
            may_leave = not at_home and self._free(guest, target, source)
            if may_leave and not self._holds(target, there) and self._holds(source, [*here, guest]):
                there.remove(guest)
                here.append(guest)
        if self._holds(target, there):
            self.members |= {target: there, source: here}
            self._seat |= dict.fromkeys(there, target) | dict.fromkeys(here, source)

    def _bay_at(self, home: Bay) -> Bay | None:
        row = self._rows.get(home.side, [])
        after = bisect(row, home.centre, key=lambda bay: bay.centre)
        return next((bay for bay in row[max(0, after - 1) : after + 1] if _same_place(home, bay)), None)

    def _free(self, name: str, source: Bay, target: Bay) -> bool:
        facing = math.isclose(source.centre, target.centre, rel_tol=_ROUNDING)
        return name not in self._bound and (facing or name not in self._busy)

    def _area(self, name: str) -> float:
        return self._instance.areas[self._instance.index[name]]

    def _holds(self, bay: Bay, names: list[str]) -> bool:
        instance = self._instance
        depth = sum(instance.depth_of(instance.index[name], bay.width) for name in names)
        return len(names) <= instance.most_per_bay and depth <= instance.depth * (1 + FIT_TOLERANCE)
