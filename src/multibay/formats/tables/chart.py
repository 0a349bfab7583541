"""Reads a described from-to chart, whose rows and columns are matched by name, or a matrix without labels."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from multibay.formats import numbers
from multibay.formats.names import Names
from multibay.formats.tables.amounts import Amounts, is_sum
from multibay.formats.tables.chart_labels import complete_header, department_columns, department_rows
from multibay.formats.tables.cut_short import question_lost_rows, refuse_cut_row
from multibay.formats.tables.header import Header, looks_numeric
from multibay.formats.tables.ratings import rating, read_ratings
from multibay.formats.tables.table import Row, Table, listed
from multibay.formats.tables.vocabulary import is_total
from multibay.problem.rules import Rule

Flows = dict[tuple[int, int], float]


def read_chart(header: Header, names: Names) -> tuple[Flows, list[Rule]]:
    table, labels, extent = header.table, header.column("from") or 0, header.extent
    header = complete_header(header, labels, names)
    rows = department_rows(header, labels, names)
    refuse_cut_row(header, labels, names, list(rows.values()))
    columns = department_columns(header, labels, names, list(rows.values()))
    if table.source.ratings:
        table.note(f"read as a REL chart in {extent}.")
        return _rated(table, names, rows, columns)
    flows = _amounts(table, names, rows, columns)
    _check_totals(header, labels, names, rows, flows)
    question_lost_rows(table, names, rows, list(columns), flows)
    return _described(table, flows, f"a from-to chart in {extent}"), []


def read_matrix(header: Header, names: Names) -> tuple[Flows, list[Rule]]:
    """Rows and columns are the departments of `order`, or else all of them as they are listed."""
    table, extent = header.table, header.extent
    order = [names.index(name, table) for name in table.source.order] or list(range(names.size))
    left = table.source.range.left if table.source.range else extent.left
    body = [Row(row.number, [""] * left + row.cells[left:]) for row in table.rows[header.index + 1 :]]
    while len(body) > len(order) and len(filled := body[-1].filled()) < 2 and not _is_figure(body[-1], filled):
        table.note(f"skipped as a remark: row {body.pop().number}.")
    width = max(max(row.filled(), default=left) for row in body) + 1 - left
    if len(body) != len(order) or width > len(order) or len(set(order)) < len(order):
        raise table.cell(body[0], left).error(
            f"this matrix is {len(body)} by {width}, for {len(set(order))} departments. "
            "Label its rows and columns, or list its departments, each once, under `order`."
        )
    rows, columns = dict(zip(order, body, strict=True)), {end: left + place for place, end in enumerate(order)}
    what = f"a matrix in {extent}, in the order {listed(names.names[end] for end in order)}"
    if table.source.ratings:
        table.note(f"read as {what}.")
        return _rated(table, names, rows, columns)
    return _described(table, _amounts(table, names, rows, columns), what), []


def _is_figure(row: Row, columns: list[int]) -> bool:
    return any(numbers.is_blank(row[c]) or looks_numeric(row[c]) or rating(row[c]) for c in columns)


def _amounts(table: Table, names: Names, rows: dict[int, Row], columns: dict[int, int]) -> Flows:
    amounts, flows = Amounts(table), Flows()
    for source, row in _without_crossed_half(rows, columns).items():
        for target, column in columns.items():
            if (source != target or source >= names.size) and (amount := amounts.amount(row, column, "a flow")):
                flows[source, target] = amount
    if diagonal := [i for i, row in rows.items() if i in columns and i < names.size and amounts.value(row[columns[i]])]:
        _refuse_shifted_rows(table, list(rows.values()))
        table.note(f"flows from a department to itself cost nothing: {listed(names.names[i] for i in diagonal)}.")
    return flows


def _rated(table: Table, names: Names, rows: dict[int, Row], columns: dict[int, int]) -> tuple[Flows, list[Rule]]:
    """A number across the diagonal from a letter is the code of its reason."""
    if any(rating(row[columns[i]]) not in (None, "X") for i, row in rows.items() if i in columns):
        _refuse_shifted_rows(table, list(rows.values()))
    rows = _without_crossed_half(rows, columns) if len(columns) > 2 else rows

    def is_reason(i: int, j: int) -> bool:
        return rows[i][columns[j]][0].isdigit() and j in rows and i in columns and bool(rating(rows[j][columns[i]]))

    cells = (
        (i, j, table.cell(row, column))
        for i, row in rows.items()
        for j, column in columns.items()
        if i != j and not numbers.is_blank(row[column]) and not is_reason(i, j)
    )
    return read_ratings(table, names, cells)


def _without_crossed_half(rows: dict[int, Row], columns: dict[int, int]) -> dict[int, Row]:
    """The unused half of a triangular chart may be crossed out. A lone x is no zero, and is refused later."""

    def half(side: int) -> Iterator[tuple[int, int]]:
        return ((i, c) for i in rows for c in columns.values() if side * (c - columns.get(i, c)) > 0)

    for side in (-1, 1):
        if all(rows[i][column] in ("x", "X") for i, column in half(side)):
            rows = {i: Row(row.number, list(row.cells)) for i, row in rows.items()}
            for i, column in half(side):
                rows[i].cells[column] = ""
    return rows


def _refuse_shifted_rows(table: Table, rows: list[Row]) -> None:
    """An upper triangle that is typed without its leading blanks puts each flow under the wrong name."""
    if len(rows) > 2 and all(row.filled()[-1] == below.filled()[-1] + 1 for row, below in pairwise(rows)):
        raise table.cell(rows[1], 1).error(
            "each row is one cell shorter than the last. Begin the rows of an upper triangle with blank cells."
        )


def _check_totals(header: Header, labels: int, names: Names, rows: dict[int, Row], flows: Flows) -> None:
    """Totals are left out, but one that disagrees with its row tells of a cell gone astray."""
    totals = [c for c in header.row.filled() if c > labels and header.row[c] not in names and is_total(header.row[c])]
    if totals:
        sent: dict[int, float] = defaultdict(float)
        for (source, _), amount in flows.items():
            sent[source] += amount
        amounts = Amounts(header.table)
        stated = {i: amounts.value(row[totals[0]]) for i, row in rows.items()}
        wrong = [names.names[i] for i, total in stated.items() if total is not None and not is_sum(total, [sent[i]])]
        header.table.note(
            "totals are left out" + (f"; those of {listed(wrong)} do not match their rows." if wrong else ".")
        )


def _described(table: Table, flows: Flows, what: str) -> Flows:
    symmetric = bool(flows) and all(flows.get((j, i)) == amount for (i, j), amount in flows.items())
    if table.source.symmetric == "once":
        if not symmetric:
            raise table.cell(table.rows[0], 0).error("`symmetric: once` is set, but the chart is not symmetric.")
        flows = {(i, j): amount for (i, j), amount in flows.items() if i < j}
        how = "It is symmetric, and each pair counts once, as the instance file asks."
    elif symmetric:
        how = "It is symmetric, and both directions count, so each pair's flow is twice its cell."
        if not table.source.symmetric:
            how += f" To count it once, write `{table.source.with_keys(symmetric='once').line()}`."
    elif not any((j, i) in flows for i, j in flows):
        how = "As in a triangular chart, no pair is given both ways, so each counts once."
    else:
        how = "Both directions count."
    table.note(f"read as {what}, with {len(flows)} flows that total {sum(flows.values()):.10g}. {how}")
    return flows
