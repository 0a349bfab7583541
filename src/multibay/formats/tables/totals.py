"""The rows of a list that sum it up, and are no items of it."""

from collections import defaultdict
from itertools import pairwise, starmap, takewhile

from multibay.formats import numbers
from multibay.formats.names import folded
from multibay.formats.tables.amounts import is_sum
from multibay.formats.tables.table import Row, Table, listed
from multibay.formats.tables.vocabulary import is_summary, is_total, may_be_total

_ROUNDING = 1e-6


def without_totals(table: Table, rows: list[Row], name_column: int, values: list[float | None]) -> list[Row]:
    """A label alone does not make a total, since a department may be called Total Assembly. Its figure must agree."""
    labels = [_label(table, row, name_column) for row in rows]
    named, real = ({folded(name) for name in key} for key in (table.source.totals, table.source.keep))
    named |= _repeated_subtotals(labels, values) - real
    suspect = [
        (may_be_total(label) or not row[name_column] or folded(label) in named) and folded(label) not in real
        for row, label in zip(rows, labels, strict=True)
    ]
    whole = [sum(value or 0 for value, doubtful in zip(values, suspect, strict=True) if not doubtful)]
    closing = {row.number for row in takewhile(lambda row: is_summary(row[name_column]), reversed(rows))}
    kept: list[Row] = []
    totals, summaries = [], []
    group: list[float] = []
    for row, label, value, doubtful in zip(rows, labels, values, suspect, strict=True):
        if doubtful and is_total(label) and (heads := _group_heads(group, value)):
            subtotals = {kept[head - len(group)].number for head in heads}
            totals += sorted(subtotals)
            kept, group = [each for each in kept if each.number not in subtotals], [value or 0]
        adds_up = doubtful and (is_sum(value, whole) or is_sum(value, group))
        stale = doubtful and is_total(label) and (value is None or value >= max(group, default=value + 1))
        if adds_up or stale or folded(label) in named:
            totals.append(row.number)
            group = []
            if not adds_up and value is not None:
                table.note(f"the total in row {row.number}, {numbers.plain(value)}, is not the sum of the rows above.")
        elif kept and totals and not group and row.number in closing and folded(label) not in real:
            summaries.append(label)
        else:
            kept.append(row)
            group.append(value or 0)
    if totals:
        labelled = {row.number: label for row, label in zip(rows, labels, strict=True)}
        table.note(f"left out as a total: {listed(f'{labelled[number]} (row {number})' for number in totals)}.")
    if summaries:
        table.note(f"left out as figures below the total: {listed(summaries)}.")
    return kept


def _label(table: Table, row: Row, name_column: int) -> str:
    """In a list of orders, a subtotal may repeat its product's name and say in another cell what it is."""
    said = [text for text in row.cells if text and is_total(text)] if table.source.repeats else []
    return said[0] if said else row[name_column] or row[row.filled()[0]]


def _repeated_subtotals(labels: list[str], values: list[float | None]) -> set[str]:
    """A label, in any language, that closes several groups of rows, each time with their sum."""
    ends: dict[str, list[int]] = defaultdict(list)
    for index, label in enumerate(labels):
        ends[folded(label)].append(index)

    def closes(start: int, end: int) -> bool:
        return end - start > 2 and is_sum(values[end], (value or 0 for value in values[start + 1 : end]))

    return {label for label, own in ends.items() if len(own) > 1 and all(starmap(closes, pairwise([-1, *own])))}


def _group_heads(values: list[float], total: float | None) -> list[int]:
    """Where each subtotal stands above its members, as in a pivot table. Empty unless that explains every row."""
    if total is None or not is_sum(2 * total, values):
        return []
    heads, missing = [], 0.0
    for index, value in enumerate(values):
        if missing <= _ROUNDING * total:
            heads.append(index)
            missing = value
        elif (missing := missing - value) < -_ROUNDING * total:
            return []
    return heads if missing <= _ROUNDING * total and 2 * len(heads) < len(values) else []
