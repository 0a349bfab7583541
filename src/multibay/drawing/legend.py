"""The keys below a drawing. Each is added at the picture's foot, and makes the picture taller."""

import math

from multibay.drawing.fonts import text_width
from multibay.drawing.picture import MUTED, Line, Paint, Picture, Point, Rectangle, Text
from multibay.drawing.routes import Route
from multibay.support.wording import number, shortened

MARGIN = 32
_SIZE, _ROW = 8, 13
_SYMBOL, _BETWEEN = 24, 18


def add_paints(picture: Picture, paints: dict[str, Paint]) -> None:
    x, y = float(MARGIN), picture.height + _ROW / 2
    for meaning, paint in paints.items():
        picture.boxes.append((Rectangle(x, y - 4.5, x + 17, y + 4.5), paint))
        picture.texts.append(Text((x + _SYMBOL, y), meaning, _SIZE, align="left"))
        x += _SYMBOL + text_width(meaning) * _SIZE + _BETWEEN
    picture.height += _ROW


def add_routes(picture: Picture, routes: list[Route]) -> None:
    entries = [
        f"{' ↔ '.join(shortened(end.department, 32) for end in route.ends)}: {number(route.amount, 4)}"
        for route in routes
    ]
    for route, (x, y) in zip(routes, _add_list(picture, "Heaviest flows, both directions added", entries), strict=True):
        picture.lines.append(Line([(x + 1, y), (x + 16, y)], route.colour, route.width))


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
