"""Numbers as people write them, and the ranges in which they make sense."""

import math
import re
from collections.abc import Iterable
from typing import Literal

from multibay.formats import limits
from multibay.support.errors import InputError

DecimalMark = Literal[".", ","]

_SPACERS = " '\u2019\u00a0\u202f\u2009"
_BLANK = re.compile("[-\u2010-\u2015\u2212\uff0d\u3161]*")


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    # Groups of two are the Indian way: 1,23,456.
    spacer = f"[{thousands}{_SPACERS}]"
    whole = rf"[1-9]\d{{0,2}}(?:{spacer}\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}}|\d+"
    return re.compile(rf"[+-]?(?:(?:{whole})(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][+-]?\d+)?")


_WRITTEN = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_TO_PLAIN = {
    ".": str.maketrans("", "", "," + _SPACERS),
    ",": str.maketrans(",", ".", "." + _SPACERS),
}


def is_blank(text: str) -> bool:
    """Whether a cell is empty or holds dashes only."""
    return _BLANK.fullmatch(text) is not None


def parse(text: str, decimal: DecimalMark = ".") -> float | None:
    """The number that `text` spells with this decimal mark, or None."""
    text = text.replace("\u2212", "-")
    if len(text) > limits.NAME_LENGTH or not _WRITTEN[decimal].fullmatch(text):
        return None
    try:
        return float(text.translate(_TO_PLAIN[decimal]))
    except ValueError:
        return None


def is_number(text: str) -> bool:
    return parse(text, ".") is not None or parse(text, ",") is not None


def is_ambiguous(text: str) -> bool:
    """Whether the value depends on the decimal mark, as that of 1,200 does."""
    point, comma = parse(text, "."), parse(text, ",")
    return point is not None and comma is not None and point != comma


def marks_shown(texts: Iterable[str]) -> dict[DecimalMark, str]:
    """Each decimal mark that some number can only be read with, and one such number."""
    shown: dict[DecimalMark, str] = {}
    for text in texts:
        if "." in text or "," in text:
            point, comma = parse(text, "."), parse(text, ",")
            if (point is None) != (comma is None):
                shown.setdefault("," if point is None else ".", text)
    return shown


def fault(value: float, *, zero: bool = False) -> str | None:
    """Why a size, or with `zero` an amount, makes no sense; None if it does."""
    if limits.SMALLEST <= value <= limits.LARGEST or (zero and value == 0):
        return None
    if not math.isfinite(value):
        return f"must be a finite number, not {value}"
    if value <= 0:
        return f"must be {'0 or more' if zero else 'above 0'}, not {value:g}"
    return f"is {value:g}, outside the limits of {limits.SMALLEST:g} to {limits.LARGEST:g}; use another unit"


def in_range(value: float, where: object, what: str, *, zero: bool = False) -> float:
    if reason := fault(value, zero=zero):
        raise InputError(f"{where}: {what} {reason}.")
    return value


def plain(value: float) -> str:
    """The shortest text that reads back as this very number."""
    return repr(float(value)).removesuffix(".0")
