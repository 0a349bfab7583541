"""The floor of a drawing: aisles, bays, departments, free space and a ruler."""

import colorsys
from collections.abc import Mapping

from matplotlib.colors import to_hex
from matplotlib.ticker import MaxNLocator

from multibay.drawing.fonts import text_width
from multibay.drawing.picture import INK, MUTED, Line, Paint, Picture, Rectangle, Text
from multibay.drawing.scene import SPINE, Scene
from multibay.drawing.strip import Strip
from multibay.problem.depths import fullness
from multibay.problem.instance import Instance
from multibay.problem.layout import TOLERANCE, Bay
from multibay.support.wording import bay_title, number, shortened

MOVES = Paint("none", "#b3171d", 1.2)
NEW = Paint("none", "#08519c", 1.2, dashed=True)
FREE_IN_BAY = Paint("white", "#7d9bb5", 0.5)
FREE_FLOOR = Paint("#f1efe9", "#c9c5b9", 0.6)
_AISLE = Paint("#dde1e6")
_WALLS = Paint("none", "#33475b", 1.1)
CAPTION_HEIGHT, RULER_HEIGHT, FRAME_BAR = 16, 30, 5
_CAPTION_SIZE = 7.5
_GOLDEN = 0.381966  # of the colour circle: each hue falls in the widest gap that the earlier ones leave
_LIGHTNESS = (0.85, 0.79, 0.91)


def department_paints(instance: Instance) -> dict[str, Paint]:
    """A colour for each department by its place in the plant's list, so the same in every drawing of that plant."""
    return {
        name: Paint(
            to_hex(colorsys.hls_to_rgb((0.57 + k * _GOLDEN) % 1, _LIGHTNESS[k % len(_LIGHTNESS)], 0.55)), "#7b8794", 0.5
        )
        for k, name in enumerate(instance.departments)
    }


def draw_floor(picture: Picture, instance: Instance, strip: Strip) -> None:
    for side in range(1, instance.sides + 1):
        picture.boxes.append((strip.across(side, 0, instance.length), FREE_FLOOR))
        at = strip.left - 10, strip.y(side, instance.depth / 2)
        picture.texts.append(Text(at, f"Side {side}", 8, MUTED, upright=True))
    for aisle in strip.aisles:
        lanes = strip.lanes(aisle)
        picture.boxes.append((lanes, _AISLE))
        name = "Spine" if aisle == SPINE else "Far aisle"
        picture.texts.append(Text((strip.right + 5, lanes.middle[1]), name, 8, MUTED, "left"))


def draw_bay(
    picture: Picture, scene: Scene, strip: Strip, bay: Bay, paints: Mapping[str, Paint], frames: Mapping[str, Paint]
) -> None:
    """`frames` has an outline for each department that is to stand out."""
    whole = strip.across(bay.side, bay.start, bay.end)
    boxes = {name: strip.box(bay, scene.spans[name]) for name in bay.departments}
    picture.boxes += [(whole, FREE_IN_BAY), *((box, paints[name]) for name, box in boxes.items()), (whole, _WALLS)]
    for name in filter(frames.__contains__, boxes):
        draw_frame(picture, boxes[name], frames[name])


def draw_frame(picture: Picture, box: Rectangle, frame: Paint) -> None:
    """An outline, and a bar at its right that tells which of two neighbours it belongs to."""
    bar = box._replace(left=box.right - min(FRAME_BAR, box.width / 4))
    picture.boxes += [(box, frame), (bar, Paint(frame.edge))]


def draw_caption(picture: Picture, scene: Scene, strip: Strip, bay: Bay) -> None:
    """The bay's name and how full it is, at its outer end, as fully as its width allows."""
    whole, name, share = strip.across(bay.side, bay.start, bay.end), scene.bay_names[bay], fullness(scene.plant, bay)
    title, full = bay_title(name, "Bay"), f"{share:.0%}"
    wordings = [f"{title} · {full} full", f"{title} · {full}", f"{name} · {full}", name]
    wordings += [shortened(name, most) for most in range(min(len(name), 40), 3, -1)]
    if caption := next((text for text in wordings if text_width(text) * _CAPTION_SIZE + 4 < whole.width), None):
        at = whole.middle[0], strip.beyond(bay.side, CAPTION_HEIGHT / 2 + (bay.side == 2))
        picture.texts.append(Text(at, caption, _CAPTION_SIZE, MOVES.edge if share > 1 + TOLERANCE else INK))


def draw_ruler(picture: Picture, instance: Instance, strip: Strip, y: float) -> None:
    picture.lines.append(Line([(strip.left, y), (strip.right, y)], MUTED, 0.6))
    locator = MaxNLocator(max(1, int((strip.right - strip.left) // 60)), steps=[1, 2, 5, 10])
    for tick in locator.tick_values(strip.start, strip.end):
        if abs(min(max(tick, strip.start), strip.end) - tick) * strip.scale < 0.01:
            picture.lines.append(Line([(strip.x(tick), y), (strip.x(tick), y + 3)], MUTED, 0.6))
            picture.texts.append(Text((strip.x(tick), y + 10), number(tick + 0.0), 7.5, MUTED))
    if unit := instance.units.length:
        picture.texts.append(Text((strip.right + 5, y), shortened(unit, 8), 7.5, MUTED, "left"))
