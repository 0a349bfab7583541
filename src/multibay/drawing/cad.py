"""A layout as a DXF file, in the instance's units: the spine is the x axis, and side 1 lies above it."""

import io
import re

import ezdxf
from ezdxf.enums import TextEntityAlignment
from ezdxf.layouts import Modelspace

from multibay.drawing.fonts import KOREAN_FAMILY, family_of, text_width
from multibay.drawing.plan import Plan
from multibay.problem.depths import Span, numbered_bays, spans
from multibay.problem.layout import Bay
from multibay.support.wording import printable

# Each layer's colour index, and its line weight in hundredths of a millimetre.
_LAYERS = {"FLOOR": (8, 18), "SPINE": (1, 70), "BAYS": (5, 50), "DEPARTMENTS": (8, 18), "LABELS": (7, 18)}
_STYLE = "NAMES"
_CAPITAL_HEIGHT = 0.73  # DXF gives a text's size as the height of its capitals


def dxf_of(plan: Plan) -> bytes:
    instance = plan.instance
    document = ezdxf.new("R2010", units=0)
    for layer, (colour, weight) in _LAYERS.items():
        document.layers.add(layer, color=colour, lineweight=weight)
    korean = any(family_of(letter) == KOREAN_FAMILY for letter in set("".join(instance.departments)))
    document.styles.add(_STYLE, font="malgun.ttf" if korean else "arial.ttf")
    space = document.modelspace()
    for side in range(1, instance.sides + 1):
        _add_outline(space, "FLOOR", Bay(side, 0, instance.length, ()), Span(0, instance.depth))
    _add_bays(space, plan)
    space.add_line((0, 0), (instance.length, 0), dxfattribs={"layer": "SPINE"})
    middle = (instance.length / 2, instance.depth / 2 if instance.sides == 1 else 0)
    document.set_modelspace_vport(1.2 * max(instance.sides * instance.depth, instance.length / 1.5), middle)
    file = io.StringIO()
    document.write(file)
    return document.encode(file.getvalue())


def _add_bays(space: Modelspace, plan: Plan) -> None:
    span, depth = spans(plan.instance, plan.layout), plan.instance.depth
    largest = min(depth / 4, max(bay.width for bay in plan.layout.bays) / 12)
    for bay, count in numbered_bays(plan.layout).items():
        for name in bay.departments:
            _add_outline(space, "DEPARTMENTS", bay, span[name])
            _add_label(space, printable(name), bay, span[name], largest)
        _add_outline(space, "BAYS", bay, Span(0, depth))
        _add_label(space, f"Bay {count}", bay, Span(depth, depth + 2 * largest), largest)


def _y(bay: Bay, depth: float) -> float:
    return depth if bay.side == 1 else -depth


def _add_outline(space: Modelspace, layer: str, bay: Bay, span: Span) -> None:
    near, far = _y(bay, span.near), _y(bay, span.far)
    corners = [(bay.start, near), (bay.end, near), (bay.end, far), (bay.start, far)]
    space.add_lwpolyline(corners, close=True, dxfattribs={"layer": layer})


def _add_label(space: Modelspace, text: str, bay: Bay, span: Span, largest: float) -> None:
    """A CAD program zooms, so every name goes inside its own rectangle, however small."""
    length, depth = max(0.5, text_width(text)), span.far - span.near
    level = min(largest, 0.85 * bay.width / length, 0.7 * depth)
    upright = min(largest, 0.85 * depth / length, 0.7 * bay.width)
    size, rotation = (upright, 90) if upright > 1.5 * level else (level, 0)
    attributes = {"layer": "LABELS", "style": _STYLE}
    label = space.add_text(_literal(text), height=size * _CAPITAL_HEIGHT, rotation=rotation, dxfattribs=attributes)
    label.set_placement((bay.centre, _y(bay, span.centre)), align=TextEntityAlignment.MIDDLE_CENTER)


def _literal(text: str) -> str:
    """Escape what DXF text would read as a code: %%d, ^I and \\U+00B0."""
    text = re.sub(r"%{2,}", lambda signs: "%%%" * len(signs[0]), text.replace("^", "^ "))
    return re.sub(r"\\(?=[UM]\+)", r"\\U+005C", text)
