"""Which rows and columns of a from-to chart belong to which departments."""

from multibay.formats import numbers
from multibay.formats.names import Names
from multibay.formats.tables.amounts import is_sum
from multibay.formats.tables.header import Header, looks_numeric
from multibay.formats.tables.ratings import rating
from multibay.formats.tables.table import Row, listed
from multibay.formats.tables.vocabulary import fit, mentions_total
from multibay.support.errors import suggestion


def complete_header(header: Header, labels: int, names: Names) -> Header:
    """With a name above each column. A chart may be headed twice, by numbers and then by names."""
    header.row = named_heads(header, [*range(1, labels + 1)], names)
    if not header.sample:
        raise header.table.cell(header.row, labels).error("no row follows the header.")
    below = header.sample[0]
    heads = [text for text in below.cells[labels + 1 :] if text]
    if below[labels] not in names and any(text in names and not numbers.is_number(text) for text in heads):
        return Header(header.table, header.index + 1)
    return header


def figure_columns(header: Header, labels: int) -> slice:
    """Those after the names of the rows, or before them if the names come last."""
    is_last = len(header.used) > 2 and labels == header.used[-1]
    return slice(header.used[0], labels) if is_last else slice(labels + 1, None)


def named_heads(header: Header, label_columns: list[int], names: Names) -> Row:
    """To stay narrow, a chart may number its rows beside their names and head its columns with the numbers alone.

    R and some editors also drop the empty corner cell, which leaves the header one short of every row.
    """
    cells = header.row.cells
    one_short = all(len(row.cells) == len(cells) + 1 for row in header.sample)
    if header.sample and one_short and header.table.separator and all(text in names for text in cells):
        cells = ["", *cells]
    for labels in label_columns:
        if labels and header.share(labels, numbers.is_number) <= 0.5:
            legend = {row[labels - 1]: row[labels] for row in _body(header) if row[labels] in names}
            heads = cells[labels + 1 :]
            if sum(bool(head) and head in legend for head in heads) > max(1, len(legend) / 2):
                cells = cells[: labels + 1] + [head and legend.get(head, head) for head in heads]
    return Row(header.row.number, cells)


def _body(header: Header) -> list[Row]:
    return [row for row in header.table.rows[header.index + 1 :] if row.cells != header.row.cells]


def department_rows(header: Header, labels: int, names: Names) -> dict[int, Row]:
    table, body = header.table, _body(header)
    rows: dict[int, Row] = {}
    left = figure_columns(header, labels).start
    for place, row in enumerate(body):
        if row[labels] not in names:
            figures = [column for column in row.filled() if column >= left and _is_entry(header, row[column])]
            if not figures or any(map(_is_total_label, row.cells[: labels + 1])):
                continue
            if _is_total(row[labels], [(row[c], [above[c] for above in rows.values()]) for c in figures], names):
                table.note(f"left out as the sum of the rows above: row {row.number}.")
                continue
            if _is_over(labels, names, rows, body[place:]):
                table.note(f"not used, below the chart: cells {table.extent(body[place:])}.")
                break
        cell = table.cell(row, labels)
        if (first := rows.setdefault(names.index(row[labels], cell), row)) is not row:
            raise cell.error(f"{row[labels]!r} is repeated; it has row {first.number} too. Keep one row and one chart.")
    return rows


def _is_entry(header: Header, text: str) -> bool:
    return bool(rating(text)) if header.table.source.ratings else looks_numeric(text)


def _is_over(labels: int, names: Names, rows: dict[int, Row], rest: list[Row]) -> bool:
    """Whether every department has had its row, and an empty row sets apart what follows."""
    complete = len(rows) >= names.size and rest[0].number > max(row.number for row in rows.values()) + 1
    return complete and not any(row[labels] in names or suggestion(row[labels], names.names) for row in rest[:20])


def department_columns(header: Header, labels: int, names: Names, rows: list[Row]) -> dict[int, int]:
    table, columns, unused = header.table, dict[int, int](), []
    above = [*table.above, *table.rows[: header.index]][-1:] or [header.row]
    for column in range(max(len(row.cells) for row in (header.row, *rows)))[figure_columns(header, labels)]:
        head = header.row[column]
        if head not in names:
            figures = [row for row in rows if _is_entry(header, row[column])]
            if not figures or _is_total_label(head or above[0][column]):
                continue
            sums = [(row[column], [row[c] for c in columns.values()]) for row in figures]
            if (
                fit(head, "area") == 2
                or (table.source.ignore and column in header.ignored)
                or _is_total(head, sums, names)
            ):
                unused.append(header.label(column))
                continue
            if not head:
                stray = next(row for row, each in zip(figures, sums, strict=True) if not _adds_up(*each))
                raise table.cell(stray, column).error(
                    "no department heads this column. Name it, or quote a number that has a comma in it."
                )
        cell = table.cell(header.row, column)
        if columns.setdefault(names.index(head, cell), column) != column:
            raise cell.error(f"{head!r} is repeated in the header. Keep one column.")
    if unused:
        table.note(f"columns that are no flows: {listed(unused)}.")
    return columns


def _is_total_label(text: str) -> bool:
    return mentions_total(text) or text.lower() in ("all", "in", "out", "inflow", "outflow")


def _is_total(label: str, sums: list[tuple[str, list[str]]], names: Names) -> bool:
    """Whether a row or column adds up the others. With a label of unknown meaning, one figure could be chance."""
    if label and (sum(bool(numbers.parse(total.replace(",", ""))) for total, _ in sums) < 2 or sums[0][0][0] == "="):
        return False
    return all(_adds_up(*each) for each in sums) and not (label and _is_slip(label, names))


def _is_slip(label: str, names: Names) -> bool:
    return len(names.names) < 4 and bool(suggestion(label, names.names))


def _adds_up(total: str, parts: list[str]) -> bool:
    return total.startswith("=") or any(
        is_sum(numbers.parse(total, mark), (numbers.parse(part, mark) or 0 for part in parts)) for mark in (".", ",")
    )
