"""Reads a described list of pairs: from, to, and an amount or a closeness rating on each row."""

from collections import defaultdict

from multibay.formats import numbers
from multibay.formats.names import Names
from multibay.formats.tables.amounts import Amounts, is_sum
from multibay.formats.tables.chart import Flows
from multibay.formats.tables.header import Header
from multibay.formats.tables.named_values import quantity_origin
from multibay.formats.tables.ratings import read_ratings
from multibay.formats.tables.rows import body, refuse_split_number
from multibay.formats.tables.table import Row, Table, listed
from multibay.formats.tables.vocabulary import mentions_total
from multibay.problem.rules import Rule


def read_pairs(header: Header, names: Names) -> tuple[Flows, list[Rule]]:
    table, ends = header.table, [header.column(role) or 0 for role in ("from", "to")]
    parts, load, rated = header.columns("amount"), header.column("per_load"), header.column("rating")
    rows = _with_sources_repeated(table, body(header, names.__contains__), ends, names)

    def pair(row: Row) -> tuple[int, int]:
        source, target = (names.index(row[end], table.cell(row, end)) for end in ends)
        return source, target

    if rated is not None:
        table.note(f"read as a list of pairs in {header.extent}, rated in {header.origin(rated)}.")
        cells = ((*pair(row), table.cell(row, rated)) for row in rows if not numbers.is_blank(row[rated]))
        return read_ratings(table, names, cells)
    amounts, flows = Amounts(table), defaultdict[tuple[int, int], float](float)
    counted = subtotal = 0.0
    count, totals = 0, []
    for row in rows:
        is_pair = all(row[end] in names for end in ends)
        if not is_pair and _is_total(row, ends, names, amounts.value(row[parts[0]]), (counted, subtotal)):
            totals.append(row.number)
            subtotal = 0.0
            continue
        between = pair(row)
        for column in parts:
            refuse_split_number(header, row, column)
        if table.separator and len(row.cells) <= parts[0]:
            raise table.cell(row, parts[0]).error("the row ends before its amount. Write 0 for no flow.")
        first = amounts.amount(row, parts[0], "a flow")
        counted, subtotal, count = counted + first, subtotal + first, count + 1
        flows[between] += amounts.loads(row, load, first + amounts.total(row, parts[1:], "a flow"))
    table.note(
        f"read as a list of {count} pairs in {header.extent}, with amounts from {quantity_origin(header, parts, load)} "
        f"that total {sum(flows.values()):.10g}. Repeats add up, and both directions count."
    )
    if totals:
        table.note(f"left out as a total: row {listed(totals)}.")
    if blank := [row.number for row in rows if not any(row[column] for column in parts)]:
        table.note(f"no amount, so no flow, in row {listed(blank)}.")
    return flows, []


def _with_sources_repeated(table: Table, rows: list[Row], ends: list[int], names: Names) -> list[Row]:
    """A pivot table names each source once, on its first row. A lone blank, or one among repeats, may be a slip."""
    source, target = ends
    named = [names.find(row[source]) for row in rows if row[source] in names]
    blank = {row.number for row in rows if not row[source] and row[target] in names}
    if len(blank) < 2 or len(set(named)) < len(named):
        return rows
    filled = rows[:1]
    for row in rows[1:]:
        above = filled[-1][source]
        filled.append(row.with_cell(source, above) if row.number in blank and above in names else row)
    table.note(f"{len(blank)} rows do not say where the flow comes from, so it comes from the department above.")
    return filled


def _is_total(row: Row, ends: list[int], names: Names, value: float | None, sums: tuple[float, float]) -> bool:
    """It says so, or it names no department and adds up the rows above."""
    if any(mentions_total(text) and text not in names for text in row.cells[: max(ends) + 1]):
        return True
    is_pair = all(row[end] for end in ends) or any(row[end] in names for end in ends)
    return not is_pair and any(is_sum(value, [so_far]) for so_far in sums)
