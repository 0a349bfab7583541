"""Where a piece of the floor lies in a picture."""

from dataclasses import dataclass
from typing import NamedTuple

from multibay.drawing.picture import Rectangle
from multibay.drawing.scene import SPINE
from multibay.problem.depths import Span
from multibay.problem.layout import Bay


class Aisle(NamedTuple):
    """The model's aisles have no width. A drawing gives each some height for flows, and some for its traffic."""

    lanes: float
    traffic: float


@dataclass(frozen=True)
class Strip:
    """The floor from `start` to `end`. Side 1 is above the spine, whose corner is at `left` and `top`."""

    start: float
    end: float
    depth: float
    scale: float
    left: float
    top: float
    aisles: dict[int, Aisle]

    @property
    def right(self) -> float:
        return self.x(self.end)

    def x(self, position: float) -> float:
        return self.left + (min(max(position, self.start), self.end) - self.start) * self.scale

    def y(self, side: int, depth: float) -> float:
        return self.top - depth * self.scale if side == 1 else self.top + sum(self.aisles[SPINE]) + depth * self.scale

    def beyond(self, side: int, points: float = 0.0) -> float:
        """The height at so many points past the far end of a side, and past its far aisle."""
        points += sum(self.aisles.get(side, ()))
        return self.y(side, self.depth) + (-points if side == 1 else points)

    def box(self, bay: Bay, span: Span) -> Rectangle:
        top, bottom = sorted(self.y(bay.side, depth) for depth in span)
        return Rectangle(self.x(bay.start), top, self.x(bay.end), bottom)

    def across(self, side: int, start: float, end: float) -> Rectangle:
        """A stretch of one side, in its whole depth."""
        return self.box(Bay(side, start, end - start, ()), Span(0, self.depth))

    def lanes(self, aisle: int) -> Rectangle:
        height = self.aisles[aisle].lanes
        top = self.top if aisle == SPINE else self.y(aisle, self.depth) - height * (aisle == 1)
        return Rectangle(self.left, top, self.right, top + height)

    def traffic(self, aisle: int) -> Rectangle:
        lanes, height = self.lanes(aisle), self.aisles[aisle].traffic
        top = lanes.top - height if aisle == 1 else lanes.bottom
        return Rectangle(self.left, top, self.right, top + height)

    def shows(self, start: float, end: float) -> bool:
        return self.x(end) - self.x(start) > 1e-6

    def owns(self, bay: Bay) -> bool:
        """A bay on a fold shows in two strips; the one with its centre labels it."""
        return self.start <= bay.centre < self.end
