"""The SMT2020 fab testbed (routes and releases), on the floor that the SMAT2022 workbook gives it."""

import math
from collections import Counter, defaultdict
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from multibay.formats.names import Names
from multibay.formats.tables.flows import flows_in
from multibay.formats.tables.loading import read_table
from multibay.formats.tables.named_values import NamedValues
from multibay.formats.tables.table import Row, Source, Table
from multibay.problem.instance import Instance
from multibay.problem.layout import Bay, Layout
from multibay.problem.replicas import Replicas
from multibay.problem.travel import Units

_WORKBOOK = "SMAT2022/SMAT_2022_Model_Data_-_LVHM_E.xlsx"
_ROUTES = "SMT2020_LVHM"
_BAYS_A_SIDE, _BAY_WIDTH = 20, 15.1  # metres from one present bay to the next
_NOT_TOOLS = ("STOCKER", "COMMIT", "COMPLETE")
_MINUTES_A_WEEK = 7 * 24 * 60
_ROUTING_COLUMNS = {
    "product": "ROUTE",
    "step": "STEP",
    "department": "STNFAM",
    "percent": "StepPercent",
    "rework_to": "RWKSTEP",
    "rework_percent": "REWORK",
}


class _Share(NamedTuple):
    """The tools of one group that stand in one present bay: a department."""

    group: str
    bay: str
    tools: int
    area: float

    @property
    def name(self) -> str:
        return f"{self.group}@{self.bay}"


def read_fab(folder: Path) -> tuple[Instance, Layout]:
    """The fab in metres and lots a week, and the testbed's own layout of it."""
    shares = _shares(folder / _WORKBOOK)
    bays: dict[str, list[_Share]] = defaultdict(list)
    for share in shares:
        bays[share.bay].append(share)
    fullest = max(sum(share.area for share in bay) for bay in bays.values())
    instance = Instance(
        name="fab",
        length=round(_BAYS_A_SIDE * _BAY_WIDTH, 1),
        depth=math.ceil(10 * fullest / _BAY_WIDTH) / 10,
        sides=2,
        min_width=_BAY_WIDTH,
        max_width=_BAY_WIDTH,
        departments=tuple(share.name for share in shares),
        areas=tuple(share.area for share in shares),
        flows=_flows(folder / _ROUTES, shares),
        notes=("Lengths are metres. Flows are lots a week, from the routings, split by the number of tools.",),
    )
    present = (
        Bay("AB".index(bay[0]) + 1, round((int(bay[1:]) - 1) * _BAY_WIDTH, 1), _BAY_WIDTH, tuple(s.name for s in held))
        for bay, held in bays.items()
    )
    return instance, Layout(tuple(present))


def read_fab_with_replicas(folder: Path) -> tuple[Instance, Layout]:
    """The same fab, where a lot goes to whichever bay of a tool group is nearest, within that bay's share of tools."""
    plain, present = read_fab(folder)
    shares, size = _shares(folder / _WORKBOOK), plain.size
    members: dict[str, list[_Share]] = defaultdict(list)
    for share in shares:
        members[share.group].append(share)
    replicas = [
        Replicas(group, tuple(share.name for share in held), tuple(share.tools for share in held))
        for group, held in members.items()
        if len(held) > 1
    ]
    spread = {group.name: size + number for number, group in enumerate(replicas)}
    ends = [spread.get(group, plain.index[held[0].name]) for group, held in members.items()]
    flows = sorted(
        (ends[source], ends[target], float(f"{amount:.6g}"))
        for (source, target), amount in _group_flows(folder / _ROUTES, Names(list(members))).items()
        if amount
    )
    instance = replace(
        plain,
        name="fab-replicas",
        flows=tuple((i, j, amount) for i, j, amount in flows if i != j and max(i, j) < size),
        replicas=tuple(replicas),
        group_flows=tuple((i, j, amount) for i, j, amount in flows if max(i, j) >= size),
        notes=("Lengths are metres. Flows are lots a week. Tool groups in several bays share them by their tools.",),
        units=Units(length="m", period="week"),
    )
    labelled = (replace(bay, label=shares[plain.index[bay.departments[0]]].bay) for bay in present.bays)
    return instance, Layout(tuple(labelled))


def _table(path: Path, sheet: str | None = None) -> Table:
    return read_table(Source(path, sheet=sheet, separator="\t"), lambda table: table, "")[0]


def _records(table: Table) -> list[dict[str, str]]:
    return [dict(zip(table.rows[0].cells, row.cells, strict=False)) for row in table.rows[1:]]


def _shares(workbook: Path) -> list[_Share]:
    footprints: dict[tuple[str, str], list[float]] = defaultdict(list)
    for tool in _records(_table(workbook, "Equipment")):
        if tool["TOOL_GROUP"] not in _NOT_TOOLS:
            footprints[tool["TOOL_GROUP"], tool["BAY"]].append(float(tool["WIDTH"]) * float(tool["HEIGHT"]) / 1e6)
    shares = [_Share(*key, len(areas), round(sum(areas), 2)) for key, areas in footprints.items()]
    return sorted(shares)


def _flows(folder: Path, shares: list[_Share]) -> tuple[tuple[int, int, float], ...]:
    """A lot is as likely to go to any tool of a group, whichever tool it comes from."""
    tools: Counter[str] = Counter()
    for share in shares:
        tools[share.group] += share.tools
    groups = Names(list(tools))  # it ignores letter case, in which the two sources differ for DefMet_FE_118
    members = [[(i, s.tools / tools[group]) for i, s in enumerate(shares) if s.group == group] for group in tools]
    flows = (
        (i, j, float(f"{amount * sent * received:.6g}"))
        for (source, target), amount in _group_flows(folder, groups).items()
        for i, sent in members[source]
        for j, received in members[target]
        if i != j and amount
    )
    return tuple(sorted(flows))


def _group_flows(folder: Path, groups: Names) -> dict[tuple[int, int], float]:
    lots: dict[str, float] = defaultdict(float)
    for order in _records(_table(folder / "order.txt")):
        lots[order["PART"]] += float(order["LOTSPERRPT"]) * _MINUTES_A_WEEK / float(order["REPEAT"])
    parts = _records(_table(folder / "part.txt"))
    volumes = NamedValues(Names([part["ROUTE"] for part in parts]), tuple(lots[part["PART"]] for part in parts))
    routes = [_table(folder / part["ROUTEFILE"]) for part in parts]
    rows: list[Row] = [routes[0].rows[0], *(row for route in routes for row in route.rows[1:])]
    source = Source(folder, columns=_ROUTING_COLUMNS, shape="routings", skip=("Delay_32",), volumes=Source(folder))
    return flows_in(replace(routes[0], source=source, rows=rows), groups, volumes)
