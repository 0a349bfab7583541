"""The column that numbers the steps of routings, where its header does not say so."""

from multibay.formats.tables.header import Header
from multibay.formats.tables.listings import rows_by_product
from multibay.formats.tables.question import Question
from multibay.formats.tables.steps import step_number
from multibay.formats.tables.table import Row
from multibay.formats.tables.vocabulary import fit

_ROWS = 2000


def unnamed_step_column(header: Header, products: list[int], place: int) -> int | None:
    """One that counts 1, 2, 3 or 10, 20, 30 for every product. It matters only if the rows are in another order."""
    rows = [row for row in header.table.rows[header.index + 1 :] if row[place] and row.cells != header.row.cells]
    routes = rows_by_product(rows, products)[:_ROWS]
    for column in header.free():
        if fit(header.row[column], "other") or fit(header.row[column], "amount") or not routes:
            continue
        numbers = [[step_number(row[column]) or 0 for row in route] for route in routes]
        first = min(numbers[0])
        if first <= 0 or any(min(own) != first for own in numbers) or max(map(len, numbers)) < 3:
            continue
        repeats = sum(len(own) - len({*own}) for own in numbers)
        if 4 * repeats > sum(map(len, numbers)) or (not repeats and all(own == sorted(own) for own in numbers)):
            continue
        is_run = all(sorted({*own}) == [first * (i + 1) for i in range(len({*own}))] for own in numbers)
        is_telling = len(routes) > 2 or sum(map(len, numbers)) > 5
        if is_run and is_telling and not _is_code_of(rows, column, place):
            return column
        if is_run or (len(routes) > 2 and not repeats):
            raise _question(header, column)
    return None


def _is_code_of(rows: list[Row], column: int, place: int) -> bool:
    return len({(row[column], row[place]) for row in rows}) == len({row[place] for row in rows})


def _question(header: Header, column: int) -> Question:
    source = header.table.source
    return Question(
        f"{header.table.cell(header.row, column)}: {header.origin(column)} may number the steps, in another order "
        "than that of the rows.",
        "columns: {step: ...}",
        [header.source_with({"step": [column]}), source.with_keys(ignore=(*source.ignore, header.reference(column)))],
    )
