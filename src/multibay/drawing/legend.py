"""The keys below a drawing. Each is added at the picture's foot, and makes the picture taller."""

import math

from multibay.drawing.floor import MOVES, NEW, draw_frame
from multibay.drawing.fonts import text_width
from multibay.drawing.picture import MUTED, Line, Mark, Paint, Picture, Point, Rectangle, Text
from multibay.drawing.places import Area
from multibay.drawing.routes import Flow
from multibay.drawing.rule_marks import ZONE, members
from multibay.drawing.units import flow_text
from multibay.problem.travel import Units
from multibay.support.wording import number, shortened

MARGIN = 32
_SIZE, _ROW = 8, 13
_SYMBOL, _BETWEEN = 24, 18


def add_symbols(picture: Picture, symbols: dict[str, Paint | Mark]) -> None:
    x = float(MARGIN)
    for meaning, symbol in symbols.items():
        width = _SYMBOL + text_width(meaning) * _SIZE
        if x + width > picture.width - _BETWEEN:
            x, picture.height = MARGIN, picture.height + _ROW
        y = picture.height + _ROW / 2
        if isinstance(symbol, Mark):
            picture.marks.append(symbol._replace(at=(x + 12, y)))
        elif symbol in (MOVES, NEW):
            draw_frame(picture, Rectangle(x, y - 4.5, x + 17, y + 4.5), symbol)
        else:
            picture.boxes.append((Rectangle(x, y - 4.5, x + 17, y + 4.5), symbol))
        picture.texts.append(Text((x + _SYMBOL, y), meaning, _SIZE, align="left"))
        x += width + _BETWEEN
    picture.height += _ROW


def add_flows(picture: Picture, flows: list[Flow], units: Units) -> None:
    def amounts(flow: Flow) -> str:
        first, last = (flow_text(flow.amounts[k], units) for k in (0, -1))
        return last if first == last else f"{number(flow.amounts[0], 4)}, then {last}"

    entries = [f"{' ↔ '.join(shortened(name, 32) for name in flow.pair)}: {amounts(flow)}" for flow in flows]
    places = _add_list(picture, "Heaviest flows, both directions added. A line's width shows its volume", entries)
    for flow, (x, y) in zip(flows, places, strict=True):
        picture.lines.append(Line([(x + 1, y), (x + 16, y)], flow.colour, flow.width(max(flow.amounts))))


def add_zones(picture: Picture, zones: list[Area]) -> None:
    entries = list(dict.fromkeys(f"{zone.name}: {members(zone)}" for zone in zones))
    for x, y in _add_list(picture, "Zones, and who must stand in them", entries):
        picture.boxes.append((Rectangle(x, y - 4.5, x + 17, y + 4.5), ZONE))


def add_numbered(picture: Picture, numbers: dict[str, str]) -> None:
    places = _add_list(picture, "Too small to name in place", [shortened(name, 70) for name in numbers])
    picture.texts += [
        Text((x + 9, y), text, 6.5, badge=True) for text, (x, y) in zip(numbers.values(), places, strict=True)
    ]


def _add_list(picture: Picture, heading: str, entries: list[str]) -> list[Point]:
    """Set the entries in columns, and return the place of each one's symbol."""
    if not entries:
        return []
    picture.texts.append(Text((MARGIN, picture.height + _ROW), heading, _SIZE, MUTED, "left"))
    column = _SYMBOL + max(map(text_width, entries)) * _SIZE + _BETWEEN
    rows = math.ceil(len(entries) / max(1, (picture.width - MARGIN) // column))
    top = picture.height + 2 * _ROW + 1
    places = [(MARGIN + k // rows * column, top + k % rows * _ROW) for k in range(len(entries))]
    for entry, (x, y) in zip(entries, places, strict=True):
        picture.texts.append(Text((x + _SYMBOL, y), entry, _SIZE, align="left"))
    picture.width = max(picture.width, MARGIN + column)
    picture.height = top + (rows - 0.5) * _ROW
    return places
