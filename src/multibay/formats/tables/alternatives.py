"""One step that any of several departments can do, such as `Lathe 1 or Lathe 2`."""

import re

from multibay.formats.names import Names

_OR = re.compile(
    r"\s+(?:or|oder|ou|o|oppure|of|eller|tai|veya|ya da|lub|albo|nebo|vagy|sau|atau|hoặc|или)\s+"
    r"|\s*(?:또는|혹은|或者|或|または|又は)\s*",
    re.IGNORECASE,
)
_STROKE = re.compile(r"\s*[/|]\s*")
_SHARE = re.compile(r"(.+?) ?[(\[: ] ?([0-9]+(?:\.[0-9]+)?) ?%[)\]]?")
_LAST_LABEL = re.compile(r"([0-9]+|(?<=[ _-])\w)$")


def alternatives(text: str, names: Names, *, strokes: bool = True) -> dict[str, float | None]:
    """The departments that a step offers, each with its percent if it has one. Empty if it offers no choice.

    A stroke may also part the steps of a route, so it counts only with `strokes`.
    """
    if text in names or len(text) > 2000:
        return {}
    parts = _OR.split(text[1:-1] if text[:1] + text[-1:] in ("()", "[]", "{}") else text)
    if len(parts) > 1 and parts[0] not in names:
        parts[:1] = re.split(r"\s*,\s*", parts[0].rstrip(","))
    if strokes:
        parts = [piece for part in parts for piece in ([part] if part in names else _STROKE.split(part))]
    offered: dict[str, float | None] = {}
    for part in parts:
        shared = None if part in names else _SHARE.fullmatch(part)
        name = shared[1] if shared else part
        if name not in names and offered and name.isalnum():
            name = _LAST_LABEL.sub(name, next(iter(offered)))  # Lathe 1/2
        if (index := names.find(name)) is None or index >= names.size:
            return {}
        offered[names.names[index]] = float(shared[2]) if shared else None
    evenly = len({share is None for share in offered.values()}) == 1
    return offered if evenly and len(offered) == len(parts) > 1 else {}
