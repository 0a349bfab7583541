"""Instance files: YAML or JSON, with departments and flows inside or in tables beside them."""

import os
import re
from pathlib import Path

from multibay.formats import extras, limits, numbers
from multibay.formats.account import account, add_rule_tables
from multibay.formats.contents import Request, read_contents
from multibay.formats.files import read_bytes, save
from multibay.formats.instance_writing import instance_json as instance_json
from multibay.formats.instance_writing import instance_text as instance_text
from multibay.formats.names import Names, checked_name, escapes_folder
from multibay.formats.node import Node
from multibay.formats.source_keys import read_source
from multibay.formats.tables.description import Source
from multibay.formats.tables.detection.floor import Floor
from multibay.formats.tables.loading import is_workbook
from multibay.formats.tables.named_values import NamedValues
from multibay.formats.tables.shelf import Shelf
from multibay.formats.text import decode
from multibay.formats.yaml_file import parse_settings
from multibay.problem.instance import Instance
from multibay.problem.travel import Travel, Units
from multibay.support.errors import InputError

_OPTIONAL = ("name", "format", "rules", "travel", "replicas", "units", "move_costs")
_RANGE = re.compile(r"[0-9.]*[0-9] ?(-|\u2013|~|\.\.|to) ?[0-9.]+")


def read(path: str | os.PathLike[str]) -> Instance:
    """Read an instance file. `Instance.notes` says how its tables were read, and what was left unused.

    Args:
        path: A YAML or JSON file. The tables that it names lie relative to it.
    """
    path = Path(path)
    root, notes = _document(path)
    top = root.fields("an instance", ("floor", "bays", "departments", "flows"), _OPTIONAL)
    if "format" in top:
        limits.refuse_later_format(top["format"].whole("format"), top["format"])
    floor = top["floor"].fields("floor", ("length", "depth", "sides"))
    bays = top["bays"].fields("bays", ("width",), ("max_departments",))
    length, depth = floor["length"].size("floor.length"), floor["depth"].size("floor.depth")
    if (sides := floor["sides"].whole("floor.sides")) not in (1, 2):
        raise floor["sides"].error(f"floor.sides must be 1 or 2, not {sides}.")
    low, high = _widths(bays["width"])
    most = bays["max_departments"].whole("bays.max_departments") if "max_departments" in bays else None
    if most is not None and not 1 <= most <= 10**9:
        raise bays["max_departments"].error(f"bays.max_departments must be from 1 to a billion, not {most}.")
    name = instance_name(top["name"].text("name"), top["name"]) if "name" in top else instance_name(path.stem, path)
    units = extras.read_units(top["units"]) if "units" in top else Units()
    travel = extras.read_travel(top["travel"]) if "travel" in top else Travel()
    room = Floor(length * depth * sides, high * depth, units.length)
    request = Request(_departments(top["departments"]), _flows(top["flows"]), room, sides, top.get("replicas"))
    shelf, (listed_rules, rule_sources) = Shelf(), _rules(top.get("rules"))
    contents = read_contents(shelf, request)
    notes += account(shelf, contents, add_rule_tables(shelf, contents, rule_sources, sides))
    names, flows, size = contents.names, contents.flows, contents.names.size
    prices = contents.move_costs | (extras.read_move_costs(top["move_costs"], names) if "move_costs" in top else {})
    return Instance(
        *(name, length, depth, sides, low, high, names.names[:size], contents.departments.values),
        flows=tuple(flow for flow in flows if flow[0] < size and flow[1] < size) if names.groups else flows,
        max_departments=most,
        notes=tuple(dict.fromkeys(notes)),
        rules=(*(extras.read_rule(rule, names, sides) for rule in listed_rules), *contents.rules),
        travel=travel,
        replicas=tuple(names.groups),
        group_flows=tuple(flow for flow in flows if flow[0] >= size or flow[1] >= size) if names.groups else (),
        move_costs=tuple(map(prices.get, names.names[:size])) if prices else (),
        units=units,
    )


def _document(path: Path) -> tuple[Node, list[str]]:
    raw = read_bytes(path, limits.YAML_BYTES)
    if is_workbook(raw) or path.suffix.lower() in (".csv", ".tsv"):
        raise InputError(
            f"{path} is a table, not an instance file. An instance file is YAML that gives the floor and names "
            "the tables: `multibay init --from` writes one for it."
        )
    text, code_page = decode(raw, path)
    root = parse_settings(text, path)
    for key, node in root.value.items() if isinstance(root.value, dict) else ():
        if key == "flexibility":
            raise node.error("flexibility is no part of an instance. Give it to the command: --flexibility 10.")
    return root, [f"{path.name}: read as {code_page}."] if code_page else []


def instance_name(text: str, where: object) -> str:
    """An instance's name also names files of results, so it must not lead out of their folder."""
    name = checked_name(text, where, "the name")
    if escapes_folder(name):
        raise InputError(f"{where}: the name {name!r} would lead out of the results folder. Use a plain name.")
    return name


def _widths(node: Node) -> tuple[float, float]:
    ends = node.value if isinstance(node.value, list) else [node, node]
    if len(ends) != 2 or (isinstance(node.value, str) and _RANGE.fullmatch(node.value)):
        raise node.error("bays.width must be one number, or the least and the greatest, as in [8, 12].")
    low, high = (end.size("bays.width") for end in ends)
    if low > high:
        raise node.error(f"bays.width runs from the least to the greatest: write [{high:g}, {low:g}].")
    return low, high


def _departments(node: Node) -> NamedValues | Source:
    if node.is_null or not node.value or isinstance(node.value, list):
        raise node.error("departments must map each name to its area, as in {A: 100, B: 20}, or name a table's file.")
    if isinstance(node.value, str) or _names_file(node.value):
        return read_source(node, "departments")
    limits.limit_departments(len(node.value), node)
    areas: dict[str, float] = {}
    for written, area in node.value.items():
        name = checked_name(written, area, "a department's name")
        if name in areas:
            raise area.error(f"the department {name!r} is repeated. Merge or rename them.")
        areas[name] = area.size(f"the area of {name!r}")
    return NamedValues(Names(list(areas)), tuple(areas.values()))


def _names_file(entries: dict[str, Node]) -> bool:
    """A department may be called `file` too, but then its value is a number."""
    return "file" in entries and not numbers.is_number(entries["file"].text("the file"))


def _flows(node: Node) -> list[Node] | Source:
    if node.is_null:
        raise node.error("flows is empty. List them, name a table's file, or write [] for none.")
    return node.value if isinstance(node.value, list) else read_source(node, "flows")


def _rules(node: Node | None) -> tuple[list[Node], list[Source]]:
    """Those that the file spells out, and the tables that it names, alone or among them."""
    items = [] if node is None else node.value if isinstance(node.value, list) else [node]
    tables = [item for item in items if (isinstance(item.value, str) and "." in item.value) or _has_file(item)]
    return [item for item in items if item not in tables], [read_source(item, "rules") for item in tables]


def _has_file(node: Node) -> bool:
    return isinstance(node.value, dict) and "file" in node.value


def write_instance(instance: Instance, path: str | os.PathLike[str], comment: str = "") -> None:
    """Save an instance as one YAML file.

    Args:
        instance: The plant.
        path: Where to write.
        comment: Lines to stand above it.
    """
    save(Path(path), instance_text(instance, comment).encode())
