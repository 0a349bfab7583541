"""Where departments stand: in which bay, and how far from the spine."""

import math
from typing import NamedTuple

from multibay.problem.instance import Instance
from multibay.problem.layout import Bay, Layout
from multibay.problem.travel import Spot


class Span(NamedTuple):
    """A department's two ends, as distances from the spine."""

    near: float
    far: float

    @property
    def centre(self) -> float:
        return (self.near + self.far) / 2


def bays_by_department(layout: Layout) -> dict[str, Bay]:
    return {name: bay for bay in layout.bays for name in bay.departments}


def numbered_bays(layout: Layout) -> dict[Bay, int]:
    """Side 1 and then side 2, each with its bays counted from 1 along the spine."""
    return {bay: count for side in (1, 2) for count, bay in enumerate(layout.side(side), 1)}


def area_in(instance: Instance, bay: Bay) -> float:
    """The area of the bay's departments that the instance knows."""
    return math.fsum(instance.areas[instance.index[name]] for name in bay.departments if name in instance.index)


def fullness(instance: Instance, bay: Bay) -> float:
    """The share of a bay's area that its departments take."""
    return area_in(instance, bay) / (bay.width * instance.depth)


def spans(instance: Instance, layout: Layout) -> dict[str, Span]:
    """Departments stand in a row from the spine outwards, with no gaps, each as wide as its bay."""
    found = {}
    for bay in layout.bays:
        edge = 0.0
        for name in filter(instance.index.__contains__, bay.departments):
            found[name] = Span(edge, edge + instance.depth_of(instance.index[name], bay.width))
            edge = found[name].far
    return found


def spots(instance: Instance, layout: Layout) -> list[Spot]:
    """Each department's centre, in the instance's order. The layout must place them all."""
    span = spans(instance, layout)
    seat = {name: (bay.side, k, bay.centre) for k, bay in enumerate(layout.bays) for name in bay.departments}
    return [Spot(*seat[name], span[name].centre) for name in instance.departments]
