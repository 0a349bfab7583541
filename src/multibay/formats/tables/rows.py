"""The rows below a header that hold data."""

from collections.abc import Callable

from multibay.formats import numbers
from multibay.formats.tables.header import Header, looks_numeric
from multibay.formats.tables.table import Row, listed
from multibay.formats.tables.vocabulary import fit, is_remark, is_total


def body(header: Header, is_name: Callable[[str], bool] = lambda _: False) -> list[Row]:
    """The rows below, without repeats of the header and without remarks that stand alone on a row."""
    rows = [row for row in header.table.rows[header.index + 1 :] if row.cells != header.row.cells]
    rows = [row for row in rows if any(row[column] for column in header.taken)]
    kept = [row for row in rows if not _is_aside(header, row, is_name)]
    while len(kept) > 1 and _is_footer(kept[-1], kept[-2], is_name):
        kept.pop()
    if len(kept) < len(rows):
        numbers_kept = {row.number for row in kept}
        remarks = [row[row.filled()[0]][:40] for row in rows if row.number not in numbers_kept]
        header.table.note(f"skipped as remarks: {listed(remarks, 3)}.")
    return kept


def _is_aside(header: Header, row: Row, is_name: Callable[[str], bool]) -> bool:
    first, *rest = (text for text in row.cells if text)
    if is_name(first) or any(map(looks_numeric, rest)):
        return False
    under_header = row is header.sample[0] and not any(map(is_name, rest)) and not looks_numeric(first)
    units = under_header and (not row[header.used[0]] or first[0] + first[-1] in ("()", "[]"))
    return units or first.startswith("#") or (not rest and is_remark(first))


def _is_footer(row: Row, above: Row, is_name: Callable[[str], bool]) -> bool:
    first, *rest = (text for text in row.cells if text)
    apart = row.number > above.number + 1 or any(map(is_total, above.cells))
    return apart and not rest and not is_name(first) and " " in first


def refuse_split_number(header: Header, row: Row, column: int) -> None:
    """An unquoted 1,200 in a file of commas falls into two cells, and would be read as 1."""
    if header.table.separator != "," or not (row[column][-1:].isdigit() and row[column + 1][:1].isdigit()):
        return
    source, head, whole = header.table.source, header.row[column + 1], f"{row[column]},{row[column + 1]}"
    upper = [*header.table.above, *header.table.rows[: max(header.index, 0)]][-1:]
    head = head or "".join(row[column + 1] for row in upper)  # a header of two rows
    if column + 1 in header.taken or not numbers.is_number(whole):
        return
    cell, cure = header.table.cell(row, column), f"If {whole} is one number, quote it or drop the comma."
    if not head or len(row.cells) > len(header.row.cells):
        raise cell.error(f"the row has more cells than the header. {cure}")
    if fit(head, "note") == 2 and numbers.parse(whole) is not None and not source.separator:
        other = source.cure("put a word before the note", separator=",")
        raise cell.error(f"the note beside it is only a number. {cure} Are they two cells? {other}")
