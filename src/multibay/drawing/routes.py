"""The heaviest flows, drawn as material travels: down a bay, along a lane of the spine, and up another bay."""

import heapq
import math
from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

from multibay.drawing.floor import Strip
from multibay.drawing.picture import Line, Picture, Rectangle
from multibay.problem.depths import bays_by_department, spans
from multibay.problem.instance import Instance
from multibay.problem.layout import Bay, Layout

# After Okabe and Ito's colours, which colour-blind readers can tell apart.
_COLOURS = ("#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#5d3a9b", "#56b4e9", "#4d4d4d")
_THINNEST, _THICKEST = 0.9, 3.0
_LANE, _TRACK = 5.0, 7.5
_MOST_OF_A_BAY = 0.3
_ALIKE = 0.6


class End(NamedTuple):
    """`track` counts the routes from the bay's left wall."""

    department: str
    bay: Bay
    track: int


@dataclass(frozen=True)
class Route:
    """`lane` is None for a flow that goes straight: inside one bay, or across the spine."""

    ends: tuple[End, End]
    amount: float
    colour: str
    width: float
    lane: int | None


def _guides(bays: set[Bay]) -> dict[Bay, Bay]:
    """The bay whose wall each one's tracks follow. Facing bays share one, so routes between them are straight."""

    def facing(bay: Bay, other: Bay) -> bool:
        return math.isclose(bay.centre, other.centre) and other.width > _ALIKE * bay.width

    return {bay: min((other for other in bays if facing(bay, other)), key=lambda b: (b.width, b.side)) for bay in bays}


class Routes:
    def __init__(self, instance: Instance, layout: Layout) -> None:
        self._spans = spans(instance, layout)
        self._tracks: Counter[Bay] = Counter()
        self._lanes: list[list[tuple[float, float]]] = []
        bay_of, names = bays_by_department(layout), instance.departments
        heaviest = heapq.nlargest(len(_COLOURS), instance.pair_flows.items(), key=lambda flow: flow[1])
        self._guide = _guides({bay_of[names[i]] for pair, _ in heaviest for i in pair})
        self.routes = []
        for ((i, j), amount), colour in zip(heaviest, _COLOURS, strict=False):
            one, other = self._end(names[i], bay_of[names[i]]), self._end(names[j], bay_of[names[j]])
            guides = {self._guide[one.bay], self._guide[other.bay]}
            self._tracks.update(guides)
            lane = self._free_lane(one.bay, other.bay) if len(guides) == 2 else None
            self.routes.append(
                Route((one, other), amount, colour, max(_THINNEST, _THICKEST * amount / heaviest[0][1]), lane)
            )

    @property
    def spine_height(self) -> float:
        return max(16, _LANE * (len(self._lanes) + 1))

    def clear_of_tracks(self, strip: Strip, bay: Bay, name: str) -> Rectangle:
        """The part of a department's rectangle that no route crosses."""
        box, span = strip.box(bay, self._spans[name]), self._spans[name]
        edges = [box.left]
        for route in self.routes:
            ends = [end for end in route.ends if end.bay == bay]
            depths = [self._spans[end.department].centre for end in ends] + [0.0] * (len(ends) == 1)
            if ends and min(depths) < span.far and max(depths) > span.near:
                edges.append(self._x(strip, ends[0]) + _THICKEST)
        return box._replace(left=max(edges))

    def draw(self, picture: Picture, strip: Strip) -> None:
        for route in reversed(self.routes):
            one, other = route.ends
            stops = [self._stop(strip, end) for end in route.ends]
            path = [[stop] if strip.owns(end.bay) else [] for end, stop in zip(route.ends, stops, strict=True)]
            if route.lane is not None and self._passes(strip, one.bay, other.bay):
                y = strip.spine.middle[1] + _LANE * (route.lane - (len(self._lanes) - 1) / 2)
                path.insert(1, [(x, y) for x, _ in stops])
            if points := [point for part in path for point in part]:
                picture.lines.append(Line(points, route.colour, route.width))
                picture.lines += [Line(dot, route.colour, route.width + 2.6) for dot in (path[0], path[-1]) if dot]

    def _end(self, name: str, bay: Bay) -> End:
        return End(name, bay, self._tracks[self._guide[bay]])

    def _free_lane(self, one: Bay, other: Bay) -> int:
        start, end = min(one.start, other.start), max(one.centre, other.centre)
        free = (k for k, lane in enumerate(self._lanes) if all(end < first or last < start for first, last in lane))
        lane = next(free, len(self._lanes))
        if lane == len(self._lanes):
            self._lanes.append([])
        self._lanes[lane].append((start, end))
        return lane

    def _stop(self, strip: Strip, end: End) -> tuple[float, float]:
        """Where a route meets its department, or the strip's edge on the way to a bay in another strip."""
        if strip.owns(end.bay):
            return self._x(strip, end), strip.y(end.bay.side, self._spans[end.department].centre)
        return strip.x(end.bay.centre), strip.spine.middle[1]

    def _x(self, strip: Strip, end: End) -> float:
        guide = self._guide[end.bay]
        left, right = strip.x(guide.start), strip.x(guide.end)
        return left + (end.track + 1) * min(_TRACK, _MOST_OF_A_BAY * (right - left) / self._tracks[guide])

    @staticmethod
    def _passes(strip: Strip, one: Bay, other: Bay) -> bool:
        return min(one.centre, other.centre) < strip.end and max(one.centre, other.centre) >= strip.start
