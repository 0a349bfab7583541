"""Numbers, names and lists as people read them."""

import math
import re
import unicodedata
from collections.abc import Callable, Collection, Iterable

NOTHING = "\N{EN DASH}"


def cost(value: float, like: float | None = None) -> str:
    """A cost, or a spread with the decimals of the cost that it is `like`."""
    if math.isnan(value):
        return NOTHING
    size = abs(value if like is None else like)
    return f"{value:.{2 if size < 1e5 else 1}f}" if 10 <= size < 1e10 else f"{value:.5g}"


def percent(value: float) -> str:
    """Only a true 0 reads as 0."""
    if not math.isfinite(value):
        return NOTHING
    if abs(value) < 0.005:
        return "0" if value == 0 else "<0.01" if value > 0 else ">-0.01"
    return f"{value:.{2 if abs(value) < 10 else 1}f}"


def percentage(value: float) -> str:
    """A percentage with its sign, for a sentence."""
    return f"{value:,.1f}%" if abs(value) >= 1 else f"{value:.2g}%"


def gap(percentage: float, excess: float) -> str:
    """A gap in percent. Above a cost of 0 there is no percentage, so the excess itself stands there."""
    return f"+{cost(excess)} abs." if math.isinf(percentage) else percent(percentage)


def seconds(value: float) -> str:
    if not math.isfinite(value):
        return NOTHING
    if value < 0.001:
        return "<0.001"
    return f"{value:.{3 if value < 1 else 2 if value < 10 else 1 if value < 100 else 0}f}"


def duration(value: float) -> str:
    """A time with its unit, for a sentence."""
    for unit, length in (("h", 3600), ("min", 60)):
        if value >= 2 * length:
            return f"{value / length:.3g} {unit}"
    return f"{value:.3g} s" if value >= 0.1 else f"{1000 * value:.0f} ms" if value >= 0.001 else "under 1 ms"


def whole(value: float) -> str:
    return f"{value:.0f}" if math.isfinite(value) else NOTHING


def listed(words: Iterable[object], most: int = 6) -> str:
    """'a, b and c', cut short if the list is long."""
    texts = [str(word) for word in words]
    if len(texts) > most:
        texts[most - 1 :] = [f"{len(texts) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(texts[:-1]), *texts[-1:]]))


def span(values: Collection[float], show: Callable[[float], str]) -> str:
    """'least to greatest', one value if they read the same, and nothing without values."""
    return " to ".join(dict.fromkeys(map(show, (min(values), max(values))))) if len(values) else ""


def case(instance: str, flexibility: int) -> str:
    return f"{instance} at {flexibility}%"


def number(value: float, digits: int = 7) -> str:
    """So many significant digits or all the whole ones, with thousands marked."""
    return f"{value:,.0f}" if 10 ** (digits - 1) <= abs(value) < 1e15 else f"{value:,.{digits}g}"


def compact(value: float) -> str:
    """Three significant digits, for where there is little room: 45.7k, 1.2M."""
    value = float(f"{value:.3g}")
    size, letter = next(
        ((10**power, letter) for power, letter in ((9, "G"), (6, "M"), (3, "k")) if value >= 10**power), (1, "")
    )
    return f"{value / size:.3g}{letter}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def printable(name: str) -> str:
    """A name on one line, without the control characters that XML, DXF and terminals cannot hold."""
    return "".join(
        " " if unicodedata.category(character) in ("Cc", "Cs") or character in "\ufffe\uffff" else character
        for character in name
    )


def shortened(name: str, most: int) -> str:
    """A printable name of at most `most` characters. It keeps both ends, where names tend to differ."""
    name = printable(name)
    return name if len(name) <= most else f"{name[: most - most // 3 - 1]}…{name[-(most // 3) :]}"


def bay_title(name: str, word: str = "bay") -> str:
    """'bay A1', whether the label is A1 or Bay A1."""
    return name if re.match(r"bay(?![a-z])", name, re.IGNORECASE) else f"{word} {name}"
