"""A sheet with one layout, or with several at one scale, as a picture."""

import itertools
import math
import textwrap
from collections.abc import Mapping

from matplotlib.figure import Figure

from multibay.drawing import floor, legend, rule_marks
from multibay.drawing.fonts import text_width
from multibay.drawing.labels import label_bay
from multibay.drawing.legend import MARGIN
from multibay.drawing.picture import INK, MUTED, Mark, Paint, Picture, Rectangle, Text
from multibay.drawing.routes import Routes, heaviest_flows
from multibay.drawing.scene import SPINE, Scene
from multibay.drawing.strip import Aisle, Strip
from multibay.drawing.traffic import TRAFFIC, Traffic
from multibay.drawing.units import flow_unit, length_text
from multibay.drawing.view import view_of
from multibay.problem.instance import Instance
from multibay.support.wording import shortened

_LEAST_WIDTH, _RIGHT_MARGIN = 480, 52
_FEW_DEPARTMENTS = 30
_BOLD_WIDENING = 1.15


class Sheet:
    """Builds a picture from the top down: headings, each layout's strips, and the keys.

    `scenes` are the layouts under their headings, `frames` the outlines of departments that move or are new, and
    `strips` tells where each layout came to lie.
    """

    def __init__(
        self, instance: Instance, scenes: Mapping[str, Scene], title: str | None, frames: Mapping[str, Paint]
    ) -> None:
        self.scenes = list(scenes.values())
        self.strips: list[list[Strip]] = []
        self._instance, self._frames, self._paints = instance, frames, floor.department_paints(instance)
        self._view = view_of(instance, self.scenes)
        self._rules, self._traffic = rule_marks.RuleMarks(instance), Traffic(self.scenes)
        self._flows = heaviest_flows(self.scenes)
        self._numbered: dict[str, str] = {}
        longest = max(end - start for start, end in itertools.pairwise(self._view.cuts))
        self._column = MARGIN + longest * self._view.scale + _RIGHT_MARGIN
        # Floors that are deeper than long stand side by side, and others one below another.
        self._abreast = len(scenes) if instance.sides * instance.depth > longest else 1
        self.picture = Picture(max(_LEAST_WIDTH, self._abreast * self._column), 14)
        self._add_heading(title or "", 13)
        self._add_heading(self._measures(), 8, colour=MUTED)
        self._add_layouts(list(scenes))
        self._add_keys()

    def figure(self) -> Figure:
        figure = Figure(figsize=(self.picture.width / 72, self.picture.height / 72), facecolor="white")
        self.picture.paint(figure.add_axes((0, 0, 1, 1)))
        return figure

    def _measures(self) -> str:
        instance, start, end = self._instance, self._view.cuts[0], self._view.cuts[-1]
        part = "" if end - start >= instance.length else f" (empty outside {start:.4g} to {end:.4g})"
        length, depth = (length_text(size, instance.units) for size in (instance.length, instance.depth))
        return f"Floor {length} long{part}, bays {depth} deep. To scale, but for the width of the aisles."

    def _add_heading(self, text: str, size: float, left: float = MARGIN, colour: str = INK) -> None:
        text, bold = shortened(text, 200), colour == INK
        crowding = text_width(text) * size * (_BOLD_WIDENING if bold else 1) / (self.picture.width - left - MARGIN)
        for line in textwrap.wrap(text, math.ceil(len(text) / max(crowding, 0.5)) + 1, break_on_hyphens=False):
            self.picture.texts.append(
                Text((left, self.picture.height + 0.75 * size), line, size, colour, "left", bold=bold)
            )
            self.picture.height += 1.5 * size

    def _add_layouts(self, headings: list[str]) -> None:
        routes = [Routes(scene, self._flows) for scene in self.scenes]
        far = range(1, self._view.sides + 1) if self._instance.travel.ends == 2 else ()
        aisles = {k: Aisle(max(each.height(k) for each in routes), self._traffic.height(k)) for k in (SPINE, *far)}
        top, indent = self.picture.height, (self.picture.width - self._abreast * self._column) / 2
        for k, heading in enumerate(headings):
            left = MARGIN + indent + k % self._abreast * self._column
            self.picture.height = 6 + (top if self._abreast > 1 else self.picture.height)
            self._add_heading(heading, 11, left)
            self.strips.append([self._add_strip(left, cut, aisles) for cut in itertools.pairwise(self._view.cuts)])
            for strip in self.strips[k]:
                self._add_bays(strip, self.scenes[k], routes[k])

    def _add_strip(self, left: float, cut: tuple[float, float], aisles: dict[int, Aisle]) -> Strip:
        instance, view = self._instance, self._view
        outside = {side: floor.CAPTION_HEIGHT + self._rules.height(side) for side in (1, 2)}
        top = self.picture.height + outside[1] + sum(aisles.get(1, ())) + instance.depth * view.scale
        strip = Strip(*cut, instance.depth, view.scale, left, top, aisles)
        foot = strip.beyond(2, outside[2]) if view.sides == 2 else strip.y(2, 0)
        floor.draw_floor(self.picture, instance, strip)
        floor.draw_ruler(self.picture, instance, strip, foot + 6)
        self.picture.height = foot + floor.RULER_HEIGHT
        return strip

    def _add_bays(self, strip: Strip, scene: Scene, routes: Routes) -> None:
        picture, largest = self.picture, 11 if self._instance.size <= _FEW_DEPARTMENTS else 8.5
        self._traffic.draw(picture, scene, strip)
        for bay in scene.bay_names:
            if strip.shows(bay.start, bay.end):
                floor.draw_bay(picture, scene, strip, bay, self._paints, self._frames)
            if strip.owns(bay):
                floor.draw_caption(picture, scene, strip, bay)
                boxes = {name: self._marked(name, routes.clear_of_tracks(strip, bay, name)) for name in bay.departments}
                label_bay(picture, boxes, strip.x(bay.start), largest, self._numbered)
        self._rules.draw(picture, strip)
        routes.draw(picture, strip)

    def _marked(self, name: str, box: Rectangle) -> Rectangle:
        """Mark a department that a rule places, and return what its marks leave of `box` for its name."""
        if name in self._frames:
            box = box._replace(right=max(box.left, box.right - floor.FRAME_BAR))
        return self._rules.mark(self.picture, name, box)

    def _add_keys(self) -> None:
        used = {*self._frames.values(), *self._rules.marks.values(), floor.FREE_IN_BAY, floor.FREE_FLOOR}
        used |= {
            paint
            for paint, shown in ((rule_marks.BLOCKED, self._rules.blocked), (TRAFFIC, self._traffic.peak))
            if shown
        }
        per = flow_unit(self._instance.units)
        symbols: dict[str, Paint | Mark] = {
            "Moves": floor.MOVES,
            "New": floor.NEW,
            "Fixed in place": rule_marks.FIXED,
            "Kept in a zone": rule_marks.ZONED,
            "Blocked": rule_marks.BLOCKED,
            "Free in a bay": floor.FREE_IN_BAY,
            "Floor without a bay": floor.FREE_FLOOR,
            f"Traffic: all the flow {per}".strip() + " past each point": TRAFFIC,
        }
        legend.add_symbols(self.picture, {meaning: symbol for meaning, symbol in symbols.items() if symbol in used})
        legend.add_flows(self.picture, self._flows, self._instance.units)
        legend.add_zones(self.picture, self._rules.zones)
        legend.add_numbered(self.picture, self._numbered)
        self.picture.height += 14
