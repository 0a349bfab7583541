"""A whole route in one cell, such as A-B-C or A > B."""

import re
from collections.abc import Callable

from multibay.formats import numbers
from multibay.formats.names import Names
from multibay.formats.tables.alternatives import alternatives

ARROW = r"-+>|=>|[>\u2192\u21d2\u2794]"
# Tried in turn, so that names with a hyphen or a space in them survive where the route uses a stronger mark.
_BETWEEN_STEPS = (ARROW, "[;|]", ",", r"\s[-\u2013\u2014]\s", "/", r"[-\u2013\u2014]", r"\s")
_MOST_PIECES = 4  # of a name that holds the very mark that parts the steps


def is_step(text: str, names: Names) -> bool:
    return text in names or bool(alternatives(text, names))


def has_step(text: str, names: Names) -> bool:
    return any(is_step(step, names) for step in split_route(text, names))


def split_route(route: str, names: Names) -> list[str]:
    """The steps in one cell, cut at the mark that leaves the fewest unknown names."""
    if route in names or numbers.is_blank(route) or alternatives(route, names, strokes=False):
        return [route]
    cuts = []
    for mark in _BETWEEN_STEPS:
        parts = _cut(route, mark, names.__contains__)
        if parts and all(part in names for part in parts):
            return parts
        cuts.append(parts)
    cuts += [_cut(route, mark, lambda text: is_step(text, names)) for mark in _BETWEEN_STEPS]
    known = [sum(is_step(part, names) for part in parts) / len(parts) if len(parts) > 1 else 0 for parts in cuts]
    return cuts[known.index(max(known))] if any(known) else [route]


def _cut(route: str, mark: str, is_known: Callable[[str], bool]) -> list[str]:
    """Pieces that are no names go together again where they make one, as in Saw-X-Ray-Pack."""
    pieces = re.split(f"({mark})", route)  # the marks stand at the odd places
    parts, start = [], 0
    unknown = {place for place in range(0, len(pieces), 2) if not is_known(pieces[place].strip())}
    while start < len(pieces):
        ends = range(start + 1, min(len(pieces) + 1, start + 2 * _MOST_PIECES), 2)
        joinable = (end for end in reversed(ends) if not unknown.isdisjoint(range(start, end)))
        end = next((end for end in joinable if is_known("".join(pieces[start:end]).strip())), start + 1)
        parts.append("".join(pieces[start:end]).strip())
        start = end + 1
    return list(filter(None, parts))
