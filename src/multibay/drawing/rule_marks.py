"""Blocked stretches, zones and fixed departments in a drawing."""

from multibay.drawing.floor import CAPTION_HEIGHT
from multibay.drawing.fonts import text_width
from multibay.drawing.lanes import Lanes
from multibay.drawing.picture import INK, Line, Mark, Paint, Picture, Rectangle, Text
from multibay.drawing.places import Area, blocked_areas, fixed_departments, zones
from multibay.drawing.strip import Strip
from multibay.problem.instance import Instance
from multibay.support.wording import listed, shortened

BLOCKED = Paint("none", "#52606d", 0.6, hatched=True)
ZONE = Paint("#e9e2f5", "#5d3a9b", 0.6)
FIXED, ZONED = Mark((0, 0), INK, INK), Mark((0, 0), ZONE.fill, ZONE.edge)
_ZONE_HEIGHT, _ZONE_SIZE = 13, 7
_MARK_ROOM = 11


class RuleMarks:
    def __init__(self, instance: Instance) -> None:
        self.blocked, self.zones = blocked_areas(instance), zones(instance)
        self.marks = {name: ZONED for zone in self.zones for name in zone.departments}
        self.marks |= dict.fromkeys(fixed_departments(instance), FIXED)
        self._lanes = {1: Lanes(), 2: Lanes()}
        slack = 1e-6 * instance.length  # zones that only touch share a lane
        self._lane_of = {zone: self._lanes[zone.side].take(zone.start + slack, zone.end) for zone in self.zones}

    def height(self, side: int) -> float:
        """What the zones need beyond a side's captions."""
        return _ZONE_HEIGHT * len(self._lanes[side])

    def draw(self, picture: Picture, strip: Strip) -> None:
        for area in self.blocked:
            if strip.shows(area.start, area.end):
                picture.boxes.append((strip.across(area.side, area.start, area.end), BLOCKED))
        for zone in self.zones:
            if strip.shows(zone.start, zone.end):
                self._draw_zone(picture, strip, zone)

    def mark(self, picture: Picture, name: str, box: Rectangle) -> Rectangle:
        """Mark a department that a rule places, and return what is left of `box` for its name."""
        if name not in self.marks:
            return box
        picture.marks.append(self.marks[name]._replace(at=(box.right - 7.5, min(box.top + 8, box.middle[1]))))
        return box._replace(right=max(box.left, box.right - _MARK_ROOM))

    def _draw_zone(self, picture: Picture, strip: Strip, zone: Area) -> None:
        near = CAPTION_HEIGHT + _ZONE_HEIGHT * self._lane_of[zone]
        top, bottom = sorted(strip.beyond(zone.side, points) for points in (near, near + _ZONE_HEIGHT - 2))
        band = Rectangle(strip.x(zone.start), top, strip.x(zone.end), bottom)
        picture.boxes.append((band, ZONE))
        for end in (zone.start, zone.end):
            if strip.start < end < strip.end:
                ends = [(strip.x(end), y) for y in (strip.beyond(zone.side), strip.y(zone.side, 0))]
                picture.lines.append(Line(ends, ZONE.edge, 0.7, dashed=True))
        wordings = (f"{zone.name}: {members(zone)}", zone.name, zone.name.split()[-1])
        if text := next((text for text in wordings if text_width(text) * _ZONE_SIZE + 4 < band.width), None):
            picture.texts.append(Text((band.middle[0], band.middle[1] + 0.4), text, _ZONE_SIZE, ZONE.edge))


def members(zone: Area) -> str:
    return listed([shortened(name, 24) for name in zone.departments], 4)
