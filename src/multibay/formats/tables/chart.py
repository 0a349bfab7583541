"""From-to charts: a row and a column for each department, matched by name."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from multibay.formats import numbers
from multibay.formats.names import Names
from multibay.formats.tables.amounts import Amounts, is_sum
from multibay.formats.tables.cut_short import question_lost_rows, refuse_cut_row
from multibay.formats.tables.header import Header, looks_numeric
from multibay.formats.tables.table import Row, Table, listed
from multibay.formats.tables.vocabulary import fit, is_total, mentions_total

Flows = dict[tuple[int, int], float]


def label_column(header: Header, names: Names) -> int | None:
    """The column of row names, if this header is that of a chart."""
    _restore_corner(header, names)
    left = [column for column in header.used[:3] if header.share(column, names.__contains__) >= 0.5]
    left = [column for column in left if header.row[column] not in names]
    if not left:
        return None
    for labels in left:
        _name_numbered_columns(header, labels, names)
    if all(header.holds_names(column, names) for column in header.row.filled() if column > left[-1]):
        return None  # steps of routes stand where the flows would
    heads = [text for text in header.row.cells[left[-1] + 1 :] if text and not is_total(text)]
    known = sum(text in names for text in heads)
    amounts = sum(text not in names and numbers.is_number(text) for text in heads)  # a row of a list has one
    return left[-1] if 2 * known >= len(heads) and known > amounts else None


def _restore_corner(header: Header, names: Names) -> None:
    """R and some editors drop the empty corner cell, which leaves the header one short of every row."""
    cells = header.row.cells
    one_short = all(len(row.cells) == len(cells) + 1 for row in header.sample)
    if header.sample and one_short and header.table.separator and all(text in names for text in cells):
        cells.insert(0, "")


def _name_numbered_columns(header: Header, labels: int, names: Names) -> None:
    """To stay narrow, a chart may number its rows beside their names and head its columns with the numbers alone."""
    if labels == 0 or header.share(labels, numbers.is_number) > 0.5:
        return
    legend = {row[labels - 1]: row[labels] for row in header.table.rows[header.index + 1 :] if row[labels] in names}
    heads = header.row.cells[labels + 1 :]
    if sum(bool(head) and head in legend for head in heads) > max(1, len(legend) / 2):
        header.row.cells[labels + 1 :] = [head and legend.get(head, head) for head in heads]


def read_chart(header: Header, names: Names) -> Flows:
    table, labels = header.table, label_column(header, names) or 0
    header = _lowest_header(header, labels, names)
    rows = _department_rows(header, labels, names)
    refuse_cut_row(header, labels, names, list(rows.values()))
    columns = _department_columns(header, labels, names, list(rows.values()))
    _clear_crossed_triangle(rows, columns)
    amounts = Amounts(table, (row[column] for row in rows.values() for column in columns.values()))
    flows: Flows = {}
    for source, row in rows.items():
        for target, column in columns.items():
            if (source != target or source >= names.size) and (amount := amounts.amount(row, column, "a flow")):
                flows[source, target] = amount
    if diagonal := [i for i, row in rows.items() if i in columns and i < names.size and amounts.value(row[columns[i]])]:
        _refuse_shifted_rows(table, list(rows.values()))
        table.note(f"flows from a department to itself cost nothing: {listed(names.names[i] for i in diagonal)}.")
    _check_totals(header, labels, names, rows, flows, amounts)
    question_lost_rows(table, names, rows, list(columns), flows)
    return _described(table, flows)


def _lowest_header(header: Header, labels: int, names: Names) -> Header:
    """A chart may be headed twice, by numbers and then by names."""
    below = header.sample[0]
    heads = [text for text in below.cells[labels + 1 :] if text]
    if below[labels] not in names and any(text in names and not numbers.is_number(text) for text in heads):
        return Header(header.table, header.index + 1)
    return header


def _department_rows(header: Header, labels: int, names: Names) -> dict[int, Row]:
    rows: dict[int, Row] = {}
    body = [row for row in header.table.rows[header.index + 1 :] if row.cells != header.row.cells]
    for row in body:
        if row[labels] not in names:
            figures = [column for column in row.filled() if column > labels and looks_numeric(row[column])]
            if not figures or any(map(_is_total_label, row.cells[: labels + 1])):
                continue
            if not row[labels] and all(_adds_up(row[c], [above[c] for above in rows.values()]) for c in figures):
                continue
        cell = header.table.cell(row, labels)
        if (first := rows.setdefault(names.index(row[labels], cell), row)) is not row:
            raise cell.error(f"{row[labels]!r} is repeated; it has row {first.number} too. Keep one row and one chart.")
    return rows


def _department_columns(header: Header, labels: int, names: Names, rows: list[Row]) -> dict[int, int]:
    columns: dict[int, int] = {}
    above = header.table.rows[header.index - 1] if header.index else header.row
    for column in range(labels + 1, max(len(row.cells) for row in (header.row, *rows))):
        head = header.row[column]
        if head not in names:
            figures = [row for row in rows if looks_numeric(row[column])]
            if not figures or _is_total_label(head or above[column]) or fit(head, "area") == 2:
                continue
            if not head:
                stray = [row for row in figures if not _adds_up(row[column], [row[c] for c in columns.values()])]
                if not stray:
                    continue
                raise header.table.cell(stray[0], column).error(
                    "no department heads this column. Name it, or quote a number that has a comma in it."
                )
        cell = header.table.cell(header.row, column)
        if columns.setdefault(names.index(head, cell), column) != column:
            raise cell.error(f"{head!r} is repeated in the header. Keep one column.")
    return columns


def _is_total_label(text: str) -> bool:
    return mentions_total(text) or text.lower() in ("all", "in", "out", "inflow", "outflow")


def _adds_up(total: str, parts: list[str]) -> bool:
    return total.startswith("=") or any(
        is_sum(numbers.parse(total, mark), (numbers.parse(part, mark) or 0 for part in parts)) for mark in (".", ",")
    )


def _clear_crossed_triangle(rows: dict[int, Row], columns: dict[int, int]) -> None:
    """The unused half of a triangular chart may be crossed out. A lone x is no zero, and is refused later."""

    def half(side: int) -> Iterator[tuple[Row, int]]:
        return ((row, c) for i, row in rows.items() for c in columns.values() if side * (c - columns.get(i, c)) > 0)

    for side in (-1, 1):
        if all(row[column] in ("x", "X") for row, column in half(side)):
            for row, column in half(side):
                row.cells[column] = ""


def _refuse_shifted_rows(table: Table, rows: list[Row]) -> None:
    """An upper triangle that is typed without its leading blanks puts each flow under the wrong name."""
    if len(rows) > 2 and all(row.filled()[-1] == below.filled()[-1] + 1 for row, below in pairwise(rows)):
        raise table.cell(rows[1], 1).error(
            "each row is one cell shorter than the last. Begin the rows of an upper triangle with blank cells."
        )


def _check_totals(
    header: Header, labels: int, names: Names, rows: dict[int, Row], flows: Flows, amounts: Amounts
) -> None:
    """Totals are left out, but one that disagrees with its row tells of a cell gone astray."""
    totals = [c for c in header.row.filled() if c > labels and header.row[c] not in names and is_total(header.row[c])]
    if totals:
        sent: dict[int, float] = defaultdict(float)
        for (source, _), amount in flows.items():
            sent[source] += amount
        stated = {i: amounts.value(row[totals[0]]) for i, row in rows.items()}
        wrong = [names.names[i] for i, total in stated.items() if total is not None and not is_sum(total, [sent[i]])]
        header.table.note(
            "totals are left out" + (f"; those of {listed(wrong)} do not match their rows." if wrong else ".")
        )


def _described(table: Table, flows: Flows) -> Flows:
    symmetric = bool(flows) and all(flows.get((j, i)) == amount for (i, j), amount in flows.items())
    if table.source.symmetric == "once":
        if not symmetric:
            raise table.cell(table.rows[0], 0).error("`symmetric: once` is set, but the chart is not symmetric.")
        flows = {(i, j): amount for (i, j), amount in flows.items() if i < j}
        how = "It is symmetric, and each pair counts once, as the instance file asks."
    elif symmetric:
        how = "It is symmetric, and both directions count, so each pair's flow is twice its cell."
        if not table.source.symmetric:
            how += f" To count it once, write `flows: {{file: {table.source.written}, symmetric: once}}`."
    elif not any((j, i) in flows for i, j in flows):
        how = "As in a triangular chart, no pair is given both ways, so each counts once."
    else:
        how = "Both directions count."
    table.note(f"read as a from-to chart, with {len(flows)} flows that total {sum(flows.values()):.10g}. {how}")
    return flows
