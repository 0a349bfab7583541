"""A table of rules: a row for each, with its kind, its departments and its numbers."""

import re
from collections import defaultdict
from typing import Any

from multibay.formats import numbers
from multibay.formats.extras import checked_rule
from multibay.formats.names import Names
from multibay.formats.tables.detection.number_style import decimal_mark
from multibay.formats.tables.detection.rule_columns import bare, role_of
from multibay.formats.tables.header import Header, headers
from multibay.formats.tables.rows import body
from multibay.formats.tables.rule_cells import RuleCells
from multibay.formats.tables.table import Row, Table, listed
from multibay.problem.rules import Rule
from multibay.support.errors import InputError, suggestion

_KINDS = {
    **{kind: kind for kind in ("place", "blocked", "together", "apart", "size")},
    **dict.fromkeys(("fixed", "fix", "zone"), "place"),
    "block": "blocked",
    "keep together": "together",
    "keep apart": "apart",
}
_HEADERS = {
    "kind": "rule|kind|type|rule type|constraint",
    "departments": "(departments?|depts?|names?|group|who)( ?[1a])?",
    "others": "(departments?|depts?|group) ?[2b]|others?( departments?)?|with|and",
    "between_from": "from|start",
    "between_to": "to|end",
    "at": "position|cent(re|er)",
    "distance": "distance",
    "remark": "notes?|comments?|remarks?|reasons?|why|description|no|id|nr|",
}


def rules_header(table: Table) -> Header | None:
    """The header, if a column below it names kinds of rules."""
    for header in list(headers(table))[:3]:
        kinds = (column for column in header.used[:9] if _role(header.row[column]) == "kind")
        if any(header.share(column, lambda text: bare(text) in _KINDS) >= 0.5 for column in kinds):
            return header
    return None


def _role(head: str) -> str | None:
    role = next((role for role, pattern in _HEADERS.items() if re.fullmatch(pattern, bare(head))), role_of(head))
    return "others" if role in ("apart", "together", "tag") else role


def read_rule_table(table: Table, names: Names, sides: int, unit: str | None) -> list[Rule]:
    header = rules_header(table)
    if header is None:
        raise InputError(
            f"{table}: found no rules. A table of rules has a column 'rule' that says place, blocked, together, apart "
            "or size, a column 'departments', and columns such as side, at, from, to and distance."
        )
    columns = _columns(header)
    figures = (column for role, own in columns.items() if role not in ("departments", "others") for column in own)
    header.table = table.described_by(table.source.with_keys(decimal=decimal_mark(header, figures, "the number", {})))
    cells, kind = RuleCells(header, columns, names, unit), columns["kind"][0]
    rules = [
        checked_rule(_entry(header, cells, row, kind), table.cell(row, kind), sides)
        for row in body(header, lambda text: bare(text) in _KINDS)
    ]
    table.note(f"rules from {header.extent}: {listed(map(str, rules), 12)}.")
    return rules


def _columns(header: Header) -> dict[str, list[int]]:
    """Every column must be understood, since one that is not could be half of a rule."""
    columns = defaultdict(list)
    for column in header.free():
        role = _role(header.row[column])
        is_stray = role in (None, "move_cost") or (not header.row[column] and not header.counts_rows(column))
        if is_stray and any(not numbers.is_blank(row[column]) for row in header.sample):
            raise header.table.cell(header.row, column).error(
                f"a table of rules has no column {header.label(column)!r}. Its columns are rule, departments, "
                "apart from, side, at, from, to, distance, min width, min depth and note."
            )
        if role and role != "remark":
            columns[role].append(column)
            header.taken.append(column)
    return columns


def _entry(header: Header, cells: RuleCells, row: Row, column: int) -> dict[str, Any]:
    cell = header.table.cell(row, column)
    if (kind := _KINDS.get(bare(row[column]))) is None:
        hint = suggestion(row[column], _KINDS)
        raise cell.error(f"the rule must be place, blocked, together, apart or size, not {row[column]!r}.{hint}")
    named, values = cells.filled(row, "departments") + cells.filled(row, "others"), cells.values(row)
    groups = [cells.departments(row, own, part) for own in named for part in row[own].split("|")]
    if kind == "blocked":
        if named or "between" not in values:
            raise cell.error("a blocked stretch has a 'from' and a 'to', and no departments.")
        return {"blocked": values.pop("between"), **values}
    if kind == "apart":
        return {"apart": groups if len(groups) != 1 else [[name] for name in groups[0]], **values}
    return {kind: [name for group in groups for name in group], **values}
