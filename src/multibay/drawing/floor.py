"""The floor of a drawing: spine, bays, departments, free space and a ruler."""

from collections.abc import Collection
from dataclasses import dataclass

from matplotlib.ticker import MaxNLocator

from multibay.drawing.fonts import text_width
from multibay.drawing.picture import INK, MUTED, Line, Paint, Picture, Rectangle, Text
from multibay.problem.depths import Span, fullness
from multibay.problem.instance import Instance
from multibay.problem.layout import Bay
from multibay.support.wording import number

DEPARTMENT = Paint("#dcebf7", "#7d9bb5", 0.5)
MOVED = Paint("#ffe3a3", "#b8964a", 0.5)
FREE_IN_BAY = Paint("white", "#7d9bb5", 0.5)
FREE_FLOOR = Paint("#f1efe9", "#c9c5b9", 0.6)
SPINE = Paint("#dde1e6")
_WALLS = Paint("none", "#33475b", 1.1)
CAPTION_HEIGHT, RULER_HEIGHT = 16, 30
_CAPTION_SIZE = 7.5


@dataclass(frozen=True)
class Strip:
    """The floor from `start` to `end`, and where it lies in the picture. Side 1 is above the spine."""

    start: float
    end: float
    scale: float
    spine: Rectangle

    def x(self, position: float) -> float:
        return self.spine.left + (min(max(position, self.start), self.end) - self.start) * self.scale

    def y(self, side: int, depth: float) -> float:
        return self.spine.top - depth * self.scale if side == 1 else self.spine.bottom + depth * self.scale

    def box(self, bay: Bay, span: Span) -> Rectangle:
        top, bottom = sorted(self.y(bay.side, depth) for depth in span)
        return Rectangle(self.x(bay.start), top, self.x(bay.end), bottom)

    def shows(self, bay: Bay) -> bool:
        return self.x(bay.end) - self.x(bay.start) > 1e-6

    def owns(self, bay: Bay) -> bool:
        """A bay on a fold shows in two strips; the one with its centre labels it."""
        return self.start <= bay.centre < self.end


def draw_floor(picture: Picture, instance: Instance, strip: Strip) -> None:
    for side in range(1, instance.sides + 1):
        whole = strip.box(Bay(side, strip.start, strip.end - strip.start, ()), Span(0, instance.depth))
        picture.boxes.append((whole, FREE_FLOOR))
        picture.texts.append(Text((whole.left - 10, whole.middle[1]), f"Side {side}", 8, MUTED, upright=True))
    picture.boxes.append((strip.spine, SPINE))
    picture.texts.append(Text((strip.spine.right + 5, strip.spine.middle[1]), "Spine", 8, MUTED, "left"))
    below = strip.y(2, instance.depth) + CAPTION_HEIGHT if instance.sides == 2 else strip.spine.bottom
    _draw_ruler(picture, strip, below + 6)


def draw_bay(
    picture: Picture, instance: Instance, strip: Strip, bay: Bay, spans: dict[str, Span], moved: Collection[str]
) -> None:
    whole = strip.box(bay, Span(0, instance.depth))
    picture.boxes.append((whole, FREE_IN_BAY))
    picture.boxes += [(strip.box(bay, spans[name]), MOVED if name in moved else DEPARTMENT) for name in bay.departments]
    picture.boxes.append((whole, _WALLS))


def draw_caption(picture: Picture, instance: Instance, strip: Strip, bay: Bay, count: int) -> None:
    """The bay's number and how full it is, at its outer end, as fully as its width allows."""
    whole = strip.box(bay, Span(0, instance.depth))
    full = f"{fullness(instance, bay):.0%}"
    wordings = (f"Bay {count} · {full} full", f"Bay {count} · {full}", f"{count} · {full}", str(count))
    if caption := next((text for text in wordings if text_width(text) * _CAPTION_SIZE + 4 < whole.width), None):
        y = whole.top - CAPTION_HEIGHT / 2 if bay.side == 1 else whole.bottom + CAPTION_HEIGHT / 2 + 1
        picture.texts.append(Text((whole.middle[0], y), caption, _CAPTION_SIZE, INK))


def _draw_ruler(picture: Picture, strip: Strip, y: float) -> None:
    picture.lines.append(Line([(strip.spine.left, y), (strip.spine.right, y)], MUTED, 0.6))
    ticks = MaxNLocator(max(1, int(strip.spine.width // 60)), steps=[1, 2, 5, 10]).tick_values(strip.start, strip.end)
    for tick in ticks:
        if abs(min(max(tick, strip.start), strip.end) - tick) * strip.scale < 0.01:
            picture.lines.append(Line([(strip.x(tick), y), (strip.x(tick), y + 3)], MUTED, 0.6))
            picture.texts.append(Text((strip.x(tick), y + 10), number(tick + 0.0), 7.5, MUTED))
