"""The keys with which an instance file names a table and describes it."""

from pathlib import Path
from typing import Any

from multibay.formats.node import Node
from multibay.formats.tables.description import CellRange, Source
from multibay.formats.tables.detection.lists import AREA_ROLES
from multibay.formats.tables.detection.rule_columns import RULE_ROLES
from multibay.formats.tables.detection.shape import SHAPES

_OF_FILES = ("sheet", "range", "encoding", "separator", "decimal", "ignore")
_OF_LISTS = ("header", "across", "columns", "repeats")
_KEYS = {
    "departments": (*_OF_FILES, *_OF_LISTS, "scale", "totals", "keep"),
    "volumes": (*_OF_FILES, *_OF_LISTS, "totals", "keep"),
    "flows": (
        *_OF_FILES,
        *_OF_LISTS,
        "shape",
        "order",
        "symmetric",
        "missing_rows",
        "ratings",
        "skip",
        "several",
        "volumes",
    ),
    "rules": _OF_FILES,
}
_COLUMNS = {
    "departments": ("department", "code", *AREA_ROLES, *RULE_ROLES),
    "volumes": ("product", "code", "volume", "per_load"),
    "flows": (
        *("from", "to", "amount", "rating", "per_load", "share", "alternative"),
        *("product", "volume", "step", "department", "route", "steps", "percent", "rework_to", "rework_percent"),
    ),
}
_CHOICES = {
    "shape": SHAPES,
    "symmetric": ("both", "once"),
    "missing_rows": ("zero",),
    "several": ("alternatives", "sequence"),
}
_MARKS = {"point": ".", "comma": ",", "semicolon": ";", "tab": "\t", "\\t": "\t"}


def read_source(node: Node, key: str) -> Source:
    """From a path, or from a mapping with `file` and any of the other keys."""
    fields = node.fields(key, ["file"], _KEYS[key]) if isinstance(node.value, dict) else {"file": node}
    file = fields.pop("file")
    written = file.text("the file").strip()
    path = node.path.parent / Path(written)
    if "\\" in written and not _exists(path):
        path = node.path.parent / written.replace("\\", "/")  # as written on Windows
    if not path.suffix and not _exists(path):
        raise file.error(f"{key} must be the path of a CSV file or a workbook, and there is no file {written!r}.")
    return Source(path, key, written, **{name: _setting(name, value, key) for name, value in fields.items()})


def _exists(path: Path) -> bool:
    try:
        return path.exists()
    except OSError:
        return False


def _setting(name: str, node: Node, key: str) -> Any:
    match name:
        case "decimal" | "separator":
            mark = _MARKS.get(node.text(name).lower(), node.text(name))
            if len(mark) != 1 or mark not in (".," if name == "decimal" else ",;|\t :"):
                choices = '"." or ","' if name == "decimal" else '",", ";", "|", " " or tab'
                raise node.error(f"{name} must be {choices}, not {mark!r}.")
            return mark
        case "columns":
            headers = {role: _names(own, "a header") for role, own in node.fields(name, (), _COLUMNS[key]).items()}
            return {role: own[0] if len(own) == 1 else own for role, own in headers.items() if own}
        case "range":
            if (cells := CellRange.parse(node.text(name))) is None:
                raise node.error("range must be a table's first cell, such as B3, or all its cells, such as B3:F20.")
            return cells
        case "header" | "across":
            return node.choice(name, ("true", "false", "yes", "no")) in ("true", "yes")
        case "repeats":
            return node.choice(name, ("separate", "share", "join", "alternatives") if key == "flows" else ("add",))
        case "scale":
            return node.size(name)
        case "ratings":
            weights = node.fields(name, (), tuple("aeioux"))
            return {letter.upper(): weight.size("a weight", zero=True) for letter, weight in weights.items()}
        case "skip" | "ignore" | "totals" | "keep" | "order":
            return _names(node, f"a name under {name}")
        case "volumes":
            return read_source(node, name)
    return node.choice(name, _CHOICES[name]) if name in _CHOICES else node.name(name)


def _names(node: Node, what: str) -> tuple[str, ...]:
    return tuple(item.name(what) for item in (node.value if isinstance(node.value, list) else [node]))
