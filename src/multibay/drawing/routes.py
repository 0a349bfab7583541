"""The heaviest flows, drawn as material travels: through a bay, along a lane of an aisle, and into another bay."""

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from multibay.drawing.lanes import Lanes
from multibay.drawing.picture import Line, Picture, Rectangle
from multibay.drawing.scene import SPINE, Scene
from multibay.drawing.strip import Strip
from multibay.problem.layout import Bay

# After Okabe and Ito's colours, which colour-blind readers can tell apart.
_COLOURS = ("#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#5d3a9b", "#56b4e9", "#4d4d4d")
_THINNEST, _THICKEST = 0.6, 4.0
_LANE, _TRACK = 5.5, 7.5
_MOST_OF_A_BAY = 0.3
_ALIKE = 0.6


class Flow(NamedTuple):
    """A pair that a sheet shows, and its flow in each layout. Replicas and new departments make those differ."""

    pair: tuple[str, str]
    amounts: list[float]
    colour: str
    width_per_unit: float

    def width(self, amount: float) -> float:
        return max(_THINNEST, self.width_per_unit * amount)


class End(NamedTuple):
    """`track` counts the routes from the bay's left wall."""

    department: str
    bay: Bay
    track: int


@dataclass(frozen=True)
class Route:
    """`lane` is None for a flow that goes straight: inside one bay, or across the spine."""

    ends: tuple[End, End]
    colour: str
    width: float
    aisle: int
    lane: int | None


def heaviest_flows(scenes: Sequence[Scene]) -> list[Flow]:
    """The same pairs in the same colours, and at one scale of widths, for all these layouts."""
    most: dict[tuple[str, str], float] = {}
    for scene in scenes:
        names = scene.instance.departments
        for (i, j), amount in heapq.nlargest(len(_COLOURS), scene.instance.pair_flows.items(), key=lambda f: f[1]):
            most[names[i], names[j]] = max(amount, most.get((names[i], names[j]), 0.0))
    pairs = sorted(most, key=most.__getitem__, reverse=True)
    return [
        Flow(
            pair,
            [way.amount if (way := scene.way(*pair)) else 0.0 for scene in scenes],
            colour,
            _THICKEST / most[pairs[0]],
        )
        for pair, colour in zip(pairs, _COLOURS, strict=False)
    ]


def _guides(bays: set[Bay]) -> dict[Bay, Bay]:
    """The bay whose wall each one's tracks follow. Facing bays share one, so routes between them are straight."""

    def facing(bay: Bay, other: Bay) -> bool:
        opposite = other.side != bay.side and math.isclose(bay.centre, other.centre)
        return other == bay or (opposite and other.width > _ALIKE * bay.width)

    return {bay: min((other for other in bays if facing(bay, other)), key=lambda b: (b.width, b.side)) for bay in bays}


class Routes:
    def __init__(self, scene: Scene, flows: Sequence[Flow]) -> None:
        self._scene = scene
        self._tracks: Counter[Bay] = Counter()
        self._lanes: dict[int, Lanes] = defaultdict(Lanes)
        ways = [(flow, way) for flow in flows if (way := scene.way(*flow.pair))]
        self._guide = _guides({scene.bay_of[name] for flow, _ in ways for name in flow.pair})
        self.routes = []
        for flow, way in ways:
            one, other = map(self._end, flow.pair)
            guides = {self._guide[one.bay], self._guide[other.bay]}
            self._tracks.update(guides)
            stretch = min(one.bay.start, other.bay.start), max(one.bay.centre, other.bay.centre)
            lane = self._lanes[way.aisle].take(*stretch) if len(guides) == 2 else None
            self.routes.append(Route((one, other), flow.colour, flow.width(way.amount), way.aisle, lane))

    def height(self, aisle: int) -> float:
        return max(14, _LANE * (len(self._lanes[aisle]) + 1))

    def clear_of_tracks(self, strip: Strip, bay: Bay, name: str) -> Rectangle:
        """The part of a department's rectangle that no route crosses."""
        spans = self._scene.spans
        box, span = strip.box(bay, spans[name]), spans[name]
        edges = [box.left]
        for route in self.routes:
            ends = [end for end in route.ends if end.bay == bay]
            way_out = [0.0 if route.aisle == SPINE else strip.depth] * (len(ends) == 1)
            depths = [spans[end.department].centre for end in ends] + way_out
            if ends and min(depths) < span.far and max(depths) > span.near:
                edges.append(self._x(strip, ends[0]) + 3)
        return box._replace(left=max(edges))

    def draw(self, picture: Picture, strip: Strip) -> None:
        for route in reversed(self.routes):
            one, other = route.ends
            stops = [self._stop(strip, end) for end in route.ends]
            path = [[stop] if strip.owns(end.bay) else [] for end, stop in zip(route.ends, stops, strict=True)]
            if route.lane is not None and self._passes(strip, one.bay, other.bay):
                offset = route.lane - (len(self._lanes[route.aisle]) - 1) / 2
                path.insert(1, [(x, strip.lanes(route.aisle).middle[1] + _LANE * offset) for x, _ in stops])
            if points := [point for part in path for point in part]:
                picture.lines.append(Line(points, route.colour, route.width))
                picture.lines += [Line(dot, route.colour, route.width + 2.4) for dot in (path[0], path[-1]) if dot]

    def _end(self, name: str) -> End:
        bay = self._scene.bay_of[name]
        return End(name, bay, self._tracks[self._guide[bay]])

    def _stop(self, strip: Strip, end: End) -> tuple[float, float]:
        """Where a route meets its department, or the strip's edge on the way to a bay in another strip."""
        if strip.owns(end.bay):
            return self._x(strip, end), strip.y(end.bay.side, self._scene.spans[end.department].centre)
        return strip.x(end.bay.centre), strip.top

    def _x(self, strip: Strip, end: End) -> float:
        guide = self._guide[end.bay]
        left, right = strip.x(guide.start), strip.x(guide.end)
        return left + (end.track + 1) * min(_TRACK, _MOST_OF_A_BAY * (right - left) / self._tracks[guide])

    @staticmethod
    def _passes(strip: Strip, one: Bay, other: Bay) -> bool:
        return min(one.centre, other.centre) < strip.end and max(one.centre, other.centre) >= strip.start
