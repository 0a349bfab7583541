"""The departments, flows and rules of an instance, from its own lines or from its tables, and the account of them."""

from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice

from multibay.formats import extras
from multibay.formats.names import Names, folded
from multibay.formats.node import Node
from multibay.formats.tables.department_rules import read_department_rules
from multibay.formats.tables.departments import read_departments
from multibay.formats.tables.detection.floor import Floor
from multibay.formats.tables.detection.hidden_totals import hidden_totals, last_if_sum, question_footnotes
from multibay.formats.tables.detection.lists import AREA_ROLES
from multibay.formats.tables.detection.matrix_order import question_order
from multibay.formats.tables.detection.number_style import Habits, shown_mark, written_texts
from multibay.formats.tables.detection.scale import floor_unit
from multibay.formats.tables.flows import FlowTable, read_flows
from multibay.formats.tables.named_values import NamedValues
from multibay.formats.tables.question import with_previews
from multibay.formats.tables.shelf import Shelf
from multibay.formats.tables.table import Source, Table
from multibay.problem.rules import Rule
from multibay.support.errors import InputError

Flows = tuple[tuple[int, int, float], ...]


@dataclass(frozen=True)
class Request:
    """What the instance file gives, or where to look for it."""

    departments: Source | NamedValues
    flows: Source | list[Node]
    floor: Floor
    sides: int = 2
    replicas: Node | None = None


@dataclass
class Contents:
    departments: NamedValues
    names: Names  # with the groups
    flows: Flows  # those of groups too
    flow_table: FlowTable | None = None
    rules: list[Rule] = field(default_factory=list)
    move_costs: dict[str, float] = field(default_factory=dict)
    unit: str | None = None  # of length, as far as the instance file or the table says

    @property
    def tables(self) -> list[Table]:
        flows = (self.flow_table.volumes, self.flow_table.header.table) if self.flow_table else ()
        return [table for table in (self.departments.header and self.departments.header.table, *flows) if table]


def read_contents(shelf: Shelf, request: Request) -> Contents:
    """A question about either table shows what each answer would read."""
    given = request.departments
    if isinstance(given, NamedValues):
        return _with_flows(shelf, request, given)
    mentions = request.flows if isinstance(request.flows, Source) else _listed_names(request.flows)

    def read(source: Source) -> NamedValues:
        return read_departments(shelf, source, request.floor, mentions)

    def without(source: Source, totals: tuple[str, ...]) -> Contents:
        return _with_flows(shelf, request, read(source.with_keys(totals=(*source.totals, *totals))))

    def settled(source: Source) -> Contents:
        departments = read(source)
        try:
            contents = _with_flows(shelf, request, departments)
        except InputError:
            # A matrix without labels is one row short while a total passes for a department.
            with suppress(InputError):
                if (last := last_if_sum(departments)) and last[0] not in source.keep:
                    shorter = without(source, last)
                    if shorter.flow_table and shorter.flow_table.description.shape == "matrix":
                        return shorter
            raise
        served = {name for group in contents.names.groups for name in group.members}
        totals = hidden_totals(departments, contents.flows, served, request.floor)
        if totals:
            contents = without(source, totals)
            question_footnotes(contents.departments, contents.flows, served)
        return contents

    contents = with_previews(given, settled, lambda source: _first_areas(read(source), request.floor))
    _add_columns(contents, request)
    return contents


def _with_flows(shelf: Shelf, request: Request, departments: NamedValues) -> Contents:
    names = departments.names.copy()
    if request.replicas:
        extras.add_replicas(request.replicas, names)
    if not isinstance(request.flows, Source):
        return Contents(departments, names, tuple(_listed_flow(item, names) for item in request.flows))
    habits, origin = _habits(departments), departments.header.table.origin if departments.header else ""

    def read(source: Source) -> FlowTable:
        found = read_flows(shelf, source, names, habits, origin)
        if not source.shape:
            question_order(departments, found.header)
        return found

    table, size = with_previews(request.flows, read, lambda source: _first_flows(read(source))), names.size
    flows = tuple((i, j, amount) for (i, j), amount in sorted(table.flows.items()) if (i != j or i >= size) and amount)
    if not names.groups:
        flows = _without_forced_splits(flows, table.names, departments.values)
    return Contents(departments, table.names, flows, table, list(table.rules))


def _without_forced_splits(flows: Flows, names: Names, areas: tuple[float, ...]) -> Flows:
    """Alternatives with one way in and one way out leave no choice, so every method can take their flows as fixed."""
    size = names.size
    grouped = [flow for flow in flows if max(flow[:2]) >= size] if names.groups else []
    ways = Counter((i, "out") if i >= size else (j, "in") for i, j, _ in grouped)
    if not grouped or max(ways.values()) > 1 or any(min(flow[:2]) >= size for flow in grouped):
        return flows
    fixed = defaultdict(float, {(i, j): amount for i, j, amount in flows if max(i, j) < size})
    for i, j, amount in grouped:
        group = names.groups[max(i, j) - size]
        members = [names.index(name, group.name) for name in group.members]
        weights = group.shares or [areas[member] for member in members]
        for member, weight in zip(members, weights, strict=True):
            fixed[(member, j) if i >= size else (i, member)] += amount * weight / sum(weights)
    return tuple((i, j, amount) for (i, j), amount in sorted(fixed.items()) if i != j and amount)


def _habits(departments: NamedValues) -> Habits:
    if (header := departments.header) is None:
        return {}
    texts = written_texts(header, (column for role in AREA_ROLES for column in header.columns(role)))
    mark = header.table.source.decimal or shown_mark(header.table, texts)
    return {header.table.separator: mark} if mark else {}


def _add_columns(contents: Contents, request: Request) -> None:
    departments = contents.departments
    if (header := departments.header) is None:
        return
    contents.unit = floor_unit(header, {role: header.columns(role) for role in AREA_ROLES}, request.floor)
    rows = dict(zip(departments.names.names, departments.rows, strict=False))
    rules, contents.move_costs = read_department_rules(header, rows, contents.names, request.sides, contents.unit)
    contents.rules[:0] = rules
    header.taken += [column for column in header.used if header.row[column] in contents.names]  # a chart's
    header.note_ignored()


def _listed_names(flows: list[Node]) -> set[str]:
    parts = (part.value for flow in flows[:1000] if not isinstance(flow.value, str) for part in _members(flow))
    return {folded(part) for part in parts if isinstance(part, str)}


def _members(node: Node) -> list[Node]:
    return list(node.value.values()) if isinstance(node.value, dict) else node.items("a flow")


def _listed_flow(node: Node, names: Names) -> tuple[int, int, float]:
    if isinstance(node.value, dict):
        fields = node.fields("a flow", ("from", "to", "amount"))
        source, target, amount = fields["from"], fields["to"], fields["amount"]
    elif isinstance(node.value, list) and len(node.value) == 3:
        source, target, amount = node.value
    else:
        raise node.error("a flow must be [from, to, amount], as in [A, B, 1200], with no comma inside the number.")
    ends = [names.index(end.name("a flow's department"), end) for end in (source, target)]
    return ends[0], ends[1], amount.size("a flow's amount", zero=True)


def _first_areas(departments: NamedValues, floor: Floor) -> str:
    first = ", ".join(
        f"{name} {area:.6g}" for name, area in zip(departments.names.names[:3], departments.values, strict=False)
    )
    total = sum(departments.values)
    fill = f", {floor.fill(total):.0%} of the floor" if floor.area else ""
    count = departments.names.size
    return f"{first}{', ...' * (count > 3)}: {count} departments, {total:.6g} in all{fill}"


def _first_flows(table: FlowTable) -> str:
    flows, names = {pair: amount for pair, amount in table.flows.items() if amount}, table.names.names
    first = ", ".join(f"{names[i]} > {names[j]} {amount:.6g}" for (i, j), amount in islice(flows.items(), 3))
    return f"{first}{', ...' * (len(flows) > 3)}: {len(flows)} flows, {sum(flows.values()):.6g} in all"
