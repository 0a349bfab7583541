"""Fitting departments' names into their rectangles."""

import re
from functools import lru_cache
from typing import NamedTuple

from multibay.drawing.fonts import text_width
from multibay.drawing.picture import LINE_SPACING, Picture, Rectangle, Text
from multibay.support.wording import shortened

_LONGEST = 80
_SMALLEST, _COMFORTABLE = 5.5, 7.5
_PADDING = 2.5
_BADGE_SIZE, _BADGE_HEIGHT = 5.5, 8.5


class _Shape(NamedTuple):
    """One way to set a name, and the room that it takes, in font sizes."""

    text: str
    upright: bool
    width: float
    height: float


def scale_needed(name: str, width: float, height: float) -> float:
    """The points a unit of length at which a name is comfortable to read in a rectangle of this size."""
    return min(
        max((shape.width * _COMFORTABLE + 2 * _PADDING) / width, (shape.height * _COMFORTABLE + _PADDING) / height)
        for shape in _shapes(name)
    )


def label_bay(
    picture: Picture, boxes: dict[str, Rectangle], wall: float, largest: float, numbered: dict[str, str]
) -> None:
    """Name the departments of the bay whose left wall is at `wall`, each in the clear part of its rectangle.

    One that is too small for its name gets a number, and joins `numbered`.
    """
    labels = {name: _fitted(name, box, largest) for name, box in boxes.items()}
    badges: list[Rectangle] = []
    for name in (name for name in boxes if labels[name] is None):
        number = numbered.setdefault(name, str(len(numbered) + 1))
        badges.append(_badge_place(boxes[name], number, badges))
        picture.texts.append(Text(badges[-1].middle, number, _BADGE_SIZE, badge=True))
    for name, box in boxes.items():
        if label := labels[name]:
            beside = [badge.left for badge in badges if abs(badge.middle[1] - box.middle[1]) < _BADGE_HEIGHT]
            clear = box._replace(right=min(beside, default=box.right))
            picture.texts.append(_centred(_fitted(name, clear, largest) or label, (wall + box.right) / 2, clear))


def _centred(label: Text, middle: float, clear: Rectangle) -> Text:
    """As near the bay's middle as the clear room allows, so that a bay's names line up."""
    lines = label.text.split("\n")
    width = label.size * (len(lines) * LINE_SPACING if label.upright else max(map(text_width, lines)))
    play = max(0.0, (clear.width - width) / 2 - _PADDING)
    x, y = label.at
    return label._replace(at=(min(max(middle, x - play), x + play), y))


def _fitted(name: str, box: Rectangle, largest: float) -> Text | None:
    """The plainest shape that is comfortable to read, else the one with the largest letters."""
    sizes = {
        shape: min(largest, (box.width - 2 * _PADDING) / shape.width, (box.height - 0.5) / shape.height)
        for shape in _shapes(name)
    }
    shape = max(sizes, key=lambda shape: min(sizes[shape], _COMFORTABLE))
    return Text(box.middle, shape.text, sizes[shape], upright=shape.upright) if sizes[shape] >= _SMALLEST else None


@lru_cache(maxsize=8192)
def _shapes(name: str) -> list[_Shape]:
    """Level before upright, and few lines before many."""
    words = re.findall(r"[^ _/-]+[ _/-]*|[ _/-]+", shortened(name, _LONGEST)) or [" "]
    level = []
    for count in range(1, min(len(words), 4) + 1):
        lines = _wrapped(words, count)
        level.append(_Shape("\n".join(lines), False, max(0.5, *map(text_width, lines)), len(lines) * LINE_SPACING))
    return level + [_Shape(shape.text, True, shape.height, shape.width) for shape in level]


def _wrapped(words: list[str], count: int) -> list[str]:
    """Each word goes to the line in which its middle falls, were the name cut into `count` equal parts."""
    lines, before, total = [""] * count, 0, sum(map(len, words))
    for word in words:
        lines[int((before + len(word) / 2) / total * count)] += word
        before += len(word)
    return [line.strip() for line in lines if line]


def _badge_place(box: Rectangle, text: str, taken: list[Rectangle]) -> Rectangle:
    """On the department's centre line, as far right as the bay's other badges leave room."""
    width, top = text_width(text) * _BADGE_SIZE + 3.5, box.middle[1] - _BADGE_HEIGHT / 2
    right = max(box.right - 1.5, box.middle[0] + width / 2)
    for other in sorted((other for other in taken if abs(other.top - top) < _BADGE_HEIGHT), reverse=True):
        if other.left < right and right - width < other.right and other.left - width >= box.left:
            right = other.left
    return Rectangle(right - width, top, right, top + _BADGE_HEIGHT)
