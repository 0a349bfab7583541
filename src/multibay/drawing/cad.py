"""A layout as a DXF file, in the instance's units: the spine is the x axis, and side 1 lies above it."""

import io
import re

import ezdxf
from ezdxf.entities import LWPolyline
from ezdxf.enums import TextEntityAlignment
from ezdxf.layouts import Modelspace

from multibay.drawing.fonts import KOREAN_FAMILY, family_of, text_width
from multibay.drawing.lanes import Lanes
from multibay.drawing.places import blocked_areas, fixed_departments, zones
from multibay.drawing.plan import Plan
from multibay.problem.depths import Span
from multibay.problem.instance import Instance
from multibay.problem.layout import Bay
from multibay.support.wording import bay_title, listed, printable

# Each layer's colour index, and its line weight in hundredths of a millimetre.
_LAYERS = {
    "FLOOR": (8, 18),
    "SPINE": (1, 70),
    "AISLES": (1, 35),
    "BAYS": (5, 50),
    "DEPARTMENTS": (8, 18),
    "LABELS": (7, 18),
    "BLOCKED": (8, 35),
    "ZONES": (6, 35),
    "FIXED": (30, 50),
    "MOVED": (10, 50),
}
_UNITS = {"in": 1, "ft": 2, "mi": 3, "mm": 4, "cm": 5, "m": 6, "km": 7, "yd": 10}  # as DXF numbers them
_STYLE = "NAMES"
_CAPITAL_HEIGHT = 0.73  # DXF gives a text's size as the height of its capitals


def dxf_of(plan: Plan) -> bytes:
    instance = plan.instance
    document = ezdxf.new("R2010", units=_UNITS.get(instance.units.length or "", 0))
    for layer, (colour, weight) in _LAYERS.items():
        document.layers.add(layer, color=colour, lineweight=weight)
    korean = any(
        family_of(letter) == KOREAN_FAMILY for letter in set("".join([*instance.departments, *plan.after.labels]))
    )
    document.styles.add(_STYLE, font="malgun.ttf" if korean else "arial.ttf")
    space = document.modelspace()
    for side in range(1, instance.sides + 1):
        _add_outline(space, "FLOOR", Bay(side, 0, instance.length, ()), Span(0, instance.depth))
        if instance.travel.ends == 2:
            y = _y(side, instance.depth)
            space.add_line((0, y), (instance.length, y), dxfattribs={"layer": "AISLES"})
    letters = min(instance.depth / 4, max(bay.width for bay in plan.layout.bays) / 12)
    _add_bays(space, plan, letters)
    _add_rules(space, instance, letters)
    space.add_line((0, 0), (instance.length, 0), dxfattribs={"layer": "SPINE"})
    middle = (instance.length / 2, instance.depth / 2 if instance.sides == 1 else 0)
    document.set_modelspace_vport(1.2 * max(instance.sides * instance.depth, instance.length / 1.5), middle)
    file = io.StringIO()
    document.write(file)
    return document.encode(file.getvalue())


def _add_bays(space: Modelspace, plan: Plan, largest: float) -> None:
    span, depth = plan.after.spans, plan.instance.depth
    marked = {"FIXED": fixed_departments(plan.instance), "MOVED": plan.movers}
    for bay, called in plan.after.bay_names.items():
        for name in bay.departments:
            _add_outline(space, "DEPARTMENTS", bay, span[name])
            near, far = span[name]
            edges = {"FIXED": Span(near, near + (far - near) / 5), "MOVED": Span(far - (far - near) / 5, far)}
            for layer in (layer for layer, names in marked.items() if name in names):
                _add_outline(space, layer, bay, span[name])
                _add_label(space, layer.lower(), bay, edges[layer], 0.6 * largest, layer)
            _add_label(space, printable(name), bay, span[name], largest)
        _add_outline(space, "BAYS", bay, Span(0, depth))
        _add_label(space, bay_title(called, "Bay"), bay, Span(depth, depth + 2 * largest), largest)


def _add_rules(space: Modelspace, instance: Instance, largest: float) -> None:
    depth = instance.depth
    for area in blocked_areas(instance):
        outline = _add_outline(space, "BLOCKED", Bay(area.side, area.start, area.end - area.start, ()), Span(0, depth))
        hatch = space.add_hatch(color=ezdxf.const.BYLAYER, dxfattribs={"layer": "BLOCKED"})
        hatch.set_pattern_fill(
            "LINES", ezdxf.const.BYLAYER, definition=[[45, (0, 0), (-largest / 2, largest / 2), []]], pattern_type=0
        )
        hatch.paths.add_polyline_path(outline.vertices())
    lanes = {1: Lanes(), 2: Lanes()}
    for zone in zones(instance):
        stretch = Bay(zone.side, zone.start, zone.end - zone.start, ())
        _add_outline(space, "ZONES", stretch, Span(0, depth))
        near = depth + 2 * largest * (1 + lanes[zone.side].take(zone.start, zone.end))
        text = f"{zone.name}: {listed(map(printable, zone.departments))}"
        _add_label(space, text, stretch, Span(near, near + 2 * largest), largest, "ZONES")


def _y(side: int, depth: float) -> float:
    return depth if side == 1 else -depth


def _add_outline(space: Modelspace, layer: str, bay: Bay, span: Span) -> LWPolyline:
    near, far = _y(bay.side, span.near), _y(bay.side, span.far)
    corners = [(bay.start, near), (bay.end, near), (bay.end, far), (bay.start, far)]
    return space.add_lwpolyline(corners, close=True, dxfattribs={"layer": layer})


def _add_label(space: Modelspace, text: str, bay: Bay, span: Span, largest: float, layer: str = "LABELS") -> None:
    """A CAD program zooms, so every name goes inside its own rectangle, however small."""
    length, depth = max(0.5, text_width(text)), span.far - span.near
    level = min(largest, 0.85 * bay.width / length, 0.7 * depth)
    upright = min(largest, 0.85 * depth / length, 0.7 * bay.width)
    size, rotation = (upright, 90) if upright > 1.5 * level else (level, 0)
    attributes = {"layer": layer, "style": _STYLE}
    label = space.add_text(_literal(text), height=size * _CAPITAL_HEIGHT, rotation=rotation, dxfattribs=attributes)
    label.set_placement((bay.centre, _y(bay.side, span.centre)), align=TextEntityAlignment.MIDDLE_CENTER)


def _literal(text: str) -> str:
    """Escape what DXF text would read as a code: %%d, ^I and \\U+00B0."""
    text = re.sub(r"%{2,}", lambda signs: "%%%" * len(signs[0]), text.replace("^", "^ "))
    return re.sub(r"\\(?=[UM]\+)", r"\\U+005C", text)
