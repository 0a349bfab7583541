"""Reads the rules and the prices of moves that stand in columns of the departments table."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from multibay.formats import numbers
from multibay.formats.extras import checked_rule
from multibay.formats.names import Names, folded
from multibay.formats.tables.amounts import Amounts
from multibay.formats.tables.detection.rule_columns import RULE_ROLES, looks_like_rules, role_of
from multibay.formats.tables.header import Header
from multibay.formats.tables.question import Question
from multibay.formats.tables.rule_cells import RuleCells
from multibay.formats.tables.table import Cell, Row, listed
from multibay.problem.rules import Rule
from multibay.support.errors import suggestion

_KEYS = {"place": ("side", "at", "between"), "size": ("min_width", "min_depth")}
_HEADS = ", ".join(role for role in RULE_ROLES if role not in ("tag", "move_cost"))


def read_department_rules(
    header: Header, rows: dict[str, Row], names: Names, sides: int, unit: str | None
) -> tuple[list[Rule], dict[str, float]]:
    """The rules, and the price of moving each department that has one. `rows` are the departments', by name."""
    table, columns = header.table, {role: header.columns(role) for role in RULE_ROLES}
    cells, amounts = RuleCells(header, columns, names, unit), Amounts(table)
    entries = [entry for name, row in rows.items() for entry in _own_rules(header, cells, name, row)]
    entries += _together(header, cells, rows, names)
    rules = [*dict.fromkeys(checked_rule(entry, cell, sides) for entry, cell in entries)]
    prices = {
        name: amounts.amount(row, column, f"the price of moving {name!r}")
        for name, row in rows.items()
        for column in cells.filled(row, "move_cost")
    }
    if rules:
        used = (header.label(column) for role in RULE_ROLES[:-1] for column in columns[role])
        table.note(f"rules from the columns {listed(used, 12)}: {listed(map(str, rules), 12)}.")
    if prices:
        table.note(f"the price of a move from {header.origin(columns['move_cost'][0])}, for {len(prices)} of them.")
    _warn_of_others(header, rows, names)
    return rules, prices


def _own_rules(header: Header, cells: RuleCells, name: str, row: Row) -> Iterator[tuple[dict[str, Any], Cell]]:
    values, cell = cells.values(row), header.table.cell(row, row.filled()[0])
    for kind, keys in _KEYS.items():
        if own := {key: values[key] for key in keys if key in values}:
            yield {kind: [name], **own}, cell
    for column in cells.filled(row, "apart"):
        groups = sorted([[name], cells.departments(row, column)])  # so that a rule given on both rows is one
        yield {"apart": groups, "distance": values.get("distance")}, header.table.cell(row, column)
    if values.get("distance") and not cells.filled(row, "apart"):
        raise cell.error(f"{name!r} has a distance to keep, but no department to be apart from. Name one.")


def _together(
    header: Header, cells: RuleCells, rows: dict[str, Row], names: Names
) -> list[tuple[dict[str, Any], Cell]]:
    """A cell names other departments, or holds a tag that all of one bay share."""
    entries = []
    for column in (*header.columns("together"), *header.columns("tag")):
        is_of_tags = column in header.columns("tag")
        tagged, naming = defaultdict[str, list[str]](list), False
        for name, row in rows.items():
            if column not in cells.filled(row, "tag" if is_of_tags else "together"):
                continue
            if not is_of_tags and any(part in names for part in cells.split(row[column])):
                members, naming = sorted({name, *cells.departments(row, column)}, key=list(rows).index), True
                entries += [({"together": members}, header.table.cell(row, column))] * (len(members) > 1)
            else:
                tagged[folded(row[column])].append(name)
        covers_all = len(tagged) <= 2 and sum(map(len, tagged.values())) == len(rows)
        for tag, members in tagged.items():
            cell, hint = header.table.cell(rows[members[0]], column), suggestion(tag, names.names)
            if len(members) < 2 or tag in ("yes", "y", "true"):
                raise cell.error(
                    f"{cell.row[column]!r} is neither a department nor a tag that a group of them shares.{hint}"
                )
            if not is_of_tags and (hint or naming or covers_all):
                why = "Other cells name departments." if naming else "The column may be one of yes and no."
                raise _question_tag(header, cell, hint.strip() or why)
            entries.append(({"together": members}, cell))
        if zeros := [name for name, row in rows.items() if tagged and row[column] == "0"]:
            header.table.note(f"0 in {header.origin(column)} is no tag, so it makes no rule for {listed(zeros)}.")
    return entries


def _question_tag(header: Header, cell: Cell, why: str) -> Question:
    source = header.table.source
    others = header.source_with({"together": [c for c in header.columns("together") if c != cell.column]}).columns
    if header.columns("together") == [cell.column]:
        others = {role: own for role, own in others.items() if role != "together"}
    tags = header.source_with({"tag": [*header.columns("tag"), cell.column]}).columns["tag"]
    return Question(
        f"{cell}: is {cell.row[cell.column]!r} a tag that puts all who have it in one bay? {why} If it is no tag, "
        "correct or empty the cell.",
        "columns: {tag: ...}",
        [
            replace(source, columns={**others, "tag": tags}),
            replace(source, columns=others, ignore=(*source.ignore, header.reference(cell.column))),
        ],
    )


def _warn_of_others(header: Header, rows: dict[str, Row], names: Names) -> None:
    for column in header.free():
        head = header.row[column]
        if head in names or role_of(head) or not any(row[column] for row in rows.values()):
            continue
        if looks_like_rules(head) or any(_reads_like_rule(row[column], name, names) for name, row in rows.items()):
            header.table.note(
                f"warning: {header.origin(column)} looks like rules, but is NOT applied. Head it as one of "
                f"{_HEADS}, or write the rules under `rules`, or list the column under `ignore`."
            )


def _reads_like_rule(text: str, own: str, names: Names) -> bool:
    """Whatever its header and its language, a cell that names another department may say where to put this one."""
    parts = re.findall(r"[\w-]+", text[:200])
    phrases = {" ".join(parts[i : i + size]) for size in (1, 2, 3) for i in range(len(parts))}
    if folded(own) in map(folded, phrases):
        return False  # a description of itself
    phrases = {phrase for phrase in phrases if len(phrase) > 2} | {text}
    named = {names.find(phrase) for phrase in phrases if not numbers.is_number(phrase)} - {None, names.find(own)}
    return bool(named) or (len(parts) > 1 and looks_like_rules(text))
