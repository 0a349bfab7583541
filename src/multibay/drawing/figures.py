"""Layouts drawn to scale."""

import itertools
import math
import textwrap
from collections.abc import Collection, Mapping

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from multibay.drawing import floor, legend
from multibay.drawing.fonts import text_width
from multibay.drawing.labels import label_bay
from multibay.drawing.legend import MARGIN
from multibay.drawing.picture import INK, MUTED, Picture, Rectangle, Text
from multibay.drawing.routes import Routes
from multibay.drawing.view import view_of
from multibay.problem.depths import numbered_bays, spans
from multibay.problem.instance import Instance
from multibay.problem.layout import Layout
from multibay.support.wording import number, shortened

_LEAST_WIDTH, _RIGHT_MARGIN = 480, 40
_FEW_DEPARTMENTS = 30
_BOLD_WIDENING = 1.15


def draw_layout(axes: Axes, instance: Instance, layout: Layout, *, title: str | None = None) -> None:
    """Draw a valid layout on these axes, at their present size. `layout_figure` chooses a size that reads well."""
    _Sheet(instance, {"": layout}, title).picture.paint(axes)


def layout_figure(instance: Instance, layout: Layout, title: str | None = None) -> Figure:
    """A valid layout on a figure of its own, as large as its names need."""
    return _figure(_Sheet(instance, {"": layout}, title).picture)


def comparison_figure(instance: Instance, layouts: Mapping[str, Layout], moved: Collection[str], title: str) -> Figure:
    """Layouts under their headings and at one scale, with the departments that move marked."""
    return _figure(_Sheet(instance, layouts, title, set(moved)).picture)


def _figure(picture: Picture) -> Figure:
    figure = Figure(figsize=(picture.width / 72, picture.height / 72), facecolor="white")
    picture.paint(figure.add_axes((0, 0, 1, 1)))
    return figure


class _Sheet:
    """Builds a picture from the top down: headings, each layout's strips, and the keys."""

    def __init__(
        self, instance: Instance, layouts: Mapping[str, Layout], title: str | None, moved: Collection[str] = ()
    ) -> None:
        self._instance, self._moved = instance, moved
        self._view = view_of(instance, list(layouts.values()))
        self._numbered: dict[str, str] = {}
        longest = max(end - start for start, end in itertools.pairwise(self._view.cuts))
        self._column = MARGIN + longest * self._view.scale + _RIGHT_MARGIN
        # Floors that are deeper than long stand side by side, and others one below another.
        self._abreast = len(layouts) if instance.sides * instance.depth > longest else 1
        self.picture = Picture(max(_LEAST_WIDTH, self._abreast * self._column), 14)
        self._add_heading(title or "", 13)
        self._add_heading(self._measures(), 8, colour=MUTED)
        self._add_keys(self._add_layouts(layouts))

    def _measures(self) -> str:
        instance, start, end = self._instance, self._view.cuts[0], self._view.cuts[-1]
        part = "" if end - start == instance.length else f" (empty outside {start:.4g} to {end:.4g})"
        sizes = f"Floor {number(instance.length)} long{part}, bays {number(instance.depth)} deep"
        return f"{sizes}. To scale, but for the spine's width."

    def _add_heading(self, text: str, size: float, left: float = MARGIN, colour: str = INK) -> None:
        text, bold = shortened(text, 200), colour == INK
        crowding = text_width(text) * size * (_BOLD_WIDENING if bold else 1) / (self.picture.width - left - MARGIN)
        for line in textwrap.wrap(text, math.ceil(len(text) / max(crowding, 0.5)) + 1, break_on_hyphens=False):
            self.picture.texts.append(
                Text((left, self.picture.height + 0.75 * size), line, size, colour, "left", bold=bold)
            )
            self.picture.height += 1.5 * size

    def _add_layouts(self, layouts: Mapping[str, Layout]) -> Routes:
        """Returns the routes of one layout: all show the same flows in the same colours."""
        routes = [Routes(self._instance, layout) for layout in layouts.values()]
        spine = max(each.spine_height for each in routes)
        top, indent = self.picture.height, (self.picture.width - self._abreast * self._column) / 2
        for k, (heading, layout) in enumerate(layouts.items()):
            left = MARGIN + indent + k % self._abreast * self._column
            self.picture.height = 6 + (top if self._abreast > 1 else self.picture.height)
            self._add_heading(heading, 11, left)
            for start, end in itertools.pairwise(self._view.cuts):
                self._add_bays(self._add_strip(left, start, end, spine), layout, routes[k])
        return routes[0]

    def _add_strip(self, left: float, start: float, end: float, spine: float) -> floor.Strip:
        scale = self._view.scale
        side = floor.CAPTION_HEIGHT + self._instance.depth * scale
        top = self.picture.height + side
        strip = floor.Strip(start, end, scale, Rectangle(left, top, left + (end - start) * scale, top + spine))
        floor.draw_floor(self.picture, self._instance, strip)
        self.picture.height += self._instance.sides * side + spine + floor.RULER_HEIGHT
        return strip

    def _add_bays(self, strip: floor.Strip, layout: Layout, routes: Routes) -> None:
        picture, instance, span = self.picture, self._instance, spans(self._instance, layout)
        largest = 11 if instance.size <= _FEW_DEPARTMENTS else 8.5
        for bay, count in numbered_bays(layout).items():
            if strip.shows(bay):
                floor.draw_bay(picture, instance, strip, bay, span, self._moved)
            if strip.owns(bay):
                floor.draw_caption(picture, instance, strip, bay, count)
                boxes = {name: routes.clear_of_tracks(strip, bay, name) for name in bay.departments}
                label_bay(picture, boxes, strip.x(bay.start), largest, self._numbered)
        routes.draw(picture, strip)

    def _add_keys(self, routes: Routes) -> None:
        paints = {"Stays": floor.DEPARTMENT, "Moves": floor.MOVED} if self._moved else {"Department": floor.DEPARTMENT}
        legend.add_paints(
            self.picture, paints | {"Free in a bay": floor.FREE_IN_BAY, "Floor without a bay": floor.FREE_FLOOR}
        )
        legend.add_routes(self.picture, routes.routes)
        legend.add_numbered(self.picture, self._numbered)
        self.picture.height += 14
