"""Layout files: a record, a bare layout in JSON or YAML, or an assignment table."""

import logging
import os
import re
from pathlib import Path

from multibay.formats import limits, numbers
from multibay.formats.files import read_bytes
from multibay.formats.node import Node
from multibay.formats.positions import positioned
from multibay.formats.tables.assignment import read_assignment
from multibay.formats.tables.loading import is_workbook, read_table
from multibay.formats.tables.table import Source
from multibay.formats.text import decode
from multibay.formats.yaml_file import parse_yaml
from multibay.problem.instance import Instance, whole_percent
from multibay.problem.layout import Bay, Layout
from multibay.support.errors import InputError

_log = logging.getLogger(__name__)
_DOCUMENT = re.compile(r"\A\s*[{\[]|^(bays|layout):", re.MULTILINE)


def read_layout(path: str | os.PathLike[str], instance: Instance, flexibility: int | None = None) -> tuple[Layout, int]:
    """A layout, and the flexibility to check it at: the one given, else the file's own, else 0.

    Where a table leaves positions open, a warning in the log says how the bays were placed.
    """
    path = Path(path)
    flexibility = None if flexibility is None else whole_percent(flexibility)
    if (text := _document_text(path)) is not None:
        layout, own = _from_document(parse_yaml(text, path))
        return layout, own if flexibility is None else flexibility
    assignment, _ = read_table(Source(path), lambda table: read_assignment(table, instance), "^assignment$")
    flexibility = (assignment.flexibility or 0) if flexibility is None else flexibility
    layout, note = positioned(assignment, instance.with_flexibility(flexibility))
    if assignment.is_in_order_of_rows:
        order = ", ".join(f"{bay.label} (side {bay.side})" for bay in assignment.bays)
        _log.warning("%s: bays named by words stand as first listed: %s. Number them for another order.", path, order)
    if note:
        _log.warning("%s: %s", path, note)
    return layout, flexibility


def _document_text(path: Path) -> str | None:
    """The text of a JSON or YAML file; None for a table."""
    if path.suffix.lower() in (".csv", ".tsv") or is_workbook(raw := read_bytes(path)):
        return None
    text = decode(raw, path).content
    return text if path.suffix.lower() in (".json", ".yaml", ".yml") or _DOCUMENT.search(text) else None


def _from_document(root: Node) -> tuple[Layout, int]:
    top = root.value if isinstance(root.value, dict) else {"bays": root}
    if "format" in top:
        limits.refuse_later_format(top["format"].whole("format"), root.path)
    if "layout" in top:
        if top["layout"].is_null:
            raise top["layout"].error("this record holds no layout: its run found none.")
        bays = top["layout"].fields("the layout", ["bays"])["bays"]
    elif "floor" in top:
        raise root.error("this is an instance, not a layout. Give the instance first and the layout second.")
    elif "bays" in top:
        bays = top["bays"]
    else:
        bays = root.fields("a layout", ["bays"], ["layout"])["bays"]
    items = bays.items("bays")
    limits.limit_departments(len(items), bays)
    return Layout(tuple(map(_bay, items))), _flexibility(top.get("flexibility"))


def _bay(node: Node) -> Bay:
    fields = node.fields("a bay", ("side", "start", "width", "departments"))
    start = fields["start"].number("start")
    # A start below 0 is left to the checker, and so is the noise that rounding leaves around 0.
    if abs(start) > limits.LARGEST:
        raise fields["start"].error(f"start {numbers.fault(abs(start))}.")
    names = tuple(name.name("a department") for name in fields["departments"].items("departments"))
    return Bay(fields["side"].whole("side"), start, fields["width"].size("width"), names)


def _flexibility(node: Node | None) -> int:
    if node is None or node.is_null:
        return 0
    value = node.number("flexibility")
    try:
        return whole_percent(value)
    except InputError as error:
        raise node.error(str(error)) from None
