"""Layout files: a record, a bare layout in JSON or YAML, or an assignment table."""

import logging
import math
import os
import re
from collections import Counter
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path

from multibay.formats import limits, numbers
from multibay.formats.files import read_bytes
from multibay.formats.gone import as_it_stands, present_names
from multibay.formats.names import Names
from multibay.formats.node import Node
from multibay.formats.positions import positioned
from multibay.formats.tables.assignment import Assignment, read_assignment
from multibay.formats.tables.loading import is_workbook, read_table
from multibay.formats.tables.table import Source, listed
from multibay.formats.text import decode
from multibay.formats.yaml_file import parse_yaml
from multibay.problem.instance import Instance, whole_percent
from multibay.problem.layout import Bay, Layout
from multibay.support.errors import InputError

_log = logging.getLogger(__name__)
_DOCUMENT = re.compile(r"\A\s*[{\[]|^(bays|layout):", re.MULTILINE)


def read_layout(path: str | os.PathLike[str], instance: Instance, flexibility: int | None = None) -> tuple[Layout, int]:
    """A layout, and the flexibility to check it at: the one given, else the file's own, else 0.

    A warning in the log says how bays without positions were placed, and which areas differ from the instance's.

    Args:
        path: A record, a bare layout or a table.
        instance: The plant that it lays out.
        flexibility: A whole percent, or None for the file's own.
    """
    layout, flexibility, notes = _read(Path(path), instance, flexibility, is_baseline=False)
    for note in notes:
        _log.warning("%s", note)
    return layout, flexibility


def read_baseline(
    path: str | os.PathLike[str], instance: Instance, flexibility: int | None = None
) -> tuple[Layout, list[str]]:
    """The present layout, and notes for the user.

    It may break rules, lack departments that are new, and hold some that are gone, whose names stay in it.

    Args:
        path: A record, a bare layout or a table.
        instance: The plant that is to be laid out.
        flexibility: A whole percent, which sets the widths of bays that have none. None for the file's own.
    """
    layout, _, notes = _read(Path(path), instance, flexibility, is_baseline=True)
    placed = Counter(name for bay in layout.bays for name in bay.departments)
    if repeated := [name for name, times in placed.items() if times > 1]:
        raise InputError(f"{path}: a baseline places each department once, but {listed(repeated)} is repeated.")
    if new := [name for name in instance.departments if name not in placed]:
        notes.append(f"{path}: not in the present layout, so taken as new: {listed(new)}.")
    if gone := [name for name in placed if name not in instance.index]:
        notes.append(f"{path}: not in the plant, so taken as gone: {listed(gone)}.")
    return layout, notes


def _read(path: Path, instance: Instance, given: int | None, *, is_baseline: bool) -> tuple[Layout, int, list[str]]:
    given = None if given is None else whole_percent(given)
    if (text := _document_text(path)) is not None:
        layout, own = _from_document(parse_yaml(text, path))
        return _respelt(layout, instance, path) if is_baseline else layout, own if given is None else given, []
    reader = partial(read_assignment, instance=instance, keep_gone=is_baseline)
    assignment, _ = read_table(Source(path), reader, "^assignment$")
    flexibility = (assignment.flexibility or 0) if given is None else given
    listed_names = [name for bay in assignment.bays for name in bay.departments]
    plant = as_it_stands(instance, listed_names, assignment.areas) if is_baseline else instance
    layout, how = positioned(assignment, plant.with_flexibility(flexibility), is_baseline=is_baseline)
    notes = [*assignment.notes, *([how] if how else [])]
    if assignment.is_in_order_of_rows:
        order = ", ".join(f"{bay.written} (side {bay.side})" for bay in assignment.bays)
        notes.insert(0, f"bays named by words stand as first listed: {order}. Number them for another order.")
    return layout, flexibility, [f"{path}: {note}" for note in (*notes, *_changed_areas(assignment, instance))]


def _changed_areas(assignment: Assignment, instance: Instance) -> list[str]:
    planned = dict(zip(instance.departments, instance.areas, strict=True))
    changes = [
        f"the area of {name!r} is {area:.10g} here and {planned[name]:.10g} in the plant"
        for name, area in assignment.areas.items()
        if name in planned and not math.isclose(area, planned[name], rel_tol=1e-6)
    ]
    advice = "The plant's areas count. To plan with another, change it in the plant's departments."
    return [f"{'; '.join(changes)}. {advice}"] if changes else []


def _respelt(layout: Layout, instance: Instance, path: Path) -> Layout:
    written = [(name, path) for bay in layout.bays for name in bay.departments]
    names = iter(present_names(written, Names(instance.departments)))
    return Layout(tuple(replace(bay, departments=tuple(islice(names, len(bay.departments)))) for bay in layout.bays))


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
    fields = node.fields("a bay", ("side", "start", "width", "departments"), ("label",))
    start = fields["start"].number("start")
    # A start below 0 is left to the checker, and so is the noise that rounding leaves around 0.
    if abs(start) > limits.LARGEST:
        raise fields["start"].error(f"start {numbers.fault(abs(start))}.")
    names = tuple(name.name("a department") for name in fields["departments"].items("departments"))
    label = fields["label"].name("label") if "label" in fields else None
    return Bay(fields["side"].whole("side"), start, fields["width"].size("width"), names, label)


def _flexibility(node: Node | None) -> int:
    if node is None or node.is_null:
        return 0
    value = node.number("flexibility")
    try:
        return whole_percent(value)
    except InputError as error:
        raise node.error(str(error)) from None
