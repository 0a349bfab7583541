"""A drawing as plain shapes, measured in points from the top left, and its painting on matplotlib axes."""

from dataclasses import dataclass, field
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

from multibay.drawing.fonts import families

INK = "#1f2933"
MUTED = "#616e7c"
LINE_SPACING = 1.2
Point = tuple[float, float]


class Rectangle(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def middle(self) -> Point:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2


class Paint(NamedTuple):
    fill: str
    edge: str = "none"
    edge_width: float = 0.0
    dashed: bool = False
    hatched: bool = False


class Line(NamedTuple):
    """A line of one point is a dot."""

    points: list[Point]
    colour: str
    width: float
    dashed: bool = False


class Mark(NamedTuple):
    """A small diamond."""

    at: Point
    fill: str
    edge: str


class Text(NamedTuple):
    at: Point
    text: str
    size: float
    colour: str = INK
    align: str = "center"
    upright: bool = False
    bold: bool = False
    badge: bool = False


@dataclass
class Picture:
    """Boxes lie under lines, and lines under marks and texts; each kind is painted in its order."""

    width: float = 0.0
    height: float = 0.0
    boxes: list[tuple[Rectangle, Paint]] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)

    def paint(self, axes: Axes) -> None:
        """Fill the axes as far as the picture's shape allows. Letters and lines shrink or grow with it."""
        room = axes.get_window_extent()
        zoom = min(room.width / self.width, room.height / self.height) * 72 / axes.figure.dpi
        axes.set(xlim=(0, self.width), ylim=(self.height, 0), aspect="equal")
        axes.set_axis_off()
        self._paint_boxes(axes, zoom)
        self._paint_lines(axes, zoom)
        for mark in self.marks:
            axes.plot(*mark.at, "D", color=mark.fill, mec=mark.edge, markersize=4.5 * zoom, mew=0.8 * zoom)
        for text in self.texts:
            _paint_text(axes, text, zoom)

    def _paint_boxes(self, axes: Axes, zoom: float) -> None:
        for hatch in (None, "/////"):
            if chosen := [(box, paint) for box, paint in self.boxes if paint.hatched == bool(hatch)]:
                boxes = PolyCollection(
                    [
                        [(left, top), (right, top), (right, bottom), (left, bottom)]
                        for (left, top, right, bottom), _ in chosen
                    ],
                    facecolors=[paint.fill for _, paint in chosen],
                    edgecolors=[paint.edge for _, paint in chosen],
                    linewidths=[paint.edge_width * zoom for _, paint in chosen],
                    linestyles=[(0, (2, 1)) if paint.dashed else "-" for _, paint in chosen],
                    joinstyle="miter",
                    hatch=hatch,
                )
                boxes.set_hatch_linewidth(0.5 * zoom)
                axes.add_collection(boxes, autolim=False)

    def _paint_lines(self, axes: Axes, zoom: float) -> None:
        lines = [line for line in self.lines if len(line.points) > 1]
        strokes = LineCollection(
            [line.points for line in lines],
            colors=[line.colour for line in lines],
            linewidths=[line.width * zoom for line in lines],
            linestyles=[(0, (4, 4)) if line.dashed else "-" for line in lines] or "-",
            capstyle="round",
            joinstyle="round",
        )
        axes.add_collection(strokes, autolim=False)
        for dot in (line for line in self.lines if len(line.points) == 1):
            axes.plot(*dot.points[0], "o", color=dot.colour, markersize=dot.width * zoom, markeredgewidth=0)


def _paint_text(axes: Axes, text: Text, zoom: float) -> None:
    badge = {"boxstyle": "round,pad=0.15,rounding_size=0.4", "fc": "white", "ec": MUTED, "lw": 0.4 * zoom}
    axes.text(
        *text.at,
        text.text,
        fontsize=text.size * zoom,
        fontfamily=families(),
        fontweight="bold" if text.bold else "normal",
        color=text.colour,
        horizontalalignment=text.align,
        verticalalignment="center",
        rotation=90 if text.upright else 0,
        bbox=badge if text.badge else None,
        parse_math=False,
        usetex=False,
        in_layout=False,
    )
